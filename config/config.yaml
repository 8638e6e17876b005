# The study of He, Zeng and Li, IEEE Access, 2019, doi 10.1109/ACCESS.2019.2922972.
name: paper
methods: [king, moments, balmain]
frequency_hz: 12500
theta_deg:
  # Fine where the wire crosses the resonance cone, at 0.53 degrees.
  - {start: 0, stop: 1, step: 0.05}
  - 0.48
  - 0.52
  - 0.57
  - {start: 1, stop: 3, step: 0.25}
  - {start: 3, stop: 10, step: 1}
  - {start: 10, stop: 90, step: 5}
  - 89
length_m: [50, 100]
length_wavelengths: [1/4, 1/3, 1/2, 3/4]
drive_v: 1
antenna:
  radius_m: 0.01
plasmas:
  f2:
    # The paper computes with these rounded frequencies, not with its stated N and B0.
    plasma_frequency_rad_s: 6.6e7
    gyrofrequency_rad_s: 8.6e6
    collision_rate_per_s: 1000
