"""The small pictures of a report."""

from xml.etree import ElementTree

import pytest
from rdkit import Chem

from l16chem.results.depiction import thumbnail


@pytest.mark.parametrize(
    ("smiles", "letters"),
    [("C[C@@H](N)Cl", "NH2Cl"), ("CCC |$;;OMe$|", "OMe"), ("CCC |$;;<script>$|", "")],
)
def test_a_thumbnail_draws_elements_and_abbreviations_but_no_other_text(smiles, letters):
    root = ElementTree.fromstring(thumbnail(Chem.MolFromSmiles(smiles)).svg)
    assert sorted("".join(root.itertext())) == sorted(letters)
    assert root.find("{*}path").get("d").count("M") >= 2
