"""The integral of a ring's spectrum over the size of k, as one function of a complex argument.

    G(p) = (2p/π) ∫₀^∞ J1²(x) / (x² + p²) dx,    Re p ≥ 0

A wave that propagates without loss has p = -ix, and then Re G = J1²(x). G is summed from its power
series near zero and from its asymptotic series beyond, so it needs no table. Both have real
coefficients, which keeps a small resistance exact beside a large reactance.
"""

import math

import numpy as np
from scipy import special

from vlfwf.physics.kernel.arithmetic import polynomial
from vlfwf.physics.kernel.bessel import hankel_series

# Here the power series loses as many digits to cancellation as the asymptotic one lacks.
_FAR = 9.0
# The terms of the power series that reach 1e-12 of G, up to each |p|.
_TERMS = {0.03: 8, 1.0: 20, 4.0: 38, _FAR: 64}
_FAR_TERMS = 9
# The ripple fades as a normal distribution of this width in x, which leaves exp(-2 · 2.5²) of it.
_FADE_WIDTH = 2.5


def _power_series() -> list[float]:
    """The even terms are those of J1², and the odd ones follow the same formula."""
    gamma = math.gamma
    return [
        -((-0.5) ** n) * gamma(n + 1) / (gamma(n / 2) * gamma(n / 2 + 2) * gamma(n / 2 + 1) ** 2)
        for n in range(1, _TERMS[_FAR] + 1)
    ]


def _smooth_series() -> tuple[list[float], list[float]]:
    """The coefficients of ln p / p^(2j+1) and of 1 / p^(2j+1), far from zero.

    G is the Laplace transform of (2/π²)(K - 2E), of parameter 1 - y²/4, from y = 0 to 2. These
    terms come from the series of K and E about y = 0 (DLMF 19.12.1 and 19.12.2).
    """
    logarithmic, plain = [], []
    for j in range(_FAR_TERMS):
        # K - 2E = Σ (y/2)^2j [of_log · ln(2/y) + constant]
        of_k = (math.comb(2 * j, j) / 4**j) ** 2
        of_e = of_k * 2 * j / (2 * j - 1)
        shift = float(special.digamma(1 + j) - special.digamma(0.5 + j))
        of_log = of_k - 2 * of_e
        constant = of_log * shift - 2 * of_k / (2 * j - 1) ** 2
        scale = 2 / math.pi**2 * math.factorial(2 * j) / 4**j
        logarithmic.append(scale * of_log)
        plain.append(
            scale * (constant + of_log * (math.log(2) - float(special.digamma(2 * j + 1))))
        )
    return logarithmic, plain


_POWER, (_LOGARITHMIC, _PLAIN) = _power_series(), _smooth_series()
# The series for K1(p) √(2p/π) exp(p), in 1/p (DLMF 10.40.2).
_RIPPLE = hankel_series(1, _FAR_TERMS + 3)


def radial_integral(p: np.ndarray, ripple_until: float = math.inf) -> np.ndarray:
    """G(p), for Re p ≥ 0 and Im p ≤ 0.

    Far out, G is a smooth function plus a ripple (2/π²) K1²(p), which goes as exp(-2p). Beyond
    |Im p| = `ripple_until` the ripple is faded out. That changes an integral of G only if the
    ripple's phase is stationary somewhere beyond that point.
    """
    size, values = np.abs(p), np.empty(p.shape, complex)
    is_left = np.ones(p.shape, bool)
    for reach, terms in _TERMS.items():
        chosen = is_left & (size <= reach)
        if (near := p[chosen]).size:
            values[chosen] = near * polynomial(_POWER[:terms], near)
            is_left &= ~chosen
    if (far := p[is_left]).size:
        values[is_left] = _asymptotic(far, max(ripple_until, _FAR))
    return values


def _asymptotic(p: np.ndarray, ripple_until: float) -> np.ndarray:
    inverse = 1 / p
    squared = inverse * inverse
    smooth = np.log(p) * polynomial(_LOGARITHMIC, squared) + polynomial(_PLAIN, squared)
    kept = special.ndtr((ripple_until + p.imag) / _FADE_WIDTH + 4.5)
    ripple = np.exp(-2 * p) * polynomial(_RIPPLE, inverse) ** 2
    return inverse * (smooth + ripple * (kept / math.pi))
