"""Where the power goes: the pattern of a solved current, and its fields.

The field B0 is along +z. The wire lies along (sin θ, 0, cos θ), the direction of positive current.
"""
