"""How many examples the property tests try. SEPCORE_EXAMPLES multiplies the number."""

import os

from hypothesis import HealthCheck, settings

SCALE = int(os.environ.get("SEPCORE_EXAMPLES", "1"))


def examples(count):
    quiet = {"database": None, "deadline": None, "suppress_health_check": list(HealthCheck)}
    return settings(max_examples=count * SCALE, derandomize=True, **quiet)


def share_of(items, turn, parts):
    """One in `parts` of the items, another for each `turn`. A long run gets them all."""
    return items if SCALE > 1 else items[turn % parts :: parts]
