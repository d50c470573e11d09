"""What a laid-out vessel removes. These are estimates, and no part of any method's sizing."""

from collections.abc import Mapping
from typing import Any

from sepcore.sizing.duty import Duty
from sepcore.sizing.layout import Shell
from sepcore.sizing.performance.carry_over import gas_side
from sepcore.sizing.performance.liquid import liquid_side


def performance(duty: Duty, shell: Shell, values: Mapping[str, Any]) -> dict[str, Any]:
    """The result's `performance` by result key, from the vessel's own `values`."""
    with duty._sheet.within("performance"):
        figures = gas_side(duty, shell, values) | liquid_side(duty, shell, values)
    return {
        key if key.startswith("vessel.") else f"performance.{key}": v for key, v in figures.items()
    }
