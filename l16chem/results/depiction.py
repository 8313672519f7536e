"""Pictures of where a number comes from."""

from __future__ import annotations

import html
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from rdkit import Chem, rdBase
from rdkit.Chem import rdDepictor
from rdkit.Chem.Draw import rdMolDraw2D
from rdkit.Geometry import Point2D

from ..errors import L16Error
from .prediction import Contribution, Prediction

Colour = tuple[float, float, float]

_WIDTH, _PANEL, _LINE = 640, 380, 22
_MOST_LINES = 14
_LARGEST = 300  # atoms; beyond this a drawing is slow and illegible
_PALETTE: Sequence[Colour] = (
    *((0.65, 0.81, 0.89), (0.70, 0.87, 0.54), (1.00, 0.93, 0.55), (0.79, 0.70, 0.84)),
    *((0.55, 0.83, 0.78), (0.99, 0.80, 0.90), (0.85, 0.85, 0.85), (0.87, 0.80, 0.65)),
)
_UNCOVERED: Colour = (1.0, 0.45, 0.45)
_UNFAMILIAR: Colour = (1.0, 0.65, 0.25)
_PAIR: Colour = (0.55, 0.15, 0.65)
_ASCII = str.maketrans({"≡": "#", "−": "-", "×": "x", "⁺": "+", "⁻": "-"})
_ORTHO = {f"n{number}" for number in range(16, 46)}


@dataclass
class _Sketch:
    mol: Chem.Mol
    title: str
    colours: dict[int, Colour] = field(default_factory=dict)
    notes: dict[int, str] = field(default_factory=dict)
    pairs: list[tuple[int, ...]] = field(default_factory=list)
    legend: list[tuple[Colour | None, str]] = field(default_factory=list)


def draw_prediction(prediction: Prediction, png: bool = False) -> bytes:
    """Groups in colour with their values, or for overlapping terms each atom's share."""
    low, high = prediction.interval
    title = (
        f"log L16 = {prediction.log_l16:.3f}   (95 %: {low:.2f} to {high:.2f}; {prediction.method})"
    )
    sketch = _Sketch(prediction._structure.source, title)
    if prediction.method == "havelec":
        _colour_groups(sketch, prediction.contributions)
    elif prediction.method == "extended":
        _shade_atoms(sketch, prediction)
    else:
        sketch.legend = [(None, _describe(term)) for term in prediction.contributions]
    if prediction.unfamiliar_atoms:
        sketch.colours |= dict.fromkeys(prediction.unfamiliar_atoms, _UNFAMILIAR)
        sketch.legend.insert(0, (_UNFAMILIAR, "unfamiliar: little or no data behind these atoms"))
    return _render(sketch, png)


def draw_refusal(mol: Chem.Mol, atoms: Sequence[int], png: bool = False) -> bytes:
    legend: list[tuple[Colour | None, str]] = [(_UNCOVERED, "not covered by this method")]
    return _render(_Sketch(mol, "no value", dict.fromkeys(atoms, _UNCOVERED), legend=legend), png)


def thumbnail(mol: Chem.Mol) -> str:
    """A small SVG with little repeated styling, for a page of thousands."""
    drawer = rdMolDraw2D.MolDraw2DSVG(220, 130, -1, -1, True)
    drawer.drawOptions().clearBackground = False
    drawer.drawOptions().bondLineWidth = 1
    drawer.DrawMolecule(_laid_out(mol))
    drawer.FinishDrawing()
    svg = drawer.GetDrawingText()
    body = svg[svg.index("<!-- END OF HEADER -->") + 22 :]
    body = re.sub(r" class='[^']*'|\n", "", body)
    body = re.sub(r"style='fill:none;[^']*?stroke:(#\w+)[^']*'", r"stroke='\1'", body)
    body = re.sub(r"style='font-size:(\w+)[^']*fill:(#\w+)'", r"font-size='\1' fill='\2'", body)
    frame = "viewBox='0 0 220 130' fill='none' font-family='sans-serif'"
    return f"<svg xmlns='http://www.w3.org/2000/svg' {frame}>{body}"


def _colour_groups(sketch: _Sketch, terms: Sequence[Contribution]) -> None:
    # Groups come first and share no atom; what overlaps them is a correction on top.
    for term in sorted(terms, key=lambda term: term.id[0] in "mn" and term.id[1:].isdigit()):
        colour = None
        if not any(i in sketch.colours for atoms in term.atoms for i in atoms):
            colour = _PALETTE[len(sketch.legend) % len(_PALETTE)]
            for atoms in term.atoms:
                sketch.colours |= dict.fromkeys(atoms, colour)
                sketch.notes[atoms[0]] = f"{term.value:.2f}"
        elif term.id in _ORTHO:
            colour = _PAIR
            sketch.pairs += term.atoms
        sketch.legend.append(
            (colour, f"{term.id}  {_describe(term)}" + "  (ortho)" * (colour == _PAIR))
        )


def _shade_atoms(sketch: _Sketch, prediction: Prediction) -> None:
    shares = prediction.atom_contributions()
    for atom in prediction._structure.atoms:
        depth = min(abs(shares[atom]) / 1.2, 1)
        tint = (0.55, 0.32, 0.08) if shares[atom] >= 0 else (0.05, 0.4, 0.4)
        sketch.colours[atom] = (1 - depth * tint[0], 1 - depth * tint[1], 1 - depth * tint[2])
        sketch.notes[atom] = f"{shares[atom]:.2f}"
    sketch.legend.append(((0.6, 0.77, 0.94), "each atom's share of the sum; darker is more"))
    ortho = [
        term for term in prediction.contributions if term.label.endswith("across aromatic bond")
    ]
    # A pair with a ring atom at one end is not a pair of substituents.
    for term in sorted(ortho, key=lambda term: -abs(term.value)):
        pairs = [
            p for p in term.atoms if not any(sketch.mol.GetAtomWithIdx(i).IsInRing() for i in p)
        ]
        if pairs:
            sketch.pairs += pairs
            sketch.legend.append((_PAIR, f"{_describe(term)}  (ortho)"))


def _describe(term: Contribution) -> str:
    return f"{term.label}:  {term.count:g} x {term.value:.3f}"


def _laid_out(mol: Chem.Mol, notes: Mapping[int, str] | None = None) -> Chem.Mol:
    copy = Chem.Mol(mol, quickCopy=True)
    Chem.SanitizeMol(copy, catchErrors=True)
    for atom in copy.GetAtoms():
        for label in ("atomLabel", "atomNote", "molFileAlias"):  # users' text is not drawn
            atom.ClearProp(label)
    for index, note in (notes or {}).items():
        copy.GetAtomWithIdx(index).SetProp("atomNote", note)
    rdDepictor.Compute2DCoords(copy)
    return copy


def _render(sketch: _Sketch, png: bool) -> bytes:
    if sketch.mol.GetNumHeavyAtoms() > _LARGEST:
        raise L16Error(f"a molecule of more than {_LARGEST} heavy atoms is too large to draw")
    legend = sketch.legend[:_MOST_LINES]
    if len(sketch.legend) > _MOST_LINES:
        legend.append((None, f"and {len(sketch.legend) - _MOST_LINES} more terms"))
    canvas = rdMolDraw2D.MolDraw2DCairo if png else rdMolDraw2D.MolDraw2DSVG
    drawer = canvas(_WIDTH, _PANEL + _LINE * (len(legend) + 2), _WIDTH, _PANEL)
    options = drawer.drawOptions()
    options.useBWAtomPalette()
    options.annotationFontScale, options.padding, options.highlightRadius = 0.6, 0.08, 0.32
    options.fixedBondLength, options.atomHighlightsAreCircles = 55, True
    options.continuousHighlight = True
    with rdBase.BlockLogs():
        drawer.DrawMolecule(
            _laid_out(sketch.mol, sketch.notes),
            highlightAtoms=list(sketch.colours),
            highlightBonds=[],
            highlightAtomColors=sketch.colours,
        )
    for pair in sorted(set(sketch.pairs)):
        ends = drawer.GetDrawCoords(pair[0]), drawer.GetDrawCoords(pair[-1])
        span = ends[1] - ends[0]
        drawer.DrawWavyLine(ends[0] + span * 0.22, ends[1] - span * 0.22, _PAIR, _PAIR, 8, 3, True)
    _draw_legend(drawer, sketch.title, legend)
    drawer.FinishDrawing()
    if png:
        return bytes(drawer.GetDrawingText())
    # RDKit draws letters as outlines, so repeat the words for search and screen readers.
    words = html.escape("\n".join(text for _, text in sketch.legend))
    caption = f"<title>{html.escape(sketch.title)}</title>\n<desc>{words}</desc>"
    svg: str = drawer.GetDrawingText().replace("iso-8859-1", "utf-8")
    return svg.replace("<!-- END OF HEADER -->", caption).encode()


def _draw_legend(drawer: Any, title: str, legend: Sequence[tuple[Colour | None, str]]) -> None:
    for line, (colour, text) in enumerate([(None, title), *legend]):
        y = _PANEL + _LINE * (line + 0.5) + 6 * bool(line)
        if colour:
            drawer.SetColour(colour)
            drawer.DrawRect(Point2D(24, y - 7), Point2D(38, y + 7), True)
        drawer.SetColour((0, 0, 0))
        drawer.SetFontSize(14 if line else 18)
        # RDKit's font has ASCII only, and reads <sub> as markup.
        text = text.translate(_ASCII).encode("ascii", "ignore").decode().replace("<s", "< s")
        drawer.DrawString(text[:90], Point2D(48 if line else 24, y), 1, True)
