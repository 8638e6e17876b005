"""The paper's route to its kernel: residues in k_z, then Hankel transforms (eqs. 49-58).

Eq. 54 is printed with ± in front. The sign is always +; only terms odd in k_z follow that of z*.

The digital filter is `wer_201_2018` from libdlf: D. Werthmüller, K. Key and E. C. Slob,
Geophysics 84(2), 2019, doi 10.1190/geo2018-0069.1, CC BY 4.0. It is fast, but fails near the field
line through the source. So a quadrature checks it on every panel, and takes over where they differ.

Each transform returns Φ, A and G.
"""

import math
from dataclasses import dataclass

import libdlf
import numpy as np
from scipy import special

from vlfwf.physics.dielectric import Medium, direction, with_least_loss
from vlfwf.physics.kernel.arithmetic import add_by_row, in_chunks, upper_sqrt
from vlfwf.physics.kernel.bessel import scaled_bessels
from vlfwf.physics.kernel.green import ScaledTensor, continued_root, static_potentials
from vlfwf.physics.panels import gauss_rule, graded_edges, growing_panels, split

# exp(-x) is negligible past this.
_DECAYED = 32.0


@dataclass(frozen=True)
class HankelProblem(ScaledTensor):
    """One medium, seen along the observation line of one wire."""

    sin: float
    cos: float
    radius_m: float

    @classmethod
    def of(cls, medium: Medium, theta_deg: float, radius_m: float) -> "HankelProblem":
        return cls(*with_least_loss(medium).squared_wavenumbers, *direction(theta_deg), radius_m)

    def position_m(self, s: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """ρ* cos φ* and z* of eqs. 30-32, for the separation s = r - r'."""
        return s * self.sin - self.radius_m * self.cos, s * self.cos + self.radius_m * self.sin

    def static_part(self, s: np.ndarray) -> np.ndarray:
        """Φ and A close to the source."""
        (x, z), sin, cos = self.position_m(s), self.sin, self.cos
        at = static_potentials(self, x * x, z)
        # Φ is (2π)² V, and the quasi-static V is minus the Laplacian of U.
        v = -at.u_flat - at.u_zz
        across = sin**2 * at.u_zz - 2 * sin * cos * x * at.u_rz + cos**2 * (at.u_flat - at.u_r)
        return 4 * math.pi**2 * np.array([v, (self.e3 - self.e1) * sin**2 * across - self.e1 * v])

    def residues(
        self,
        lam: np.ndarray,
        pole: np.ndarray,
        difference: np.ndarray,
        z: np.ndarray,
        bessels: tuple[np.ndarray, np.ndarray, np.ndarray],
    ) -> np.ndarray:
        """Eqs. 55-58 for one pole, summed along the last axis.

        `bessels` holds the azimuthal means of 1, k_x and k_x², each times the quadrature's
        weight and exp(i k |z|).
        """
        e1, sin, cos, delta = self.e1, self.sin, self.cos, self.e1 - self.e3
        plain, odd, even = bessels
        kz = pole * np.where(z < 0, 1, -1)
        factor = lam / (pole * difference)
        p = (pole * pole + lam * lam + (delta * sin**2 - e1)) * factor
        kz2_term, cross_term = kz * kz * plain, (2 * sin * cos) * kz * odd
        across = sin**2 * kz2_term - cross_term + cos**2 * even
        scalar = p * plain
        vector = factor * (delta * sin**2 * across - (self.e2 * cos) ** 2 * plain) - e1 * scalar
        whole = p * (cos**2 * kz2_term + cross_term + sin**2 * even) + vector
        ones = np.full(lam.shape[-1], 1j * math.pi / self.e3)
        return np.array([scalar @ ones, vector @ ones, whole @ ones])


def by_filter(problem: HankelProblem, s: np.ndarray) -> np.ndarray:
    """The fast Hankel transform. Trust it only where it has been checked."""
    base, j0_weights, j1_weights = libdlf.hankel.wer_201_2018()

    def transform(separation: np.ndarray) -> np.ndarray:
        x, z = problem.position_m(separation[:, None])
        rho = np.maximum(np.abs(x), 1e-9 * problem.radius_m)
        lam = base / rho
        return _both_poles(problem, lam, z, _means(lam, x, rho, j0_weights / rho, j1_weights / rho))

    return in_chunks(transform, s, items_each=base.size)


def by_quadrature(problem: HankelProblem, s: np.ndarray, order: int) -> np.ndarray:
    """Gauss panels along the real axis past the branch points, then rays of steepest descent."""
    x, z = problem.position_m(s)
    branch_points = problem.branch_points()
    clear = 2 * float(np.abs(branch_points).max())
    inner = _inner_integral(problem, x, z, graded_edges(branch_points, 0, clear), order)
    return inner + _outer_integral(problem, x, z, clear, order)


def _means(
    lam: np.ndarray, x: np.ndarray, rho: np.ndarray, zeroth: np.ndarray, first: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Eqs. 19-22, from weighted Bessel functions of λρ."""
    return zeroth, np.where(x < 0, 1j, -1j) * (lam * first), lam * (lam * zeroth - first / rho)


def _both_poles(
    problem: HankelProblem, lam: np.ndarray, z: np.ndarray, means: tuple[np.ndarray, ...]
) -> np.ndarray:
    d, squares = problem.poles(lam)
    poles, difference = upper_sqrt(squares), d[0] - d[1]
    total = np.zeros((3, len(lam)), complex)
    for pole, sign in zip(poles, (1, -1), strict=True):
        wave = np.exp(1j * np.abs(z) * pole)
        plain, odd, even = (mean * wave for mean in means)
        total += sign * problem.residues(lam, pole, difference, z, (plain, odd, even))
    return total


def _inner_integral(
    problem: HankelProblem, x: np.ndarray, z: np.ndarray, edges: np.ndarray, order: int
) -> np.ndarray:
    squares = problem.poles(edges)[1]
    poles = upper_sqrt(np.take_along_axis(squares, np.abs(squares).argsort(axis=0), axis=0))
    alive = (
        np.minimum(poles.imag[:, :-1], poles.imag[:, 1:])[:, None] * np.abs(z)[:, None] < _DECAYED
    )
    turning = (alive * np.abs(np.diff(poles))[:, None]).max(axis=0) * np.abs(z)[:, None]
    phase = turning + np.abs(x)[:, None] * np.diff(edges)
    parent, low, high = split(
        np.tile(edges[:-1], x.size), np.tile(edges[1:], x.size), phase.ravel() / (0.6 * order)
    )
    point = parent // (edges.size - 1)

    def integrate(at: np.ndarray) -> np.ndarray:
        lam, weights = gauss_rule(low[at], high[at], order)
        across = x[point[at], None]
        rho = np.maximum(np.abs(across), 1e-100)
        zeroth, first = special.j0(lam * rho) * weights, special.j1(lam * rho) * weights
        return _both_poles(
            problem, lam, z[point[at], None], _means(lam, across, rho, zeroth, first)
        )

    return add_by_row(in_chunks(integrate, np.arange(point.size), order), point, x.size)


def _outer_integral(
    problem: HankelProblem, x: np.ndarray, z: np.ndarray, clear: float, order: int
) -> np.ndarray:
    """Each pole alone: along the real axis until the integrand oscillates, then down a ray.

    Where the Bessel function oscillates faster than the exponential it is split into
    J = (H1 + H2)/2, and each half takes its own ray.
    """
    which = np.repeat([0, 1], x.size)
    x, z = np.tile(x, 2), np.tile(z, 2)
    rho, climb = np.maximum(np.abs(x), 1e-100), problem.slopes[which] * np.abs(z)
    turn = np.maximum(clear, 3 / np.maximum(rho, np.abs(climb)))
    alive = climb.imag * turn < _DECAYED

    def integrate(
        term: np.ndarray, lam: np.ndarray, weights: np.ndarray, kind: int | None
    ) -> np.ndarray:
        """`kind` is None on the real axis, 0 for J on a ray, and ±1 for H1 and H2."""
        radius, height = rho[term, None], z[term, None]
        own, (d, squares) = which[term, None], problem.poles(lam)
        pole = continued_root(np.where(own, squares[1], squares[0]), problem.slopes[own] * lam)
        difference = (d[0] - d[1]) * (1 - 2 * own)
        zeroth, first, exponent = scaled_bessels(lam * radius, kind)
        wave = weights * np.exp(1j * np.abs(height) * pole + exponent)
        means = _means(lam, x[term, None], radius, zeroth * wave, first * wave)
        return add_by_row(problem.residues(lam, pole, difference, height, means), term, x.size)

    start = np.full(x.size, clear)
    term, low, high = growing_panels(start, turn - clear, start / 2)
    total = integrate(term, *gauss_rule(low, high, order), None)

    whole = rho < 0.3 * np.abs(climb)
    for kind, chosen in ((0, whole & alive), (1, ~whole & alive), (-1, ~whole & alive)):
        terms = np.flatnonzero(chosen)
        rate = (climb + kind * rho)[terms]
        length = _DECAYED / (np.abs(rate) - (0 if kind else rho[terms]))
        first_width = np.minimum(turn[terms] * 0.8, length / 12)
        ray, low, high = growing_panels(0 * length, length, first_width / 2)
        distance, weights = gauss_rule(low, high, order)
        heading = (1j * np.abs(rate) / rate)[ray, None]
        total += integrate(
            terms[ray], turn[terms][ray, None] + heading * distance, heading * weights, kind
        )
    return total.reshape(3, 2, -1).sum(axis=1)
