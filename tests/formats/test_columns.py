"""Which column holds the structures."""

import io

import pandas as pd
import pytest
from rdkit import Chem

import l16chem
from l16chem import L16Error

from .samples import TABLE, VALUES, block, column


@pytest.mark.parametrize(
    "name", ["SMILES", "canonical_smiles", "QSAR_READY_SMILES", " Smiles ", "Struktur"]
)
def test_the_structure_column_by_name_or_content(run, name):
    assert column(run("in.csv", TABLE.replace("smiles", name))) == VALUES


BUTANOL_INCHI = "InChI=1S/C4H10O/c1-2-3-4-5/h5H,2-4H2,1H3"


def in_file(run, content):
    return column(run("in.csv", content))


def in_frame(run, content):
    frame = pd.read_csv(io.StringIO(content), dtype=str)
    return [f"{x:.4f}" for x in l16chem.annotate_frame(frame, method="havelec")["log_l16"]]


@pytest.mark.parametrize("read", [in_file, in_frame])
@pytest.mark.parametrize(
    "content",
    [
        "name,volatile\nbenzene,Y\nurea,N\nglucose,N\n",
        "name,has_smiles\nbenzene,Y\nurea,N\nglucose,N\n",
        "name,switch\na,ON\nb,OFF\nc,No\n",
        "name,formula\ncarbon monoxide,CO\nnitric oxide,NO\ncarbonyl sulfide,COS\n",
        "name,x\na,CO\nb,NOCl\nc,ClCN\nd,CS2\ne,C2Cl2F2\nf,CCl4\n",
        "name,structure\ncarbon monoxide,CO\nnitric oxide,NO\n",
        "name,state\nurea,s\nwater,l\nice,S\nsulfur,(S)\n",
        "name,phase\na,I\nb,II\nc,III\n",
        "name,abbreviation\nchlormequat,CCC\nbutyl benzyl phthalate,BBP\n",
        "name,x\nchlormequat,CCC\na,DDT\nb,TCE\nc,PFOA\n",
        "element,x\ncarbon,C\nchlorine,Cl\nbromine,Br\ncobalt,Co\n",
        "NO,name\n1,butanol\n2,hexane\n",
        "No.,name\n1,butanol\n2,hexane\n",
    ],
)
def test_formulas_flags_states_and_numbers_are_no_structures(run, read, content):
    with pytest.raises(L16Error, match=r"no column .*structures"):
        read(run, content)


@pytest.mark.parametrize("read", [in_file, in_frame])
@pytest.mark.parametrize(
    "content",
    [
        "solvent_smiles,solute_smiles\nO,CCCCO\nO,c1ccccc1\n",
        "solvent_smiles,solute\nCCO,CCCCO\nCCO,c1ccccc1\n",
        "solvent_smiles,solute\nCCO,butanol\nO,benzene\n",
        "compound,solvent_smiles\nbutanol,O\nbenzene,O\n",
        "solvent,solute\nCCO,CO\nCCCO,N\n",
        "smiles,solute\nCCO,CCCCO\nCCO,c1ccccc1\n",
        "smiles,solvent_smiles\n,CCO\n,O\n",
        "SMILES,SMILES\nCCO,CCCCO\nO,c1ccccc1\n",
        "smiles_1,smiles_2\nCCO,CCCCO\nO,c1ccccc1\n",
        "reactant_smiles,product_smiles\nCC=O,CCO\nCCC=O,CCCO\n",
        f'solvent_smiles,solute_inchi\nCCO,"{BUTANOL_INCHI}"\n',
        "a,b\nCCO,CCCCO\nCCCO,\nCCN,c1ccccc1\n",
    ],
)
def test_two_plausible_columns_are_a_question(run, read, content):
    with pytest.raises(L16Error, match=r"choose one with -*column"):
        read(run, content)


@pytest.mark.parametrize("read", [in_file, in_frame])
@pytest.mark.parametrize(
    "content",
    [
        "scaffold_smiles,smiles\nC1CC1,CCCCO\n",
        "solvent_smiles,SMILES\nCCO,CCCCO\n",
        "solvent,solvent_smiles\nbutanol,CCCCO\n",
        "original_smiles,parent_smiles\nOCCCC.O,CCCCO\n",
        f'inchi,smiles\n"{BUTANOL_INCHI}",CCCCO\n',
        f'a,b\n"{BUTANOL_INCHI}",CCCCO\n',
        f'smiles,inchi\n,"{BUTANOL_INCHI}"\n',
        f'smiles,STRUCTURE_InChI\n,"{BUTANOL_INCHI}"\n',
        "structure,x\n,CCCCO\n",
        "has_smiles,formula,NO,x\nN,CO,1,CCCCO\n",
        "structure,solvent\nCCCCO,CCO\n",
    ],
)
def test_an_ordinary_table_needs_no_option(run, read, content):
    assert read(run, content) == VALUES[:1]


def test_the_answer_to_the_question_is_taken(run):
    content = "solvent_smiles,solute_smiles\nO,CCCCO\n"
    assert column(run("in.csv", content, column="solute_smiles")) == VALUES[:1]
    assert column(run("in.csv", "name,x\nmethanol,CO\n", column=2), "l16_error") == [""]


@pytest.mark.parametrize("heading", ["ctab", "drawing"])
@pytest.mark.parametrize("name", ["in.csv", "in.txt", "in.xlsx", "in.parquet"])
def test_a_column_of_mol_blocks(run, tmp_path, heading, name):
    long = Chem.MolToMolBlock(Chem.AddHs(Chem.MolFromSmiles("C" * 36)))  # of over 200 lines
    blocks = [block("CCCCO"), long, block("c1ccccc1", "benzene", v3000=True)]
    frame = pd.DataFrame({"id": [1, 2, 3], heading: blocks})
    save = {"in.xlsx": frame.to_excel, "in.parquet": frame.to_parquet}.get(name, frame.to_csv)
    save(tmp_path / name, index=False)
    rows = run(name, None)
    expected = [VALUES[0], column(run("alkane.smi", "C" * 36))[0], VALUES[2]]
    assert (column(rows), column(rows, heading)) == (expected, blocks)
    for output in ("out.sdf", "out.smi"):
        run(name, None, output)
        assert column(run(output, None)) == expected
