"""The one model of a study. The checks, the schema and the key reference all come from it."""

from typing import Annotated, Literal, Self, get_args

from pydantic import BeforeValidator, Field, model_validator

from vlfwf.study.antenna import LENGTH_RANGE, Construction, check_options, check_proportions
from vlfwf.study.axes import ONE_OR_MANY, Axis, Each, axis_size, axis_values, some_of
from vlfwf.study.checked import Checked
from vlfwf.study.orbit import Orbit
from vlfwf.study.plasma import ANGLE_RANGE, StudyPlasma, plasma_notices
from vlfwf.study.values import Bounded, Name

MOST_CASES = 2_000_000
DEFAULT_BLOCK_SIZE = 128
DEFAULT_TOLERANCE = 1e-3

Method = Literal["king", "moments", "balmain"]
_FREQUENCY_RANGE = Bounded(1, 1e10)
_Plasmas = dict[Name, StudyPlasma]


class Settings(Checked):
    """What a study and a single case may both set."""

    drive_v: Annotated[float, Bounded(1e-12, 1e9)] = Field(
        1.0, description="The peak drive voltage."
    )
    target_power_w: Annotated[float, Bounded(1e-18, 1e12)] = Field(
        1.0, description="The input power that the required voltage and current are given for."
    )
    tolerance: Annotated[float, Bounded(1e-6, 0.1)] = Field(
        DEFAULT_TOLERANCE,
        description="The relative error in Z to reach. A case above it is flagged.",
    )


class Case(Settings):
    """The numbers that `vlfwf.solve` takes."""

    method: Method = Field("moments", description="`moments` (the default), `king` or `balmain`.")
    frequency_hz: Annotated[float, _FREQUENCY_RANGE] = Field(description="The frequency.")
    theta_deg: Annotated[float, ANGLE_RANGE] = Field(description="The wire's angle to the field.")


class Study(Settings):
    """A sweep: every method, plasma state, frequency, angle and length with every other."""

    name: Name = Field(description="Results go to `results/<name>/`. Default: the file's name.")
    methods: Annotated[
        tuple[Method, ...], BeforeValidator(some_of(get_args(Method))), ONE_OR_MANY
    ] = Field(("moments",), description="Any of `king`, `moments` and `balmain`.")
    frequency_hz: Annotated[Axis, Each(_FREQUENCY_RANGE)] = Field(description="An axis.")
    theta_deg: Annotated[Axis, Each(ANGLE_RANGE)] = Field(
        (), description="An axis: the angle between the wire and the magnetic field."
    )
    length_m: Annotated[Axis, Each(LENGTH_RANGE)] = Field(
        (), description="An axis: the length from tip to tip, 2h."
    )
    length_wavelengths: Annotated[Axis, Each(Bounded(1e-9, 1e4))] = Field(
        (),
        description="An axis: more lengths, in E-wave wavelengths at each angle.",
    )
    antenna: Construction = Field(description="The wire.")
    plasmas: Annotated[_Plasmas, BeforeValidator(lambda given: given, _Plasmas | str)] = Field(
        default_factory=dict,
        description="Plasma states by name, or a table's path from the study's folder.",
    )
    orbit: Orbit | None = Field(None, description="In place of `plasmas` and `theta_deg`.")
    block_size: Annotated[int, Bounded(1, 1e5)] | None = Field(
        None,
        description="The most states (a plasma, a frequency and an angle) in one job, "
        "and, up to 32, the most lengths. "
        f"Default: {DEFAULT_BLOCK_SIZE}, or more under the SLURM profile.",
    )

    @model_validator(mode="after")
    def _is_a_study(self) -> Self:
        self._check_axes_are_given()
        if (count := self.most_cases) > MOST_CASES:
            raise ValueError(
                f"the study has {count:,} cases, and the limit is {MOST_CASES:,}: "
                "take larger steps, or split it"
            )
        check_options(self.antenna, self.methods)
        lengths = axis_values(self.length_m)
        for length in lengths[:1] + lengths[-1:]:
            check_proportions(self.antenna, length)
        if self.orbit:
            # Following the orbit checks every step, and is safe now that the size is known.
            _ = self.orbit.track
        return self

    def _check_axes_are_given(self) -> None:
        if not self.length_m and not self.length_wavelengths:
            raise ValueError("length_m: is required, unless length_wavelengths is given")
        if self.orbit:
            if self.plasmas or self.theta_deg:
                raise ValueError("orbit: takes the place of plasmas and theta_deg; remove them")
            return
        if not self.plasmas:
            raise ValueError("plasmas: give at least one plasma state, or an orbit")
        unpaired = [name for name, plasma in self.plasmas.items() if plasma.theta_deg is None]
        if len(unpaired) == len(self.plasmas):
            if not self.theta_deg:
                raise ValueError("theta_deg: is required, unless each plasma state has its own")
        elif unpaired:
            raise ValueError(f"plasmas.{unpaired[0]}: has no theta_deg, though other states do")
        elif self.theta_deg:
            raise ValueError(
                "theta_deg: each plasma state has its own angle; remove one or the other"
            )

    @property
    def most_cases(self) -> int:
        """The number of cases, counted without expanding any axis."""
        if self.orbit:
            states = self.orbit.steps * len(self.orbit.attitude)
        else:
            states = len(self.plasmas) * max(axis_size(self.theta_deg), 1)
        lengths = axis_size(self.length_m) + axis_size(self.length_wavelengths)
        return states * axis_size(self.frequency_hz) * lengths * len(self.methods)

    def notices(self) -> list[str]:
        """What the user should know, short of an error."""
        if self.orbit:
            return [f"orbit.{notice}" for notice in self.orbit.notices()]
        return [
            f"plasmas.{name}.{notice}"
            for name, plasma in self.plasmas.items()
            for notice in plasma_notices(plasma)
        ]
