"""A fragrance mixture in a programmed run, and its picture."""

from pathlib import Path

import pandas as pd

import l16chem

mixture = pd.read_csv(Path(__file__).with_name("fragrance.csv"), index_col="name")["smiles"]
peaks = l16chem.predict_chromatogram(mixture, "HP-5ms", "50 (2) > 10/min > 250 (2)", flow=1.2)
print(peaks.attrs["description"])
print(peaks[["retention_time", "retention_time_sd", "retention_index", "p_before_next"]].round(2))
l16chem.draw_chromatogram(peaks, "chromatogram.svg")
