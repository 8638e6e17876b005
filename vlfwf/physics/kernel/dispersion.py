"""Where the plane of wavevectors with a given q along the wire meets B = 0 (eq. 8)."""

import numpy as np

from vlfwf.physics.dielectric import Medium, direction, with_least_loss
from vlfwf.physics.kernel.arithmetic import aligned

_CUBE_ROOTS_OF_ONE = np.exp(2j * np.pi * np.arange(3) / 3)[:, None]


def cone_slopes(medium: Medium, theta_deg: float) -> np.ndarray:
    """The resonance cone's two slopes in the x-z plane: distance along the wire over that across.

    They are also the roots k_u/q for large q, beside ±i. Without a cone they are complex.
    """
    e1, _, e3 = with_least_loss(medium).squared_wavenumbers
    sin, cos = direction(theta_deg)
    cone = np.array([1j, -1j]) * np.sqrt(e1 / e3)
    return (cos - cone * sin) / (sin + cone * cos)


def in_plane_roots(medium: Medium, theta_deg: float, q: np.ndarray) -> np.ndarray:
    """The four k_u with B = 0, indexed [q, root]. k_u is across the wire, in the x-z plane.

    They only place quadrature panels, but must do so to within their own distance from the real
    axis. So a closed form starts them, and Aberth's iteration on the factored B finishes them.
    """
    e1, e2, e3 = medium.squared_wavenumbers
    sin, cos = direction(theta_deg)
    delta, gyro = e1 - e3, e2 * e2
    d0, z0 = q * q - e1, q * cos
    beta0 = delta * d0 + gyro
    leading = e1 * cos**2 + e3 * sin**2
    roots = _quartic_roots(
        2 * delta * z0 * sin / leading,
        (e1 * (2 * d0 + delta) + gyro - delta * z0 * z0 - beta0 * sin**2) / leading,
        2 * beta0 * z0 * sin / leading,
        ((d0 + delta) * (e1 * d0 + gyro) - beta0 * z0 * z0) / leading,
    )
    # Aberth's iteration cannot part two guesses that coincide.
    roots *= 1 + 1e-7 * np.array([1, 1.3j, -1.7, -0.6j])[:, None]
    active = np.arange(q.size)
    for _ in range(60):
        k = roots[:, active]
        d, kz = k * k + d0[active], z0[active] - k * sin
        first, second, beta = d + delta, e1 * d + gyro, delta * d + gyro
        value = first * second - beta * kz * kz
        slope = 2 * k * (second + e1 * first - delta * kz * kz) + 2 * beta * kz * sin
        with np.errstate(divide="ignore", invalid="ignore"):
            repulsion = sum(1 / (k - k[np.arange(shift, shift + 4) % 4]) for shift in (1, 2, 3))
            step, newton_step = value / (slope - value * repulsion), value / slope
        step[~np.isfinite(step)] = 0
        k -= step
        roots[:, active] = k
        # Newton's step is the test: Aberth's is also small when two wrong guesses lie close.
        is_off = np.abs(newton_step) > 0.03 * np.abs(k.imag) + 1e-13 * np.abs(k)
        active = active[is_off.any(axis=0)]
        if not active.size:
            break
    return roots.T


def _quartic_roots(a: np.ndarray, b: np.ndarray, c: np.ndarray, d: np.ndarray) -> np.ndarray:
    """Ferrari's roots of x⁴ + a x³ + b x² + c x + d, indexed [root, polynomial]."""
    p = b - 3 * a * a / 8
    q = c - a * b / 2 + a * a * a / 8
    delta0 = b * b - 3 * a * c + 12 * d
    delta1 = 2 * b * b * b - 9 * a * b * c + 27 * (a * a * d + c * c) - 72 * b * d
    radical = aligned(np.sqrt(delta1 * delta1 - 4 * delta0 * delta0 * delta0), delta1)
    cubes = ((delta1 + radical) / 2 + 1e-300) ** (1 / 3) * _CUBE_ROOTS_OF_ONE
    resolvents = (cubes + delta0 / cubes - 2 * p) / 3
    square = resolvents[np.abs(resolvents).argmax(axis=0), np.arange(a.size)]
    shift = np.sqrt(square) * np.array([[1], [-1]])
    spread = np.sqrt(-square - 2 * p - 2 * q / shift)
    return np.vstack([shift + spread, shift - spread]) / 2 - a / 4
