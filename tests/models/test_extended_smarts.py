"""Both ways of counting fragments give what RDKit finds with the shipped SMARTS."""

import contextlib
import gzip
import itertools

import numpy as np
import pandas as pd
import pytest
from conftest import UNUSUAL, checks
from rdkit import Chem
from rdkit.Chem import rdMolDescriptors

import l16chem
from l16chem import L16Error, predict_smiles
from l16chem.chem.structure import standardize
from l16chem.models.extended import estimate, shipped_model
from l16chem.models.extended.fragment_counts import count_fragments, counts_of_one
from l16chem.models.extended.single import find_keys
from l16chem.models.extended.terms import occurrences

# As the head of the model's file states them.
POWERS = {"constant": 0, "distant": 0.8} | dict.fromkeys(
    ("polarity", "bulk", "bonding", "repetition", "surroundings", "distant-function"), 0.5
)


@pytest.fixture(scope="module")
def queries():
    return [Chem.MolFromSmarts(fragment.smarts) for fragment in shipped_model().fragments]


def either_way(atoms):
    return min(tuple(atoms), tuple(atoms)[::-1])


def counted_by_rdkit(mol, queries, rows):
    found, distance = {}, Chem.GetDistanceMatrix(mol)
    for row, query in ((row, queries[row]) for row in rows):
        matches = mol.GetSubstructMatches(query, uniquify=False, maxMatches=10**6)
        if matches and shipped_model().fragments[row].family.startswith("distant"):
            matches = [m for m in matches if distance[m[0], m[-1]] == len(m) - 1]
        if matches:
            mapped = [atom.GetIdx() for atom in query.GetAtoms() if atom.GetAtomMapNum()]
            found[row] = sorted({either_way([match[i] for i in mapped]) for match in matches})
    return found


def counted_by_us(structure):
    found = occurrences(structure, shipped_model())
    return {row: sorted(map(either_way, atoms)) for row, atoms in found.items()}


@pytest.mark.parametrize(
    "smiles", UNUSUAL + [row["smiles"] for row in checks("havelec_counts")][::6]
)
def test_each_smarts_counts_what_the_predictor_counts(smiles, queries):
    model, structure = shipped_model(), standardize(smiles)
    plain = counted_by_rdkit(structure.mol, queries, range(len(queries)))
    assert counted_by_us(structure) == plain
    total = sum(
        len(atoms) ** POWERS.get(model.fragments[row].family, 1)
        * model.values[row, model.columns.index("L")]
        for row, atoms in plain.items()
    )
    alone = predict_smiles(smiles, "extended")
    assert alone.log_l16 == pytest.approx(total, abs=1e-8)
    assert sum(c.count * c.value for c in alone.contributions) == pytest.approx(total, abs=1e-8)
    assert l16chem.predict_many([smiles, "CCO"], "extended")["log_l16"][0] == alone.log_l16


@pytest.mark.slow
def test_every_shipped_smarts_is_checked_on_some_literature_compound(shared, queries):
    unchecked = set(range(len(queries)))
    tables = [pd.read_csv(path) for path in sorted((shared / "data").glob("*.csv"))]
    for smiles in pd.concat([table["smiles"] for table in tables if "smiles" in table]).unique():
        try:
            structure = standardize(smiles)
        except L16Error:
            continue
        ours = counted_by_us(structure)
        new = unchecked.intersection(ours)
        assert counted_by_rdkit(structure.mol, queries, new) == {row: ours[row] for row in new}
        unchecked -= new
    assert not unchecked


def test_one_molecule_is_counted_as_a_batch_counts_it(shared):
    lines = (shared / "structures" / "nci_first_5K.smi").read_text().splitlines()[::8]
    mols = []
    for line in lines:
        with contextlib.suppress(L16Error):
            mols.append(standardize(line.split()[0]).mol)
    together = count_fragments(mols)
    assert len(mols) > 500
    for place, mol in enumerate(mols):
        alone, own = counts_of_one(*find_keys(mol)), together.molecule == place
        np.testing.assert_array_equal(alone.key, together.key[own])
        np.testing.assert_array_equal(alone.occurrences, together.occurrences[own])
        np.testing.assert_array_equal(alone.composition[0], together.composition[place])


def test_one_molecule_is_summed_as_a_batch_sums_it(shared):
    with gzip.open(shared / "structures" / "bench_zinc_50k.smi.gz", "rt") as lines:
        smiles = [line.split()[0] for line in itertools.islice(lines, 400)]
    structures = []
    for text in smiles + UNUSUAL:
        with contextlib.suppress(L16Error):
            structures.append(standardize(text))
    together = estimate(structures, shipped_model())
    for structure, result, state in zip(
        structures, together.predictions(), together.states().values
    ):
        alone = estimate([structure], shipped_model())
        assert repr(alone.predictions()[0]) == repr(result)
        np.testing.assert_allclose(alone.states().values[0], state, rtol=0, atol=2e-9)


def test_pairs_are_found_among_more_heteroatoms_than_a_word_has_bits():
    ether = "C" + "OCC" * 70 + "O"  # 71 oxygens, each three bonds from the next
    pairs = {c.label: c.count for c in predict_smiles(ether).contributions}
    for steps in (1, 2, 3):
        assert pairs[f"acceptor and acceptor, {3 * steps} bonds apart"] == 70 - steps


def test_a_batch_gives_exactly_the_single_results():
    frame = l16chem.predict_many(UNUSUAL * 2)
    singles = [predict_smiles(smiles) for smiles in UNUSUAL * 2]
    assert frame["log_l16"].tolist() == [p.log_l16 for p in singles]
    assert frame["l16_sd"].tolist() == [p.sd for p in singles]
    assert frame["l16_warnings"].tolist() == ["; ".join(p.warnings) for p in singles]


def test_rdkits_atom_invariants_tell_all_kinds_apart():
    """Atoms are read through these hashes, so two kinds must never share one."""
    kinds = {False: {}, True: {}}
    for kind in itertools.product(range(2, 104), range(7), range(5), (-1, 0, 1, 2), (False, True)):
        element, degree, hydrogens, charge, in_ring = kind
        if (in_ring and degree < 2) or degree + hydrogens > 6:
            continue
        symbol = Chem.GetPeriodicTable().GetElementSymbol(element)
        rest = "1" + "(F)" * (degree - 2) + "CC1" if in_ring else "(F)" * degree
        mol = Chem.MolFromSmiles(f"[{symbol}H{hydrogens}{charge:+d}]{rest}", sanitize=False)
        mol.UpdatePropertyCache(strict=False)
        Chem.FastFindRings(mol)
        for rings, seen in kinds.items():
            invariant = rdMolDescriptors.GetConnectivityInvariants(mol, rings)[0]
            assert seen.setdefault(invariant, kind[: 4 + rings]) == kind[: 4 + rings]
