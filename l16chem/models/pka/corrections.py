"""What each atom near a site adds to its pKa: the fitted table smarts/pka/contributions.tsv.

An atom counts once at each level of detail. The coarse levels hold for all groups, and the fine
ones add what the data show for one family or one group.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np

from ...base.arrays import Floats, Ints
from ...base.tables import SMARTS, read_tsv
from ...base.threads import load_once
from ..extended.labels import Atom, aromatic_element, decode_atom, kind
from .paths import FURTHEST, ROUTES, Paths
from .sites import site_table

PATH = SMARTS / "pka" / "contributions.tsv"
HEADER = ("level", "site", "atom", "route", "bonds", "pka", "compounds")
ANY = "any"
# How much an atom can be expected to matter, by its number of bonds from the site.
FALL_OFF = np.array([1, 1.5, 1.3, 0.9, 0.6, 0.35, 0.2, 0.1, 0.05])


def _bonding(atom: Atom) -> str:
    """Element, aromaticity and multiple bonds, which set how it draws electrons."""
    smarts = f"{aromatic_element(atom).smarts};X{atom.degree + atom.hydrogens};{atom.charge:+d}"
    return f"[{smarts}{';$(*=[O,S])' * atom.oxo}]"


def _detail(atom: Atom) -> str:
    traits = (
        (atom.oxo, "$(*=[O,S])"),
        (atom.acyl and atom.element != 6, "$(*-*=[O,S])"),
        (atom.aromatic and atom.ring_size == 5, "r5"),
        (atom.aromatic and atom.ring_bonds > 2, "x3"),
    )
    return f"[{';'.join([kind(atom).smarts, *(smarts for has, smarts in traits if has)])}]"


def _ring(atom: Atom) -> str:
    setting = f"r{atom.ring_size};x{atom.ring_bonds}" if atom.ring_size else "R0"
    return f"[{'a' if atom.aromatic else 'A'};{setting}]"


class Level(NamedTuple):
    name: str
    sites: str  # "any", "family" or "group": which sites share a value
    label: Callable[[Atom], str]
    by_route: bool
    furthest: int  # in bonds
    spread: float  # of its values before the fit, in pKa units

    @property
    def site_names(self) -> Sequence[str]:
        """For each group, the name that it goes by at this level."""
        table = site_table()
        shared = {ANY: [ANY] * len(table.names), "family": table.families, "group": table.names}
        return shared[self.sites]

    @property
    def routes(self) -> Sequence[str]:
        return ROUTES if self.by_route else (ANY,)


LEVELS = (
    Level("offset", "group", lambda atom: "*", False, 0, 0.7),
    Level("general", ANY, _bonding, True, FURTHEST, 0.3),
    Level("family", "family", _bonding, True, FURTHEST, 0.25),
    Level("detail", "family", _detail, True, 5, 0.2),
    Level("group", "group", _bonding, False, 4, 0.22),
    Level("ring", "family", _ring, False, 2, 0.15),
)


class Surroundings(NamedTuple):
    """All that the table is asked about some sites."""

    group: Ints  # per site
    paths: Paths
    kinds: Sequence[int]  # the distinct codes of the atoms
    end_kind: Ints  # per path, the place in `kinds` of its last atom

    def labels(self, level: Level) -> list[str]:
        return [_label(level.label, code) for code in self.kinds]


@dataclass(frozen=True, eq=False)
class Block:
    """One level's part of the table, as arrays by site, atom, route and number of bonds."""

    level: Level
    atoms: dict[str, int]  # the last place is for an atom that the table lacks
    site_of_group: Ints
    pka: Floats
    compounds: Floats

    @classmethod
    def empty(cls, level: Level, labels: Iterable[str]) -> Block:
        atoms = {label: place for place, label in enumerate(sorted(set(labels)))}
        names, site_of_group = np.unique(level.site_names, return_inverse=True)
        shape = len(names), len(atoms) + 1, len(level.routes), level.furthest + 1
        return cls(level, atoms, site_of_group, np.zeros(shape), np.zeros(shape))

    @property
    def axes(self) -> tuple[Sequence[str], ...]:
        """The names along each axis, as the table's first columns have them."""
        level = self.level
        bonds = list(map(str, range(level.furthest + 1)))
        return sorted(set(level.site_names)), list(self.atoms), level.routes, bonds

    def cells(self, near: Surroundings) -> tuple[Paths, Ints]:
        """The paths that are short enough to count, and the flat place of each in the arrays."""
        count = near.paths.bonds.searchsorted(self.level.furthest, "right")
        paths = Paths(*(column[:count] for column in near.paths))
        lacking = len(self.atoms)
        atom = np.array([self.atoms.get(label, lacking) for label in near.labels(self.level)])
        _, atoms, routes, lengths = self.pka.shape
        cell = self.site_of_group[near.group][paths.site] * atoms + atom[near.end_kind[:count]]
        return paths, (cell * routes + paths.route % routes) * lengths + paths.bonds


Corrections = Sequence[Block]


def add_up(near: Surroundings, corrections: Corrections) -> tuple[Floats, Floats]:
    """Each site's shift in pKa, and the variance of it that too few compounds have left."""
    shift, novelty = np.zeros((2, len(near.group)))
    for block in corrections:
        paths, cells = block.cells(near)
        before_fit = (block.level.spread * FALL_OFF)[paths.bonds] ** 2
        shift += np.bincount(paths.site, block.pka.take(cells), len(shift))
        left = before_fit / (1 + block.compounds.take(cells))
        novelty += np.bincount(paths.site, left, len(shift))
    return shift, novelty


@load_once
def shipped_corrections() -> Corrections:
    table = read_tsv(PATH, HEADER)
    levels = np.array(table.column("level"))
    names = [np.array(table.column(name)) for name in ("site", "atom", "route", "bonds")]
    pka, compounds = np.array([table.numbers("pka"), table.numbers("compounds")])
    blocks, is_read = [], np.zeros(len(levels), dtype=bool)
    for level in LEVELS:
        rows = (levels == level.name).nonzero()[0]
        block = Block.empty(level, np.array(table.column("atom"))[rows].tolist())
        places = np.array([_places(axis, cells[rows]) for axis, cells in zip(block.axes, names)])
        is_read[rows] = (places >= 0).all(axis=0)
        block.pka[tuple(places)], block.compounds[tuple(places)] = pka[rows], compounds[rows]
        blocks.append(block)
    for place in (~is_read).nonzero()[0].tolist():
        raise table.row(place).error("the level, site, route or number of bonds is unknown")
    return blocks


def _places(known: Sequence[str], cells: Iterable[str]) -> list[int]:
    places = {name: place for place, name in enumerate(known)}
    return [places.get(cell, -1) for cell in cells]


@cache
def _label(label: Callable[[Atom], str], code: int) -> str:
    return label(decode_atom(code))
