import numpy as np
import pytest

from tests.cases import PAPER_HZ, PAPER_PLASMA, VACUUM, kernel_of, medium_of, plasma, problem_of
from vlfwf.physics.matrix.elimination import reduce_mesh
from vlfwf.physics.matrix.reaction import integrate_kernel, to_galerkin

# A tube that traps waves; a lossy plasma, with curved arcs; a resistance of 1e-9 of the reactance.
CASES = [
    (medium_of(plasma(1.46e9, 4.99e-5, 1340), 231e3), 0, 0.8, 0.008, 0.0),
    (medium_of(PAPER_PLASMA, PAPER_HZ), 30, 100, 0.01, 0.05),
    (medium_of(VACUUM, 1e5), 0, 1, 0.001, 0.0),
]


def reaction_and_nodes(medium, theta_deg, length_m, radius_m, kappa):
    kernel = kernel_of(problem_of("moments", medium, theta_deg, length_m, radius_m))
    nodes = length_m / 2 * np.sin(np.linspace(0, np.pi / 2, 300))
    return integrate_kernel(kernel.up_to(length_m), (0j, 0j), kappa), nodes


def fed_at_the_middle(matrix):
    return np.linalg.solve(matrix, np.eye(len(matrix), 1))


@pytest.mark.parametrize("case", CASES)
def test_blocks_give_the_current_of_the_whole_matrix(case):
    reaction, nodes = reaction_and_nodes(*case)
    whole = to_galerkin(reaction.between(nodes), nodes, reaction.kappa_per_m)
    reduced = reduce_mesh(reaction, nodes, 0.0)
    assert len(reduced.matrix) < len(whole) / 2

    ours, expected = reduced.extended(fed_at_the_middle(reduced.matrix)), fed_at_the_middle(whole)
    assert np.abs(ours - expected).max() < 1e-5 * np.abs(expected).max()
    assert ours[0].imag == pytest.approx(expected[0].imag, rel=1e-4, abs=0)
    assert reduced.self_reaction == pytest.approx(whole.diagonal(), rel=1e-2)


def test_a_kernel_that_rings_or_a_wide_gap_leaves_the_matrix_whole():
    ringing = reaction_and_nodes(medium_of(VACUUM, 3e7), 0, 200, 0.01, 0.0)
    reaction, nodes = reaction_and_nodes(*CASES[2])
    for reduced in (reduce_mesh(*ringing, 0.0), reduce_mesh(reaction, nodes, 0.25)):
        assert len(reduced.matrix) == nodes.size - 1
