"""Room for labels and bars that would otherwise collide."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from ..base.arrays import Floats


def spread(wanted: Floats, gap: float, low: float, high: float) -> Floats:
    """Places at least `gap` apart, as near as can be to the rising `wanted`, within the limits."""
    steps = gap * np.arange(len(wanted))
    groups: list[tuple[float, int]] = []  # sum and size of labels that touch
    for place in wanted - steps:
        total, size = place, 1
        while groups and groups[-1][0] / groups[-1][1] > total / size:
            total, size = np.add(groups.pop(), (total, size))
        groups.append((total, int(size)))
    starts = np.array([total / size for total, size in groups for _ in range(size)])
    return np.clip(starts, low, high - steps.max(initial=0)) + steps


def lanes(spans: Iterable[tuple[float, float]]) -> list[int]:
    """For each span in turn, the first lane that is free from its start on."""
    ends: list[float] = []
    chosen = []
    for start, end in spans:
        lane = next((i for i, taken in enumerate(ends) if taken < start), len(ends))
        ends[lane : lane + 1] = [end]
        chosen.append(lane)
    return chosen
