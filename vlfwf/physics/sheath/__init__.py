"""The sheath of a wire, from the floating one of a receiver to the wide one of a transmitter."""
