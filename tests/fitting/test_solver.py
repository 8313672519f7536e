"""The numerical core against plain linear algebra, and on data with a known answer."""

import numpy as np
import pytest
from scipy import sparse
from scipy.linalg import block_diag

from l16chem.fitting.covariance import fit_covariance
from l16chem.fitting.observations import Observations
from l16chem.fitting.solver import Problem


def observations(compound, slopes, value):
    zeros, ones = np.zeros(len(value)), np.ones(len(value))
    table = slopes.argmax(axis=1)
    return Observations(
        compound, table, slopes, value, ones, zeros, ones, ones, zeros > 0, zeros > 0, ones > 0
    )


def test_the_solver_gives_the_posterior_mean():
    random, compounds, fragments, width = np.random.default_rng(0), 30, 12, 3
    matrix = random.poisson(0.6, (compounds, fragments)).astype(float)
    roots = random.normal(0, 0.5, (fragments + compounds, width, width))
    rows = observations(
        random.integers(compounds, size=70), random.normal(size=(70, width)), random.normal(size=70)
    )
    noise = random.uniform(0.01, 0.1, 70)
    problem = Problem(sparse.csr_matrix(matrix), roots, rows, noise)
    scores = problem.solve(rows.value, np.zeros((len(roots), width)), 1e-16).scores

    features = np.hstack([matrix, np.eye(compounds)])[rows.compound]
    design = np.array([np.kron(x, slopes) for x, slopes in zip(features, rows.slopes)])
    design = design @ block_diag(*roots)
    expected = design.T @ np.linalg.solve(design @ design.T + np.diag(noise), rows.value)
    np.testing.assert_allclose(scores.ravel(), expected, atol=1e-6)


def test_a_known_covariance_is_found_again():
    random, count = np.random.default_rng(1), 6000
    matrices = np.array([[[0.04, 0.03], [0.03, 0.09]], [[0.1, -0.08], [-0.08, 0.1]]])
    terms = np.column_stack([np.ones(count), random.exponential(1, count) ** 2])
    roots = np.linalg.cholesky(np.einsum("nt,tij->nij", terms, matrices))
    misfit = (roots @ random.normal(size=(count, 2, 1))).ravel()
    rows = observations(np.arange(count).repeat(2), np.tile(np.eye(2), (count, 1)), misfit)
    noise, is_typical = np.full(len(rows), 1e-4), np.ones(len(rows), dtype=bool)
    found = fit_covariance(terms, rows, misfit, noise, np.eye(2), is_typical)
    assert found == pytest.approx(matrices, abs=0.012)
