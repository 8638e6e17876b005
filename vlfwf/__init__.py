"""Current and input impedance of a thin antenna in a cold magnetised plasma."""
