"""What a drawing says beyond its atoms is honoured, or refused by name."""

from pathlib import Path

import pytest
from rdkit import Chem, rdBase
from rdkit.Chem import rdAbbreviations

from l16chem import StructureError, predict_mol, predict_smiles
from l16chem.base.tables import SMARTS, read_tsv
from l16chem.chem.structure import standardize
from l16chem.chem.structure.molblock import parse_block

DRAWINGS = Path(__file__).parent / "drawings"


def file(name):
    return (DRAWINGS / f"{name}.mol").read_text()


def v2000(smiles, *lines, aromatic=False):
    block = Chem.MolToMolBlock(Chem.MolFromSmiles(smiles), kekulize=not aromatic)
    return block.replace("M  END", "\n".join([*lines, "M  END"]))


def overwrite(block, line, column, text):
    """Line 0 is the first atom's."""
    lines = block.split("\n")
    lines[line + 4] = lines[line + 4][:column] + text + lines[line + 4][column + len(text) :]
    return "\n".join(lines)


def v3000(smiles, first_atom="", first_bond="", after=""):
    lines = Chem.MolToV3KMolBlock(Chem.MolFromSmiles(smiles)).split("\n")
    lines[7] += f" {first_atom}".rstrip()
    lines[lines.index("M  V30 BEGIN BOND") + 1] += f" {first_bond}".rstrip()
    return "\n".join(lines).replace("M  END", f"{after}M  END")


def sgroup(smiles, kind, atoms, label, *lines):
    members = "".join(f"{i:4d}" for i in atoms)
    return v2000(
        smiles, f"M  STY  1   1 {kind}", f"M  SAL   1{len(atoms):3d}{members}",
        f"M  SMT   1 {label}", *lines,
    )  # fmt: skip


def routes(text):
    """The text, and the Mols that a user or our own reader of files would make of it."""
    yield text
    with rdBase.BlockLogs():
        read = Chem.MolFromMolBlock if "\n" in text else Chem.MolFromSmiles
        mols = [read(text), read(text, sanitize=False)]
    yield from (mol for mol in mols if mol is not None)


HONOURED = [
    (file("alias-nitro"), "O=[N+]([O-])c1ccccc1"),
    (file("superatom-one-atom"), "FC(F)(F)c1ccccc1"),
    (file("superatom-v3000"), "CCOC(C)=O"),
    (file("type4-pyrrole-hcount"), "c1cc[nH]c1"),
    (file("hcount"), "CCCO"),
    (file("hcount-hydrogens-drawn"), "CO"),
    (file("bracket-salt"), "NCCCCN"),
    (file("bracket-hydrate"), "OC(=O)C(=O)O"),
    (v2000("CC(=O)O", "A    1", "F3C"), "OC(=O)C(F)(F)F"),
    (v2000("*c1ccccc1", "A    1", "MeO"), "COc1ccccc1"),
    (v2000("Nc1ccccc1", "A    1", "NO2"), "O=[N+]([O-])c1ccccc1"),
    (v2000("C/C=C\\C", "A    1", "Et"), "CC/C=C\\C"),
    (v2000("CCO", "A    1", "CH3", "A    2", "CH2", "A    3", "OH"), "CCO"),
    (v2000("CCN", "A    1", "C2", "A    2", "C1", "A    3", "N3"), "CCN"),
    (v2000("CCO", "V    1 a note"), "CCO"),
    (v2000("CCO", "M  HYD  1   1   3"), "CCO"),
    (v2000("c1ccccc1O", aromatic=True), "Oc1ccccc1"),
    (v2000("c1ccccc1-c1ccccn1", aromatic=True), "c1ccccc1-c1ccccn1"),
    (sgroup("FC(F)(F)CO", "SUP", [1, 2, 3, 4], "CF3"), "OCC(F)(F)F"),
    (sgroup("CC(N)C(=O)O", "SUP", [1, 2, 3, 4, 5], "Ala"), "CC(N)C(=O)O"),
    (sgroup("CCN.Cl", "SUP", [4], "HCl"), "CCN"),
    (sgroup("CCN.Cl", "SRU", [4], "x"), "CCN"),
    (sgroup("CCC(=O)[O-].[Ca+2]", "SRU", [1, 2, 3, 4, 5], "2"), "CCC(=O)O"),
    (sgroup("CCCCO", "MUL", [2, 3, 4], "3", "M  SPA   1  1   2"), "CCCCO"),
    (v3000("CCO", "HCOUNT=3"), "CCO"),
    (v3000("NCC", "HCOUNT=3 CHG=1"), "CCN"),
    (v3000("O=CC", "HCOUNT=-1"), "CC=O"),
    ("Cc1ccccc1 |$NO2;;;;;;$|", "O=[N+]([O-])c1ccccc1"),
    ("*CO |$Ph_p;;$|", "OCc1ccccc1"),
    ("*CC* |$OAc;;;CO2H$|", "CC(=O)OCCC(=O)O"),
    ("CCO |$1;2;3$|", "CCO"),
    ("CCO |$_AV:a;b;c$,atomProp:0.note.x,lp:2:2|", "CCO"),
    ("CCN.O |Sg:n:3:n:ht|", "CCN"),
    ("n1cccc1 |SgD:0:MRV_IMPLICIT_H:IMPL_H1::::|", "c1cc[nH]c1"),
]
REFUSED = [
    (file("alias-r-group"), "labelled 'R'"),
    (file("type4-indole"), "hydrogen missing on N"),
    (file("type4-carboxyl"), "aromatic, but outside a ring"),
    (v2000("O=c1[nH]c2ccccc2[nH]c1=O", aromatic=True), "hydrogen missing on N"),
    (v2000("CCO", "A    1", "Bz"), "'Bz'"),
    (v2000("CCO", "A    1", "C12"), "'C12'"),
    (v2000("CCN", "A    3", "N3"), "'N3'"),
    (v2000("CCO", "A    2", "NH"), "'NH'"),
    (v2000("CCO", "A    2", "Ph"), "'Ph'"),
    (v2000("CCO", "A    3", "Et"), "'Et'"),
    (v2000("C=CC", "A    1", "Ph"), "'Ph'"),
    (v2000("CCO", "M  APO  1   1   1"), "attachment point"),
    (v2000("CCO", "M  RGP  1   1   1"), "'R1'"),
    (v2000("CCO", "M  ALS   1  2 F C   N   "), "query"),
    (v2000("CCO", "M  SUB  1   1   2"), "query"),
    (v2000("CCO", "M  RBC  1   1  -1"), "query"),
    (v2000("CCO", "M  UNS  1   1   1"), "query"),
    (v2000("CCO", "M  LIN  1   2   3   1   3"), "repeating"),
    (v2000("CCO", "M  RAD  1   1   2"), "radical"),
    (v2000("CCO", "M  HYD  1   1   2"), "hydrogen count"),
    (v2000("CCO", "M  ZBO  1   1   0"), "order"),
    (overwrite(v2000("CCO"), 0, 42, "  3"), "hydrogen count"),
    (overwrite(v2000("CCO"), 0, 48, "  3"), "radical"),
    (overwrite(v2000("CCO"), 3, 6, "  5"), "query"),
    (overwrite(v2000("CCO"), 3, 6, "  4"), "outside a ring"),
    (sgroup("CCCO", "SUP", [1, 2], "Ph"), "'Ph'"),
    (sgroup("CCO", "SUP", [1], "PEG"), "'PEG'"),
    (sgroup("CCO", "SRU", [2], "3"), "repeating"),
    (sgroup("CCO", "MUL", [2], "3", "M  SPA   1  1   2"), "repeating"),
    (sgroup("C=Cc1ccccc1", "SRU", range(1, 9), "n"), "polymer"),
    (sgroup("C=CC(=O)[O-].[Na+]", "SRU", range(1, 6), "n"), "polymer"),
    (sgroup("C=CCl", "MON", [1, 2, 3], "mon"), "polymer"),
    (v3000("CCO", "ATTCHPT=1"), "attachment point"),
    (v3000("CCO", "CLASS=AA"), "template"),
    (v3000("CCO", "RGROUPS=(1 1)"), "'R1'"),
    (v3000("CCO", "HCOUNT=2"), "hydrogen count"),
    (v3000("CCO", "HCOUNT=3 SUBST=1"), "query"),
    (v3000("CCO", first_bond="TOPO=2"), "query"),
    ("Cc1ccccc1 |$R1;;;;;;$|", "'R1'"),
    ("CCO |$_AP1;;$|", "'_AP1'"),
    ("CCO |$Pol_p;;$|", "'Pol'"),
    ("*CO |$Q_e;;$|", "'Q_e'"),
    ("CCO |LN:1:1.3|", "repeating"),
    ("CCO |s:1:2|", "query"),
    ("CCO |^1:0|", "radical"),
    ("CCO |C:1.0|", "dative"),
    ("CC(:O):O", "outside a ring"),
    ("C$C", "order"),
]
# RDKit's Mol keeps no trace of these.
REFUSED_AS_TEXT = [
    (v2000("CCO", "G    1  2", "R"), "'R'"),
    (v2000("CCO", "M  LOG  1   1   0   0"), "R-group"),
    (overwrite(v2000("CCO"), 0, 36, "  4"), "radical"),
    (overwrite(v2000("CCO"), 0, 51, "  1"), "hydrogen count"),
    (overwrite(v2000("CCO"), 0, 31, "Ph "), "'Ph'"),
    (v3000("CCO").replace("V30 1 C ", "V30 1 OMe "), "'OMe'"),
    (v3000("CCO", first_bond="ENDPTS=(2 1 2) ATTACH=ANY"), "several possible ends"),
    (v3000("CCO", after="M  V30 BEGIN RGROUP 1\nM  V30 END RGROUP\n"), "R-group"),
    ("$MDL  REV  1\n$MOL\n$HDR\n" + v2000("CCO"), "R-group"),
    ("$RXN\n\n\n\n  1  0\n$MOL\n" + v2000("CCO"), "reaction"),
    ((v2000("CCO") + "$$$$\n") * 2, "several records"),
    (v2000("CCO")[:150], "cannot read"),
    ("[H]c1ccccc1 |$R1;;;;;;$|", "'R1'"),
    ("*CO |$_R1;;$,RG:_R1={C},{O}|", "R-groups"),
    ("*Cl.c1ccccc1 |m:0:2.3|", "several possible ends"),
]


def numbered(cases):
    return [pytest.param(*case, id=f"{i}-{case[1]}") for i, case in enumerate(cases)]


@pytest.mark.parametrize(("text", "meant"), numbered(HONOURED))
def test_honoured(text, meant):
    for given in [*routes(text), *([parse_block(text)] if "\n" in text else [])]:
        assert standardize(given).smiles == Chem.CanonSmiles(meant)


@pytest.mark.parametrize(("text", "cause"), numbered(REFUSED + REFUSED_AS_TEXT))
def test_refused_by_name(text, cause, capfd):
    for given in routes(text) if (text, cause) in REFUSED else [text]:
        with pytest.raises(StructureError, match=cause):
            standardize(given)
    if "\n" in text:
        with pytest.raises(StructureError, match=cause):
            standardize(parse_block(text))
    assert capfd.readouterr().err == ""


def test_an_old_group_abbreviation_is_read():
    assert standardize(v2000("CCO", "G    1  2", "Ph")).smiles == "OCc1ccccc1"
    assert standardize(v2000("CCCO", "G    2  3", "Et")).smiles == "CCCO"


@pytest.mark.parametrize("smiles", ["CCCO", "C" * 12 + "O"])
def test_a_block_may_be_trimmed_or_have_other_line_ends(smiles):
    block = v2000(smiles)
    bare = block.split("\n", 3)[3]
    for text in (block.strip(), block.replace("\n", "\r\n"), bare, bare.strip(), block + "$$$$\n"):
        assert standardize(text).smiles == smiles


def test_an_abbreviation_counts_for_the_atom_that_bears_it():
    mol = Chem.MolFromMolBlock(file("alias-nitro"))
    before = mol.ToBinary(Chem.PropertyPickleOptions.AllProps)
    shares = predict_mol(mol).atom_contributions()
    drawn = predict_smiles("[N+](c1ccccc1)(=O)[O-]").atom_contributions()
    assert shares == pytest.approx([drawn[0] + drawn[7] + drawn[8], *drawn[1:7]])
    assert mol.ToBinary(Chem.PropertyPickleOptions.AllProps) == before


def test_rdkits_own_abbreviations_come_back_as_they_were_or_are_refused():
    known = rdAbbreviations.GetDefaultAbbreviations()
    refused = set()
    for group in known:
        mol = Chem.MolFromSmiles(Chem.MolToSmiles(group.mol).replace("*", "c1ccccc1"))
        condensed = rdAbbreviations.CondenseMolAbbreviations(mol, known, maxCoverage=1.0)
        try:
            assert standardize(condensed).smiles == standardize(mol).smiles
        except StructureError:
            refused.add(group.label)
    assert refused <= {"iBu", "iPent", "NC", "NMe", "NCF3"}


def test_no_label_has_two_meanings():
    rows = read_tsv(SMARTS / "abbreviations.tsv").rows
    labels = [label for row in rows for label in row["labels"].split()]
    assert len(labels) == len(set(labels))
    for row in rows:
        label = row["labels"].split()[0]
        meant = standardize(f"c1ccccc1{row['smiles']}").smiles
        assert standardize(f"*c1ccccc1 |${label}$|").smiles == meant
