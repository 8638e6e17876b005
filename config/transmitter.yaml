# A 100 m insulated wire in low orbit, with the sheath that it grows, from a milliwatt to a kilowatt.
name: transmitter
frequency_hz: 12500
theta_deg: [15, 45, 90]
length_m: 100
drive_w: {start: 1e-3, stop: 1e3, count: 19, spacing: log}
target_power_w: 100
tuning_q: 200
antenna:
  radius_m: 0.001
  coating_radius_m: 0.0015
  coating_permittivity: 2.1     # PTFE
  conductivity_s_per_m: 5.8e7   # copper
  sheath: kinetic
plasmas:
  f2:
    electron_density_m3: 5e11
    magnetic_field_t: 4e-5
    collision_rate_per_s: 300
    electron_temperature_k: 1500
    flow_speed_m_s: 7600
    ions: {O+: 1.0}
