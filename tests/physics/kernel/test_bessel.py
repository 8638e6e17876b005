"""The Hankel functions, against SciPy's, which are those of Amos (ACM TOMS 644)."""

import numpy as np
import pytest
from scipy import special

from vlfwf.physics.kernel.bessel import scaled_bessels


@pytest.mark.parametrize(("kind", "reference"), [(1, special.hankel1e), (-1, special.hankel2e)])
def test_the_series_agrees_with_scipy_on_both_sides_of_where_it_starts(kind, reference):
    sizes = np.append(np.geomspace(0.1, 1e4, 60), [15.999, 16.001])
    u = np.outer(sizes, np.exp(1j * np.radians(np.linspace(-120, 120, 97))))
    *halves, exponent = scaled_bessels(u, kind)
    # SciPy's own error grows as |u| times the rounding error.
    allowed = 5e-14 + 1e-15 * np.abs(u)
    for order, half in enumerate(halves):
        assert (np.abs(2 * half / reference(order, u) - 1) < allowed).all()
    assert (exponent == 1j * kind * u).all()
