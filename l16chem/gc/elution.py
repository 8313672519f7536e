"""The peaks of a run: when each elutes, and how wide it is by then."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass, fields
from typing import TypeAlias

import numpy as np
from rdkit.Chem import rdMolDescriptors

from ..base.arrays import Floats
from ..phases.analytes import Analytes, V
from ..phases.gc_method import ATMOSPHERE, GcMethod
from ..phases.migration import Migration, migrate

# log k of the solutes in a slice, at the temperatures of the oven's steps.
LogK: TypeAlias = "Callable[[slice], Floats]"

_CELLS = 200_000  # solutes × steps at a time; bounds the memory
# Fuller's diffusion volumes. An element that he lacks counts as sulfur.
_VOLUMES = {"C": 15.9, "H": 2.31, "O": 6.11, "N": 4.54, "F": 14.7, "Cl": 21, "Br": 21.9, "I": 29.8}
_SULFUR, _RING = 22.9, -18.3
_PER_MCGOWAN = (100, 140)  # mass and diffusion volume without a structure, roughly
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(24)
_PLACES, _SHARES = (_NODES + 1) / 2, _WEIGHTS / 2  # for integrals over z
_SLOWER_IN_FILM = 10_000  # diffusion, against that in the gas: a rough convention


@dataclass(frozen=True, eq=False)
class Peaks:
    """Times are in minutes, and go on beyond the run's end as if its last temperature were held."""

    time: Floats
    sigma: Floats
    kelvin: Floats  # the mean along the way, at which an error in log k counts
    per_log_k: Floats  # the delay per unit of log k
    per_hold_up: Floats  # and per unit of ln t_M


def elute(
    method: GcMethod, log_k: LogK, mass: Floats, volume: Floats, hold_up_factor: float = 1.0
) -> Peaks:
    """`mass` and Fuller's diffusion `volume` set the widths."""
    size, parts = 1 + _CELLS // len(method.oven.minutes_by_step), []
    for start in range(0, max(len(mass), 1), size):
        rows = slice(start, start + size)
        bands = migrate(method, log_k(rows), hold_up_factor)
        spread = _spreading(bands, mass[rows, None], volume[rows, None]) @ _SHARES
        sigma = np.sqrt(spread) * bands.per_hold_up
        parts.append(Peaks(bands.time, sigma, bands.kelvin, bands.per_log_k, bands.per_hold_up))
    return Peaks(*(np.concatenate([getattr(p, f.name) for p in parts]) for f in fields(Peaks)))


def mass_and_volume(analytes: Analytes) -> tuple[Floats, Floats]:
    sizes = np.outer(analytes.design[:, V], _PER_MCGOWAN)
    for row, structure in enumerate(analytes.structures):
        if structure:
            mol = structure.mol
            formula = re.findall(r"([A-Z][a-z]?)(\d*)", rdMolDescriptors.CalcMolFormula(mol))
            atoms = sum(_VOLUMES.get(element, _SULFUR) * int(n or 1) for element, n in formula)
            rings = mol.GetNumBonds() - mol.GetNumAtoms() + 1
            volume = max(atoms + _RING * rings, atoms / 3)  # a cage must keep some
            sizes[row] = rdMolDescriptors.CalcExactMolWt(mol), volume
    mass, volume = sizes.T
    return mass, volume


def _spreading(bands: Migration, mass: Floats, volume: Floats) -> Floats:
    """The variance that z gains per unit of z at the `_PLACES`, from Golay's plate height."""
    method = bands.method
    kelvin, k = (bands.at(_PLACES, each) for each in (method.oven.kelvin_by_step, bands.k))
    inlet, outlet = method.inlet(kelvin), method.outlet * 1e3
    pressure = np.cbrt(inlet**3 - _PLACES * (inlet**3 - outlet**3))
    diameter, film = method.diameter * 1e-3, method.film * 1e-6
    friction = 64 * method.gas.viscosity(kelvin) * method.length
    velocity = diameter**2 * (inlet**2 - outlet**2) / (friction * pressure)
    diffusivity = method.gas.diffusivity(kelvin, mass, volume) * ATMOSPHERE * 1e3 / pressure
    in_gas = (1 + 6 * k + 11 * k**2) * diameter**2 / 96
    in_film = 2 / 3 * k * film**2 * _SLOWER_IN_FILM
    seconds = 2 * diffusivity / velocity**2 + (in_gas + in_film) / ((1 + k) ** 2 * diffusivity)
    return seconds / method.hold_up(kelvin)
