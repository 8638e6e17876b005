# One revolution at 350 km with a 100 m insulated wire at 100 W. Needs the `orbit` extra.
name: orbit
frequency_hz: 12500
length_m: 100
drive_w: 100
target_power_w: 100
tuning_q: 200                   # of the coil
antenna:
  radius_m: 0.001
  coating_radius_m: 0.0015
  coating_permittivity: 2.1     # PTFE
  conductivity_s_per_m: 5.8e7   # copper
  sheath: kinetic
orbit:
  altitude_km: 350              # or tle: [line 1, line 2]
  inclination_deg: 51.6
  start: 2020-04-01T12:00Z
  duration_min: 92
  step_s: 60
  attitude: [radial, along_track]
  f107: 100
