# An 80 m dipole, as a receiver sees it, in the plasmasphere near L = 2.
# The sweep crosses the lower hybrid frequency.
name: plasmasphere
frequency_hz:
  - {start: 1000, stop: 50000, count: 36, spacing: log}
  # With so few collisions, the resonance at 2,458.3 Hz is under 1 Hz wide. These close in on it.
  - {start: 2457.8, stop: 2458.8, step: 0.1}
  - 2350
  - 2420
  - 2453
  - 2457
  - 2460
  - 2465
  - 2490
  - 2570
theta_deg: [10, 30, 60, 90]
length_m: 80
antenna:
  radius_m: 0.1
plasmas:
  L2:
    electron_density_m3: 2e9
    magnetic_field_t: 3.9e-6
    collision_rate_per_s: 1
    ions: {H+: 1.0}
