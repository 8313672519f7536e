"""Screen a file for chemicals that would build up in an animal, if it could not break them down."""

from pathlib import Path

import numpy as np
import pandas as pd

import l16chem

# Litres or kilograms in a kilogram of a lean animal, which is otherwise mostly water.
BODY = {"storage_lipid": 0.04, "phospholipid_membrane": 0.01, "muscle_protein": 0.15}
WATER = 0.8

l16chem.annotate_file(
    Path(__file__).with_name("pollutants.csv"),
    "screened.csv",
    phases=["water", *(f"water/{phase}" for phase in BODY)],
    temperature=37,
)
table = pd.read_csv("screened.csv", index_col="name")
columns = [f"log_k_water_{phase}" for phase in BODY]
held = 10 ** table[columns] * list(BODY.values())

result = pd.DataFrame({"log_k_water_body": np.log10(held.sum(axis=1) + WATER)})
result["log_k_air_body"] = result["log_k_water_body"] + table["log_k_air_water"]
result["mostly_in"] = held.idxmax(axis=1).astype(str).str.removeprefix("log_k_water_")
result["in_domain"] = table[[f"{name}_in_domain" for name in columns]].all(axis=1)
print(result.round(1))

# REACH calls a chemical bioaccumulative from a concentration factor of 2,000 L/kg.
suspects = result.index[result["log_k_water_body"] > np.log10(2000)]
print("\nAbove 2,000 L/kg:", ", ".join(suspects))
