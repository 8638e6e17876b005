# A 2 m impedance probe on a sounding rocket, swept through the gyro and upper hybrid frequencies.
name: probe
frequency_hz: {start: 2e5, stop: 1e7, count: 160, spacing: log}
theta_deg: [10, 40, 90]
length_m: 2
antenna:
  radius_m: 0.005
  gap_m: 0.02
plasmas:
  e_region:
    electron_density_m3: 1e11
    magnetic_field_t: 4e-5
    collision_rate_per_s: 1e5
