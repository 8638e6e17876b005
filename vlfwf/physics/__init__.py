"""The physics, as pure functions on arrays and frozen records.

Data flows one way: dielectric → kernel → matrix → coefficients → impedance.

Equation numbers are those of T. He, H. R. Zeng and K. Li, IEEE Access, 2019,
doi 10.1109/ACCESS.2019.2922972. Time goes as exp(-iωt). The magnetic field is along z, and the
wire lies in the x-z plane at the angle θ to it. Units are SI.
"""
