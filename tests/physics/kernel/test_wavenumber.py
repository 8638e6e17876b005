import numpy as np
import pytest

from tests.cases import PAPER_HZ, PAPER_PLASMA, medium_of, plasma
from vlfwf.physics.kernel.dispersion import grazing_wavenumbers
from vlfwf.physics.kernel.spectrum import tube_spectrum
from vlfwf.physics.kernel.table import Resolution
from vlfwf.physics.kernel.wavenumber import wavenumber_kernel
from vlfwf.physics.problem import Tube

PAPER = medium_of(PAPER_PLASMA, PAPER_HZ)
RESOLUTION = Resolution.for_tolerance(1e-3)
# Far above every resonance, where four grazing waves crowd together.
NEARLY_VACUUM = medium_of(plasma(1e10, 3e-5, 100), 1e7)


@pytest.mark.parametrize("theta_deg", [0, 5, 45, 90])
def test_a_short_table_is_the_start_of_a_long_one(theta_deg):
    tube = Tube(PAPER, theta_deg, 0.01)
    short, long = (
        wavenumber_kernel(tube_spectrum, tube, reach_m, RESOLUTION).up_to(3) for reach_m in (3, 500)
    )
    assert short.edges.tolist() == long.edges.tolist()
    scale = np.abs(long.coefficients[:2]).max(axis=(1, 2), keepdims=True)
    assert (np.abs(short.coefficients - long.coefficients)[:2] < 1e-12 * scale).all()


@pytest.mark.parametrize(("medium", "theta_deg"), [(PAPER, 10), (PAPER, 60), (NEARLY_VACUUM, 40)])
def test_the_first_panels_leave_little_to_cut(medium, theta_deg):
    sizes = []

    def counted(tube, resolution, q):
        sizes.append(q.size)
        return tube_spectrum(tube, resolution, q)

    wavenumber_kernel(counted, Tube(medium, theta_deg, 0.01), 100, RESOLUTION)
    assert len(sizes) <= 2
    assert sum(sizes) < 600


@pytest.mark.parametrize("medium", [PAPER, NEARLY_VACUUM])
def test_along_the_field_the_circular_waves_graze(medium):
    """Their wavenumbers are k0 √(ε1 ± ε2), by eqs. 35-36, where that is real."""
    e1, e2, _ = medium.squared_wavenumbers
    found = grazing_wavenumbers(medium, 0)
    travelling = [np.sqrt(square) for square in (e1 + e2, e1 - e2) if square.real > 0]
    assert max(np.abs(found / wave - 1).min() for wave in travelling) < 1e-7
