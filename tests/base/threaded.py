"""Every kind of public call at once, from a cold start. `test_threads.py` runs this script."""

import sys
import threading
import warnings
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import l16chem

FOLDER = Path()


def written(name, write):
    path = FOLDER / f"{threading.get_ident()}-{name}"
    write(path)
    return path.read_bytes()


def cells(frame):
    return repr(frame.to_dict("split"))


def annotated(kind):
    source = FOLDER / f"{threading.get_ident()}.smi"
    source.write_text("CCCCO butanol\nC1CC broken\nc1ccccc1O phenol\n")
    l16chem.annotate_file(source, source.with_suffix(".xlsx"))
    return written(kind, lambda path: l16chem.annotate_file(source.with_suffix(".xlsx"), path))


def chromatogram():
    peaks = l16chem.predict_chromatogram({"lot $5_$6": "CCCCCCCC", "decane": "CCCCCCCCCC"})
    return written("gc.svg", lambda path: l16chem.draw_chromatogram(peaks, path))


def ranking():
    ranked = l16chem.rank_solvents("CCCCO", "hexane,toluene", "water")
    return written("rank.svg", lambda path: l16chem.draw_ranking(ranked, path, title="$5_$6"))


CALLS = [
    lambda: l16chem.predict_smiles("Oc1ccccc1Cl").to_svg(),
    lambda: cells(l16chem.predict_many(["CCO", "C1CC", "c1cccc1"] * 5, properties="all")),
    lambda: cells(l16chem.predict_many(["CCO", "CCN"] * 300, jobs=2)),
    lambda: repr(l16chem.predict_properties("CC(=O)Oc1ccccc1C(=O)O", temperature=10)),
    lambda: cells(l16chem.compare_methods("CCCCCC")),
    lambda: l16chem.find_structure("phenol"),
    lambda: l16chem.register_descriptor(),
    lambda: annotated("out.html"),
    lambda: annotated("out.sdf"),
    chromatogram,
    ranking,
]


def settings():
    import matplotlib
    from rdkit import rdBase

    ours = ("svg.fonttype", "svg.hashsalt", "text.parse_math")
    everything_ignored = ("ignore", None, Warning, None, 0) in warnings.filters
    return [matplotlib.rcParams[name] for name in ours], rdBase.LogStatus(), everything_ignored


if __name__ == "__main__":
    sys.setswitchinterval(1e-4)
    with ThreadPoolExecutor(2 * len(CALLS)) as pool:
        results = list(pool.map(lambda call: call(), CALLS * 2))
    for place, call in enumerate(CALLS):
        assert results[place] == results[place + len(CALLS)] == call(), f"call {place} differs"
    print(settings())
