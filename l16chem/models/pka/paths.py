"""The shortest paths from each site to the atoms near it."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...base.arrays import Ints
from ..extended.batch_graph import AROMATIC, BatchGraph

FURTHEST = 8  # bonds
# A path stays within the site's aromatic rings, passes no saturated carbon, or passes one.
ROUTES = ("aromatic", "conjugated", "saturated")
_AROMATIC, _CONJUGATED, _SATURATED = range(len(ROUTES))


class Paths(NamedTuple):
    """The site itself ends a path of no bonds. An atom across a ring ends two paths."""

    site: Ints
    end: Ints
    bonds: Ints
    route: Ints


def find_paths(graph: BatchGraph, sites: Ints) -> Paths:
    """Walk out from all sites at once, one bond at a time."""
    is_saturated = (graph.element == 6) & (graph.degree + graph.hydrogens == 4)
    on_entering = np.where(graph.order == AROMATIC, _AROMATIC, _CONJUGATED)
    on_passing = np.where(is_saturated[graph.source], _SATURATED, on_entering)
    # Each site has a mark for every atom of its molecule.
    molecule = graph.molecule[sites]
    sizes = np.bincount(graph.molecule)[molecule]
    offset = sizes.cumsum() - sizes - graph.first_atom[molecule]
    is_new = np.ones(sizes.sum(), dtype=bool)

    site, end, route = np.arange(len(sites)), sites, np.full(len(sites), _AROMATIC)
    shells = [(site, end, route)]
    while len(site) and len(shells) <= FURTHEST:
        is_new[offset[site] + end] = False
        edge, path = graph.edges_from(end)
        onward = is_new[offset[site][path] + graph.target[edge]].nonzero()[0]
        edge, path = edge[onward], path[onward]
        step = (on_passing if len(shells) > 1 else on_entering)[edge]
        site, end, route = site[path], graph.target[edge], np.maximum(route[path], step)
        shells.append((site, end, route))
    bonds = np.arange(len(shells)).repeat([len(ends) for _, ends, _ in shells])
    site, end, route = map(np.concatenate, zip(*shells))
    return Paths(site, end, bonds, route)
