"""The exact impedance of a tube in concentric layers, by matching fields at every surface.

It holds where nothing varies round the wire: without a magnetic field, or along one. It shares
no formula with `vlfwf.physics.layers`, and has no plasma inside the layers. Magnetic fields are
in units of 1/(ωμ0), so that H = k × E for a plane wave.
"""

from dataclasses import replace

import numpy as np
from scipy import special

from tests.cases import system_impedance
from vlfwf.constants import LIGHT_SPEED_M_PER_S
from vlfwf.physics.kernel.table import Resolution
from vlfwf.physics.kernel.wavenumber import wavenumber_kernel
from vlfwf.physics.matrix.moments import moments_system


def _outgoing(squared):
    root = np.sqrt(squared + 0j)
    return np.where(root.imag < 0, -root, root)


def _hankel_ratio(x):
    return special.hankel1e(1, x) / special.hankel1e(0, x)


def _bessel_ratio(x):
    return special.jve(1, x) / special.jve(0, x)


def _plasma_admittance(medium, q, radius_m, inside):
    """Hφ/Ez just outside the layers. `inside` is the squared wavenumber of the outermost."""
    e1, e2, e3 = medium.squared_wavenumbers
    if medium.is_isotropic:
        p = _outgoing(e1 - q * q)
        return -1j * e1 / p * _hankel_ratio(p * radius_m)
    d = e1 - q * q
    linear, constant = d * (e1 + e3) - e2 * e2, e3 * (d * d - e2 * e2)
    root = np.sqrt(linear * linear - 4 * e1 * constant)
    large = (linear + np.where((root * linear.conj()).real > 0, root, -root)) / 2
    p_inside = _outgoing(inside - q * q)
    standing = 1j * _bessel_ratio(p_inside * radius_m) / p_inside
    waves = []
    for p in (_outgoing(large / e1), _outgoing(constant / large)):
        # The plane wave (p, 0, q) with Ez = 1, summed over azimuth into a cylindrical one.
        ex = (p * p - e3) / (p * q)
        ey = -1j * e2 * ex / (d - p * p)
        turn = 1j * _hankel_ratio(p * radius_m)
        # Hφ, and how far Eφ is from what Hz sets up inside.
        waves.append((turn * (q * ex - p), turn * ey - standing * p * ey))
    (h1, miss1), (h2, miss2) = waves
    return (h1 * miss2 - h2 * miss1) / (miss2 - miss1)


def exact_spectrum(medium, wire, q):
    """ζ(q), in units of iωμ0/(2π)²."""
    k0 = medium.omega_rad_s / LIGHT_SPEED_M_PER_S
    shells = [
        (wire.coating_radius_m, wire.outer_radius_m, k0**2),
        (wire.radius_m, wire.coating_radius_m, k0**2 * wire.coating_permittivity),
    ]
    shells = [shell for shell in shells if shell[1] > shell[0]]
    admittance = _plasma_admittance(medium, q, wire.outer_radius_m, shells[0][2])
    for inner, outer, e in shells:
        p = _outgoing(e - q * q)
        a, b, own = p * inner, p * outer, -1j * e / p
        echo = (own * _hankel_ratio(b) - admittance) / (admittance - own * _bessel_ratio(b))
        echo *= special.jve(0, a) / special.jve(0, b) * np.exp((a - b).imag + 1j * (b - a))
        echo *= special.hankel1e(0, b) / special.hankel1e(0, a)
        admittance = own * (_hankel_ratio(a) + echo * _bessel_ratio(a)) / (1 + echo)
    return 2j * np.pi / (wire.radius_m * (admittance - own * _bessel_ratio(a)))


def exact_impedance(problem):
    """R + jX, with the exact ζ as the kernel of a bare wire."""
    wire = problem.wire

    def spectrum(tube, resolution, q):
        # Any split of ζ into Φ q² + A will do.
        scalar = exact_spectrum(problem.medium, wire, q) / (q * q + wire.length_m**-2)
        vector = scalar / wire.length_m**2
        return np.array([scalar, vector, 0 * q, 0 * q, abs(scalar), abs(vector)])

    bare = replace(problem, wire=replace(wire, coating_radius_m=wire.radius_m, sheath=None))
    kernel = wavenumber_kernel(spectrum, bare.tube, wire.length_m, Resolution.for_tolerance(1e-5))
    return system_impedance(moments_system(bare, kernel))
