"""The equations of any liquid, from its structure."""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
from rdkit import Chem

from ..base.arrays import Floats
from ..base.constants import RT
from ..base.tables import DATA
from ..chem.atoms import has_carbon
from ..chem.patterns import compile_smarts
from ..chem.structure import Structure
from ..models.extended import estimate, shipped_model
from ..models.mcgowan import mcgowan_volume
from ..results.state import NAMES, VARIABLES
from .equation import Equation, by_constant, from_air
from .process import Prior, Process
from .steps import Step

_GROUPS = [
    compile_smarts(smarts)
    for smarts in (
        "F",
        "[Cl,Br,I]",
        "a",
        "[OX2H]",
        "[OX1;$(O=[#6][#7]),$(O~[S,P])]",  # the strong acceptors of amides, sulfoxides, phosphates
        "[NX3;!$(N-[!#6]);!$(N-*=*);!$(Na)]",  # an aliphatic amine
    )
]
# Octane, toluene, ethanol, butanone, dioxane and nitromethane, which Rohrschneider chose to show a
# solvent's character, as rounded rows (1, E, S, A, B, V, L).
PROBES = np.array(
    [
        [1, 0.0, 0.0, 0.0, 0.0, 1.24, 3.68],
        [1, 0.60, 0.52, 0.0, 0.14, 0.86, 3.33],
        [1, 0.25, 0.42, 0.37, 0.48, 0.45, 1.49],
        [1, 0.17, 0.70, 0.0, 0.51, 0.69, 2.29],
        [1, 0.33, 0.75, 0.0, 0.64, 0.68, 2.89],
        [1, 0.31, 0.95, 0.06, 0.31, 0.42, 1.89],
    ]
)
_OTHER_ELEMENT = compile_smarts("[!#6;!#7;!#8;!F;!Cl;!Br;!I;!#15;!#16]")  # in no fitted solvent
_UNLIKE = 0.5  # a liquid for which the probes' log K has a larger sd is out of domain


@dataclass(frozen=True, eq=False)
class Liquid:
    """What the shipped model says of a solvent's own molecule."""

    descriptors: Floats
    melts: float
    boils: float
    melting_sd: float
    doubts: tuple[str, ...]


def describe_liquid(structure: Structure) -> Liquid:
    found = estimate([structure], shipped_model())
    (domain,), states = found.domains, found.states()
    if domain.refusal:
        raise domain.refusal
    values = dict(zip(VARIABLES, states.values[0].tolist())) | {"V": mcgowan_volume(structure)}
    sds = dict(zip(VARIABLES, (states.covariance[0].diagonal() ** 0.5).tolist()))
    descriptors = np.array([values[name] for name in NAMES])
    melts, boils = values["melting_point"], values["boiling_point"]
    return Liquid(descriptors, melts, boils, sds["melting_point"], domain.doubts)


def liquid_features(mol: Chem.Mol, descriptors: Floats) -> Floats:
    """What a liquid offers a solute: how dense each kind of interaction is, and how strong.

    The descriptors per volume follow Brown, Fluid Phase Equilib. 540, 113035 (2021).
    """
    e, s, a, b, volume, size = descriptors
    fluorine, halogen, aromatic, hydroxyl, oxo, amine = (len(g.find(mol)) for g in _GROUPS)
    return np.concatenate(
        [
            np.array([e, s, a, b, size, 1, np.sqrt(a * b)]) / volume,
            np.tanh([s / 0.6, a / 0.3, b / 0.4]),
            np.array([fluorine, halogen, aromatic]) / mol.GetNumHeavyAtoms(),
            np.sqrt([hydroxyl / volume, oxo / volume, min(amine, 1)]),
        ]
    )


@dataclass(frozen=True, eq=False)
class LiquidModel:
    """The constants of log K follow from a liquid's features, and those of ΔH from them."""

    log_k: Process
    enthalpy: Process
    # The SMILES of the liquids that each process has evidence on.
    log_k_liquids: Sequence[str]
    enthalpy_liquids: Sequence[str]
    # Calibrated on solvents left out: the factor on the covariance, and the scatter.
    widening: float
    scatter: Floats
    energy_scatter: Floats
    sd: float
    ranges: Mapping[str, Sequence[float]]

    def constants(self, key: str, features: Floats) -> tuple[Floats, Floats]:
        return self.log_k.predict(features, _place(key, self.log_k_liquids))

    def energy(self, key: str, constants: Floats) -> Equation:
        enthalpy, covariance = self.enthalpy.predict(constants, _place(key, self.enthalpy_liquids))
        return as_energy(from_air(enthalpy, covariance, self.energy_scatter))

    def step(self, key: str, features: Floats) -> Step:
        constants, covariance = self.constants(key, features)
        log_k = from_air(constants, self.widening * covariance, self.scatter)
        return Step(log_k, self.energy(key, constants), "structure", 0, self.sd, self.ranges)


def as_energy(enthalpy: Equation) -> Equation:
    """From air, ΔU = ΔH + RT."""
    return enthalpy + Equation(by_constant(c=RT / 1000))


def is_unlike_the_fitted(mol: Chem.Mol, log_k: Equation) -> bool:
    is_remote = bool(log_k.variance(PROBES).mean() > _UNLIKE**2)
    return is_remote or _OTHER_ELEMENT.occurs_in(mol) or not has_carbon(mol)


@cache
def liquid_model() -> LiquidModel:
    stored = json.loads((DATA / "liquids.json").read_text(encoding="utf-8"))["model"]
    arrays = {name: np.array(stored[name]) for name in ("scatter", "energy_scatter")}
    processes = {name: _process(stored[name]) for name in ("log_k", "enthalpy")}
    return LiquidModel(**(stored | arrays | processes))


def _process(stored: dict[str, Any]) -> Process:
    prior: dict[str, Any] = {name: np.array(value) for name, value in stored.pop("prior").items()}
    return Process(Prior(**prior), **{name: np.array(value) for name, value in stored.items()})


def _place(key: str, liquids: Sequence[str]) -> int | None:
    return liquids.index(key) if key in liquids else None
