"""The unit and the long name of each figure that a fit reports."""

FIT_COLUMNS = {
    "electron_density_m3": ("m-3", "fitted electron density"),
    "electron_density_error_m3": ("m-3", "standard error of the electron density"),
    "collision_rate_per_s": ("s-1", "electron collision rate, fitted or held"),
    "collision_rate_error_per_s": ("s-1", "standard error of the collision rate"),
    "stray_capacitance_f": ("F", "capacitance in parallel with the feed, fitted or held"),
    "stray_capacitance_error_f": ("F", "standard error of the stray capacitance"),
    "magnetic_field_t": ("T", "magnetic field, fitted or held"),
    "magnetic_field_error_t": ("T", "standard error of the magnetic field"),
    "theta_deg": ("degree", "angle between the wire and the field, fitted or held"),
    "theta_error_deg": ("degree", "standard error of the angle"),
    "coating_radius_m": ("m", "outer radius of the coating or sheath, fitted or held"),
    "coating_radius_error_m": ("m", "standard error of that radius"),
    "relative_misfit": ("1", "weighted rms of the data minus the fit, over the impedance"),
    "systematic_misfit": ("1", "part of that which neighbouring frequencies share, if significant"),
    "relative_noise": ("1", "estimated noise in each of R and X, over the impedance"),
    "reflection_noise": ("1", "estimated noise added to each part of S11"),
    "status": ("", "ok, or flagged (no standard errors, and any value is in doubt)"),
    "cause": ("", "why the fit is flagged"),
}
