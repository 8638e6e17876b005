"""Quadrature and Bessel functions on rays of steepest descent in the complex λ plane."""

import math

import numpy as np
from numpy.polynomial import laguerre

from vlfwf.physics.kernel.arithmetic import principal_sqrt
from vlfwf.physics.kernel.hankel import growing_panels, scaled_bessels
from vlfwf.physics.panels import gauss_rule, split

# This many nodes to this many radians leave an error under 1e-13.
ORDER = 12
PANEL_RADIANS = 10.0
# Laguerre's rule takes over this many decay lengths from the nearest singularity.
_LAGUERRE_CLEARANCE = 6.0
_LAGUERRE_NODES, _LAGUERRE_WEIGHTS = laguerre.laggauss(ORDER)
# From this argument on, Hankel's asymptotic series is good to 1e-11. Smaller terms are left out.
_ASYMPTOTIC = 13.0
_LAST_TERM = 1e-14
_RANKS = np.arange(1, 2 * int(_ASYMPTOTIC))
_SERIES = np.cumprod((np.array([[0], [4]]) - (2 * _RANKS - 1) ** 2) / (8 * _RANKS), axis=1)


def ray_rule(
    turn: np.ndarray, rate: np.ndarray, lag: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Each panel's term, nodes and weights for exp(i rate λ + i lag' / λ), with |lag'| = `lag`.

    Far out along the cone the phase can be stationary beyond `turn`. The path then keeps to the
    real axis until the lag is small, or small beside the rate.
    """
    speed = np.abs(rate)
    corner = np.maximum(turn, np.minimum(lag / 2, np.sqrt(5 * lag / speed)))
    leg, low, high = growing_panels(turn, corner, turn)
    radians = (high - low) * (speed[leg] + lag[leg] / (low * low))
    parent, low, high = split(low, high, radians / PANEL_RADIANS)
    level, level_weights = gauss_rule(low, high, ORDER)

    heading = 1j * speed / rate
    start = np.maximum(_LAGUERRE_CLEARANCE / speed - corner / 2, 0)
    ray, low, high = growing_panels(0 * start, start, corner)
    near, near_weights = gauss_rule(low, high, ORDER)
    far = start[:, None] + _LAGUERRE_NODES / speed[:, None]
    far_weights = _LAGUERRE_WEIGHTS * np.exp(_LAGUERRE_NODES) / speed[:, None]
    ray = np.append(ray, np.arange(turn.size))
    return (
        np.append(leg[parent], ray),
        np.vstack([level, corner[ray, None] + heading[ray, None] * np.vstack([near, far])]),
        np.vstack([level_weights, heading[ray, None] * np.vstack([near_weights, far_weights])]),
    )


def ray_bessels(u: np.ndarray, kind: int) -> tuple[np.ndarray, np.ndarray, np.ndarray | float]:
    """Orders 0 and 1 of J (kind 0) or of H/2 (kind ±1), and the exponent scaled out of them.

    The series is ten times faster than scipy, and serves most of a map.
    """
    if kind == 0:
        return scaled_bessels(u, kind)
    sizes = np.abs(u)
    least = max(sizes.min(initial=np.inf), _ASYMPTOTIC)
    count = 1 + np.count_nonzero(np.abs(_SERIES[1]) * least ** -_RANKS.astype(float) > _LAST_TERM)
    step, sums = (1j * kind) / u, np.zeros((2, *u.shape), complex)
    for coefficients in _SERIES.T[:count][::-1]:
        sums += coefficients[:, None, None]
        sums *= step
    front = (1 - 1j * kind) / (2 * math.sqrt(math.pi)) / principal_sqrt(u)
    zeroth, first = front * (1 + sums[0]), (-1j * kind) * front * (1 + sums[1])
    near = sizes < _ASYMPTOTIC
    zeroth[near], first[near], _ = scaled_bessels(u[near], kind)
    return zeroth, first, 1j * kind * u
