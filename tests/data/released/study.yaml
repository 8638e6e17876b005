# A study as written for vlfwf 0.1. It must keep running, with these keys.
name: released
methods: [moments]
frequency_hz: {start: 1e4, stop: 2e4, count: 2, spacing: log}
length_m: [050, 100]
length_wavelengths: 1/4
drive_v: 2
target_power_w: 10
tolerance: 5e-4
block_size: 8
antenna:
  radius_m: 0.001
  gap_m: 0.5
  coating_radius_m: 0.002
  coating_permittivity: 2.1
  conductivity_s_per_m: 5.8e7
plasmas:
  state10:
    plasma_frequency_rad_s: 6.6e7
    gyrofrequency_rad_s: 8.6e6
    collision_rate_per_s: 1000
    theta_deg: 70
  state2:
    electron_density_m3: 1e11
    magnetic_field_t: 4e-5
    collision_rate_per_s: 200
    ions: {O+: 0.7, Fe+: {fraction: 0.3, mass_u: 55.85, charge: 1, collision_rate_per_s: 2}}
    theta_deg: 20
