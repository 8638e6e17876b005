"""The stages of a solve with a kinetic sheath, chained on the physics alone."""

from dataclasses import dataclass, replace

import numpy as np

from tests.cases import kernel_of, medium_of, plasma
from vlfwf.physics.coefficients import Current, solve_current
from vlfwf.physics.drive import Drive
from vlfwf.physics.matrix.assembly import build_system
from vlfwf.physics.methods import MOMENTS
from vlfwf.physics.problem import Problem
from vlfwf.physics.sheath.model import SheathPlasma, sheath_layer
from vlfwf.physics.sheath.operating_point import InSheath, settle
from vlfwf.physics.sheath.surrogate import charge_c_per_m
from vlfwf.physics.wire import Sheath, Wire
from vlfwf.study.plasma import describe_plasma

_WIRE_KEYS = ("length_m", "radius_m", "coating_radius_m", "coating_permittivity")


@dataclass(frozen=True)
class Solved:
    problem: Problem
    plasma: SheathPlasma
    current: Current

    @property
    def sheath(self):
        return self.problem.wire.sheath

    @property
    def impedance(self):
        """R - iX."""
        return self.current.gap_voltage_v / self.current.feed_current_a

    @property
    def drives(self):
        """The three drives that describe this point."""
        feed_a = abs(self.current.feed_current_a)
        return (
            Drive("drive_v", self.current.gap_voltage_v),
            Drive("drive_a", feed_a),
            Drive("drive_w", feed_a**2 * self.impedance.real / 2),
        )

    @property
    def error(self):
        return self.current.relative_error + self.in_sheath.inconsistency

    @property
    def in_sheath(self):
        return InSheath(self.problem, self.plasma, self.sheath, self.current)


def case_of(row, tolerance=1e-3):
    """The problem and the plasma for a row with the columns of data/transmitter.csv."""
    numbers = (
        float(row[key])
        for key in ("electron_density_m3", "magnetic_field_t", "collision_rate_per_s")
    )
    density, field, collisions = numbers
    state = plasma(density, field, collisions, row["ions"])
    wire = Wire.from_options(**{key: float(row[key]) for key in _WIRE_KEYS if row.get(key)})
    medium = medium_of(state, float(row["frequency_hz"]))
    return Problem(MOMENTS, medium, float(row["theta_deg"]), wire, tolerance), SheathPlasma(
        density,
        float(row["electron_temperature_k"]),
        float(row["flow_speed_m_s"]),
        tuple(map(tuple, describe_plasma(state)["ions"].values())),
        field,
        collisions,
    )


def with_sheath(problem, state, sheath, drive):
    problem = replace(problem, wire=problem.wire.with_sheath(sheath))
    return Solved(problem, state, solve_current(build_system(problem, kernel_of(problem)), drive))


def solve(problem, state, drive):
    sheath = settle(problem, state, drive)
    problem = replace(problem, wire=problem.wire.with_sheath(sheath))
    return Solved(problem, state, solve_current(sheath.system, drive))


def drive_curve(problem, state, key, charges_c_per_m):
    """The drive that each charge needs, by a full solution for each, with no search or guide."""
    frequency_hz, values = problem.medium.frequency_hz, []
    for charge in charges_c_per_m:
        layer = sheath_layer(state, frequency_hz, problem.wire.coating_radius_m, charge)
        unit = with_sheath(problem, state, Sheath(layer.radius_m, layer.loss), Drive("drive_a", 1))
        scale = charge / charge_c_per_m(unit.current, frequency_hz)
        value = next(drive.value for drive in unit.drives if drive.key == key)
        values.append(value * scale ** (2 if key == "drive_w" else 1))
    return np.array(values)
