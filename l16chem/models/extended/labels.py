"""Ways to describe an atom or a bond in SMARTS, from coarse to fine.

Within one way the labels exclude each other, so that a label read off the arrays and its SMARTS
select the very same atoms.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from rdkit import Chem

from ...base.arrays import Ints
from .batch_graph import AROMATIC, DOUBLE, LARGE_RING, SINGLE, TRIPLE, BatchGraph

CARBON, HALOGEN, POLAR, DONOR = range(4)  # fragments are shrunk in these groups
HALOGENS = (9, 17, 35, 53)
_ORDERS = {SINGLE: "-", AROMATIC: ":", DOUBLE: "=", TRIPLE: "#"}


class Label(NamedTuple):
    smarts: str
    name: str
    polarity: int = CARBON


class Atom(NamedTuple):
    """All that the model knows of an atom."""

    element: int
    aromatic: int
    hydrogens: int
    degree: int
    charge: int
    ring_size: int
    ring_bonds: int
    oxo: int  # bears =O or =S
    acyl: int  # is singly bound to an atom that does
    aryl: int
    fluorines: int  # at least two


class Bond(NamedTuple):
    order: int
    in_ring: bool


AtomLabel = Callable[[Atom], Label | None]
BondLabel = Callable[[Bond], Label]
BONDS = tuple(Bond(order, ring) for order in range(TRIPLE + 1) for ring in (False, True))
_SIZES = (256, 2, 256, 2048, 256, LARGE_RING + 1, 2048, 2, 2, 2, 2)  # of an Atom's fields
_PLACES = np.cumprod((1, *_SIZES[:-1]), dtype=np.int64)


def atom_codes(graph: BatchGraph) -> Ints:
    """One integer for each atom, which `decode_atom` reads back."""
    source, target = graph.source, graph.target
    single, reached = graph.order == SINGLE, graph.element[target]
    oxo, acyl, aryl = np.zeros((3, len(graph.element)), dtype=np.int64)
    oxo[source[(graph.order == DOUBLE) & ((reached == 8) | (reached == 16))]] = 1
    acyl[source[single & (oxo[target] > 0)]] = 1
    aryl[source[single & graph.aromatic[target]]] = 1
    counts = graph.hydrogens, graph.degree, graph.charge + 16, graph.ring_size, graph.ring_bonds
    fluorines = graph.count_edges(reached == 9) > 1
    return _PLACES @ np.array([graph.element, graph.aromatic, *counts, oxo, acyl, aryl, fluorines])


def encode_atom(atom: Atom) -> int:
    return int(_PLACES @ np.array(atom._replace(charge=atom.charge + 16), dtype=np.int64))


def decode_atom(code: int) -> Atom:
    atom = Atom(*(code // place % size for place, size in zip(_PLACES.tolist(), _SIZES)))
    return atom._replace(charge=atom.charge - 16)


def element(atom: Atom) -> Label:
    return Label(f"#{atom.element}", _symbol(atom.element), _polarity(atom, False))


def aromatic_element(atom: Atom) -> Label:
    name = _symbol(atom.element).lower() if atom.aromatic else _symbol(atom.element)
    plain = atom.element in (6, 7, 8, 15, 16) or (atom.element in HALOGENS and not atom.aromatic)
    smarts = name if plain else f"#{atom.element}&{'a' if atom.aromatic else 'A'}"
    return Label(smarts, name, _polarity(atom, False))


def kind(atom: Atom) -> Label:
    """Element, aromaticity, hydrogens, neighbours and charge."""
    smarts, name, _ = aromatic_element(atom)
    name += {0: "", 1: "H"}.get(atom.hydrogens, f"H{atom.hydrogens}")
    name += "⁺" * atom.charge + "⁻" * -atom.charge
    if not atom.aromatic:
        full = {6: 4, 7: 3 + atom.charge, 8: 2 + atom.charge, 16: 2}.get(atom.element, 0)
        name += {1: "(sp2)", 2: "(sp)"}.get(full - atom.degree - atom.hydrogens, "")
    smarts += f";H{atom.hydrogens}D{atom.degree}{atom.charge:+d}"
    return Label(smarts, name, _polarity(atom, True))


def ring_shape(atom: Atom) -> Label | None:
    if not atom.ring_size:
        return None
    smarts, name = _ring_setting(atom)
    return (
        Label(f"a;{smarts}", f"aromatic atom {name}")
        if atom.aromatic
        else Label(f"A;{smarts}", f"atom {name}")
    )


def ring_kind(atom: Atom) -> Label | None:
    if not atom.ring_size:
        return None
    label, (smarts, name) = kind(atom), _ring_setting(atom)
    return Label(f"{label.smarts};{smarts}", f"{label.name} {name}", label.polarity)


def _ring_setting(atom: Atom) -> tuple[str, str]:
    large = atom.ring_size == LARGE_RING
    smarts = f"r{{{LARGE_RING}-}}" if large else f"r{atom.ring_size}"
    name = (
        f"in a {'fused ' * (atom.ring_bonds > 2)}{'large ' if large else f'{atom.ring_size}-'}ring"
    )
    return f"{smarts};x{atom.ring_bonds}", name


def function(atom: Atom) -> Label:
    """The kind, told apart by what changes its chemistry most: amide N from amine N, say."""
    smarts, name, polarity = kind(atom)
    connections = atom.degree + atom.hydrogens
    traits = []
    if (atom.element == 6 and connections < 4 and atom.hydrogens < 2 - atom.aromatic) or (
        atom.element in (7, 15, 16) and atom.degree > 1 and not atom.aromatic
    ):
        traits.append((atom.oxo, "*=[O,S]", "oxo"))
    if atom.element in (7, 8, 16) and not atom.aromatic and connections > 1:
        traits += [(atom.acyl, "*-*=[O,S]", "acyl"), (atom.aryl, "*-a", "aryl")]
    if atom.element == 6 and connections == 4 and atom.degree > 2:
        traits.append((atom.fluorines, "*(F)F", "F2"))
    for present, pattern, trait in traits:
        smarts += f";{'' if present else '!'}$({pattern})"
        name += f"({trait})" if present else ""
    return Label(smarts, name.replace("(sp2)(oxo)", "(oxo)"), polarity)


def substituent(atom: Atom) -> Label | None:
    """The function of any atom but a mere link in a carbon chain or ring."""
    return None if atom.element == 6 and atom.degree == 2 else function(atom)


def role(atom: Atom) -> Label:
    """What an atom does to others near it: donate, accept, withdraw or crowd."""
    z, degree = atom.element, atom.degree
    if z == 6 and degree + atom.hydrogens != 4:
        return Label("#6;!X4;D3", "substituted sp2 C") if degree == 3 else _UNSATURATED
    if z == 6:
        return _METHYLENE if degree == 2 else _METHYL if degree < 2 else _BRANCH
    if z in (7, 8) and atom.hydrogens:
        return Label(f"#{z};!H0", f"{_symbol(z)}H", DONOR)
    if z == 7:
        tertiary = degree > 2
        return Label(
            "#7;H0;D{3-}" if tertiary else "#7;H0;D{-2}", "N<" if tertiary else "=N", POLAR
        )
    if z == 8:
        return Label("#8;H0;D1", "=O", POLAR) if degree == 1 else Label("#8;H0;!D1", "O<", POLAR)
    if z in HALOGENS:
        return Label("F", "F", HALOGEN) if z == 9 else Label("#17,#35,#53", "Cl/Br/I", HALOGEN)
    return Label("!#6;!#7;!#8;!#9;!#17;!#35;!#53", "S/P/other", POLAR)


_UNSATURATED = Label("#6;!X4;!D3", "unsaturated C")
_METHYL = Label("#6;X4;D{-1}", "CH3")
_METHYLENE = Label("#6;X4;D2", "CH2")
_BRANCH = Label("#6;X4;D{3-}", "branched C")


def active_role(atom: Atom) -> Label | None:
    label = role(atom)
    return None if label in (_UNSATURATED, _METHYLENE) else label


def heteroatom(atom: Atom) -> Label | None:
    if atom.element == 6:
        return None
    if atom.element in HALOGENS:
        return Label("#9,#17,#35,#53", "halogen", HALOGEN)
    if atom.element in (7, 8) and atom.hydrogens:
        return Label("#7,#8;!H0", "donor", DONOR)
    return Label("!#6;!#9;!#17;!#35;!#53;H0,!#7&!#8", "acceptor", POLAR)


def molecule(_: Atom) -> Label:
    return Label("*", "any molecule")


def polar(atom: Atom) -> Label | None:
    is_polar = atom.element not in (6, *HALOGENS)
    return Label("!#6;!#9;!#17;!#35;!#53", "polar atoms", POLAR) if is_polar else None


def rings_and_halogens(atom: Atom) -> Label | None:
    if atom.aromatic:
        return Label("a", "aromatic atoms")
    if atom.ring_size:
        return Label("A;R", "other ring atoms")
    if atom.element in HALOGENS:
        return Label("#9,#17,#35,#53;!R", "halogens", HALOGEN)
    return None


def donors_and_oxo(atom: Atom) -> Label | None:
    if atom.element in (7, 8) and atom.hydrogens:
        return Label("#7,#8;!H0", "donors", DONOR)
    if atom.element == 8 and atom.degree == 1:
        return Label("#8;H0;D1", "oxo groups", POLAR)
    return Label("#9", "fluorines", HALOGEN) if atom.element == 9 else None


def polar_function(atom: Atom) -> Label | None:
    # Formaldehyde is left out, as its label would also fit the CH2 of an alkene.
    is_carbonyl = atom.oxo and atom.hydrogens < 2
    return function(atom) if atom.element != 6 or is_carbonyl else None


def ring_landmark(atom: Atom) -> Label | None:
    return ring_kind(atom) if atom.ring_bonds > 2 or atom.element != 6 else None


def in_ring(atom: Atom) -> Label:
    """The kind, and whether it lies in a ring."""
    smarts, name, polarity = kind(atom)
    if atom.aromatic:
        return Label(smarts, name, polarity)
    ring = bool(atom.ring_size)
    return Label(smarts + ("R" if ring else "R0"), name + "(ring)" * ring, polarity)


def hetero_function(atom: Atom) -> Label | None:
    return None if atom.element == 6 else function(atom)


def any_order(bond: Bond) -> Label:
    symbol = _ORDERS.get(bond.order, "~")
    return Label(symbol, symbol)


def any_bond(_: Bond) -> Label:
    return Label("~", "~")


def order_and_ring(bond: Bond) -> Label:
    symbol = any_order(bond).smarts
    ring = bond.in_ring and bond.order != AROMATIC
    return Label(symbol + ("&@" if bond.in_ring else "&!@"), symbol + "ring" * ring + symbol * ring)


def setting(bond: Bond) -> Label:
    if bond.order == AROMATIC:
        return Label(":", "aromatic")
    return Label("!:&@", "ring") if bond.in_ring else Label("!:&!@", "chain")


def _symbol(number: int) -> str:
    return str(Chem.GetPeriodicTable().GetElementSymbol(number))


def _polarity(atom: Atom, states_hydrogens: bool) -> int:
    if atom.element == 6:
        return CARBON
    if atom.element in HALOGENS:
        return HALOGEN
    return DONOR if states_hydrogens and atom.element in (7, 8) and atom.hydrogens else POLAR
