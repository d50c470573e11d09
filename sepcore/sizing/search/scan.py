"""The one scan over a sizer's diameter steps: coarse at first, then ever finer around the best."""

from collections.abc import Callable

import numpy as np

from sepcore.arrays import Array, Index
from sepcore.sizing.search.trial import Trials

_FIRST_STRIDES = 4
"""The first pass crosses all the steps in at most so many strides. With 8, the picks were no
better in `benchmarks/skipping.py`."""
_LAST_REACH = 4
"""The last pass tries every step that is nearer than this to the best. Rounded lengths and levels
make the weight uneven from one step to the next."""


def scan(
    try_steps: Callable[[Index], Trials],
    steps: int,
    cases: int,
    before_jumps: Index,
    narrowest: bool,
) -> tuple[Index, Array]:
    """Each case's best step, and how far that is from passing.

    `try_steps` gets rows of step numbers, with a column for each case, and judges those shells.
    With `narrowest`, the cost is the diameter.

    1. The first pass tries evenly spaced steps.
    2. Each later pass halves the stride, and tries one stride to either side of the best step so
       far. A shell that fails is better the less it misses by, so the scan also finds a narrow
       range that passes between two rules.
    3. A shell just before a jump of the low level can beat the wider ones after it. So the nearest
       of the steps `before_jumps` is tried too.

    A case's best step depends on that case alone, so it gets the same vessel in any batch.
    """
    stride, columns = _LAST_REACH, np.arange(cases)
    while stride * _FIRST_STRIDES < steps:
        stride *= 2
    best, trial = np.empty((0, cases), np.intp), Trials(*np.empty((2, 0, cases)))

    def keep_best(tried: Index) -> tuple[Index, Trials]:
        """Of these steps and the best so far."""
        both = Trials(*map(np.concatenate, zip(trial, try_steps(tried), strict=True)))
        row = both.best()[None]
        kept = Trials(both.miss[row, columns], both.cost[row, columns])
        return np.concatenate([best, tried])[row, columns], kept

    first = np.array([*range(0, steps - 1, stride), steps - 1])
    best, trial = keep_best(first[:, None].repeat(cases, axis=1))
    while stride > 1:
        reach, stride = stride, stride // 2 if stride > _LAST_REACH else 1
        offsets = np.arange(stride - reach, reach, stride)
        if narrowest and not trial.miss.any():  # no wider shell can beat one that passes
            offsets = offsets[offsets < 0]
        best, trial = keep_best((best + offsets[offsets != 0, None]).clip(0, steps - 1))
    if len(before_jumps):
        best, trial = keep_best(before_jumps[(np.searchsorted(before_jumps, best) - 1).clip(0)])
    return best[0], trial.miss[0]
