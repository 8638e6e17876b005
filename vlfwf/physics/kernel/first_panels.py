"""First panels for the wavenumber route's two tables, placed so that most pass at once.

They are only guesses, from the medium and the tube: each table still cuts any panel that misses.
Both march outward, so that the panels for a short reach are the start of those for a long one.
"""

import math

import numpy as np

from vlfwf.physics.kernel.dispersion import cone_slopes, grazing_wavenumbers
from vlfwf.physics.kernel.table import Resolution
from vlfwf.physics.kernel.wall import for_trapped_waves
from vlfwf.physics.panels import GRADING
from vlfwf.physics.problem import Tube

# A panel narrower than q over this weighs in by its width, which ends the refinement at a
# branch point. Wires of more radians than this see that in their error estimate.
SHARPEST_FEATURE = 100
# Past the medium's wavenumbers the currents' spectra are smooth and weak, so the errors of a fit
# average out; past 1/a all the more.
SMOOTH_SLACK = 10
# The usual size of a singularity or a ripple, beside the function that it is part of.
_STRENGTH = 0.5
# The first panel of q ends this far below the least wavenumber, well clear of its singularity.
_CLEARANCE = 3.7
# That wavenumber vanishes at a cut-off, where this part of √|e1| stands in for it.
_CUT_OFF = 1e-3
# A ripple has died this far past the middle of its fade, in k_t a.
_FADED = 6
# The fade blurs the spot where the cone meets the wall, by this part of it over `ripple_limit`.
_SPOT_BLUR = 2.5
# The blurred spot rings, and is as hard to fit as a singularity of this size.
_SPOT_STRENGTH = 4
# An ellipse's major axis over its panel's width can near 1 only by letting that width run away.
_FLATTEST_ELLIPSE = 1.01


def radiating_per_m(tube: Tube) -> float:
    """Past this wavenumber the spectrum is quasi-static."""
    return 2 * max(tube.medium.principal_wavenumbers_per_m)


def wavenumber_edges(tube: Tube, end_per_m: float, resolution: Resolution) -> np.ndarray:
    """Panels of q: narrow at each grazing wave, and where a resonance cone makes a ripple."""
    medium, degree = tube.medium, resolution.table_order - 2
    least = min(medium.principal_wavenumbers_per_m)
    first = (least + _CUT_OFF * abs(medium.squared_wavenumbers[0]) ** 0.5) / _CLEARANCE
    radiating, grazing = radiating_per_m(tube), grazing_wavenumbers(medium, tube.theta_deg).tolist()
    spots, faded = _spots_m(tube), for_trapped_waves(resolution, tube).ripple_limit + _FADED
    # The term of degree n in exp(ix) on [-w, w] is about wⁿ / (2n - 1)!!.
    odd_factorial = math.prod(range(1, 2 * degree, 2))

    edges = [q := 0.0]
    while q < end_per_m:
        slack = SMOOTH_SLACK * (1 + q * tube.radius_m) if q > radiating else 1
        allowed = slack * resolution.accuracy / _STRENGTH
        width = max((GRADING - 1) * q, first)
        for point in grazing:
            # The grading ends where a panel would pass whatever it held.
            distance = abs(point - q) + resolution.accuracy * q / SHARPEST_FEATURE
            # Only a point that is near, and sharper than the logarithm at 0, can narrow the panel.
            if distance < min(2 * width, 4 * point.real):
                share = min(1, 2 * SHARPEST_FEATURE * distance / (q + distance))
                width = min(width, _widest(point.real - q, distance, allowed / share, degree))
        for spot in spots:
            if q * abs(spot) / 2 < faded:
                power = odd_factorial * allowed * math.exp(q * abs(spot.imag))
                width = min(width, 2 * power ** (1 / degree) / abs(spot))
        edges.append(q := q + width)
    return np.array(edges)


def separation_edges(
    tube: Tube, finest_m: float, reach_m: float, resolution: Resolution
) -> np.ndarray:
    """Panels of s: graded toward the source, and toward where its cone meets the wall."""
    degree, allowed = resolution.table_order - 2, SMOOTH_SLACK * resolution.accuracy
    least_blur = _SPOT_BLUR / resolution.ripple_limit
    spots = [
        complex(abs(spot.real), max(abs(spot.imag), least_blur * abs(spot)))
        for spot in _spots_m(tube)
    ]
    # The first panel holds the logarithm at s = 0, and passes only by being this narrow.
    edges = [0.0, s := finest_m * allowed]
    while s < reach_m:
        widths = (
            _widest(spot.real - s, abs(spot - s), allowed / _SPOT_STRENGTH, degree)
            for spot in spots
        )
        edges.append(s := s + min([(GRADING - 1) * s, *widths]))
    return np.array(edges)


def _spots_m(tube: Tube) -> list[complex]:
    """How far along the wire each side of a resonance cone lands, from across the tube."""
    spots = 2 * tube.radius_m * cone_slopes(tube.medium, tube.theta_deg)
    return [spot for spot in spots.tolist() if abs(spot.imag) < abs(spot.real)]


def _widest(ahead: float, distance: float, allowed: float, degree: int) -> float:
    """The widest panel whose term of this degree is `allowed`, beside a singularity.

    That lies at `distance` from the panel's start, and `ahead` of it along the axis. The terms
    fall by the size of the ellipse through it that has the panel's ends as its foci.
    """
    ratio = min(allowed, 1) ** (1 / degree)
    axis = max(_FLATTEST_ELLIPSE, (ratio + 1 / ratio) / 2)
    return float(2 * (axis * distance - ahead) / (axis * axis - 1))
