"""Write the fitted phases."""

from __future__ import annotations

import json
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from rdkit import Chem
from rdkit.Chem import rdFingerprintGenerator
from rdkit.Chem.AtomPairs import Pairs

from l16chem.base.atomic import write_text
from l16chem.base.tables import DATA, format_tsv
from l16chem.phases.retention_corrections import FRAGMENTS, KINDS
from l16chem.phases.stationary import StationaryPhase
from l16chem.phases.stereoisomers import DOUBLE_BONDS

_COMMENT = """
Corrections to L on each GC phase: the value, times the feature's count to the power.
A molecule's sum is multiplied by the share of its fragments that are listed here.
A fragment's id is its Morgan identifier, and its example starts at the central atom. A pair is
one of RDKit's atom pairs: two atoms (element, neighbours, pi electrons) and the bonds between.
The examples are only shown. Written by `python -m calibration`.
"""


def write_phases(phases: Sequence[StationaryPhase], mols: Sequence[Chem.Mol]) -> None:
    stored = [
        {
            name: value
            for name, value in vars(phase).items()
            if name not in ("corrections", "weights")
        }
        for phase in phases
    ]
    head = '"format": 3, "note": "Written by `python -m calibration`."'
    weights, body = _rounded(phases[0].weights), ",\n".join(map(_rounded, stored))
    write_text(
        DATA / "phases.json", f'{{{head},\n"error bars": {weights},\n"phases": [\n{body}\n]}}\n'
    )

    fragments = {id_: example for mol in mols for id_, example in _fragment_examples(mol)}
    examples: dict[str, Any] = {
        "fragment": fragments.get,
        "pair": _pair_example,
        "distance": "two atoms {} bonds apart".format,
        "ring": "a ring of {}".format,
        "geometry": lambda row: f"cis, {DOUBLE_BONDS[row]}",
    }
    rows = []
    for kind in KINDS:
        first, *_ = tables = [phase.corrections.tables[kind] for phase in phases]
        for place in np.argsort(-first.solutes, kind="stable"):
            id_, power = int(first.ids[place]), f"{first.powers[place]:g}"
            values = [f"{round(table.values[place], 5) + 0:.5f}" for table in tables]
            here = [int(table.solutes_here[place]) for table in tables]
            rows.append(
                (kind, id_, examples[kind](id_), power, *values, first.solutes[place], *here)
            )
    ids = [phase.id for phase in phases]
    header = ("kind", "id", "example", "power", *ids, "solutes", *(f"solutes on {x}" for x in ids))
    write_text(DATA / "gc_corrections.tsv", format_tsv(_COMMENT, header, rows, version=2))


def environments(mol: Chem.Mol, generator: Any) -> Iterator[tuple[int, int, int]]:
    """Each fragment's id, and the central atom and radius of one occurrence."""
    output = rdFingerprintGenerator.AdditionalOutput()
    output.AllocateBitInfoMap()
    generator.GetSparseCountFingerprint(mol, additionalOutput=output)
    for id_, ((centre, radius), *_) in output.GetBitInfoMap().items():
        yield id_, centre, radius


def _fragment_examples(mol: Chem.Mol) -> Iterator[tuple[int, str]]:
    for id_, centre, radius in environments(mol, FRAGMENTS):
        bonds = list(Chem.FindAtomEnvironmentOfRadiusN(mol, radius, centre))
        ends = [(b.GetBeginAtomIdx(), b.GetEndAtomIdx()) for b in map(mol.GetBondWithIdx, bonds)]
        atoms = list({centre}.union(*ends))
        shown = {"isomericSmiles": False, "rootedAtAtom": centre, "allHsExplicit": True}
        yield id_, Chem.MolFragmentToSmiles(mol, atoms, bonds or None, **shown)


def _pair_example(id_: int) -> str:
    first, bonds, second = Pairs.ExplainPairScore(id_)
    return "{}({},{}) {} {}({},{})".format(*first, bonds, *second)


def _rounded(value: Any) -> str:
    text = json.dumps(value, default=np.ndarray.tolist)
    return json.dumps(
        json.loads(text, parse_float=lambda x: float(f"{float(x):.6g}")), ensure_ascii=False
    )
