"""How close the search that skips diameters comes to trying every one. Prints Markdown."""

from collections.abc import Callable
from unittest.mock import patch

import numpy as np
from run import PRODUCTION

import sepcore
from sepcore.arrays import Array, Index
from sepcore.sizing.search.trial import Trials

CASES = 2_000
RANGES = {
    "conditions.pressure": (1.5e5, 120e5),
    "gas.flow": (0.002, 8.0),
    "liquid.flow": (5e-5, 0.3),
    "liquid.viscosity": (2e-4, 3e-2),
    "heavy_liquid.flow": (5e-5, 0.05),
    "design.holdup_time": (60, 1800),
    "design.surge_time": (30, 900),
}


def try_every_step(
    try_steps: Callable[[Index], Trials], steps: int, cases: int, *_: object
) -> tuple[Index, Array]:
    """Stands in for the scan."""
    return try_steps(np.arange(steps)[:, None]).best(), np.zeros(cases)


def main() -> None:
    generator = np.random.default_rng(0)
    columns = {key: np.exp(generator.uniform(*np.log(ends), CASES)) for key, ends in RANGES.items()}
    print(f"\n| Method | Type | Feasible, of {CASES:,} | Missed | Over 1 % heavier | Heaviest |")
    print("|---|---|---|---|---|---|")
    for kind in ("", "-3p", "-boot", "-weir", "-bucket"):
        case = sepcore.load_case(PRODUCTION, {"vessel.type": f"horizontal{kind}"})
        for method in ("beer", "svrcek-monnery", "gpsa")[: 3 if kind in ("", "-3p") else 2]:
            skipping = sepcore.size_many(case, columns, method)
            with patch("sepcore.sizing.search.diameter.scan", try_every_step):
                every = sepcore.size_many(case, columns, method)
            feasible = every["feasible"]
            excess = (skipping["vessel.weight"] / every["vessel.weight"] - 1)[feasible]
            print(
                f"| {method} | horizontal{kind} | {feasible.sum():,} |"
                f" {(feasible & ~skipping['feasible']).sum()} | {(excess > 0.01).sum()} |"
                f" +{100 * excess.max():.1f} % |",
                flush=True,
            )


if __name__ == "__main__":
    main()
