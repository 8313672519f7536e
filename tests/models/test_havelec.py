import pytest
from conftest import ROOT, checks
from rdkit import Chem

from l16chem import L16Error, NotApplicableError, predict_smiles, series_members
from l16chem.chem.graph import Graph
from l16chem.chem.patterns import compile_smarts
from l16chem.chem.sieve import Sieve
from l16chem.models.havelec import load_rule_set

REFERENCE = checks("havelec_counts")
PUBLISHED = checks("havelec_contributions")


def counts(smiles, **options):
    return {c.id: c.count for c in predict_smiles(smiles, "havelec", **options).contributions}


@pytest.mark.parametrize("row", REFERENCE, ids=lambda row: row["name"])
def test_reference_counts_and_values(row):
    if not row["counts"]:
        with pytest.raises(NotApplicableError, match="no group for atom"):
            counts(row["smiles"])
        return
    expected = dict(item.split(":") for item in row["counts"].split())
    assert counts(row["smiles"]) == {id: int(n) for id, n in expected.items()}
    p = predict_smiles(row["smiles"], "havelec")
    assert p.log_l16 == pytest.approx(float(row["log_l16"]), abs=5e-4)
    assert sum(c.count * c.value for c in p.contributions) == pytest.approx(p.log_l16)
    assert all(len(c.atoms) == c.count for c in p.contributions)
    grouped = [i for c in p.contributions if c.id[0] == "l" for atoms in c.atoms for i in atoms]
    assert sorted(grouped) == list(range(Chem.MolFromSmiles(row["smiles"]).GetNumAtoms()))


def test_the_rules_are_the_papers_and_each_has_a_hit_and_a_near_miss():
    published = {r["id"]: (r["label"], float(r["value"]), int(r["compounds"])) for r in PUBLISHED}
    terms = load_rule_set().terms
    assert {t.rule.id: (t.label, t.value, t.compounds) for t in terms} == published
    hits = {item.split(":")[0] for row in REFERENCE for item in row["counts"].split()}
    assert hits == {row["id"] for row in checks("havelec_near_misses")} == set(published)


@pytest.mark.parametrize("row", checks("havelec_near_misses"), ids=lambda row: row["id"])
def test_near_miss(row):
    if row["id"] == "l39":  # the nearest thing to a phosphate is a phosphite, which has no group
        with pytest.raises(NotApplicableError):
            counts(row["smiles"])
    else:
        assert row["id"] not in counts(row["smiles"])


@pytest.mark.parametrize(
    ("smiles", "atoms"),
    [
        ("CC(N)=O", (1, 2, 3)),
        ("COC(=O)OC", (1, 2, 3, 4)),
        ("CC(=O)OC(C)=O", (1, 2, 3, 4, 6)),
        ("CC(=O)NC(C)=O", (1, 2, 3, 4, 6)),
        ("CNC(=O)NC", (1, 2, 3, 4)),
        ("CNNC", (1, 2)),
        ("CON", (1, 2)),
        ("C=C=C", (1,)),
        ("O=c1cccc[nH]1", (0, 1)),
        ("O.CS(C)=O", (2, 4)),
    ],
)
def test_a_refusal_names_the_atoms_in_no_group(smiles, atoms):
    with pytest.raises(NotApplicableError, match="methods that apply: extended") as caught:
        counts(smiles)
    assert caught.value.atoms == atoms


@pytest.mark.parametrize(
    ("smiles", "warning", "in_domain"),
    [
        ("OC(=O)c1ccccc1", "l33 (-COOH) is a stand-in", False),
        ("CC(=O)Nc1ccccc1", "stand-in", False),
        ("C#Cc1ccccc1", "stand-in at atom 1", False),
        ("O=C1CCCO1", "stand-in", False),
        ("C1CCSC1", "only 2 compounds", False),
        ("C" * 70, "outside the paper's range", False),
        ("C" * 30 + "c1ccccc1", "14.712", False),
        ("CC=CCCC", "counts as E", True),
    ],
)
def test_warnings(smiles, warning, in_domain):
    p = predict_smiles(smiles, "havelec")
    assert warning in " ".join(p.warnings)
    assert p.in_domain == in_domain


def test_a_simple_molecule_has_no_warning_and_a_narrower_bar():
    simple = predict_smiles("CCCCO", "havelec")
    assert (float(simple), simple.warnings, simple.in_domain) == (2.598, (), True)
    assert predict_smiles("CCN(CC)CCOC(=O)c1ccc(N)cc1", "havelec").sd > 2 * simple.sd


def test_own_patterns_add_and_override(tmp_path):
    added = predict_smiles("CC(N)=O", patterns=ROOT / "examples" / "own_groups.tsv")
    assert (added.method, added.log_l16) == ("havelec", pytest.approx(0.340 + 2.5))
    assert added.sd > 0.3
    assert "your own amide" in added.warnings[0]
    file = tmp_path / "mine.tsv"
    file.write_text(
        "id\tsmarts\tvalue\tkind\nl34\t[CH2][OH:1]\t1\nend\t[CH3:1][CH2]\t0.25\tcorrection\n"
    )
    assert predict_smiles("CCCCO", patterns=file).log_l16 == pytest.approx(0.340 + 3 * 0.502 + 1.25)
    assert predict_smiles("CCCCO", "havelec").log_l16 == 2.598


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("id\tsmarts\tvalue\na\t[CX3] =O\t1", "line 2: .*space"),
        ("id\tsmarts\tvalue\n\na\t[C\t1", "line 3: .*cannot read"),
        ("id\tsmarts\tvalue\na\tC\t1\na\tN\t1", "line 3: .*repeats line 2"),
        ("id\tsmarts\tvalue\na\tC\tnan", "line 2: value must be a number"),
        ("id\tsmarts\tvalue\na\tC\t1\t2", "line 2: 4 cells"),
        ("id\tsmarts\tvalue\na\tcount:nothing\t1", "line 2: .*no counter"),
        ("# format: 2\nid\tsmarts\tvalue", "format 2"),
        ("", "empty"),
    ],
)
def test_a_bad_pattern_file_names_the_place(tmp_path, text, message):
    (tmp_path / "bad.tsv").write_text(text)
    with pytest.raises(L16Error, match=rf"bad\.tsv.*{message}"):
        predict_smiles("CC", patterns=tmp_path / "bad.tsv")


def test_the_sieve_never_hides_a_match():
    awkward = [
        "[C,$(*=O)]",
        "[!C&H1,n]",
        "[$(*(C(C(C(C)))))&N,O]",
        "[!$([CH3]),O;!R]",
        "[R2]",
        "[H]",
        "[13C,#8]",
    ]
    patterns = [t.rule.pattern for t in load_rule_set().terms if t.rule.pattern]
    patterns += map(compile_smarts, awkward)
    sieve = Sieve(patterns)
    skipped = 0
    for smiles in [row["smiles"] for row in REFERENCE] + series_members("alkylamines", 1, 5):
        mol = Chem.MolFromSmiles(smiles)
        masks = sieve.atom_masks(Graph(mol))
        for pattern, (needed, _) in zip(patterns, sieve.needs):
            if any(
                not any(mask >> bit & 1 for mask in masks)
                for bit in range(needed.bit_length())
                if needed >> bit & 1
            ):
                assert not pattern.occurs_in(mol)
                skipped += 1
    assert skipped > 50 * len(REFERENCE)
