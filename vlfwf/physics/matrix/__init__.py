"""The Galerkin matrix T of eq. 48, on each method's own basis of currents."""
