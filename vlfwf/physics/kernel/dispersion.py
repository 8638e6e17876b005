"""Roots of the dispersion relation B = 0 (eq. 8), at a given wavenumber q along the wire."""

import cmath
from functools import lru_cache

import numpy as np

from vlfwf.physics.dielectric import Medium, direction, with_least_loss
from vlfwf.physics.kernel.arithmetic import aligned

_CUBE_ROOTS_OF_ONE = np.exp(2j * np.pi * np.arange(3) / 3)[:, None]
_BOTH_SIGNS = np.array([[1], [-1]], complex)
# For each of four roots, the other three.
_OTHERS = (np.arange(4) + np.arange(1, 4)[:, None]) % 4
# Aberth's iteration cannot separate two starting values that are equal.
_NUDGES = 1 + 1e-7 * np.array([[1], [1.3j], [-1.7], [-0.6j]])
_MOST_ITERATIONS = 60
# Ferrari's formula loses the other roots beside one that is this many times their size.
_HUGE_ROOT = 1e3


@lru_cache(maxsize=4)
def cone_slopes(medium: Medium, theta_deg: float) -> np.ndarray:
    """The resonance cone's two slopes in the x-z plane: distance along the wire over that across.

    They are also the roots k_u/q for large q, beside ±i. Without a cone they are complex.
    """
    e1, _, e3 = with_least_loss(medium).squared_wavenumbers
    sin, cos = direction(theta_deg)
    cone = 1j * cmath.sqrt(e1 / e3)
    return np.array([(cos - side * sin) / (sin + side * cos) for side in (cone, -cone)])


def in_plane_roots(medium: Medium, theta_deg: float, q: np.ndarray) -> np.ndarray:
    """The four k_u with B = 0, indexed [q, root]. k_u is across the wire, in the x-z plane.

    They only place quadrature panels, but must do so to within their own distance from the real
    axis. So a closed form starts them, and Aberth's iteration on the factored B finishes them.
    """
    e1, e2, e3 = medium.squared_wavenumbers
    sin, cos = direction(theta_deg)
    delta, gyro = e1 - e3, e2 * e2
    roots = _rough_roots(_quartic(medium, theta_deg), q, q * q - e1) * _NUDGES
    active, k, d0, z0 = np.arange(q.size), roots, q * q - e1, q * complex(cos)
    for _ in range(_MOST_ITERATIONS):
        d, kz = k * k + d0, z0 - k * sin
        first, second, beta_kz = d + delta, e1 * d + gyro, (delta * d + gyro) * kz
        value = first * second - beta_kz * kz
        half_slope = k * (second + e1 * first - delta * kz * kz) + beta_kz * sin
        with np.errstate(divide="ignore", invalid="ignore"):
            newton_step = value / (2 * half_slope)
            step = newton_step / (1 - newton_step * np.reciprocal(k - k[_OTHERS]).sum(axis=0))
        k = roots[:, active] = k - np.where(np.isfinite(step), step, 0)
        # Newton's step is the test: Aberth's is also small when two wrong guesses lie close.
        is_off = (np.abs(newton_step) > 0.03 * np.abs(k.imag) + 1e-13 * np.abs(k)).any(axis=0)
        if not is_off.any():
            break
        active, k, d0, z0 = active[is_off], k[:, is_off], d0[is_off], z0[is_off]
    return roots.T


@lru_cache(maxsize=4)
def grazing_wavenumbers(medium: Medium, theta_deg: float) -> np.ndarray:
    """The q, with Re q ≥ 0, at which two `in_plane_roots` merge and the spectrum is singular.

    These are the waves whose group velocity is along the wire. They only place a table's first
    panels, so a spurious one does no harm.
    """
    if medium.is_isotropic:
        return np.sqrt([complex(medium.squared_wavenumbers[0])])
    medium = with_least_loss(medium)
    e1, times = medium.squared_wavenumbers[0], np.convolve
    quartic, q_squared = _quartic(medium, theta_deg), np.array([e1, 1])
    a, b, c, d = quartic[0, 0], quartic[1, :2], quartic[2, :2], quartic[3]
    ac, bb = a * times(q_squared, c), times(b, b)
    delta0 = bb - 3 * ac + 12 * d
    delta1 = times(b, 2 * bb - 9 * ac - 72 * d) + 27 * times(q_squared, a * a * d + times(c, c))
    discriminant = 4 * times(delta0, times(delta0, delta0)) - times(delta1, delta1)
    d0 = np.roots(discriminant[::-1])
    # A q nearer the imaginary axis than the real one makes no sharp feature.
    d0 = d0[(d0 + e1).real > 0]
    q = np.sqrt(d0 + e1)
    if not q.size:
        return q

    # Two roots that merge far from the real axis do not pinch the path of integration.
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        roots = _rough_roots(quartic, q, d0)
    double = roots[np.abs(roots - roots[_OTHERS]).min(axis=0).argmin(axis=0), np.arange(q.size)]
    return q[np.abs(double.imag) < (np.abs(double.real) + np.abs(q)) / 3 + 10 * np.abs(q.imag)]


def _quartic(medium: Medium, theta_deg: float) -> np.ndarray:
    """B ∝ k_u⁴ + q a k_u³ + b k_u² + q c k_u + d in the x-z plane: [a to d, power of q² - e1].

    In powers of q alone, a nearly isotropic medium would be lost in rounding.
    """
    e1, e2, e3 = medium.squared_wavenumbers
    sin, cos = direction(theta_deg)
    delta, gyro, skew = e1 - e3, e2 * e2, 2 * sin * cos
    along = e1 * sin**2 + e3 * cos**2
    return np.array(
        [
            [skew * delta, 0, 0],
            [delta * e1 * sin**2 + gyro * cos**2, e1 + e3, 0],
            [skew * gyro, skew * delta, 0],
            [gyro * (e1 * sin**2 - e3), (gyro + delta * e1) * sin**2, along],
        ],
        complex,
    ) / (e1 * cos**2 + e3 * sin**2)


def _rough_roots(quartic: np.ndarray, q: np.ndarray, d0: np.ndarray) -> np.ndarray:
    """The roots of `_quartic` in closed form, indexed [root, q]. `d0` is q² - e1."""
    a, b, c, d = (quartic[:, 2:] * d0 + quartic[:, 1:2]) * d0 + quartic[:, :1]
    a, c = a * q, c * q
    # Near the resonance cone one root is huge, and rounding loses the others. So solve for 1/k_u.
    size = np.abs(a) ** 2
    huge = (size > _HUGE_ROOT * np.abs(b)) & (size * np.abs(d) > np.abs(c) ** 2)
    if not huge.any():
        return _ferrari(a, b, c, d)
    roots = np.empty((4, q.size), complex)
    roots[:, ~huge] = _ferrari(a[~huge], b[~huge], c[~huge], d[~huge])
    inverses = _ferrari(*np.array([c, b, a, np.ones(q.size)])[:, huge] / d[huge])
    others = 1 / np.take_along_axis(inverses, np.abs(inverses).argsort(axis=0)[1:], axis=0)
    roots[1:, huge], roots[0, huge] = others, -a[huge] - others.sum(axis=0)
    return roots


def _ferrari(a: np.ndarray, b: np.ndarray, c: np.ndarray, d: np.ndarray) -> np.ndarray:
    """The roots of x⁴ + a x³ + b x² + c x + d, indexed [root, polynomial]."""
    aa, ac, bb = a * a, a * c, b * b
    twice_p = 2 * b - 0.75 * aa
    twice_r = 2 * c + a * (0.25 * aa - b)
    delta0 = bb - 3 * ac + 12 * d
    delta1 = b * (2 * bb - 9 * ac - 72 * d) + 27 * (aa * d + c * c)
    radical = aligned(np.sqrt(delta1 * delta1 - 4 * delta0 * delta0 * delta0), delta1)
    cubes = (0.5 * (delta1 + radical) + 1e-300) ** (1 / 3) * _CUBE_ROOTS_OF_ONE
    resolvents = cubes + delta0 / cubes - twice_p
    square = resolvents[np.abs(resolvents).argmax(axis=0), np.arange(a.size)] / 3
    shift = np.sqrt(square) * _BOTH_SIGNS
    spread = np.sqrt(-square - twice_p - twice_r / shift)
    return 0.5 * np.concatenate([shift + spread, shift - spread]) - 0.25 * a
