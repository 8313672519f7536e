"""The project's lists of names, and the look-up as a whole, against other people's tables."""

import csv
import os
import shutil
from collections import Counter, defaultdict
from functools import cache

import pytest
from rdkit import Chem

from l16chem import StructureError
from l16chem.base.tables import DATA, read_tsv
from l16chem.chem.names import look_up
from l16chem.chem.names.cas import is_cas, written_cas
from l16chem.chem.names.compounds import compound_tables
from l16chem.chem.names.found import constitution
from l16chem.chem.names.nomenclature import list_key
from l16chem.chem.names.opsin import parse_name

pytest.importorskip("chemicals")
pytest.importorskip("py2opsin")
pytestmark = pytest.mark.skipif(not shutil.which("java"), reason="OPSIN needs Java")


def names_of(row):
    return [name.strip() for name in (row["name"], *row["synonyms"].split(";")) if name.strip()]


def without_centres(smiles):
    return Chem.CanonSmiles(smiles.replace("@", ""))


@cache
def published(shared):
    """The structures that the tables of properties give, for each name and each CAS number."""
    structures = {"name": defaultdict(set), "cas": defaultdict(set)}
    for path in sorted((shared / "data").glob("*.csv")):
        with path.open(encoding="utf-8") as file:
            for row in csv.DictReader(file):
                smiles = row.get("parent_smiles") or row.get("smiles")
                for column, by_text in structures.items():
                    if smiles and row.get(column):
                        by_text[row[column]].add(smiles)
    return structures


@pytest.mark.parametrize("file", ["names.tsv", "mixtures.tsv"])
def test_every_cas_number_passes_its_check(file):
    numbers = [n for row in read_tsv(DATA / file).rows for n in names_of(row) if written_cas(n)]
    assert len(numbers) > 30
    assert [number for number in numbers if not is_cas(number)] == []


def test_opsin_reads_each_systematic_name_as_its_smiles():
    rows = [row for row in read_tsv(DATA / "names.tsv").rows if row["systematic"]]
    assert len(rows) > 50
    for row in rows:
        ours, theirs = row["smiles"], parse_name(row["systematic"]).smiles
        assert constitution(ours) == constitution(theirs), row["name"]
        if "/" in ours:
            assert without_centres(ours) == without_centres(theirs), row["name"]


def test_every_other_entry_has_a_second_source(shared):
    elsewhere = defaultdict(set)
    for by_text in published(shared).values():
        for text, structures in by_text.items():
            elsewhere[list_key(text)] |= structures

    def sources(row):
        for name in names_of(row):
            yield from elsewhere[list_key(name)]
            yield from (compound.smiles for compound in compound_tables().listing(name))
        if (parsed := parse_name(row["name"])) and not parsed.is_ambiguous:
            yield parsed.smiles

    rows = [row for row in read_tsv(DATA / "names.tsv").rows if not row["systematic"]]
    alone = [
        r["name"] for r in rows if constitution(r["smiles"]) not in map(constitution, sources(r))
    ]
    assert alone == []


def test_the_names_of_the_solvents_give_their_structures():
    compared = 0
    for row in read_tsv(DATA / "solvents.tsv").rows:
        for name in names_of(row):
            try:
                found = look_up(name)
            except StructureError:
                continue
            assert constitution(found.smiles) == constitution(row["smiles"]), name
            compared += 1
    assert compared > 300


@pytest.mark.slow
@pytest.mark.parametrize(("column", "least", "most"), [("cas", 0.75, 0.002), ("name", 0.85, 0.015)])
def test_against_the_published_tables(shared, column, least, most):
    """These tables have errors of their own, so some disagreements are to be expected."""
    sample = sorted(published(shared)[column].items())
    if not os.environ.get("L16CHEM_ALL_NAMES"):
        sample = sample[::10]
    counts = Counter()
    for text, structures in sample:
        try:
            found = look_up(text)
        except StructureError:
            continue
        differs = constitution(found.smiles) not in map(constitution, structures)
        counts.update(
            found=1,
            warned=bool(found.warnings),
            differing=differs,
            differing_silently=differs and not found.warnings,
        )
    print(f"{column}: of {len(sample)}, {dict(counts)}")
    assert counts["found"] > least * len(sample)
    assert counts["differing"] < most * counts["found"]
