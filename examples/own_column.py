"""Characterise a GC column from a few solutes, save it, and use it.

The log k values are made up for the example; put your own in their place.
"""

import l16chem

LOG_K = {
    "CCCCCCCC": -0.22,
    "CCCCCCCCCC": 0.39,
    "CCCCCCCCCCCC": 1.00,
    "Cc1ccccc1": -0.20,
    "Clc1ccccc1": 0.05,
    "c1ccc2ccccc2c1": 1.07,
    "CCCCCCO": 0.09,
    "Oc1ccccc1": 0.43,
    "CCCCCCC(C)=O": 0.45,
    "N#Cc1ccccc1": 0.48,
}

column = l16chem.fit_system(LOG_K, LOG_K.values(), descriptors="SAL", name="my column")
for name, value in column.constants.items():
    print(f"{name} = {value:6.3f} (standard error {column.standard_errors[name]:.3f})")
column.save("my_column.json")
print(l16chem.predict_retention(["CCCCCCCCO", "COc1ccccc1"], "my_column.json")[["log_k", "kovats"]])
