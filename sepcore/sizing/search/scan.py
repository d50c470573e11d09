"""The one scan over a sizer's diameter steps: coarse at first, then ever finer around the best."""

from collections.abc import Callable

import numpy as np

from sepcore.arrays import Array, Index
from sepcore.sizing.search.trial import Trials

_FIRST_STRIDES = 8
"""The first pass crosses all the steps in at most so many strides. With 16, the picks were no
better in `benchmarks/skipping.py`."""


def scan(try_steps: Callable[[Index], Trials], steps: int, cases: int) -> tuple[Index, Array]:
    """Each case's best step, and how far that is from passing.

    `try_steps` gets rows of step numbers, with a column for each case, and judges those shells.
    The first pass tries evenly spaced steps. Each later pass halves the stride, and tries one
    stride to either side of the best step so far. A shell that fails is better the less it misses
    by, so the scan also finds a narrow range that passes between two rules.

    A case's tries depend on that case alone, so it gets the same vessel in any batch.
    """
    stride, columns = 1, np.arange(cases)
    while stride * _FIRST_STRIDES < steps:
        stride *= 2
    tried = np.unique([*range(0, steps, stride), steps - 1])[:, None].repeat(cases, axis=1)
    trials = try_steps(tried)
    while True:
        row = trials.best()
        best, miss, cost = tried[row, columns], trials.miss[row, columns], trials.cost[row, columns]
        if stride == 1:
            return best, miss
        stride //= 2
        tried = np.stack([best - stride, best, best + stride]).clip(0, steps - 1)
        (miss_under, miss_over), (cost_under, cost_over) = try_steps(tried[::2])
        trials = Trials(
            np.stack([miss_under, miss, miss_over]), np.stack([cost_under, cost, cost_over])
        )
