"""Characterise a GC column from a few solutes at two temperatures, save it, and use it.

The log k values are made up for the example; put your own in their place.
"""

import l16chem

LOG_K = {  # at 80 and at 120 °C
    "CCCCCCCC": (0.02, -0.44),
    "CCCCCCCCCC": (0.70, 0.11),
    "CCCCCCCCCCCC": (1.38, 0.66),
    "Cc1ccccc1": (0.03, -0.40),
    "Clc1ccccc1": (0.31, -0.18),
    "c1ccc2ccccc2c1": (1.42, 0.75),
    "CCCCCCO": (0.38, -0.17),
    "Oc1ccccc1": (0.77, 0.13),
    "CCCCCCC(C)=O": (0.77, 0.16),
    "N#Cc1ccccc1": (0.79, 0.20),
}
NEW = ["CCCCCCCCO", "COc1ccccc1"]

column = {
    celsius: l16chem.fit_system(LOG_K, values, descriptors="SAL", name="my column")
    for celsius, values in zip((80, 120), zip(*LOG_K.values()))
}
for name, value in column[80].constants.items():
    print(f"{name} = {value:6.3f} (standard error {column[80].standard_errors[name]:.3f})")
column[80].save("my_column.json")
print(l16chem.predict_retention(NEW, "my_column.json")[["log_k", "kovats"]])

peaks = l16chem.predict_chromatogram(NEW, column, "70 (1) > 5/min > 130")
print(peaks[["retention_time", "retention_time_sd", "retention_index"]])
