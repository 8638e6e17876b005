"""Dividing a study's states and lengths into blocks that stay put when the study is edited."""

import bisect
import hashlib
import itertools
from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any, TypeVar

from vlfwf.study.axes import axis_values
from vlfwf.study.model import Study
from vlfwf.study.orbit import Orbit
from vlfwf.study.plasma import Plasma, describe_plasma
from vlfwf.study.values import time_text

MOST_LENGTHS = 32
# With small blocks, plasma states spread over this many states' worth of them from the start.
_SPREAD_STATES = 1024
_HASH_BITS = 64

_Item = TypeVar("_Item")


def state_blocks(study: Study, size: int) -> list[dict[str, Any]]:
    """Each block's states, and the plasmas that they name."""
    frequencies = axis_values(study.frequency_hz)
    if study.orbit:
        plasmas, states = _along_orbit(study.orbit, frequencies)
        # An orbit is edited as a whole or at its end, so its blocks are simply runs of time.
        groups = [states[start : start + size] for start in range(0, len(states), size)]
    else:
        plasmas = {name: describe_plasma(plasma) for name, plasma in study.plasmas.items()}
        angles = axis_values(study.theta_deg)
        keys = [
            key
            for name, plasma in study.plasmas.items()
            for key in itertools.product([name], angles or [plasma.theta_deg or 0.0], frequencies)
        ]
        groups = [
            [dict(zip(("plasma", "theta_deg", "frequency_hz"), key, strict=True)) for key in group]
            for group in partition(keys, size, spread=_SPREAD_STATES // size)
        ]
    return [
        {"states": group, "plasmas": {state["plasma"]: plasmas[state["plasma"]] for state in group}}
        for group in groups
    ]


def length_blocks(study: Study, size: int) -> list[dict[str, list[float]]]:
    """Each block's lengths, of both kinds."""
    kinds = ("length_m", "length_wavelengths")
    keys = [(value, kind) for kind in kinds for value in axis_values(getattr(study, kind))]
    return [
        {kind: [value for value, of in group if of == kind] for kind in kinds}
        for group in partition(keys, min(size, MOST_LENGTHS))
    ]


def partition(keys: Sequence[tuple], size: int, spread: int = 1) -> Iterator[list[tuple]]:
    """Groups of at most `size` keys, as the leaves of a binary tree over their hashes.

    A key's place depends on no other key, so adding, removing or editing one changes its own
    group alone, which splits if it overflows. Keys that start alike stay together while they fit.
    The tree starts with about `spread` branches.
    """
    ranked = sorted((_address(key), key) for key in keys)
    addresses = [address for address, _ in ranked]
    bits = _HASH_BITS * len(keys[0])
    waiting = [(0, len(ranked), 0)]
    while waiting:
        start, stop, depth = waiting.pop()
        if start == stop:
            continue
        if stop - start <= size and 2 ** (depth + 1) > spread:
            yield sorted(key for _, key in ranked[start:stop])
            continue
        shift = bits - depth - 1
        middle = bisect.bisect_left(
            addresses, (addresses[start] >> shift | 1) << shift, start, stop
        )
        waiting += [(middle, stop, depth + 1), (start, middle, depth + 1)]


def _address(key: tuple) -> int:
    return int.from_bytes(b"".join(_hash(repr(part)) for part in key))


@cache
def _hash(text: str) -> bytes:
    return hashlib.sha256(text.encode()).digest()[: _HASH_BITS // 8]


def _along_orbit(orbit: Orbit, frequencies: list[float]) -> tuple[dict[str, Any], list[dict]]:
    plasmas, states = {}, []
    for point in orbit.track:
        place = {key: getattr(point, key) for key in ("longitude_deg", "altitude_km", "time")}
        # The field model has no east at the pole itself.
        place["latitude_deg"] = max(-89.99, min(89.99, point.latitude_deg))
        name = time_text(point.time)
        plasmas[name] = describe_plasma(Plasma(**place, f107=orbit.f107, **orbit.model_options()))
        for attitude, frequency in itertools.product(orbit.attitude, frequencies):
            axis = point.axes.get(attitude)
            pointing = {"axis_enu": list(axis)} if axis else {"theta_deg": 0.0}
            states.append(
                {"plasma": name, "attitude": attitude, "frequency_hz": frequency} | pointing
            )
    return plasmas, states
