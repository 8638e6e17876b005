# An aluminium tether in PTFE at 100 W, from 200 m to 20 km, in the F2 layer by day and by night.
name: tether
frequency_hz: 12500
theta_deg: [5, 15, 30, 60, 90]
length_m: {start: 200, stop: 20000, count: 40, spacing: log}
drive_w: 100
target_power_w: 100
antenna:
  radius_m: 0.0005
  gap_m: 1
  coating_radius_m: 0.00125
  coating_permittivity: 2.1
  conductivity_s_per_m: 3.5e7
  sheath: kinetic
plasmas:
  day:
    electron_density_m3: 1.4e12
    magnetic_field_t: 4e-5
    collision_rate_per_s: 1000
    electron_temperature_k: 2000
    flow_speed_m_s: 7600
    ions: {O+: 1.0}
  night:
    electron_density_m3: 1e11
    magnetic_field_t: 4e-5
    collision_rate_per_s: 200
    electron_temperature_k: 1000
    flow_speed_m_s: 7600
    ions: {O+: 0.9, H+: 0.1}
