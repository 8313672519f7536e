"""Screen pollutants at 10 °C: which would leave cold groundwater for the air above it?"""

from pathlib import Path

import pandas as pd

import l16chem

VOLATILE = 1e-5  # atm·m³/mol: a usual limit in screening for vapour intrusion

pollutants = pd.read_csv(Path(__file__).with_name("pollutants.csv"), index_col="name")
table = l16chem.predict_many(
    pollutants["smiles"],
    properties=["log_henry@10", "log_henry", "log_vp@10", "log_sw"],
    units=["atm·m³/mol", "Pa", "mg/L"],
    handbook=True,  # measured values where there are any; it needs the extra `names`
).set_axis(pollutants.index)

henry = "henry_atm_m3_per_mol_at_10c"
shown = table[[henry, f"{henry}_low", f"{henry}_high", "vp_pa_at_10c", "sw_mg_per_l"]].set_axis(
    ["Henry, atm·m³/mol", "from", "to", "vapour pressure, Pa", "solubility at 25 °C, mg/L"], axis=1
)
shown["Henry, 25 over 10 °C"] = 10 ** (table["log_henry"] - table["log_henry_at_10c"])
shown["in domain"] = table["log_henry_at_10c_in_domain"]
print(shown.to_string(float_format="{:.2g}".format))

# The 95 % interval says which answers are safe.
is_volatile, is_not = table[f"{henry}_low"] > VOLATILE, table[f"{henry}_high"] < VOLATILE
print("\nVolatile at 10 °C:", ", ".join(table.index[is_volatile]))
print("Not volatile:", ", ".join(table.index[is_not]))
print("Too close to call:", ", ".join(table.index[~is_volatile & ~is_not]) or "none")
