# The transmitter of the DSX mission, in the radiation belts. See docs/validation.md.
# The length is that of its dipole. Every other number is assumed.
name: dsx
frequency_hz: [3000, 4000, 5000, 7000, 10000, 14000, 20000, 30000]
theta_deg: [10, 45, 90]
length_m: 82
drive_v: 5000
antenna:
  radius_m: 0.12
  sheath: kinetic
plasmas:
  belt:
    electron_density_m3: 1e9
    magnetic_field_t: 3e-6
    collision_rate_per_s: 1
    electron_temperature_k: 5000
    flow_speed_m_s: 5000
    ions: {H+: 1.0}
