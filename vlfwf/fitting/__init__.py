"""From a probe's impedance sweep to the plasma round it."""
