"""U, V and W in a magnetised plasma: residues in k_z, then Hankel transforms (eqs. 49-54).

The path follows the real axis to past the branch points, and then each pole's own ray of steepest
descent.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.polynomial import laguerre
from scipy import special

from vlfwf.physics.kernel.arithmetic import add_by_row, in_chunks, upper_sqrt
from vlfwf.physics.kernel.bessel import scaled_bessels
from vlfwf.physics.kernel.green import ScaledTensor, continued_root
from vlfwf.physics.panels import gauss_rule, graded_edges, growing_panels, split

# This many nodes to this many radians leave an error under 1e-13.
_ORDER = 12
_PANEL_RADIANS = 10.0
# Laguerre's rule takes over this many decay lengths from the nearest singularity.
_LAGUERRE_CLEARANCE = 6.0
_LAGUERRE_NODES, _LAGUERRE_WEIGHTS = laguerre.laggauss(_ORDER)
# The error of these rules, relative to the sum of the sizes of their terms.
_NOISE = 2e-15
# exp(-x) is negligible past this.
_DECAYED = 34.0
# A ray starts once the integrand's phase has reached about this many radians.
_TURN_RADIANS = 40.0
# Up to this |e1/e3 - 1| the poles share a ray, so that it does not matter where they merge.
_ALIKE = 0.25
# A distance that needs more panels than this is refused.
_MOST_PANELS = 20_000
# Of the eleven `Potentials`, these come first and go with J1(λρ)/ρ. The others go with J0(λρ).
_FIRST_ORDER = 4


@dataclass(frozen=True)
class _Segment:
    """Nodes on the real axis. Each pole has those where it has not decayed, i k_z and weights."""

    lam: np.ndarray
    waves: list[tuple[np.ndarray | slice, np.ndarray, np.ndarray]]


@dataclass(frozen=True)
class _Path:
    """The real part of the path for one octave of ρ and z, and where each pole leaves it."""

    segments: list[_Segment]
    turns: np.ndarray
    noise: np.ndarray


class Transforms:
    """The `Potentials` of one medium. Places within an octave share their nodes."""

    def __init__(self, tensor: ScaledTensor) -> None:
        self._e1, self._e3, self._roots = tensor.e1, tensor.e3, tensor.poles
        branch_points = tensor.branch_points()
        # At large λ, k_z is slope λ + lag / λ. The pole that makes the cone is first.
        if abs(self._e1 / self._e3 - 1) < _ALIKE:
            self._clear = 2.5 * float(np.abs(branch_points[-2:]).max())
            self._slopes, self.lag_per_m2 = np.array([1j, 1j]), 0.0
        else:
            self._clear = 2 * float(np.abs(branch_points).max())
            self._slopes = tensor.slopes
            offset = self._e1 + tensor.e2**2 / (self._e1 - self._e3)
            self.lag_per_m2 = float(abs(offset / (2 * self._slopes[0])))
        self._edges = graded_edges(branch_points, 0, self._clear)
        self._edge_poles = upper_sqrt(self._roots(self._edges)[1])
        self._least_decay = float(self._edge_poles.imag.min())
        self._paths: dict[tuple[int, int], _Path | None] = {}

    def __call__(self, rho: np.ndarray, height: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The potentials, indexed [function, place], and their errors, at z ≥ 0. NaN if too far."""
        rho = np.maximum(rho, 1e-100)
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
                values[:, at] = sum(_along(part, rho[at], height[at]) for part in path.segments)
                noise[:, at], turns[:, at] = path.noise[:, None], path.turns[:, None]
        reached = np.flatnonzero(np.isfinite(turns[0]))
        for pole in (0, 1):
            values[:, reached] += self._rays(
                pole, rho[reached], height[reached], turns[pole, reached]
            )
        return values, noise * np.exp(-self._least_decay * height)

    def _residues(self, pole: int, lam: np.ndarray, real: bool) -> tuple[np.ndarray, np.ndarray]:
        """One pole's i k_z, and the factor of its wave and Bessel function in each potential."""
        d, squares = self._roots(lam)
        own = squares[pole]
        kz = upper_sqrt(own) if real else continued_root(own, self._slopes[pole] * lam)
        climb = 1j * kz
        u = (-1 / (4 * math.pi * self._e3)) * lam / (climb * (d[pole] - d[1 - pole]))
        v, w = u * (d[pole] + (self._e1 - self._e3)), -self._e3 * u * d[1 - pole]
        u_r, u_z = -lam * u, climb * u
        radial = [u_r, climb * u_r, -lam * v, -lam * w]
        return climb, np.array([*radial, lam * u_r, climb * u_z, climb * v, climb * w, w, u, u_z])

    def _path(self, rho: float, height: float) -> _Path | None:
        """The path for the octave of places whose ρ and |z| reach up to these."""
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
        if radians.sum() > _MOST_PANELS * _PANEL_RADIANS:
            return None
        pieces = [(split(self._edges[:-1], self._edges[1:], radians / _PANEL_RADIANS), [0, 1])]

        rates = rho + steepness * height
        turns = np.maximum(self._clear, _TURN_RADIANS / rates)
        for pole in np.flatnonzero(turns > self._clear).tolist():
            start = np.array([self._clear])
            _, low, high = growing_panels(start, turns[pole] - start, start / 2)
            pieces.append((split(low, high, (high - low) * rates[pole] / _PANEL_RADIANS), [pole]))

        segments, noise = [], np.zeros(11)
        for (_, low, high), which in pieces:
            lam, weights = (part.ravel() for part in gauss_rule(low, high, _ORDER))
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
            segments.append(_Segment(lam[used], waves))
        return _Path(segments, turns, noise)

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
            term, lam, weights = _ray_rule(turn[at], slope * height[at] + kind * rho[at], lag)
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
            zeroth, first, exponent = scaled_bessels(lam[at] * rho, kind)
            wave = weights[at] * np.exp(climb * height + exponent)
            residues[:_FIRST_ORDER] *= first * wave / rho
            residues[_FIRST_ORDER:] *= zeroth * wave
            return residues @ np.ones(_ORDER, complex)

        return in_chunks(integrate, np.arange(len(lam)), _ORDER)


def _ray_rule(
    turn: np.ndarray, rate: np.ndarray, lag: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Each panel's term, nodes and weights for exp(i rate λ + i lag' / λ), with |lag'| = `lag`.

    Far out along the cone the phase can be stationary beyond `turn`. The path then keeps to the
    real axis until the lag is small, or small beside the rate.
    """
    speed = np.abs(rate)
    corner = np.maximum(turn, np.minimum(lag / 2, np.sqrt(5 * lag / speed)))
    leg, low, high = growing_panels(turn, corner - turn, turn / 2)
    radians = (high - low) * (speed[leg] + lag[leg] / (low * low))
    parent, low, high = split(low, high, radians / _PANEL_RADIANS)
    level, level_weights = gauss_rule(low, high, _ORDER)

    heading = 1j * speed / rate
    start = np.maximum(_LAGUERRE_CLEARANCE / speed - corner / 2, 0)
    ray, low, high = growing_panels(0 * start, start, corner / 2)
    near, near_weights = gauss_rule(low, high, _ORDER)
    far = start[:, None] + _LAGUERRE_NODES / speed[:, None]
    far_weights = _LAGUERRE_WEIGHTS * np.exp(_LAGUERRE_NODES) / speed[:, None]
    ray = np.append(ray, np.arange(turn.size))
    return (
        np.append(leg[parent], ray),
        np.vstack([level, corner[ray, None] + heading[ray, None] * np.vstack([near, far])]),
        np.vstack([level_weights, heading[ray, None] * np.vstack([near_weights, far_weights])]),
    )


def _along(segment: _Segment, rho: np.ndarray, height: np.ndarray) -> np.ndarray:
    def integrate(at: np.ndarray) -> np.ndarray:
        argument = segment.lam[:, None] * rho[at]
        zeroth, first = special.j0(argument), special.j1(argument)
        total = np.zeros((11, at.size), complex)
        for nodes, climb, weighted in segment.waves:
            wave = np.exp(climb[:, None] * height[at])
            total[:_FIRST_ORDER] += weighted[:_FIRST_ORDER] @ (wave * first[nodes])
            total[_FIRST_ORDER:] += weighted[_FIRST_ORDER:] @ (wave * zeroth[nodes])
        total[:_FIRST_ORDER] /= rho[at]
        return total

    return in_chunks(integrate, np.arange(rho.size), 1 + segment.lam.size / 4)
