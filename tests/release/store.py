"""Make one small file of each kind that users store. Run on a release: `python store.py FOLDER`.

The folder must hold `model_cut.tsv`: the shipped model with only the rows that SOLUTES match.
`values.json` records what the release itself gave with each file. Use the oldest libraries that
the release admits, since they cannot read the pickles of newer ones.
"""

import json
import os
import pickle
import sys
from pathlib import Path

from sklearn.linear_model import Ridge
from sklearn.pipeline import make_pipeline

import l16chem
from l16chem.sklearn import L16Transformer

SOLUTES = ["CCCCO", "Oc1ccccc1Cl", "CCOC(C)=O", "CC(N)=O", "CCCCCC"]
# Arguments of `predict_smiles`, one set for each way in which a prediction explains itself.
PREDICTIONS = {
    "extended": {"smiles": "Oc1ccccc1Cl", "model": "model_cut.tsv"},
    "fitted": {"smiles": "CCCCC[O-].[Na+]", "model": "model_fitted.tsv"},
    "format 1": {"smiles": "CCCCCO", "model": "../model_format_1.tsv"},
    "havelec": {"smiles": "Cc1ccccc1O", "method": "havelec"},
    "patterns": {"smiles": "CS(C)=O", "patterns": "../patterns_format_1.tsv"},
    "measured": {"smiles": "CCCCO", "measured": "measured.csv"},
    "methylene": {"smiles": "CCCCCCO", "anchor": ("CCCCO", 2.601)},
    "retention-index": {"smiles": "CCCCC(C)C", "retention_index": 667},
    "solubility-parameter": {"smiles": "CCCCCCC", "method": "solubility-parameter"},
}


def plain(result):
    """The public numbers of a `Prediction`, `Descriptors` or `Property`, as JSON gives them."""
    if isinstance(result, l16chem.Prediction):
        groups = [[group.label, group.total] for group in getattr(result, "groups", ())]
        found = {**result.to_dict(), "shares": result.atom_contributions(), "groups": groups}
    else:
        found = {name: value for name, value in vars(result).items() if name[0] != "_"}
    return json.loads(json.dumps(found))


def dump(name, content):
    Path(f"{name}.pickle").write_bytes(pickle.dumps(content, protocol=4))


def store_models():
    # Made-up values, nearly additive in carbons and oxygens.
    lines = ["smiles,E,S,A,B,L"]
    for n in range(1, 9):
        wobble = 0.01 * (n % 3)
        lines.append(f"{'C' * n}O,{0.25 - wobble},0.42,0.37,{0.48 + wobble},{0.5 * n + 0.6}")
        lines.append(f"{'C' * n}OC,0.05,{0.25 + wobble},0,0.45,{0.5 * n + 0.4 + wobble}")
    Path("training.csv").write_text("\n".join(lines))
    l16chem.fit_model("training.csv").save("model_fitted.tsv")
    Path("training.csv").unlink()
    dump("models", {name: l16chem.load_model(f"model_{name}.tsv") for name in ("cut", "fitted")})
    values = {
        name: {s: plain(l16chem.predict_descriptors(s, model=f"model_{name}.tsv")) for s in solutes}
        for name, solutes in (("cut", SOLUTES), ("fitted", ["CCCCCO", "CCOCC", "CC(C)O"]))
    }
    # The shipped model's property columns give the same for these solutes as the cut one's.
    columns = {
        s: {name: p.value for name, p in found.items() if p.source == "fitted on the fragments"}
        for s, found in zip(SOLUTES, map(l16chem.predict_properties, SOLUTES))
    }
    return {"models": values, "columns": columns}


def store_system():
    solutes = [l16chem.Descriptors(0, 0.1 * (n % 4), 0, 0, 1, n) for n in range(2, 10)]
    log_k = [0.5 * d.L + d.S - 1 + 0.02 * (-1) ** n for n, d in enumerate(solutes)]
    system = l16chem.fit_system(solutes, log_k, "SL", "own column")
    system.save("system.json")
    return system, {"system": plain(system.predict(l16chem.Descriptors(0, 0.2, 0, 0, 1, 4)))}


def store_results():
    results = {name: l16chem.predict_smiles(**given) for name, given in PREDICTIONS.items()}
    results |= {
        "descriptors": l16chem.predict_descriptors("CCOC(C)=O", model="model_cut.tsv"),
        "default descriptors": l16chem.predict_descriptors("CCCCO"),
        "measured descriptors": l16chem.predict_descriptors("CCCCO", measured="measured.csv"),
        "given descriptors": l16chem.Descriptors(0.224, 0.42, 0.37, 0.48, 0.7309, 2.601),
        "property": l16chem.predict_properties("CCCCO", model="model_cut.tsv")["log_kow"],
    }
    dump("results", results)  # before an explanation is cached in them
    others = [
        l16chem.predict_activity("CCCCO"),
        *l16chem.find_series("CCCCO"),
        *results["havelec"].contributions[:1],
        *results["havelec"].groups[:1],
        l16chem.fit_size_relation(["CCCCO", "CCCCCO", "CCCCCCO"], ln_gamma=[3.9, 5.3, 6.8]),
        l16chem.solvent_system("toluene"),
        l16chem.annotate_file("compounds.csv", "annotated.smi"),
        l16chem.NotApplicableError("no group", [1, 2]),
    ]
    dump("others", {type(item).__name__: item for item in others})
    dump("names", {name: getattr(l16chem, name) for name in l16chem.__all__})
    return {"results": {name: plain(result) for name, result in results.items()}}


def store_pipelines(system):
    model = l16chem.load_model("model_cut.tsv")
    transformers = {
        "model": L16Transformer(properties=["E", "S", "A", "B"], with_sd=True, model=model),
        "model file": L16Transformer(model="model_fitted.tsv"),
        "measured": L16Transformer(properties="melting_point", measured="measured.csv"),
        "phases": L16Transformer(phases=["toluene", "water/hexane"], temperature=40),
        "system": L16Transformer(phases=[system, "system.json"], model=model),
        "all": L16Transformer(properties="all", with_sd=True),
    }
    pipeline = make_pipeline(transformers["model"], Ridge())
    dump("pipelines", {**transformers, "pipeline": pipeline.fit(SOLUTES, range(len(SOLUTES)))})
    return {
        "features": {name: list(t.get_feature_names_out()) for name, t in transformers.items()},
        "transformed": {name: t.transform(SOLUTES).tolist() for name, t in transformers.items()},
        "pipeline": pipeline.predict(SOLUTES).tolist(),
    }


def store_files():
    for kind in ("csv", "tsv", "sdf", "smi", "xlsx", "parquet"):
        phases = ["water/toluene", "system.json"]
        l16chem.annotate_file(
            "compounds.csv", f"annotated.{kind}", properties="all", phases=phases, temperature=40
        )


if __name__ == "__main__":
    os.chdir(sys.argv[1])
    Path("measured.csv").write_text("smiles,L,L_sd,melting_point\nCCCCO,2.601,0.02,-89.8\n")
    Path("compounds.csv").write_text("smiles,name,log_kow\nCCCCO,butanol,0.88\nC1CC,broken,\n")
    system, recorded = store_system()
    recorded |= store_models() | store_results() | store_pipelines(system)
    store_files()
    lines = [f"{json.dumps(part)}: {json.dumps(values)}" for part, values in recorded.items()]
    Path("values.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")
