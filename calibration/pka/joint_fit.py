"""Fit the corrections to pKa by a robust ridge regression, in which no site is named.

A measured pKa is compared with that of the whole molecule, so the fit chooses the site as the
program will. The measured pKa are mostly of small molecules. So log D takes part too, and teaches
which groups of a drug are ions at pH 7.4. It has a rough log Kow of its own, which is not kept.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from rdkit.Chem import Crippen, rdFingerprintGenerator
from scipy import optimize, sparse

from l16chem.base.arrays import Bools, Floats
from l16chem.chem.structure import standardize
from l16chem.models.pka.corrections import FALL_OFF, LEVELS, Block, Corrections, Surroundings
from l16chem.models.pka.dissociation import Equilibria, equilibria, read_sites
from l16chem.models.pka.sites import site_table
from l16chem.partition.speciation import OCTANOL

from .titrations import LOG_D_PH, AcidsAndBases

_FITTED_RANGE = (-3, 17)  # beyond it, values come from other acidity scales
_PKA_NOISE, _LOG_D_NOISE = 0.55, 0.5
_DEGREES = 6  # of the Student t
# An inductive effect is about halved by each bond. The general level has a term of that shape.
_TRANSMISSION, _INDUCTIVE_SPREAD = 0.55, 1.2
_FRAGMENT_SPREAD = 0.1  # in the rough log Kow
_FEWEST = 2  # compounds that a row of the table needs
_ITERATIONS = 200


@dataclass(frozen=True, eq=False)
class SiteDesign:
    blocks: list[Block]
    counts: sparse.csr_array  # sites × the cells of all blocks
    prior: sparse.csr_array  # cells × parameters, each of which has a variance of 1
    centring: sparse.csr_array  # cells × cells
    log_kow: sparse.csr_array  # rows of log D × parameters of the rough log Kow


def make_design(measured: AcidsAndBases) -> SiteDesign:
    near = measured.sites.near
    blocks = [Block.empty(level, near.labels(level)) for level in LEVELS]
    prior = sparse.block_diag(list(map(_prior, blocks)), "csr")
    counts = _counts(near, blocks)
    return SiteDesign(blocks, counts, prior, _centring(blocks), _rough_log_kow(measured))


def _counts(near: Surroundings, blocks: list[Block]) -> sparse.csr_array:
    counts = []
    for block in blocks:
        paths, cells = block.cells(near)
        shape = len(near.group), block.pka.size
        counts.append(sparse.csr_array((np.ones(len(cells)), (paths.site, cells)), shape))
    return sparse.hstack(counts, "csr")


def _centring(blocks: list[Block]) -> sparse.csr_array:
    """Takes from each group's offset all that the other levels add for its example. A group with
    few data then keeps its textbook pKa, whatever its own atoms do to other groups."""
    sites = read_sites([standardize(smiles).mol for smiles in site_table().examples])
    own = (sites.near.group == sites.molecule).nonzero()[0]
    own = own[np.unique(sites.molecule[own], return_index=True)[1]]
    counts = _counts(sites.near, blocks)[own]
    is_offset = np.concatenate([np.full(b.pka.size, b.level.name == "offset") for b in blocks])
    return sparse.eye(len(is_offset)) - (counts * is_offset).T @ (counts * ~is_offset)


def _prior(block: Block) -> sparse.csr_array:
    _, atom, _, bonds = (axis.ravel() for axis in np.indices(block.pka.shape))
    own = sparse.csr_array(sparse.diags(block.level.spread * FALL_OFF[bonds]))
    if block.level.name != "general":
        return own
    decay = _INDUCTIVE_SPREAD * _TRANSMISSION ** (bonds - 1.0) * (bonds > 0)
    return sparse.hstack([own, sparse.csr_array((decay, (np.arange(len(atom)), atom)))], "csr")


def _rough_log_kow(measured: AcidsAndBases) -> sparse.csr_array:
    """A constant, Crippen's log P, and the count of each atom with its neighbours."""
    mols = [measured.structures[place].mol for place in measured.shaken]
    counter = rdFingerprintGenerator.GetMorganGenerator(radius=1, fpSize=4096)
    fragments = np.array([counter.GetCountFingerprintAsNumPy(mol) for mol in mols])
    crippen = [(1, Crippen.MolLogP(mol)) for mol in mols]
    return sparse.csr_array(np.hstack([crippen, _FRAGMENT_SPREAD * fragments]))


def fit_corrections(measured: AcidsAndBases, design: SiteDesign, is_used: Bools) -> Corrections:
    """`is_used` chooses the structures, in both tables at once."""
    sites, typical = measured.sites, site_table().typical_pka[measured.sites.near.group]
    has_pka = is_used[measured.titrated] & (measured.pka == measured.pka.clip(*_FITTED_RANGE))
    # For most sulfonic acids, the table gives the pKa of another group as the first step.
    strong_acids = sites.molecule[~sites.is_base & (typical < 0)]
    has_pka &= ~np.isin(measured.titrated, strong_acids)
    has_log_d = is_used[measured.shaken]
    present = np.asarray((design.counts != 0).T @ is_used[sites.molecule].astype(float))
    prior = design.centring @ sparse.diags((present >= _FEWEST).astype(float)) @ design.prior
    prior = prior[:, np.unique(prior.nonzero()[1])]
    to_shift, to_log_kow = sparse.csr_array(design.counts @ prior), design.log_kow[has_log_d]
    both = sparse.block_diag([to_shift, to_log_kow], "csr")
    # The optimiser needs far fewer steps if the parameters are about equally well known.
    scale = 1 / np.sqrt(1 + both.power(2).sum(axis=0).ravel())
    transposed = both.T.tocsr()

    def loss(scaled: Floats) -> tuple[float, Floats]:
        parameters = scaled * scale
        shift, log_kow = np.split(both @ parameters, [len(typical)])
        found = equilibria(sites, typical + shift)
        of_pka, by_pka = _pka_loss(measured, has_pka, found)
        of_log_d, by_log_d, by_log_kow = _log_d_loss(measured, has_log_d, found, log_kow)
        by_shift = (by_pka + by_log_d)[sites.is_base.astype(int), sites.molecule] * found.share
        slope = transposed @ np.concatenate([by_shift, by_log_kow]) + parameters
        return of_pka + of_log_d + parameters @ parameters / 2, slope * scale

    options = {"maxiter": _ITERATIONS}
    best = optimize.minimize(loss, 0 * scale, jac=True, method="L-BFGS-B", options=options).x
    parameters = (best * scale)[: prior.shape[1]]

    # A compound counts for a cell as far as that site is the one whose pKa was measured.
    found = equilibria(sites, typical + to_shift @ parameters)
    is_titrated = np.zeros((2, sites.size))
    molecule = measured.titrated[has_pka]
    is_base = measured.from_cation[has_pka] != (found.zwitterion[molecule] > 0)
    is_titrated[is_base.astype(int), molecule] = 1
    weight = is_titrated[sites.is_base.astype(int), sites.molecule] * found.share
    compounds = ((design.counts != 0).T @ weight).round()
    ends = np.cumsum([block.pka.size for block in design.blocks])
    parts = zip(
        design.blocks, np.split((prior @ parameters).round(2), ends), np.split(compounds, ends)
    )
    return [
        replace(block, pka=pka.reshape(block.pka.shape), compounds=n.reshape(block.pka.shape))
        for block, pka, n in parts
    ]


def _student(error: Floats, noise: float) -> tuple[float, Floats]:
    """The loss and its slopes."""
    width = _DEGREES * noise**2
    loss = (_DEGREES + 1) / 2 * np.log1p(error**2 / width).sum()
    return float(loss), (_DEGREES + 1) * error / (width + error**2)


def _pka_loss(measured: AcidsAndBases, rows: Bools, found: Equilibria) -> tuple[float, Floats]:
    """With its slopes by each molecule's acid pKa and base pKa."""
    molecule, from_cation = measured.titrated[rows], measured.from_cation[rows]
    first, second = found.steps
    error = np.where(from_cation, first[molecule], second[molecule]) - measured.pka[rows]
    loss, slope = _student(np.where(np.isfinite(error), error, 0), _PKA_NOISE)
    uncharged = 1 / (1 + 10 ** found.zwitterion[molecule])
    of_base = np.where(from_cation, uncharged, 1 - uncharged)
    parts = slope * (1 - of_base), slope * of_base
    return loss, np.array([np.bincount(molecule, part, len(first)) for part in parts])


def _log_d_loss(
    measured: AcidsAndBases, rows: Bools, found: Equilibria, log_kow: Floats
) -> tuple[float, Floats, Floats]:
    """With its slopes by each molecule's acid pKa and base pKa, and by each log Kow."""
    molecule = measured.shaken[rows]
    forms = [
        np.zeros(len(found.anion)),
        found.anion + LOG_D_PH,
        found.cation - LOG_D_PH,
        found.zwitterion,
    ]
    water = 10 ** np.array(forms)[:, molecule]
    octanol = water * 10 ** np.array([[0, OCTANOL.ion, OCTANOL.ion, OCTANOL.zwitterion]]).T
    error = log_kow + np.log10(octanol.sum(axis=0) / water.sum(axis=0)) - measured.log_d[rows]
    loss, slope = _student(error, _LOG_D_NOISE)
    _, anion, cation, zwitterion = octanol / octanol.sum(axis=0) - water / water.sum(axis=0)
    parts = -slope * (anion + zwitterion), slope * (cation + zwitterion)
    return loss, np.array([np.bincount(molecule, part, len(found.anion)) for part in parts]), slope
