"""Finding the resonances that a sweep steps over."""

import numpy as np

# Z turns by 90° within a resonance's half-power width, so a resolved one turns less in a step.
_LARGEST_TURN_RAD = np.radians(45)


def stepped_over(resistance_ohm: np.ndarray, reactance_ohm: np.ndarray) -> np.ndarray:
    """For each step along the last axis, whether a resonance hides in it.

    The phase jumps there, and |Z| is greater at one end than at the samples beside that end.
    """
    size = np.hypot(resistance_ohm, reactance_ohm)
    rises = np.diff(size, prepend=0, append=0)
    is_peak = (rises[..., :-1] > 0) & (rises[..., 1:] < 0)
    turn = np.abs(np.diff(np.arctan2(reactance_ohm, resistance_ohm)))
    return (turn > _LARGEST_TURN_RAD) & (is_peak[..., :-1] | is_peak[..., 1:])
