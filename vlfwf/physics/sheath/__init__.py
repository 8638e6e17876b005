"""The sheath of a wire, from the floating one of a receiver to the wide one of a transmitter."""

from typing import Any

# One number or an array of them: a scan computes many sheaths at once.
Values = Any
