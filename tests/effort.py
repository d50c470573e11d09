"""How much the tests try.

SEPCORE_THOROUGH=1 tries every combination. SEPCORE_EXAMPLES also multiplies the random examples.
"""

import os

from hypothesis import HealthCheck, settings

SCALE = int(os.environ.get("SEPCORE_EXAMPLES", "1"))
THOROUGH = SCALE > 1 or os.environ.get("SEPCORE_THOROUGH") == "1"


def examples(count):
    quiet = {"database": None, "deadline": None, "suppress_health_check": list(HealthCheck)}
    return settings(max_examples=count * SCALE, derandomize=True, **quiet)


def share_of(items, turn, parts):
    """One in `parts` of the items, another for each `turn`. A thorough run gets them all."""
    return items if THOROUGH else items[turn % parts :: parts]
