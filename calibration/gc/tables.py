"""Write the fitted phases."""

from __future__ import annotations

import json
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from l16chem.gc.corrections import FRAGMENTS, GROUPS, KINDS, atom_kinds
from l16chem.gc.phases import Phase
from rdkit import Chem
from rdkit.Chem import rdFingerprintGenerator

from l16chem.base.atomic import write_text
from l16chem.base.tables import DATA

from ..output import write_table


def write_phases(phases: Sequence[Phase], mols: Sequence[Chem.Mol]) -> None:
    lines = []
    for phase in phases:
        stored = vars(phase) | {"corrections": phase.corrections.linear}
        del stored["weights"]
        text = json.dumps(stored, default=np.ndarray.tolist)
        lines.append(json.dumps(json.loads(text, parse_float=lambda x: float(f"{float(x):.6g}"))))
    head = '"format": 2, "note": "Written by `python -m calibration`."'
    write_text(DATA / "phases.json", f'{{{head}, "phases": [\n' + ",\n".join(lines) + "\n]}\n")

    examples = {
        "group": {i: x for mol in mols for i, x in _examples(mol, GROUPS, atom_kinds(mol))},
        "fragment": {i: x for mol in mols for i, x in _examples(mol, FRAGMENTS, [])},
    }
    rows = []
    for kind in KINDS:
        tables = [phase.corrections.terms[kind] for phase in phases]
        for id_, term in sorted(tables[0].items(), key=lambda item: -item[1].solutes):
            cells = [round(table[id_].value, 5) for table in tables]
            support = [table[id_].solutes_here for table in tables]
            rows.append(
                (kind, id_, examples.get(kind, {}).get(id_, ""), *cells, term.solutes, *support)
            )
    ids = [phase.id for phase in phases]
    write_table(
        "gc_corrections",
        "Corrections to L on each GC phase, times a group's count or the root of a fragment's.\n"
        "Ids are Morgan identifiers. The example starts at the central atom, and is only shown.",
        ("kind", "id", "example", *ids, "solutes", *(f"solutes on {id_}" for id_ in ids)),
        rows,
    )


def _examples(mol: Chem.Mol, generator: Any, kinds: list[int]) -> Iterator[tuple[int, str]]:
    output = rdFingerprintGenerator.AdditionalOutput()
    output.AllocateBitInfoMap()
    generator.GetSparseCountFingerprint(mol, customAtomInvariants=kinds, additionalOutput=output)
    for id_, ((centre, radius), *_) in output.GetBitInfoMap().items():
        bonds = list(Chem.FindAtomEnvironmentOfRadiusN(mol, radius, centre))
        ends = [(b.GetBeginAtomIdx(), b.GetEndAtomIdx()) for b in map(mol.GetBondWithIdx, bonds)]
        atoms = list({centre}.union(*ends))
        shown = {"isomericSmiles": False, "rootedAtAtom": centre, "allHsExplicit": not kinds}
        yield id_, Chem.MolFragmentToSmiles(mol, atoms, bonds or None, **shown)
