"""The ten lines, and the table of their error bound. The theorems themselves are claims."""

import numpy as np
import pytest
from hypothesis import given

import fourier_svd as fs
from experiments import demmel, ten_lines
from experiments.claims.error_bound import spoilt
from experiments.claims.yardsticks import eigenvectors_of_J
from experiments.error_bound import compute, gaps
from tests.helpers import EPS, relative_error, shapes


@given(shapes(longest=60, huge=False))
def test_they_give_the_values_below_the_root_of_N_as_demmels_algorithm_does(block):
    N, p, q = block
    expected = np.log10(demmel.svdvals(N, p, q))[max(0, p + q - N) :]
    found = ten_lines.log10_sigmas(N, p, q)
    assert found.shape == expected.shape
    assert relative_error(found, expected) <= 20 * max(N, 4) ** 2 * EPS


@pytest.mark.parametrize("block", [(8, 0, 4), (8, 4, 0), (8, 9, 4), (8, 4, 9), (0, 0, 0), (8, -1, 4)])
def test_sizes_that_are_no_block_are_refused(block):
    with pytest.raises(ValueError, match="must be from 1 to N"):
        ten_lines.log10_sigmas(*block)


def test_no_tiny_entry_of_a_vector_is_relied_on(monkeypatch):
    solve = ten_lines.eigh_tridiagonal

    def without_tiny_entries(*arguments, **options):
        chi, V = solve(*arguments, **options)
        return chi, np.where(abs(V) < EPS, 0, V)

    monkeypatch.setattr(ten_lines, "eigh_tridiagonal", without_tiny_entries)
    expected = np.log10(demmel.svdvals(256, 128, 128))
    assert relative_error(ten_lines.log10_sigmas(256, 128, 128), expected) <= 256**2 * EPS


@pytest.mark.parametrize("n", [0, 4, 8])
def test_the_spoilt_solver_has_the_error_that_it_is_given(n):
    exact, _ = eigenvectors_of_J(20, 7, 9)
    chi, V = spoilt(20, 7, 9, n, 1e-6, -1e-6)
    residual = fs.commuting_tridiagonal(20, 7, 9) @ V[:, n] - exact[n] * V[:, n]
    norm = np.linalg.norm(V[:, n])
    errors = [*abs(chi - exact), np.linalg.norm(residual) / norm, abs(norm**2 - 1)]
    np.testing.assert_allclose(errors, 1e-6, rtol=1e-6)


def test_a_row_of_the_table_is_in_order():
    row = compute.row(100, 70, 60)
    assert 0 < row["error"] < row["estimate"] < row["in_advance"] < 1e-8
    assert row["log10_smallest"] == pytest.approx(np.log10(demmel.svdvals(100, 70, 60)[-1]), abs=1e-12)


@pytest.mark.parametrize("block", [(2000, 1, 1), (2000, 1999, 1999), (2000, 1, 1999), (2000, 1999, 1)])
def test_on_a_very_thin_block_the_bound_in_advance_says_nothing(block):
    assert gaps.in_advance(*block).error_bound(0) == np.inf


def test_the_bound_is_the_papers_and_ends_at_one():
    known = gaps.Gaps(N=100, gamma=np.array(1e-3), R=np.array(5e3), Gamma=np.array(0.25))
    solver = (1e-15 + 44 * EPS) * (1.4 * 5e3 + 8 / (1e-3 * 0.25) + 4 / 0.25)
    rounding = 2 * 100 * EPS / 0.25 + 4 * EPS * 100 * 105 * np.log(100)
    assert known.error_bound(1e-15) == pytest.approx(solver + rounding, rel=10 * EPS, abs=0)
    assert known.error_bound(known.largest_delta()) == pytest.approx(1, rel=10 * EPS)
    assert known.error_bound(1.001 * known.largest_delta()) == np.inf
