"""The transforms of Φ and A along the wire: ∬ (P/B) w d²k_t and ∬ (Q/B) w d²k_t.

k_t is the wavevector across the wire. The weight w is J0²(k_t a) for a tube, and cos(k_u a) for
the paper's observation line. One of the two integrals has a closed form, which leaves a real
one whose singularities are known.

Each function returns six rows over q: Φ and A, their errors from the fading of w (see `wall`),
and the sums of the magnitudes of their terms, which set the scale for the accuracy of a fit.
"""

from collections.abc import Callable
from functools import partial

import numpy as np
from scipy import special

from vlfwf.physics.dielectric import Medium, direction, with_least_loss
from vlfwf.physics.kernel.arithmetic import add_by_row, aligned, in_chunks
from vlfwf.physics.kernel.dispersion import in_plane_roots
from vlfwf.physics.kernel.quadrature import Rule
from vlfwf.physics.kernel.table import Resolution
from vlfwf.physics.kernel.wall import for_trapped_waves, line_rule, tube_rule
from vlfwf.physics.problem import Tube


def tube_spectrum(tube: Tube, resolution: Resolution, q: np.ndarray) -> np.ndarray:
    """The spectrum of the exact tube kernel."""
    medium, theta_deg, radius_m = tube.medium, tube.theta_deg, tube.radius_m
    if medium.is_isotropic:
        return _isotropic_spectrum(medium, radius_m, q, is_tube=True)
    medium = with_least_loss(medium)
    singular = _tube_branch_points(medium, theta_deg, q) * radius_m
    rule = tube_rule(singular, for_trapped_waves(resolution, tube))
    integrand = partial(_round_the_wire, medium, theta_deg)
    return _integrate(integrand, q, rule, radius_m) * (2 * np.pi / radius_m**2)


def line_spectrum(tube: Tube, resolution: Resolution, q: np.ndarray) -> np.ndarray:
    """The spectrum of the even part of the paper's kernel, on the line of eqs. 30-32."""
    medium, theta_deg, radius_m = tube.medium, tube.theta_deg, tube.radius_m
    if medium.is_isotropic:
        return _isotropic_spectrum(medium, radius_m, q, is_tube=False)
    medium = with_least_loss(medium)
    sin, cos = direction(theta_deg)
    singular = in_plane_roots(medium, theta_deg, q).T
    if sin:
        singular = np.concatenate([singular, (q * cos - _merging_kz(medium)[:, None]) / sin])
    rule = line_rule(singular * radius_m, resolution)
    integrand = partial(_out_of_plane, medium, theta_deg)
    return _integrate(integrand, q, rule, radius_m) * (np.pi / radius_m)


def _isotropic_spectrum(
    medium: Medium, radius_m: float, q: np.ndarray, is_tube: bool
) -> np.ndarray:
    e = medium.squared_wavenumbers[0]
    decay = (-1j * np.sqrt(e - q * q + 0j)) * radius_m
    wall = special.ive(0, decay) * np.exp(decay.real - decay) if is_tube else np.exp(-decay)
    vector = -2 * np.pi * special.kve(0, decay) * wall
    # The line's spectrum decays exponentially, so it is fitted to an absolute accuracy.
    size = np.abs(vector) + (0 if is_tube else 1)
    return np.array([-vector / e, vector, 0 * q, 0 * q, size / abs(e), size])


def _round_the_wire(
    medium: Medium, theta_deg: float, q: np.ndarray, k: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """P/B and Q/B, averaged over the azimuth φ of k_t.

    B = α - β k_z², and k_z swings by ±w with cos φ, so t = tan(φ/2) makes the averages rational
    integrals. With B± at the two ends of the swing, S = √(B₊B₋), T = (B₊ + B₋)/2 + S and
    N = T + 2βw², the mean of 1/B is √(T/N)/S, and that of sin²φ/B is 2/(N + N√(T/N)).
    """
    e1, e2, e3 = medium.squared_wavenumbers
    sin, cos = direction(theta_deg)
    delta, gyro = e1 - e3, e2 * e2
    d, centre, swing = (k * k + q * q) - e1, q * cos, k * sin
    alpha, beta = (d + delta) * (e1 * d + gyro), delta * d + gyro
    p = d + delta * sin**2
    if not sin:
        inverse_b = 1 / (alpha - beta * (centre * centre))
        return p * inverse_b, (-e1 * p - gyro) * inverse_b
    # Arithmetic that mixes real and complex arrays is slower than either.
    top, bottom, swing_squared = np.square([centre + swing, centre - swing, swing]).astype(complex)
    high, low = alpha - beta * top, alpha - beta * bottom
    middle = 0.5 * (high + low)
    # B moves along a line that misses zero, so it turns by less than π. That fixes both roots.
    s = aligned(np.sqrt(high * low), middle)
    t = middle + s
    n = t + 2 * beta * swing_squared
    ratio = np.sqrt(t / n)
    mean = ratio / s
    with_cos_squared = mean - 2 / (n + n * ratio)
    scalar = p * mean
    return scalar, delta * swing_squared * with_cos_squared - e1 * scalar - gyro * cos**2 * mean


def _out_of_plane(
    medium: Medium, theta_deg: float, q: np.ndarray, k: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """P/B and Q/B, integrated over k_y by residues and divided by π."""
    e1, e2, e3 = medium.squared_wavenumbers
    sin, cos = direction(theta_deg)
    delta, gyro = e1 - e3, e2 * e2
    d, kz_squared = k * k + (q * q - e1), (q * cos - k * sin) ** 2
    linear, constant = gyro + delta * (e1 - kz_squared), gyro * (delta - kz_squared)
    radical = np.sqrt((gyro - delta * (e1 - kz_squared)) ** 2 + 4 * gyro * e3 * kz_squared)
    large = -(linear + aligned(radical, linear)) / 2
    decay1, decay2 = np.sqrt(d - large / e1), np.sqrt(d - constant / large)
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


def _tube_branch_points(medium: Medium, theta_deg: float, q: np.ndarray) -> np.ndarray:
    """The k_t where `_round_the_wire` is singular, indexed [any, q].

    There the circle of wavevectors touches B = 0: in the x-z plane, or where k_z is 0.
    """
    e1, e2, e3 = medium.squared_wavenumbers
    sin, cos = direction(theta_deg)
    in_plane = in_plane_roots(medium, theta_deg, q).T
    level = np.sqrt(np.array([[e3], [e1 - e2 * e2 / e1]]) - q * q)
    # A circle too small to reach k_z = 0 has no such singularity, so it is moved off the span.
    level = np.where(np.abs(level) * sin > q * abs(cos), level, -np.abs(in_plane).max(axis=0))
    return np.concatenate([in_plane * np.copysign(1, in_plane.real), level])


def _integrate(
    integrand: Callable[[np.ndarray, np.ndarray], tuple[np.ndarray, np.ndarray]],
    q: np.ndarray,
    rule: Rule,
    radius_m: float,
) -> np.ndarray:
    """The six sums for each q, by a rule in k_t a that has two sets of weights."""
    bounds = np.concatenate([[0], rule.counts.cumsum()])

    def piece_sums(pieces: np.ndarray) -> np.ndarray:
        starts = bounds[pieces]
        at = slice(starts[0], bounds[pieces[-1] + 1])
        parts = integrand(
            q[rule.row[pieces]].repeat(rule.counts[pieces]), rule.nodes[at] / radius_m
        )
        weights, offsets = rule.weights[:, at].astype(complex), starts - starts[0]
        return np.array([np.add.reduceat(own * part, offsets) for own in weights for part in parts])

    sums = in_chunks(piece_sums, np.arange(rule.row.size), bounds[-1] / rule.row.size)
    return add_by_row(np.concatenate([sums, np.abs(sums[:2])]), rule.row, q.size)
