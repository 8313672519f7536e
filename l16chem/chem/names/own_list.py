"""The project's own lists: compounds, and mixtures that pass for compounds."""

from __future__ import annotations

from functools import cache

from rdkit import Chem

from ...base.tables import DATA, Row, read_tsv
from ...errors import Notice, StructureError
from .congeners import congener
from .found import Found, ambiguous
from .nomenclature import list_key


def from_own_list(text: str) -> Found | None:
    """For a name or a CAS number. None if the lists lack it."""
    for row in _index("mixtures.tsv").get(list_key(text), ()):
        return _isomer_of_mixture(text, row)
    rows = _index("names.tsv").get(list_key(text), ())
    if len(rows) > 1:
        raise ambiguous(repr(text), ((row["name"], row["smiles"]) for row in rows))
    smiles = rows[0]["smiles"] if rows else congener(text)
    return Found(Chem.CanonSmiles(smiles)) if smiles else None


def _isomer_of_mixture(text: str, row: Row) -> Found:
    if not row["smiles"]:
        template = "{text!r} stands for {name}, a mixture and not one compound"
        raise StructureError(Notice("mixture", template, text=text, name=row["name"]))
    smiles = Chem.CanonSmiles(row["smiles"])
    template = "{text!r} stands for {name}, a mixture of isomers; {smiles} was taken for it"
    return Found(smiles, (Notice("mixture", template, text=text, name=row["name"], smiles=smiles),))


@cache
def _index(file: str) -> dict[str, list[Row]]:
    index: dict[str, list[Row]] = {}
    for row in read_tsv(DATA / file, ("name", "smiles", "synonyms")).rows:
        for name in {list_key(name) for name in (row["name"], *row["synonyms"].split(";"))} - {""}:
            index.setdefault(name, []).append(row)
    return index
