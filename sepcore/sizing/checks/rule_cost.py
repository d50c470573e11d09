"""Says what a rule costs, where only a wider shell meets it."""

import numpy as np

from sepcore.arrays import Array, exceeds
from sepcore.sizing.checks.evaluate import Assessment
from sepcore.sizing.job import Job

_WORTH_A_NOTE = 0.10
"""The extra weight, as a fraction."""


def note_rule_costs(job: Job, chosen: Assessment, without_rules: Array) -> None:
    """Leaves a note for each rule that the shell of the diameter `without_rules` fails."""
    wider = exceeds(chosen.shell.diameter, without_rules)
    if not wider.any():
        return
    other = job.for_trials().assess(without_rules, trial=True)
    extra = chosen.weight() / other.weight() - 1
    for id in (rule.registered.id for rule in job.method.rules):
        if (verdict := other.verdicts.get(id)) is None or not verdict.required:
            continue
        met = ~chosen.verdicts[id].failed if id in chosen.verdicts else np.array(True)
        chosen.context.warn(
            "rule_cost",
            f"The rule {id} is met only by a wider shell: {{wide:.3f}} m instead of {{narrow:.3f}}"
            " m. The rules add {extra:.0f} % to the weight.",
            where=wider & verdict.failed & met & (extra > _WORTH_A_NOTE),
            wide=chosen.shell.diameter,
            narrow=without_rules,
            extra=100 * extra,
        )
