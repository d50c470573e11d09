"""Cautions and notes on what a chosen vessel's shell is made from: plate, or pipe."""

import numpy as np

from sepcore.arrays import exceeds
from sepcore.inputs.nominal_pipe import NominalPipe
from sepcore.sizing.checks.evaluate import Assessment
from sepcore.sizing.checks.outcome import blocking
from sepcore.sizing.duty.equations.shell_pipe import TABLE, sizes_with_bore
from sepcore.sizing.duty.mechanical import SHELL, is_pipe_shell


def advise_on_shell(assessment: Assessment) -> None:
    """Leaves the warnings, which are the same in every operating case."""
    context = assessment.context
    if not is_pipe_shell(context):
        _on_narrow_plate(assessment)
        return
    if context.typed("vessel.diameter"):
        _on_pinned_pipe(assessment)
    else:
        _on_chosen_pipe(assessment)
    if context.part == "boot":
        context.warn("plate_boot", "Only the shell is pipe. The boot is estimated as plate.")


def _on_narrow_plate(assessment: Assessment) -> None:
    context = assessment.context
    if SHELL in context.inputs.hidden:  # the key is a company's, so the advice would be wrong
        return
    least = context.table("layout")["narrowest_plate"]
    fix = f'Set {SHELL} to "pipe" to size it so.'
    if context.typed("vessel.diameter"):
        fix = 'For its real wall, give vessel.diameter like "NPS 16 sch 40".'
    message = f"A shell under {least:g} m is usually made from pipe, and not from plate. {fix}"
    context.warn("narrow_plate", message, where=exceeds(least, assessment.shell.diameter))


def _on_pinned_pipe(assessment: Assessment) -> None:
    context, names = assessment.context, assessment.values["vessel.shell_pipe"]
    named = context.inputs.peek("vessel.diameter")
    several = sizes_with_bore(context, assessment.shell.diameter) > 1
    for name in np.unique(names).tolist():
        if not isinstance(named, NominalPipe):
            message = (
                "Pipes of more than one size have the bore of vessel.diameter. It is taken as"
                f' {name}. Give the pipe by its name instead, like "{name}".'
            )
            context.caution("pipe_assumed", message, where=several & (names == name))
        elif named.schedule is None:
            message = (
                f"vessel.diameter has no schedule. It is taken as {name}, as for a new shell at"
                " this design pressure. A heavier schedule has a smaller bore."
            )
            context.warn("schedule_assumed", message, where=names == name)


def _on_chosen_pipe(assessment: Assessment) -> None:
    context, step = assessment.context, "design.diameter_step"
    smallest, largest = context.table(TABLE).column("sizes")
    message = (
        f"No pipe from NPS {smallest:g} to {largest:g} passes every check. For a wider shell or a"
        f' thicker wall, set {SHELL} to "plate".'
    )
    failures = np.broadcast_arrays(False, *blocking(assessment.verdicts, pinned=False).values())
    context.caution("no_pipe", message, where=np.any(failures, axis=0))
    if context.method.diameters or (context.required(step) and not context.typed(step)):
        message = (
            f"The shell has the bore of a pipe, and none of the diameters of the method"
            f" {context.method.name}."
        )
        context.caution("pipe_not_listed", message)
