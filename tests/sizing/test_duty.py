"""`Duty`: what a plugin sees of a case."""

import pytest
from duties import PRODUCTION

import sepcore

SIZER = """
from sepcore.plugin import Duty, Sizer, hookimpl
from sepcore_beer.{module} import lay_out as beers
from sepcore.plugin import diameter_steps

def lay_out(duty, shell):
    {reading}
    return beers(duty, shell)

@hookimpl
def sepcore_sizers():
    steps = lambda duty: diameter_steps(0.05)
    return [Sizer("mine", {{"{type}": lay_out}}, steps, arrays=True)]
"""
READ_ALL = (
    "[getattr(duty, n) for n in dir(Duty) if n[0] != '_'];"
    " duty.nozzle('inlet'); duty.low_level(shell.diameter); duty.design('holdup_time')"
)


def sized(tmp_path, name, type, reading):
    path = tmp_path / f"{name}.py"
    path.write_text(SIZER.format(module=type.replace("-", "_"), type=type, reading=reading))
    registry = sepcore.load_registry(plugins=[path])
    keys = {"vessel.type": type, "method.sizer": "mine"}
    case = sepcore.load_case(PRODUCTION, keys, registry=registry)
    return sepcore.size(case, "beer", registry=registry)


@pytest.mark.parametrize("type", ["vertical-3p", "horizontal-3p", "horizontal-weir"])
def test_reading_changes_no_result(tmp_path, type):
    plain, read = sized(tmp_path, "plain", type, ""), sized(tmp_path, "reads", type, READ_ALL)
    for part in (
        "vessel",
        "fluids",
        "separation",
        "checks",
        "governing",
        "performance",
        "warnings",
    ):
        assert getattr(read, part) == getattr(plain, part), part


def test_a_misspelled_key_is_not_taken_for_one_that_was_left_out(tmp_path):
    with pytest.raises(sepcore.InputError, match=r"Did you mean 'design\.holdup_time'"):
        sized(tmp_path, "slip", "vertical-3p", "duty.typed('design.holdup_tme')")
