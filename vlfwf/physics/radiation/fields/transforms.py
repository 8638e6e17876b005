"""U, V and W in a magnetised plasma: residues in k_z, then Hankel transforms (eqs. 49-54).

The path follows the real axis to past the branch points, and then each pole's own ray of steepest
descent. In terms of D = k² - e1, eq. 8 is B = e3 D² + Δ λ² D + e2² (λ² - e3). Its roots keep their
digits however weak the anisotropy.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from vlfwf.physics.kernel.arithmetic import (
    add_by_row,
    aligned,
    in_chunks,
    principal_sqrt,
    upper_sqrt,
)
from vlfwf.physics.kernel.hankel import HankelProblem, growing_panels
from vlfwf.physics.panels import gauss_rule, graded_edges, split
from vlfwf.physics.radiation.fields.green import Setting
from vlfwf.physics.radiation.fields.rays import ORDER, PANEL_RADIANS, ray_bessels, ray_rule

# The error of these rules, relative to the sum of the sizes of their terms.
_NOISE = 2e-15
# exp(-x) is of no account past this.
_DECAYED = 34.0
# A ray starts once the integrand has turned by about this many radians.
_TURN_RADIANS = 40.0
# Up to this |e1/e3 - 1| the poles share a ray, so that it does not matter where they merge.
_ALIKE = 0.25
# A distance that needs more panels than this is refused.
_MOST_PANELS = 20_000
# Of the eleven `Potentials`, these come first and go with J1(λρ)/ρ. The others go with J0(λρ).
_FIRST_ORDER = 4
_ODD_IN_Z = [1, 6, 7, 10]


@dataclass(frozen=True)
class _Stretch:
    """Nodes on the real axis. Each wave is a pole's live nodes, its i k_z and its weights there."""

    lam: np.ndarray
    waves: list[tuple[np.ndarray | slice, np.ndarray, np.ndarray]]


@dataclass(frozen=True)
class _Path:
    """The real part of the path for one octave of ρ and z, and where each pole leaves it."""

    stretches: list[_Stretch]
    turns: np.ndarray
    noise: np.ndarray


class Transforms:
    """The `Potentials` of one medium. Places within an octave share their nodes."""

    def __init__(self, setting: Setting) -> None:
        self._e1, self._e3, self._gyro = setting.e1, setting.e3, setting.e2**2
        problem = HankelProblem(setting.e1, setting.e2, setting.e3, setting.sin, setting.cos, 0)
        branch_points = problem.branch_points()
        # At large λ, k_z is slope λ + lag / λ. The pole that makes the cone is first.
        if abs(self._e1 / self._e3 - 1) < _ALIKE:
            self._clear = 2.5 * float(np.abs(branch_points[-2:]).max())
            self._slopes, self.lag_per_m2 = np.array([1j, 1j]), 0.0
        else:
            self._clear = 2 * float(np.abs(branch_points).max())
            self._slopes = problem.slopes[::-1]
            offset = self._e1 + self._gyro / (self._e1 - self._e3)
            self.lag_per_m2 = float(abs(offset / (2 * self._slopes[0])))
        self._edges = graded_edges(branch_points, 0, self._clear)
        self._edge_poles = upper_sqrt(self._roots(self._edges)[1])
        self._least_decay = float(self._edge_poles.imag.min())
        self._paths: dict[tuple[int, int], _Path | None] = {}

    def __call__(self, rho: np.ndarray, z: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The potentials, indexed [function, place], and their errors. NaN if out of reach."""
        height, rho = np.abs(z), np.maximum(rho, 1e-100)
        steepness = np.abs(self._slopes)
        # Whichever of ρ and z is too small to matter is rounded up, to save on octaves.
        sizes = np.maximum([rho, height], [height * steepness.min() / 2, rho / steepness.max() / 2])
        octaves = np.ceil(np.log2(sizes)).astype(int)
        _, first, group = np.unique(
            octaves[0] * 4096 + octaves[1], return_index=True, return_inverse=True
        )
        values = np.full((11, rho.size), np.nan, complex)
        noise, turns = np.full(values.shape, np.nan), np.full((2, rho.size), np.nan)
        for index, key in enumerate(zip(*octaves[:, first].tolist(), strict=True)):
            if key not in self._paths:
                self._paths[key] = self._path(2.0 ** key[0], 2.0 ** key[1])
            if path := self._paths[key]:
                at = np.flatnonzero(group == index)
                values[:, at] = sum(_along(part, rho[at], height[at]) for part in path.stretches)
                noise[:, at], turns[:, at] = path.noise[:, None], path.turns[:, None]
        reached = np.flatnonzero(np.isfinite(turns[0]))
        for pole in (0, 1):
            values[:, reached] += self._rays(
                pole, rho[reached], height[reached], turns[pole, reached]
            )
        values[_ODD_IN_Z] *= np.where(z < 0, -1, 1)
        return values, noise * np.exp(-self._least_decay * height)

    def _roots(self, lam: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """D and k_z² at both poles, the larger D first."""
        e1, e3, lam_squared = self._e1, self._e3, lam * lam
        half_sum, product = (0.5 - 0.5 * e1 / e3) * lam_squared, (lam_squared - e3) / e3
        radical = principal_sqrt(half_sum * half_sum - self._gyro * product)
        large = half_sum + aligned(radical, half_sum)
        d = np.stack([large, self._gyro * product / large])
        squares = d + (e1 - lam_squared)
        # The smaller k_z² has lost its digits in that sum.
        both = product * (e1 * lam_squared + (self._gyro - e1 * e1))
        is_larger = np.abs(squares) >= np.abs(squares[::-1])
        with np.errstate(divide="ignore", invalid="ignore"):
            return d, np.where(is_larger, squares, both / squares[::-1])

    def _residues(self, pole: int, lam: np.ndarray, real: bool) -> tuple[np.ndarray, np.ndarray]:
        """One pole's i k_z, and the factor of its wave and Bessel function in each potential."""
        d, squares = self._roots(lam)
        if real:
            kz = upper_sqrt(squares[pole])
        else:
            line = self._slopes[pole] * lam
            kz = line * principal_sqrt(squares[pole] / (line * line))
        climb = 1j * kz
        u = (-1 / (4 * math.pi * self._e3)) * lam / (climb * (d[pole] - d[1 - pole]))
        v, w = u * (d[pole] + (self._e1 - self._e3)), -self._e3 * u * d[1 - pole]
        u_r, u_z = -lam * u, climb * u
        radial = [u_r, climb * u_r, -lam * v, -lam * w]
        return climb, np.array([*radial, lam * u_r, climb * u_z, climb * v, climb * w, w, u, u_z])

    def _path(self, rho: float, height: float) -> _Path | None:
        """For places up to this ρ and |z|, and no less than half of each that matters."""
        steepness = np.abs(self._slopes)
        lowest = height / 2 if height > 2 * rho / steepness.max() else 0.0
        narrowest = rho / 2 if rho > 2 * height * steepness.min() else 0.0

        poles = self._edge_poles
        alive = self._is_alive(np.minimum(poles.imag[:, :-1], poles.imag[:, 1:]), lowest)
        # The poles can trade places between two edges.
        moves = np.abs(np.diff(poles))
        traded = np.abs(poles[::-1, 1:] - poles[:, :-1])
        is_traded = traded.sum(axis=0) < moves.sum(axis=0)
        turning = np.where(is_traded, traded * alive.any(axis=0), moves * alive).max(axis=0)
        radians = (turning * height + rho * np.diff(self._edges)) * alive.any(axis=0)
        if radians.sum() > _MOST_PANELS * PANEL_RADIANS:
            return None
        pieces = [(split(self._edges[:-1], self._edges[1:], radians / PANEL_RADIANS), [0, 1])]

        rates = rho + steepness * height
        turns = np.maximum(self._clear, _TURN_RADIANS / rates)
        for pole in np.flatnonzero(turns > self._clear).tolist():
            start = np.array([self._clear])
            _, low, high = growing_panels(start, turns[pole, None], start)
            pieces.append((split(low, high, (high - low) * rates[pole] / PANEL_RADIANS), [pole]))

        stretches, noise = [], np.zeros(11)
        for (_, low, high), which in pieces:
            lam, weights = (part.ravel() for part in gauss_rule(low, high, ORDER))
            terms = [self._residues(pole, lam, real=True) for pole in which]
            lives = np.array([self._is_alive(-climb.real, lowest) for climb, _ in terms])
            used = lives.any(axis=0)
            waves: list[tuple[np.ndarray | slice, np.ndarray, np.ndarray]] = []
            for (climb, residues), live in zip(terms, lives, strict=True):
                weighted = residues[:, live] * weights[live]
                nodes = slice(None) if live[used].all() else np.flatnonzero(live[used])
                waves.append((nodes, climb[live], weighted))
                decay = np.maximum(-climb[live].real - self._least_decay, 0) * lowest
                sizes = np.abs(weighted) * (np.exp(-decay) / np.sqrt(1 + lam[live] * narrowest))
                sizes[:_FIRST_ORDER] *= lam[live] / (2 + lam[live] * narrowest)
                noise += _NOISE * sizes.sum(axis=1)
            stretches.append(_Stretch(lam[used], waves))
        return _Path(stretches, turns, noise)

    def _is_alive(self, decay_per_m: np.ndarray, height: np.ndarray | float) -> np.ndarray:
        return (decay_per_m - self._least_decay) * height < _DECAYED

    def _rays(self, pole: int, rho: np.ndarray, height: np.ndarray, turn: np.ndarray) -> np.ndarray:
        """From `turn` on. Unless ρ is small, J = (H1 + H2)/2 and each takes its own ray."""
        slope = self._slopes[pole]
        decay = np.minimum(upper_sqrt(self._roots(turn)[1][pole]).imag, slope.imag * turn)
        alive, whole = self._is_alive(decay, height), rho < 0.3 * abs(slope) * height
        total = np.zeros((11, rho.size), complex)
        for kind, chosen in ((0, whole & alive), (1, ~whole & alive), (-1, ~whole & alive)):
            at = np.flatnonzero(chosen)
            if not at.size:
                continue
            lag = height[at] * (self.lag_per_m2 if pole == 0 else 0)
            term, lam, weights = ray_rule(turn[at], slope * height[at] + kind * rho[at], lag)
            places = np.array([rho[at[term]], height[at[term]]])
            total[:, at] += add_by_row(
                self._on_ray(pole, kind, places, lam, weights), term, at.size
            )
        return total

    def _on_ray(
        self, pole: int, kind: int, places: np.ndarray, lam: np.ndarray, weights: np.ndarray
    ) -> np.ndarray:
        def integrate(at: np.ndarray) -> np.ndarray:
            rho, height = places[:, at, None]
            climb, residues = self._residues(pole, lam[at], real=False)
            zeroth, first, exponent = ray_bessels(lam[at] * rho, kind)
            wave = weights[at] * np.exp(climb * height + exponent)
            residues[:_FIRST_ORDER] *= first * wave / rho
            residues[_FIRST_ORDER:] *= zeroth * wave
            return residues @ np.ones(ORDER, complex)

        return in_chunks(integrate, np.arange(len(lam)), ORDER)


def _along(stretch: _Stretch, rho: np.ndarray, height: np.ndarray) -> np.ndarray:
    def integrate(at: np.ndarray) -> np.ndarray:
        argument = stretch.lam[:, None] * rho[at]
        zeroth, first = special.j0(argument), special.j1(argument)
        total = np.zeros((11, at.size), complex)
        for nodes, climb, weighted in stretch.waves:
            wave = np.exp(climb[:, None] * height[at])
            total[:_FIRST_ORDER] += weighted[:_FIRST_ORDER] @ (wave * first[nodes])
            total[_FIRST_ORDER:] += weighted[_FIRST_ORDER:] @ (wave * zeroth[nodes])
        total[:_FIRST_ORDER] /= rho[at]
        return total

    return in_chunks(integrate, np.arange(rho.size), 1 + stretch.lam.size / 4)
