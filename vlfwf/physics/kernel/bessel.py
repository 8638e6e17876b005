"""Bessel and Hankel functions of orders 0 and 1, on the paths of the Hankel transforms."""

import numpy as np
from scipy import special

from vlfwf.physics.kernel.arithmetic import polynomial

# From this |u| on, this many terms of the asymptotic series leave an error of about 1e-14.
_LARGE, _TERM_COUNT = 16, 25


def hankel_series(order: int, count: int) -> list[float]:
    """The first coefficients of Hankel's asymptotic series: the a_k(ν) of DLMF 10.17.1."""
    terms = [1.0]
    for k in range(1, count):
        terms.append(terms[-1] * (4 * order**2 - (2 * k - 1) ** 2) / (8 * k))
    return terms


_SERIES = hankel_series(0, _TERM_COUNT), hankel_series(1, _TERM_COUNT)


def scaled_bessels(
    u: np.ndarray, kind: int | None
) -> tuple[np.ndarray, np.ndarray, np.ndarray | float]:
    """Orders 0 and 1, and the exponent that was scaled out of them.

    `kind` is None for J at real u, 0 for J at complex u, and ±1 for half of H1 and of H2.
    """
    if kind is None:
        return special.j0(u), special.j1(u), 0.0
    if kind == 0:
        return special.jve(0, u), special.jve(1, u), np.abs(u.imag)
    scaled = special.hankel1e if kind > 0 else special.hankel2e
    is_large = (np.abs(u) > _LARGE) & (u.real > 0)
    both = np.empty((2, *u.shape), complex)
    both[:, is_large] = _asymptotic_hankels(u[is_large], kind)
    both[:, ~is_large] = scaled([[0], [1]], u[~is_large])
    return both[0] / 2, both[1] / 2, 1j * kind * u


def _asymptotic_hankels(u: np.ndarray, kind: int) -> np.ndarray:
    """DLMF eqs. 10.17.5 and 10.17.6, less their exp(±iu). They are far faster than SciPy's."""
    ratio = 1j * kind / u
    sums = np.array([polynomial(terms, ratio) for terms in _SERIES])
    return sums * np.sqrt(2 / (np.pi * u)) * np.exp(-1j * kind * np.pi * np.array([[0.25], [0.75]]))
