import numpy as np
import pytest

from vlfwf.physics import panels


@pytest.mark.parametrize("pole", [0.3 + 1e-9j, 2 + 1e-3j, 0.01j, 5 + 1e-6j, -1e-4 + 0j])
def test_graded_panels_integrate_past_a_pole(pole):
    poles = np.array([pole, 0.7 + 1e-5j])
    _, low, high = panels.graded_panels(poles[None, :], 0.0, 4.0)
    x, weights = panels.gauss_rule(low, high, 8)
    exact = np.log((4 - poles) / -poles).sum()
    assert (weights / (x - poles[:, None, None])).sum() == pytest.approx(exact, rel=1e-7)


def peak(x):
    return np.array([1 / (1e-4 + (x - 0.37) ** 2), np.sin(x)]) + 0j


def excess(low, high, coefficients):
    return panels.tail(coefficients).max(axis=0) / 1e-6


def test_tabulate_resolves_a_peak_whatever_the_reach():
    edges = np.arange(9.0)
    short, long = (panels.tabulate(peak, edges, 10, excess, reach) for reach in (1, 8))
    x = np.linspace(0, 1, 1000, endpoint=False)
    assert np.abs(short(x) - peak(x)).max() < 1e-5
    assert short.edges.tolist() == long.edges[: short.edges.size].tolist()


def test_a_table_that_runs_out_of_panels_owns_up_to_its_error():
    table = panels.tabulate(peak, np.array([0.0, 1.0]), 10, excess, most_panels=5).with_errors()
    x = np.linspace(0, 1, 1000)
    assert table.edges.size <= 6
    assert np.abs(table(x)[2]).max() > np.abs(table(x)[0] - peak(x)[0]).max() / 3 > 1
