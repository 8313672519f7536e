"""Learn boiling points from SMILES, with pandas and scikit-learn."""

import pandas as pd
from sklearn.linear_model import LinearRegression
from sklearn.pipeline import make_pipeline

import l16chem
from l16chem.sklearn import L16Transformer

frame = pd.DataFrame(
    {
        "smiles": ["CCCCC", "CCCCCC", "CCCCCCCC", "CCO", "CCCO", "CCCCCO"],
        "boiling_point": [36, 69, 126, 78, 97, 138],
    }
)
print(l16chem.annotate_frame(frame)[["smiles", "log_l16", "l16_sd"]])

pipeline = make_pipeline(L16Transformer(properties=["A"]), LinearRegression())
pipeline.fit(frame[["smiles"]], frame["boiling_point"])
print(f"butan-1-ol boils at about {pipeline.predict(['CCCCO'])[0]:.0f} C")
