"""Three molecules as a table and as an SDF."""

import csv

from rdkit import Chem

SMILES = ["CCCCO", "CCCCCCCC", "c1ccccc1"]
VALUES = ["2.5980", "3.6920", "2.8610"]  # by havelec
NAMES = ["butanol é", "octane, pure", "benzene"]
TABLE = (
    'name,smiles,code\nbutanol é,CCCCO,007\n"octane, pure",CCCCCCCC,NA\nbenzene,c1ccccc1,71-36-3\n'
)
PLAIN = TABLE.replace('"octane, pure"', "octane")
FORMATS = ["sdf", "smi", "csv", "tsv", "xlsx", "parquet", "csv.gz"]


def block(smiles, name="", v3000=False):
    text = Chem.MolToMolBlock(Chem.MolFromSmiles(smiles), forceV3000=v3000)
    return name + text[text.index("\n") :]


RECORDS = [
    f"{block(s, n)}>  <code>\n00{i}\n\n$$$$\n" for i, (s, n) in enumerate(zip(SMILES, NAMES))
]
SDF = "".join(RECORDS)


def read_csv(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def column(rows, name="log_l16"):
    return [row[name] for row in rows]
