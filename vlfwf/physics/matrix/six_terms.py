"""An orthonormal basis for the span of the paper's six currents (eqs. 37-42).

The six are nearly dependent: in the paper's plasma I2 and 4 I3 differ by parts in 1e9, and on a
short wire by far less. So they are evaluated and orthogonalised in extended precision. The result
is well conditioned, and is rounded to double precision.
"""

import gmpy2
import numpy as np

from vlfwf.physics.panels import gauss_rule

_BITS = 640


def orthonormal_terms(
    wavenumbers: tuple[complex, complex], half_length_m: float, edges_m: np.ndarray, order: int
) -> tuple[np.ndarray, np.ndarray]:
    """The basis at each panel's Gauss nodes, and the map from its amplitudes to A_o … C_e.

    The first is indexed [function, panel, node]. If the two waves are one, as they are without a
    magnetic field, there are three functions and the E-wave's coefficients are zero.
    """
    waves = wavenumbers[:1] if wavenumbers[0] == wavenumbers[1] else wavenumbers
    positions, weights = gauss_rule(edges_m[:-1], edges_m[1:], order)
    root_weights = np.sqrt(weights / half_length_m).ravel()

    with gmpy2.context(precision=_BITS):
        scale, r, h = _precise(root_weights), _precise(positions.ravel()), gmpy2.mpfr(half_length_m)
        terms = [term * scale for k in waves for term in _three_terms(k, h, r)]
        recipes = list(_precise(np.eye(len(terms))))
        for j in range(len(terms)):
            for i in range(j):
                overlap = terms[i] @ terms[j]
                terms[j] = terms[j] - overlap * terms[i]
                recipes[j] = recipes[j] - overlap * recipes[i]
            inverse_norm = gmpy2.rec_sqrt(terms[j] @ terms[j])
            terms[j], recipes[j] = terms[j] * inverse_norm, recipes[j] * inverse_norm

    to_paper_terms = np.zeros((6, len(terms)))
    to_paper_terms[: len(terms)] = np.array(recipes, float).T
    return (np.array(terms, float) / root_weights).reshape(len(terms), -1, order), to_paper_terms


def _precise(values: np.ndarray) -> np.ndarray:
    return np.frompyfunc(gmpy2.mpfr, 1, 1)(values)


def _three_terms(k: complex, h: gmpy2.mpfr, r: np.ndarray) -> list[np.ndarray]:
    """Eqs. 37-39 for one wave, at r ≥ 0."""
    half_beta = gmpy2.mpfr(k.real) / 2
    decay = np.frompyfunc(gmpy2.exp, 1, 1)(r * -gmpy2.mpfr(k.imag))
    half_sine, half_cosine = np.frompyfunc(gmpy2.sin_cos, 1, 2)(r * half_beta)
    sine, cosine = 2 * half_sine * half_cosine, 1 - 2 * half_sine * half_sine
    tip_sine, tip_cosine = gmpy2.sin_cos(2 * half_beta * h)
    return [
        decay * (cosine * tip_sine - sine * tip_cosine),
        decay * (cosine - tip_cosine),
        decay * (half_cosine - gmpy2.cos(half_beta * h)),
    ]
