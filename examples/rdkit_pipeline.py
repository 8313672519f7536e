"""l16chem among RDKit's descriptors, after a supplier, and in a similarity map."""

from pathlib import Path

from rdkit import Chem
from rdkit.Chem import Descriptors
from rdkit.Chem.Draw import SimilarityMaps, rdMolDraw2D

import l16chem

phenol = Chem.MolFromSmiles("Oc1ccccc1")
l16chem.register_descriptor()
print("LogL16:", Descriptors.CalcMolDescriptors(phenol)["LogL16"])

supplier = Chem.SmilesMolSupplierFromText("CCCCO butanol\nC[N+](C)(C)C ion", titleLine=False)
with Chem.SDWriter("annotated.sdf") as writer:
    for mol in l16chem.annotate_mols(supplier):
        print(mol.GetProp("_Name"), mol.GetProp("log_l16") or mol.GetProp("l16_error"))
        writer.write(mol)

drawer = rdMolDraw2D.MolDraw2DCairo(300, 300)
weights = l16chem.predict_mol(phenol).atom_contributions()
SimilarityMaps.GetSimilarityMapFromWeights(phenol, weights, draw2d=drawer)
drawer.FinishDrawing()
Path("phenol.png").write_bytes(drawer.GetDrawingText())
