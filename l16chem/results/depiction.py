"""Pictures of where a number comes from."""

from __future__ import annotations

import html
import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cache
from itertools import cycle
from typing import Any, NamedTuple

from rdkit import Chem, rdBase
from rdkit.Chem import rdDepictor, rdqueries
from rdkit.Chem.Draw import rdMolDraw2D
from rdkit.Geometry import Point2D

from ..chem.graph import atoms_matching
from ..errors import L16Error
from .groups import Group, leading

Colour = tuple[float, float, float]

_WIDTH, _PANEL, _LINE = 640, 380, 22
_MOST_LINES = 13
_LARGEST = 300  # atoms; beyond this a drawing is slow and illegible
_PALETTE: Sequence[Colour] = (
    *((0.65, 0.81, 0.89), (0.70, 0.87, 0.54), (1.00, 0.93, 0.55), (0.79, 0.70, 0.84)),
    *((0.55, 0.83, 0.78), (0.99, 0.80, 0.90), (0.85, 0.85, 0.85), (0.87, 0.80, 0.65)),
    *((0.62, 0.68, 0.98), (0.80, 0.80, 0.35), (0.90, 0.62, 0.90), (0.45, 0.80, 0.55)),
    (0.70, 0.97, 1.00),
)
_UNCOVERED: Colour = (1.0, 0.45, 0.45)
_UNFAMILIAR: Colour = (1.0, 0.65, 0.25)
_PAIR: Colour = (0.55, 0.15, 0.65)
_ASCII = str.maketrans({"≡": "#", "−": "-", "×": "x", "⁺": "+", "⁻": "-"})
_LABELS = ("molFileAlias", "atomLabel")
_ABBREVIATION = re.compile(r"[A-Za-z0-9()-]{1,12}")
_PATH = re.compile(r" d='([^']*)' style='fill:(none|#\w+);(?:fill-[^;]*;)*stroke:(#\w+)")
_LETTER = re.compile(r"<text (x='\S+ y='\S+)[^>]*?font-size:(\d+)[^']*fill:(#\w+)' ?>(.*?)</text>")
_TENTHS = re.compile(r"\.\d(?=[,' A-Z])")  # of a pixel


class Thumbnail(NamedTuple):
    svg: str
    points: list[tuple[int, int]]  # of the atoms other than hydrogen


@dataclass
class _Sketch:
    mol: Chem.Mol
    title: str
    colours: dict[int, Colour] = field(default_factory=dict)
    parts: dict[tuple[int, ...], Colour] = field(default_factory=dict)
    pairs: list[tuple[int, ...]] = field(default_factory=list)
    legend: list[tuple[Colour | None, str]] = field(default_factory=list)


def draw_groups(
    mol: Chem.Mol, title: str, groups: Sequence[Group], unfamiliar: Sequence[int], png: bool = False
) -> bytes:
    """Each part in its colour and each ortho pair as a wavy line, above a line for each group."""
    sketch, palette = _Sketch(mol, title), cycle(_PALETTE)
    for group in leading(groups, _MOST_LINES):
        colour = None
        if group.kind == "part":
            colour = next(palette)
            for atoms in group.atoms:
                sketch.colours |= dict.fromkeys(atoms, colour)
                sketch.parts[atoms] = colour
        elif group.kind == "ortho":
            colour = _PAIR
            sketch.pairs += group.atoms
        sketch.legend.append((colour, _describe(group)))
    if unfamiliar:
        sketch.colours |= dict.fromkeys(unfamiliar, _UNFAMILIAR)
        sketch.legend.insert(0, (_UNFAMILIAR, "unfamiliar: little or no data behind these atoms"))
    return _render(sketch, png)


def draw_refusal(mol: Chem.Mol, atoms: Sequence[int], png: bool = False) -> bytes:
    legend: list[tuple[Colour | None, str]] = [(_UNCOVERED, "not covered by this method")]
    return _render(_Sketch(mol, "no value", dict.fromkeys(atoms, _UNCOVERED), legend=legend), png)


def thumbnail(mol: Chem.Mol) -> Thumbnail:
    """A small SVG with little repeated styling, for a page of thousands."""
    drawer = rdMolDraw2D.MolDraw2DSVG(440, 260, -1, -1, True)
    options = drawer.drawOptions()
    options.clearBackground, options.fixedBondLength, options.padding = False, 50, 0.07
    drawer.DrawMolecule(_laid_out(mol))
    drawer.FinishDrawing()
    svg = drawer.GetDrawingText()
    paths: dict[str, str] = defaultdict(str)
    for path, fill, stroke in _PATH.findall(svg):
        paths[f"stroke='{stroke}'" if fill == "none" else f"fill='{fill}'"] += path
    letters: dict[tuple[str, str], str] = defaultdict(str)
    for place, size, colour, letter in _LETTER.findall(svg):
        letters[size, colour] += f"<text {place}>{letter}</text>"
    shapes = [f"<path {paint} d='{path.replace(' ', '')}'/>" for paint, path in paths.items()]
    shapes += [f"<g font-size='{s}' fill='{c}'>{text}</g>" for (s, c), text in letters.items()]
    svg = (
        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 440 260' fill='none' "
        f"stroke-width='2' font-family='sans-serif'>{_TENTHS.sub('', ''.join(shapes))}</svg>"
    )
    heavy: Iterable[int] = range(mol.GetNumAtoms())
    if mol.GetNumHeavyAtoms() < mol.GetNumAtoms():
        heavy = [i for i in heavy if mol.GetAtomWithIdx(i).GetAtomicNum() != 1]
    return Thumbnail(svg, [(round(p.x), round(p.y)) for p in map(drawer.GetDrawCoords, heavy)])


def _describe(group: Group) -> str:
    product = f"{group.count:g} x {group.value:.3f} = " * (group.count != 1)
    return f"{group.label}:  {product}{group.total:.3f}" + f"  ({group.kind})" * group.is_pair


def _laid_out(mol: Chem.Mol) -> Chem.Mol:
    copy = Chem.Mol(mol, quickCopy=True)
    Chem.SanitizeMol(copy, catchErrors=True)
    for atom in atoms_matching(copy, _with_text()):
        texts = [atom.GetProp(name) for name in _LABELS if atom.HasProp(name)]
        for name in (*_LABELS, "atomNote"):
            atom.ClearProp(name)
        # Without its label, an OMe would look like a methyl. No other text of a user's is drawn.
        if texts and _ABBREVIATION.fullmatch(texts[0]):
            atom.SetProp("atomLabel", texts[0])
    rdDepictor.Compute2DCoords(copy)
    return copy


@cache
def _with_text() -> Chem.Atom:
    query = rdqueries.HasPropQueryAtom("atomNote")
    for name in _LABELS:
        query.ExpandQuery(rdqueries.HasPropQueryAtom(name), Chem.CompositeQueryType.COMPOSITE_OR)
    return query


def _render(sketch: _Sketch, png: bool) -> bytes:
    if sketch.mol.GetNumHeavyAtoms() > _LARGEST:
        raise L16Error(f"a molecule of more than {_LARGEST} heavy atoms is too large to draw")
    part_of = {atom: atoms for atoms in sketch.parts for atom in atoms}
    bonds = {  # those within a part, which then reads as one piece
        bond.GetIdx(): sketch.parts[part_of[bond.GetBeginAtomIdx()]]
        for bond in sketch.mol.GetBonds()
        if bond.GetEndAtomIdx() in part_of.get(bond.GetBeginAtomIdx(), ())
    }
    canvas = rdMolDraw2D.MolDraw2DCairo if png else rdMolDraw2D.MolDraw2DSVG
    drawer = canvas(_WIDTH, _PANEL + _LINE * (len(sketch.legend) + 2), _WIDTH, _PANEL)
    options = drawer.drawOptions()
    options.useBWAtomPalette()
    options.padding, options.highlightRadius = 0.08, 0.32
    options.fixedBondLength, options.atomHighlightsAreCircles = 55, True
    options.continuousHighlight = True
    with rdBase.BlockLogs():
        drawer.DrawMolecule(
            _laid_out(sketch.mol),
            highlightAtoms=list(sketch.colours),
            highlightBonds=list(bonds),
            highlightBondColors=bonds,
            highlightAtomColors=sketch.colours,
        )
    for pair in sorted(set(sketch.pairs)):
        ends = drawer.GetDrawCoords(pair[0]), drawer.GetDrawCoords(pair[-1])
        span = ends[1] - ends[0]
        drawer.DrawWavyLine(ends[0] + span * 0.22, ends[1] - span * 0.22, _PAIR, _PAIR, 8, 3, True)
    _draw_legend(drawer, sketch.title, sketch.legend)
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
