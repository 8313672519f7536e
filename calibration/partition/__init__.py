"""The equations of the solvents, water, wet octanol and soil, and of any other liquid."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from l16chem.phases.equation import FROM_AIR, Equation, by_constant
from l16chem.phases.liquids import LiquidModel, liquid_features
from l16chem.phases.named import named_phases
from l16chem.phases.steps import DRIFT_IN_WATER, Step, unknown_energy
from l16chem.results.solutes import stack

from ..literature import Literature
from ..scoring import Results
from . import checks, enthalpy_fit, routes, stored_steps
from .measured_k import Tables, key_of
from .residuals import score
from .solvent_errors import Calibrated, as_equation, calibrate_measured, calibrate_unmeasured
from .solvents import ENOUGH, HEXADECANE, NOISE, Solvents, read_solvents, robust, usual_solutes
from .wet import WetFit, estimate_from_others, fit_phase, ranges_of


def calibrate(literature: Literature, results: Results) -> None:
    tables = Tables(literature)
    wet = {
        "water": fit_phase(tables.water(), "cesabvl"),
        "wet_octanol": fit_phase(tables.column("log_kow", "logKow"), "cesabv"),
        "soil_organic_carbon": fit_phase(tables.column("log_koc", "log_koc"), "cesabv"),
    }
    solvents = read_solvents(tables, wet["water"].equation.constants)
    measured = calibrate_measured(solvents)
    unmeasured = calibrate_unmeasured(solvents, measured)
    energies = _published_energies(tables, results)
    model = _liquid_model(tables, solvents, unmeasured, energies["1_octanol"], results)
    steps = _solvent_steps(tables, solvents, model, measured) | _wet_steps(wet, energies)
    steps["1_octanol"] = replace(steps["1_octanol"], energy=energies["1_octanol"])
    x = np.vstack([table.literature for table in solvents.measured.values()])
    stored_steps.write(steps, {name: estimate_from_others(x, name) for name in "VL"}, model)

    checks.calibrate_solvents(tables, solvents, measured, wet["water"], results)
    checks.score_unmeasured(tables, solvents, unmeasured, wet["water"], results)
    checks.calibrate_wet(tables, wet, results)
    routes.calibrate_octanol(results, tables)


def _published_energies(tables: Tables, results: Results) -> dict[str, Equation]:
    energies = {}
    for name, enthalpy, table in (
        ("water", enthalpy_fit.WATER, enthalpy_fit.hydration_energies(tables)),
        ("1_octanol", enthalpy_fit.OCTANOL, enthalpy_fit.octanol_energies(tables)),
    ):
        energies[name], residuals = enthalpy_fit.published_energy(enthalpy, table)
        results.scores[f"ΔH into {name}, kJ/mol"] = residuals.score()
    return energies


def _liquid_model(
    tables: Tables, solvents: Solvents, unmeasured: Calibrated, octanol: Equation, results: Results
) -> LiquidModel:
    process = solvents.fit()[0]
    enthalpies = enthalpy_fit.fit_enthalpies(
        tables.literature.rows("solvent_enthalpy_constants"),
        {key: process.predict(solvents.features[key], i)[0] for i, key in enumerate(solvents.keys)},
        {key: e.constants[FROM_AIR] for key, e in unmeasured.folds[0].items()},
        usual_solutes(solvents.measured),
    )
    sds = np.sqrt(enthalpies.left_out.terms[:, 0] + octanol.scatter[0, 0])
    results.scores["ΔH of a solvent left out, kJ/mol"] = score(enthalpies.left_out.error, sds)
    x = np.vstack([table.literature for table in solvents.measured.values()])
    return LiquidModel(
        process,
        enthalpies.process,
        solvents.keys,
        enthalpies.liquids,
        unmeasured.weights[0],
        unmeasured.folds[0][key_of("CCO")].scatter.diagonal(),  # which is the same for all
        octanol.scatter.diagonal(),
        NOISE,
        ranges_of(x, 0.005),
    )


def _solvent_steps(
    tables: Tables, solvents: Solvents, model: LiquidModel, measured: Calibrated
) -> dict[str, Step]:
    named = [phase for phase in named_phases() if phase.kind == "solvent"]
    steps = {}
    for phase, sample in zip(named, tables.samples([phase.smiles for phase in named])):
        assert sample, f"{phase.name} has no descriptors"
        key = sample.structure.key
        features = liquid_features(sample.structure.mol, stack([sample.shipped]).values[0])
        step, table = model.step(key, features), solvents.measured.get(key)
        if key == HEXADECANE:
            step = Step(Equation(by_constant(l=1)), step.energy, "measured")
        elif table and len(table) >= ENOUGH:
            sd = robust(table)[1]
            log_k = as_equation(model.constants(key, features), sd, measured.weights)
            # The other solvents speak for the solutes that this one lacks.
            ends = np.array([[1, *end] for end in zip(*model.ranges.values())])
            ranges = ranges_of(np.vstack([table.literature, ends]))
            step = Step(log_k, step.energy, "measured", len(table), sd, ranges)
        elif key in solvents.published:
            step = replace(step, basis="published")
        steps[phase.id] = step
    return steps


def _wet_steps(fits: Mapping[str, WetFit], published: Mapping[str, Equation]) -> dict[str, Step]:
    energies = {"water": published["water"]}
    energies["wet_octanol"] = published["1_octanol"] + published["water"] * -1
    energies["soil_organic_carbon"] = unknown_energy(energies["wet_octanol"])
    return {
        name: Step(
            *(fit.equation, energies[name], "measured", len(fit.table), fit.sd),
            *(ranges_of(fit.table.best), DRIFT_IN_WATER),
        )
        for name, fit in fits.items()
    }
