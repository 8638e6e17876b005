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
    "feed_current_a": ("A", "magnitude of the feed current"),
    "current_moment_a_m": ("A m", "magnitude of the current integrated along the wire"),
    "effective_length_m": ("m", "current moment over feed current"),
    "input_power_w": ("W", "mean input power, at the gap"),
    "wire_loss_w": ("W", "part of the input power that heats the wire"),
    "plasma_power_w": ("W", "part given to the plasma, as waves and collisional heating"),
    "tuning_inductance_h": ("H", "series inductor that cancels a negative reactance"),
    "tuning_capacitance_f": ("F", "series capacitor that cancels a positive reactance"),
    "required_current_a": ("A", "feed current for the target input power"),
    "required_voltage_v": ("V", "voltage across the gap for the target input power"),
    "tuned_voltage_v": ("V", "source voltage for that power, behind the series tuning part"),
    "gap_voltage_v": ("V", "peak voltage across the gap"),
    "sheath_radius_m": ("m", "radius of the vacuum layer that the kinetic sheath acts as"),
    "sheath_loss_w": ("W", "part of the input power that the sheath gives to ions"),
    "tuning_loss_w": ("W", "heat in the tuning part, beside the input power"),
    "electromagnetic_power_w": ("W", "power radiated as electromagnetic waves"),
    "radiation_resistance_ohm": ("ohm", "twice that power, over the feed current squared"),
    "radiation_efficiency": ("1", "that power over the input power and the tuning loss"),
}
ORBIT_RESULTS = {
    "ground_power_upper_bound_w": ("W", "power in the cone that can reach the ground"),
}
# The keys of the antenna and the settings, in the order in which they vary from row to row.
INPUTS = {
    "radius_m": ("m", "radius of the wire"),
    "gap_m": ("m", "width of the feed gap"),
    "coating_radius_m": ("m", "outer radius of the coating"),
    "coating_permittivity": ("1", "relative permittivity of the coating"),
    "conductivity_s_per_m": ("S m-1", "conductivity of the metal"),
    "sheath": ("", "model of the sheath"),
    "drive_v": ("V", "peak drive voltage"),
    "drive_a": ("A", "peak drive current"),
    "drive_w": ("W", "mean drive power"),
    "target_power_w": ("W", "target input power"),
    "tuning_q": ("1", "quality factor of the tuning part"),
    "tolerance": ("1", "relative error to reach"),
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
    "electron_temperature_k": ("K", "electron temperature"),
    "f107": ("1e-22 W m-2 Hz-1", "F10.7 solar flux"),
    "ap": ("1", "daily Ap index"),
    "plasma_frequency_rad_s": ("rad s-1", "electron plasma frequency"),
    "gyrofrequency_rad_s": ("rad s-1", "electron gyrofrequency"),
    "flow_speed_m_s": ("m s-1", "speed of the plasma across the wire"),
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
    "impedance_ohm": ("ohm", "input impedance R + jX, as engineers write it"),
    "ion_species": (
        "1",
        "each ion's fraction, mass over 1 u, charge over e, collision rate times 1 s",
    ),
    "nadir": ("1", "downward unit vector, in the wire's frame"),
    "is_shared": ("1", "1 if the kernel serves every wire of its outer radius"),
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
        "1",
        "Legendre coefficients [function, panel, degree] of Phi over 1 m, A times 1 m and their "
        "errors, where the even part of G is A minus the second derivative of Phi",
    ),
    "wavenumber_per_m": ("m-1", "wavenumber along the wire"),
    "spectrum": ("1", "transforms of Phi, over 1 m2, and of A along the wire"),
    "matrix_ohm": ("ohm", "T matrix of eq. 48 on the method's basis, times i omega mu0 / (2 pi)^2"),
    "plasma_resistance_ohm": ("ohm", "Hermitian form of the power given to the plasma"),
    "feed": ("1", "feed current of each basis function"),
    "basis": ("1", "basis functions [function, position]"),
    "to_paper_terms": ("1", "map from the basis's amplitudes to the coefficients of eq. 34"),
    "sheath_resistance_ohm": ("ohm", "Hermitian form of the power given to the sheath's ions"),
    "sheath_loss": ("1", "loss of the sheath: it adds loss q^2 / (2 pi omega eps0) ohms per metre"),
    "sheath_charge_c_per_m": ("C m-1", "rms along the wire of the charge's amplitude"),
    "sheath_feedback": ("1", "relative change of that charge, over that of the drive"),
    "sheath_doubt": ("", "why the sheath is in doubt"),
    "kernel_error": ("1", "the kernel's part of the relative error"),
    "position_m": ("m", "distance from the feed"),
    "position_fraction": ("1", "distance from the feed, over half the length"),
    "current_a": ("A", "peak current along one arm, with time as exp(-i omega t)"),
    "paper_terms_a": ("A", "coefficients of eq. 34, for king"),
    "term": ("", "name of the coefficient in eq. 34"),
    "wire_length_m": ("m", "length from tip to tip, however it was given"),
}
_ALL = LABELS | RESULTS | ORBIT_RESULTS | INPUTS | ENVIRONMENT | WAVES | _OTHERS


def attributes(name: str) -> dict[str, str]:
    """The NetCDF attributes of a quantity, of its shape, or of its twin for shorter wires."""
    if name.endswith("_shape"):
        return {"units": "1", "long_name": f"shape of {name.removesuffix('_shape')}"}
    units, long_name = _ALL[name.removeprefix("short_")]
    twin = ", for wires up to short_reach_m" if name.startswith("short_") else ""
    return {"units": units or "1", "long_name": long_name + twin}
