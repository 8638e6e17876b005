"""The proportions that make a wire thin. Used both on input and for lengths found later."""

LENGTH_OVER_RADIUS = 50
LENGTH_OVER_COATING_RADIUS = 20
LONGEST_M = 100_000.0


def geometry_fault(
    length_m: float, radius_m: float, gap_m: float | None, coating_radius_m: float | None
) -> str | None:
    """What is wrong with these proportions, if anything."""
    wire = f"a wire {length_m:g} m long"
    if length_m > LONGEST_M:
        return f"wire too long: length_m is {length_m:g}, and may be at most {LONGEST_M:g}"
    for key, radius, ratio in (
        ("radius_m", radius_m, LENGTH_OVER_RADIUS),
        ("coating_radius_m", coating_radius_m, LENGTH_OVER_COATING_RADIUS),
    ):
        if radius and radius * ratio > length_m * (1 + 1e-12):
            return f"wire not thin: {key} is {radius:g}, but {wire} allows {length_m / ratio:g}"
    if gap_m and not 1e-8 * length_m <= gap_m <= length_m / 2:
        return (
            f"gap out of range: gap_m is {gap_m:g}, but {wire} allows "
            f"{1e-8 * length_m:g} to {length_m / 2:g}"
        )
    return None
