"""Bessel and Hankel functions of orders 0 and 1, on the paths of the Hankel transforms."""

import numpy as np
from scipy import special

# From this |u| on, this many terms of the asymptotic series leave an error of about 1e-14.
_LARGE, _TERM_COUNT = 16, 25
_DEGREES = np.arange(1, _TERM_COUNT)[:, None]
_RATIOS = (np.array([0, 4]) - (2 * _DEGREES - 1) ** 2) / (8 * _DEGREES)
# The a_k(ν) of NIST's DLMF, eq. 10.17.1, indexed [k, order].
_TERMS = np.cumprod(np.vstack([[1, 1], _RATIOS]), axis=0)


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
    ratio, sums = 1j * kind / u, np.zeros((2, u.size), complex)
    for terms in _TERMS[::-1]:
        sums *= ratio
        sums += terms[:, None]
    return sums * np.sqrt(2 / (np.pi * u)) * np.exp(-1j * kind * np.pi * np.array([[0.25], [0.75]]))
