# Where the power of the paper's 100 m wire goes, at 1 A. The field map takes about a minute.
name: radiation
frequency_hz: 12500
theta_deg: {start: 5, stop: 90, step: 5}
length_m: 100
drive_a: 1
antenna:
  radius_m: 0.01
plasmas:
  f2:
    plasma_frequency_rad_s: 6.6e7
    gyrofrequency_rad_s: 8.6e6
    collision_rate_per_s: 1000
patterns: {theta_deg: [5, 45]}
field_maps: {theta_deg: 45, half_width_m: 800, count: 141}
