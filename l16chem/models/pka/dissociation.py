"""From the sites of a molecule to the pKa values that a titration would show."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import NamedTuple

import numpy as np
from rdkit import Chem

from ...base.arrays import Bools, Floats, Ints
from ..error_bars import calibrated_variance
from ..extended.batch_graph import read_graph
from ..extended.labels import atom_codes
from .corrections import Corrections, Surroundings, add_up, shipped_corrections
from .paths import find_paths
from .sites import find_sites, may_have_sites, site_table

# Opposite charges steady each other. In pKa units that is 2.1 in glycine, whose sites are three
# bonds apart, and it falls with the square of the number. Closer sites share their electrons.
_CLOSEST, _ATTRACTION = 3, 2.1
_ZWITTERION = 0.5  # log10 of it over the uncharged form, from which it is the molecule's main one
# A weaker group is never an ion in water, even allowing for the error.
WEAKEST_ACID, WEAKEST_BASE = 15.0, -1.0
CHECKED = (0, 14)  # the range of pKa in which the errors are known
LARGEST_SD = 1.8  # of a site that is in domain
_SMALL_AND_LARGE = (15, 25)  # heavy atoms of most measured compounds, and of a drug
_MOST_PAIRS = 2_000_000  # of atoms in one batch, which bounds the memory
_LARGEST_EXPONENT = 100


@dataclass(frozen=True, eq=False)
class Ionisable:
    """The sites of some molecules, with all that does not depend on the fitted table."""

    heavy_atoms: Ints  # per molecule
    molecule: Ints  # per site, as are the next two
    atom: Ints  # within the molecule
    is_base: Bools
    near: Surroundings
    acid: Ints  # per pair of an acid and a base that attract each other, as are the next two
    base: Ints
    attraction: Floats

    @property
    def size(self) -> int:
        return len(self.heavy_atoms)


class Equilibria(NamedTuple):
    """Per molecule, log10 of each form over the uncharged one, at pH 0. −inf if there is none."""

    anion: Floats
    cation: Floats
    zwitterion: Floats
    share: Floats  # per site: its part in the molecule's anion or cation

    @property
    def steps(self) -> tuple[Floats, Floats]:
        """The pKa from a net charge of +1 to 0, and from 0 to −1."""
        no_net_charge = np.log10(1 + 10**self.zwitterion)
        return self.cation - no_net_charge, no_net_charge - self.anion


class Strongest(NamedTuple):
    """Per molecule, its strongest acid or base. Without one, the numbers are NaN and −1."""

    pka: Floats
    sd: Floats
    group: Ints  # the place in the table of sites
    atom: Ints


class Dissociation(NamedTuple):
    acid: Strongest
    base: Strongest

    @property
    def is_zwitterion(self) -> Bools:
        """Whether the form with no net charge is mostly one with two charges."""
        return self.base.pka > self.acid.pka


def predict_pka(mols: Sequence[Chem.Mol | None]) -> Dissociation:
    """The molecules are standardised. None stands for a solute without a structure."""
    numbers, places = np.full((4, len(mols)), np.nan), np.full((4, len(mols)), -1)
    whole = Dissociation(Strongest(*numbers[:2], *places[:2]), Strongest(*numbers[2:], *places[2:]))
    for batch in _batches(mols):
        found = dissociate(read_sites(list(batch.values())), shipped_corrections())
        rows = np.array(list(batch))
        for column, part in zip(chain(*whole), chain(*found)):
            column[rows] = part
    return whole


def read_sites(mols: Sequence[Chem.Mol]) -> Ionisable:
    graph = read_graph(mols)
    atoms, group = find_sites(mols, graph)
    paths = find_paths(graph, atoms)
    kinds, kind_of_atom = np.unique(atom_codes(graph), return_inverse=True)
    is_base, molecule = site_table().is_base[group], graph.molecule[atoms]

    base_at = np.full(len(graph.element), -1)
    base_at[atoms[is_base]] = is_base.nonzero()[0]
    base = base_at[paths.end]
    joins = ((base >= 0) & ~is_base[paths.site] & (paths.bonds >= _CLOSEST)).nonzero()[0]
    joins = joins[np.unique(paths.site[joins] * len(atoms) + base[joins], return_index=True)[1]]
    return Ionisable(
        np.bincount(graph.molecule),
        molecule,
        atoms - graph.first_atom[molecule],
        is_base,
        Surroundings(group, paths, kinds.tolist(), kind_of_atom[paths.end]),
        paths.site[joins],
        base[joins],
        _ATTRACTION * (_CLOSEST / paths.bonds[joins]) ** 2,
    )


def equilibria(sites: Ionisable, pka: Floats) -> Equilibria:
    """`pka` is that of each site while all others are uncharged. Like sites add up, so that a
    symmetric diacid is twice as strong as either half."""
    exponent = np.where(sites.is_base, pka, -pka)
    strength = 10 ** exponent.clip(-_LARGEST_EXPONENT, _LARGEST_EXPONENT)
    side = sites.is_base * sites.size + sites.molecule
    totals = np.bincount(side, strength, 2 * sites.size)
    anion, cation = totals.reshape(2, -1)
    gain = strength[sites.acid] * strength[sites.base] * (10**sites.attraction - 1)
    zwitterion = anion * cation + np.bincount(sites.molecule[sites.acid], gain, sites.size)
    with np.errstate(divide="ignore"):
        anion, cation, zwitterion = np.log10([anion, cation, zwitterion])
    return Equilibria(anion, cation, zwitterion, strength / totals[side])


def error_terms(sites: Ionisable, shift: Floats, novelty: Floats) -> Mapping[str, Floats]:
    """What the variance of each site's pKa is a weighted sum of."""
    families = site_table().families
    family = np.array(families)[sites.near.group]
    terms = {name: (family == name).astype(float) for name in dict.fromkeys(families)}
    neighbours = np.bincount(sites.near.paths.site, minlength=len(shift)).astype(float)
    large = np.interp(sites.heavy_atoms[sites.molecule], _SMALL_AND_LARGE, (0, 1))
    terms |= {"few compounds": novelty, "shift": shift**2}
    return terms | {"atoms nearby": neighbours, "large molecule": large}


def dissociate(sites: Ionisable, corrections: Corrections) -> Dissociation:
    shift, novelty = add_up(sites.near, corrections)
    own = site_table().typical_pka[sites.near.group] + shift
    found = equilibria(sites, own)
    variance = calibrated_variance("pka", error_terms(sites, shift, novelty))
    first, second = found.steps
    # In a zwitterion the acid has lost its proton before the base does.
    acid, base = np.where(found.zwitterion > _ZWITTERION, [first, second], [second, first])
    _among_charges(sites, own, acid, base)
    acid[acid > WEAKEST_ACID], base[base < WEAKEST_BASE] = np.nan, np.nan
    return Dissociation(
        _strongest(sites, ~sites.is_base, acid, found.share, variance),
        _strongest(sites, sites.is_base, base, found.share, variance),
    )


def _among_charges(sites: Ionisable, own: Floats, acid: Floats, base: Floats) -> None:
    """Strengthen a zwitterion's acid and base by all the opposite charges near them. The acid of
    lysine is thus that of glycine, though its stronger base is the distant one."""
    is_charged = own[sites.base] - own[sites.acid] + sites.attraction > _ZWITTERION
    acids, bases, pull = (
        sites.acid[is_charged],
        sites.base[is_charged],
        sites.attraction[is_charged],
    )
    np.minimum.at(acid, sites.molecule[acids], own[acids] - np.bincount(acids, pull)[acids])
    np.maximum.at(base, sites.molecule[bases], own[bases] + np.bincount(bases, pull)[bases])


def _strongest(
    sites: Ionisable, chosen: Bools, pka: Floats, share: Floats, variance: Floats
) -> Strongest:
    exists = np.isfinite(pka)
    places = (chosen & exists[sites.molecule]).nonzero()[0]
    places = places[share[places].round(9).argsort(kind="stable")]
    molecule = sites.molecule[places]
    group, atom = np.full((2, sites.size), -1)
    group[molecule], atom[molecule] = sites.near.group[places], sites.atom[places]  # the last stays
    sd = np.sqrt(np.bincount(molecule, (share * variance)[places], sites.size))
    # Rounded, so that the order of the atoms does not show.
    return Strongest(pka.round(9), np.where(exists, sd.round(9), np.nan), group, atom)


def _batches(mols: Sequence[Chem.Mol | None]) -> Iterator[dict[int, Chem.Mol]]:
    """Those that may have a site, by their place."""
    batch, pairs = {}, 0
    for place, mol in enumerate(mols):
        if mol is not None and may_have_sites(mol):
            batch[place] = mol
            pairs += mol.GetNumAtoms() ** 2
            if pairs > _MOST_PAIRS:
                yield batch
                batch, pairs = {}, 0
    if batch:
        yield batch
