"""Describe the public interface. `python interface.py`, run on a release, prints its record."""

import dataclasses
import inspect
import json

import click

import l16chem
from l16chem.cli import main
from l16chem.sklearn import L16Transformer


def parameters(function):
    """Name, kind and default of each, in order."""
    return [
        [p.name, p.kind.name, None if p.default is p.empty else repr(p.default)]
        for p in inspect.signature(function).parameters.values()
        if not p.name.startswith("_")
    ]


def members(cls):
    names = {name for base in cls.__mro__ if "l16chem" in base.__module__ for name in vars(base)}
    names |= {f.name for f in dataclasses.fields(cls)} if dataclasses.is_dataclass(cls) else set()
    return sorted(name for name in names if not name.startswith("_"))


def describe():
    public = {name: getattr(l16chem, name) for name in l16chem.__all__}
    public["L16Transformer"] = L16Transformer
    classes = {name: item for name, item in public.items() if inspect.isclass(item)}
    calls = {n: x for n, x in public.items() if n not in classes or not issubclass(x, Exception)}
    for name, cls in classes.items():
        methods = {f"{name}.{member}": getattr(cls, member, None) for member in members(cls)}
        calls |= {k: m for k, m in methods.items() if inspect.isfunction(m) and "set_" not in k}
    context = click.Context(main)
    commands = {name: main.get_command(context, name) for name in main.list_commands(context)}
    return {
        "calls": {name: parameters(item) for name, item in calls.items()},
        "members": {name: members(cls) for name, cls in classes.items()},
        "flags": {
            name: sorted(
                flag
                for option in command.params
                if isinstance(option, click.Option)
                for flag in (*option.opts, *option.secondary_opts)
            )
            for name, command in commands.items()
        },
        "columns": {
            "predict_many": list(l16chem.predict_many(["CCO"], properties="all")),
            "predict_properties": list(l16chem.predict_properties("CCO")),
            "compare_methods": list(l16chem.compare_methods("CCO")),
            "methods": list(l16chem.compare_methods("CCO").index),
            "predict_retention": list(l16chem.predict_retention(["CCO"])),
            "predict_chromatogram": list(l16chem.predict_chromatogram(["CCO"])),
            "rank_solvents": list(l16chem.rank_solvents("CCO", "hexane", "water", versus="CCCO")),
            "phases": list(l16chem.predict_many(["CCO"], "auto", "log_sw,V", phases="toluene")),
            "to_dict": list(l16chem.predict_smiles("CCO").to_dict()),
        },
        "transformer": list(L16Transformer(properties="all", with_sd=True).get_feature_names_out()),
        "solvents": {start: l16chem.list_solvents(start) for start in ("air", "water")},
    }


if __name__ == "__main__":
    for place, (part, items) in enumerate(describe().items()):
        print("{" if not place else ",", f'"{part}":', json.dumps(items).replace('], "', '],\n "'))
    print("}")
