"""The unit and the long name of everything that is stored."""

LABELS = {
    "plasma": ("", "name of the plasma state; on an orbit, the time"),
    "method": ("", "method"),
    "frequency_hz": ("Hz", "frequency"),
    "theta_deg": ("degree", "angle between the wire and the magnetic field"),
    "length_m": ("m", "length from tip to tip"),
    "length_wavelengths": ("1", "length in E-wave wavelengths, if it was given so"),
    "attitude": ("", "direction of the wire on an orbit"),
}
RESULTS = {
    "resistance_ohm": ("ohm", "input resistance"),
    "reactance_ohm": ("ohm", "input reactance, negative if capacitive"),
    "relative_error": ("1", "estimated numerical error of the impedance, over its magnitude"),
    "status": ("", "ok, flagged (a value, in doubt) or refused (no value)"),
    "cause": ("", "why the case is flagged or refused"),
    "feed_current_a": ("A", "magnitude of the feed current at the drive voltage"),
    "current_moment_a_m": ("A m", "magnitude of the current integrated along the wire"),
    "effective_length_m": ("m", "current moment over feed current"),
    "input_power_w": ("W", "mean input power at the drive voltage"),
    "wire_loss_w": ("W", "part of the input power that heats the wire"),
    "plasma_power_w": ("W", "part given to the plasma, as waves and collisional heating"),
    "tuning_inductance_h": ("H", "series inductor that cancels a negative reactance"),
    "tuning_capacitance_f": ("F", "series capacitor that cancels a positive reactance"),
    "required_current_a": ("A", "feed current for the target input power"),
    "required_voltage_v": ("V", "voltage across the gap for the target input power"),
    "tuned_voltage_v": ("V", "source voltage for that power, behind a lossless series tuner"),
}
ENVIRONMENT = {
    "time": ("", "time, in UTC"),
    "latitude_deg": ("degree_north", "geodetic latitude"),
    "longitude_deg": ("degree_east", "longitude"),
    "altitude_km": ("km", "height above WGS 84"),
    "electron_density_m3": ("m-3", "electron density"),
    "magnetic_field_t": ("T", "magnetic field"),
    "collision_rate_per_s": ("s-1", "electron collision rate"),
    "ions": ("", "ions and their fractions of the electron density"),
    "electron_temperature_k": ("K", "electron temperature behind a modelled collision rate"),
    "f107": ("1e-22 W m-2 Hz-1", "F10.7 solar flux"),
    "ap": ("1", "daily Ap index"),
}
WAVES = {
    "beta_o_per_m": ("m-1", "phase constant of the O-wave"),
    "alpha_o_per_m": ("m-1", "attenuation rate of the O-wave"),
    "beta_e_per_m": ("m-1", "phase constant of the E-wave"),
    "alpha_e_per_m": ("m-1", "attenuation rate of the E-wave"),
    "e_refractive_index": ("1", "real part of the E-wave's refractive index"),
    "e_wavelength_m": ("m", "wavelength of the E-wave"),
    "critical_angle_deg": ("degree", "critical angle of eq. 60, where there is a resonance cone"),
}
_OTHERS = {
    "state": ("1", "index of the record in the dielectric file"),
    "failure": ("", "why there is no answer"),
    "doubt": ("", "why the answer is in doubt"),
    "eps1": ("1", "relative permittivity across the field, eq. 2"),
    "eps2": ("1", "off-diagonal relative permittivity, eq. 3"),
    "eps3": ("1", "relative permittivity along the field, eq. 4"),
    "route": ("", "how the kernel was computed"),
    "reach_m": ("m", "longest wire that the kernel serves"),
    "accuracy": ("1", "relative accuracy that the kernel was built for"),
    "edges_m": ("m", "edges of the kernel's panels in the separation s"),
    "potentials": (
        "m and m-1",
        "Legendre coefficients [function, panel, degree] of Phi (m), A (1/m) and their errors, "
        "where the even part of G is A minus the second derivative of Phi",
    ),
    "wavenumber_per_m": ("m-1", "wavenumber along the wire"),
    "spectrum": ("m2 and 1", "transforms of Phi (m2) and A along the wire"),
    "matrix_ohm": ("ohm", "T matrix of eq. 48 on the method's basis, times i omega mu0 / (2 pi)^2"),
    "plasma_resistance_ohm": ("ohm", "Hermitian form of the power given to the plasma"),
    "feed": ("1", "feed current of each basis function"),
    "basis": ("1", "basis functions [function, position]"),
    "to_paper_terms": ("1", "map from the basis's amplitudes to the coefficients of eq. 34"),
    "kernel_error": ("1", "the kernel's part of the relative error"),
    "gap_voltage_v": ("V", "peak voltage across the gap"),
    "drive_v": ("V", "peak drive voltage"),
    "position_m": ("m", "distance from the feed"),
    "position_fraction": ("1", "distance from the feed, over half the length"),
    "current_a": ("A", "peak current along one arm"),
    "paper_terms_a": ("A", "coefficients of eq. 34, for king"),
    "term": ("", "name of the coefficient in eq. 34"),
    "wire_length_m": ("m", "length from tip to tip, however it was given"),
}
_ALL = LABELS | RESULTS | ENVIRONMENT | WAVES | _OTHERS
_PARTS = {"_real": "real part of ", "_imag": "imaginary part of ", "_shape": "shape of "}


def attributes(name: str) -> dict[str, str]:
    """The NetCDF attributes of a quantity, or of its real part, imaginary part or shape."""
    suffix = next((suffix for suffix in _PARTS if name.endswith(suffix)), "")
    units, long_name = _ALL[name.removesuffix(suffix)]
    return {
        "units": units if units and suffix != "_shape" else "1",
        "long_name": _PARTS.get(suffix, "") + long_name,
    }
