"""How results are written: whole or not at all, and with their units."""
