"""The transforms of Φ and A along the wire: ∬ (P/B) w d²k_t and ∬ (Q/B) w d²k_t.

k_t is the wavevector across the wire. The weight w is J0²(k_t a) for a tube, and cos(k_u a) for
the paper's observation line. One of the two integrals has a closed form, which leaves a real
one whose singularities are known.

Along a lossless resonance cone the ripple of w would ring in q for ever. It is faded out past
k_t a = `ripple_limit`, which blurs the wire's wall by a small part of its radius. Fading it
sooner shows how much that matters.

Each function returns, for every q: Φ, A, the change in each from the sooner fade, and the size
of the terms that were summed for each.
"""

from collections.abc import Callable
from functools import cache, partial

import numpy as np
from numpy.polynomial import legendre
from scipy import special

from vlfwf.physics.dielectric import Medium, direction, with_least_loss
from vlfwf.physics.kernel.arithmetic import add_by_row, aligned, in_chunks, principal_sqrt
from vlfwf.physics.kernel.dispersion import in_plane_roots
from vlfwf.physics.kernel.table import Resolution
from vlfwf.physics.panels import (
    gauss,
    gauss_rule,
    graded_panels,
    split,
    split_edges,
    to_coefficients,
)
from vlfwf.physics.problem import Tube

# A fade this wide, in k_t a, leaks less than 1e-7 into the integral of a smooth function.
_TUBE_FADE, _LINE_FADE = 3.0, 7.5
# This far from its middle, the tube's fade counts as not begun, or as over.
_TUBE_FADE_REACH = 3.2 * _TUBE_FADE
_SOONER = 0.65


def tube_spectrum(tube: Tube, resolution: Resolution, q: np.ndarray) -> np.ndarray:
    """The spectrum of the exact tube kernel."""
    medium, theta_deg, radius_m = tube.medium, tube.theta_deg, tube.radius_m
    if medium.is_isotropic:
        return _isotropic_spectrum(medium, radius_m, q, is_tube=True)
    medium = with_least_loss(medium)
    e1, e2, e3 = medium.squared_wavenumbers
    along_field = np.sqrt(np.array([e3, e1 - e2 * e2 / e1]) - (q * q)[:, None])
    singular = _folded(np.hstack([in_plane_roots(medium, theta_deg, q), along_field]))
    limit, order = resolution.ripple_limit, resolution.quadrature_order

    octave = np.ceil(np.log2(2 * np.abs(singular).max(axis=1) * radius_m)).astype(int)
    row, x, weights = _tube_rule(singular * radius_m, 2.0**octave, limit, order)
    tails = np.array([_tube_tail_rule(each, limit, order) for each in octave.tolist()])
    row = np.append(row, np.arange(q.size))
    k = np.vstack([x, tails[:, 0]]) / radius_m
    weights = np.hstack([weights, tails[:, 1:].swapaxes(0, 1)]) / radius_m**2
    return 2 * np.pi * _integrate(partial(_round_the_wire, medium, theta_deg), q, row, k, weights)


def line_spectrum(tube: Tube, resolution: Resolution, q: np.ndarray) -> np.ndarray:
    """The spectrum of the even part of the paper's kernel, on the line of eqs. 30-32."""
    medium, theta_deg, radius_m = tube.medium, tube.theta_deg, tube.radius_m
    if medium.is_isotropic:
        return _isotropic_spectrum(medium, radius_m, q, is_tube=False)
    medium = with_least_loss(medium)
    sin, cos = direction(theta_deg)
    singular = in_plane_roots(medium, theta_deg, q)
    if sin:
        singular = np.hstack([singular, (q[:, None] * cos - _merging_kz(medium)) / sin])

    middle = resolution.ripple_limit * _LINE_FADE / _TUBE_FADE
    faded = (middle + 4 * _LINE_FADE) / radius_m
    row, low, high = graded_panels(singular, -faded, faded)
    parent, low, high = split(low, high, (high - low) * radius_m / 5)
    row = row[parent]
    k, dk = gauss_rule(low, high, resolution.quadrature_order)
    weights = _fades(np.abs(k) * radius_m, middle, _LINE_FADE) * (np.cos(k * radius_m) * dk)
    return np.pi * _integrate(partial(_out_of_plane, medium, theta_deg), q, row, k, weights)


def _isotropic_spectrum(
    medium: Medium, radius_m: float, q: np.ndarray, is_tube: bool
) -> np.ndarray:
    e = medium.squared_wavenumbers[0]
    decay = (-1j * np.sqrt(e - q * q + 0j)) * radius_m
    wall = special.ive(0, decay) * np.exp(decay.real - decay) if is_tube else np.exp(-decay)
    vector = -2 * np.pi * special.kve(0, decay) * wall
    # The line's spectrum dies exponentially, and is then of no account.
    size = np.abs(vector) + (0 if is_tube else 1)
    return np.array([-vector / e, vector, 0 * q, 0 * q, size / abs(e), size])


def _round_the_wire(
    medium: Medium, theta_deg: float, q: np.ndarray, k: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """P/B and Q/B, averaged over the azimuth φ of k_t.

    B is a quadratic in cos φ. Each linear factor's inverse is a Poisson kernel with a ratio
    inside the unit circle, so the averages are geometric series in the two ratios.
    """
    e1, e2, e3 = medium.squared_wavenumbers
    sin, cos = direction(theta_deg)
    delta, gyro = e1 - e3, e2 * e2
    d, z0 = k * k + (q * q - e1), q * cos
    alpha, beta = (d + delta) * (e1 * d + gyro), delta * d + gyro
    inverse_b = 1 / (alpha - beta * (z0 * z0))
    p = d + delta * sin**2
    if not sin:
        return p * inverse_b, (-e1 * p - gyro) * inverse_b
    swing = k * sin
    scale, centre, offset = swing * inverse_b, beta * z0, principal_sqrt(alpha * beta)
    eta1, eta2 = scale * (centre + offset), scale * (centre - offset)
    root1, root2 = principal_sqrt(1 - eta1 * eta1), principal_sqrt(1 - eta2 * eta2)
    ratio1, ratio2 = eta1 / (1 + root1), eta2 / (1 + root2)
    product, total = ratio1 * ratio2, ratio1 + ratio2
    common = inverse_b / ((1 - product) * root1 * root2)
    mean = (1 + product) * common
    mean_of_square = (1 + total * total - product * product) * common * (swing * swing)
    scalar = p * mean
    return scalar, delta / 2 * mean_of_square - e1 * scalar - gyro * cos**2 * mean


def _out_of_plane(
    medium: Medium, theta_deg: float, q: np.ndarray, k: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """P/B and Q/B, integrated over k_y by residues and divided by π."""
    e1, e2, e3 = medium.squared_wavenumbers
    sin, cos = direction(theta_deg)
    delta, gyro = e1 - e3, e2 * e2
    d, kz_squared = k * k + (q * q - e1), (q * cos - k * sin) ** 2
    linear, constant = gyro + delta * (e1 - kz_squared), gyro * (delta - kz_squared)
    radical = principal_sqrt((gyro - delta * (e1 - kz_squared)) ** 2 + 4 * gyro * e3 * kz_squared)
    large = -(linear + aligned(radical, linear)) / 2
    decay1, decay2 = principal_sqrt(d - large / e1), principal_sqrt(d - constant / large)
    both = decay1 * decay2
    plain = 1 / (e1 * (decay1 + decay2) * both)
    scalar = (d + delta * sin**2 + both) * plain
    return scalar, (delta * (k * sin) ** 2 - gyro * cos**2) * plain - e1 * scalar


def _merging_kz(medium: Medium) -> np.ndarray:
    """The k_z at which the two roots k_y² of B merge."""
    e1, e2, e3 = medium.squared_wavenumbers
    delta, gyro = e1 - e3, e2 * e2
    offset = gyro - delta * e1
    roots = np.sqrt(np.roots([delta**2, 2 * delta * offset + 4 * gyro * e3, offset**2]))
    return np.concatenate([roots, -roots])


def _tube_rule(
    singular: np.ndarray, stop: np.ndarray, limit: float, order: int
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Row, nodes and both sets of weights for ∫ f(x) J0²(x) x dx from 0 to each row's `stop`."""
    faded = limit + _TUBE_FADE_REACH
    row, low, high = graded_panels(singular, 0.0, np.minimum(stop, faded))
    parent, low, high = split(low, high, (high - low) / 4)
    row = row[parent]
    far = np.flatnonzero(stop > faded)
    if far.size:
        # Beyond the fade the weight falls as 1/x, which is singular at 0.
        more = graded_panels(np.pad(singular[far], [(0, 0), (0, 1)]), faded, stop[far])
        row, low, high = (
            np.append(row, far[more[0]]),
            np.append(low, more[1]),
            np.append(high, more[2]),
        )
    x, dx = gauss_rule(low, high, order)
    return row, x, _tube_weights(x, limit) * (x * dx)


@cache
def _tube_tail_rule(octave: int, limit: float, order: int) -> np.ndarray:
    """Nodes and both sets of weights from x = 2^octave on, well past every singularity.

    There x² f(x) is a polynomial in 1/x², so one short rule serves, however long J0² rings.
    """
    start = 2.0**octave
    edges = start * 2.0 ** np.arange(max(0, -octave) + 45)
    edges = split_edges(
        edges, np.where(edges[:-1] < limit + _TUBE_FADE_REACH, np.diff(edges) / 2, 1)
    )
    x, dx = (each.ravel() for each in gauss_rule(edges[:-1], edges[1:], 12))
    polynomials = legendre.legvander(2 * (start / x) ** 2 - 1, order - 1)
    moments = (_tube_weights(x, limit) * dx / x) @ polynomials
    nodes = start / np.sqrt((1 + gauss(order)[0]) / 2)
    return np.vstack([nodes, moments @ to_coefficients(np.eye(order)).T * nodes**2])


def _tube_weights(x: np.ndarray, limit: float) -> np.ndarray:
    """J0²(x) with its ripple faded, and the change from fading it sooner."""
    weights = np.zeros((2, *x.shape))
    faded = x > limit + _TUBE_FADE_REACH
    weights[0][faded] = _mean_of_j0_squared(x[faded])
    weights[0][~faded] = special.j0(x[~faded]) ** 2
    fading = ~faded & (x > _SOONER * limit - _TUBE_FADE_REACH)
    exact, x = weights[0][fading], x[fading]
    mean = (exact + special.y0(x) ** 2) / 2
    ripple = (exact - mean) * _fades(x, limit, _TUBE_FADE)
    weights[0][fading], weights[1][fading] = mean + ripple[0], ripple[1]
    return weights


def _fades(x: np.ndarray, middle: float, width: float) -> np.ndarray:
    """A smooth step from 1 to 0, and the change from taking it sooner."""
    fade = special.erfc((x - middle) / width) / 2
    return np.stack([fade, special.erfc((x - _SOONER * middle) / width) / 2 - fade])


def _mean_of_j0_squared(x: np.ndarray) -> np.ndarray:
    """(J0² + Y0²)/2 for x > 25, by DLMF 10.18.17."""
    u = 1 / (x * x)
    return (1 + u * (-1 / 8 + u * (27 / 128 - u * 1125 / 1024))) / (np.pi * x)


def _folded(roots: np.ndarray) -> np.ndarray:
    return np.abs(roots.real) + 1j * np.abs(roots.imag)


def _integrate(
    integrand: Callable[[np.ndarray, np.ndarray], tuple[np.ndarray, np.ndarray]],
    q: np.ndarray,
    row: np.ndarray,
    k: np.ndarray,
    weights: np.ndarray,
) -> np.ndarray:
    """The six sums for each q, over the panels of nodes `k` whose `row` is that q's."""
    ones = np.ones(k.shape[1], complex)

    def panel_sums(at: np.ndarray) -> np.ndarray:
        parts = integrand(q[row[at], None], k[at])
        sums = [(part * weight) @ ones for weight in weights[:, at] for part in parts]
        return np.array([*sums, np.abs(sums[0]), np.abs(sums[1])])

    return add_by_row(in_chunks(panel_sums, np.arange(row.size), k.shape[1]), row, q.size)
