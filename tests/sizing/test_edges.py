"""Exactly empty, exactly full, and exactly on a row. More are in test_slots and test_vessels."""

import json

import pytest
from duties import PAIRS, size

import sepcore

HORIZONTAL = [(method, type) for method, type in PAIRS if type.startswith("horizontal")]


@pytest.mark.parametrize(("method", "type"), HORIZONTAL)
@pytest.mark.parametrize("vapor_height", ["1e-9 m", "1.999999999 m"])
def test_a_shell_a_hair_from_full_or_empty_fails_by_name(method, type, vapor_height):
    result = size(
        method,
        type,
        {"vessel.diameter": "2 m", "vessel.length": "8 m", "vessel.vapor_height": vapor_height},
    )
    json.dumps(result.to_dict(), allow_nan=False)
    failed = {id for id, check in result.checks.items() if not check.passed}
    assert failed & (
        {"gas_dropout", "gas_velocity", "gas_load"}
        if vapor_height == "1e-9 m"
        else {"liquid_volume", "layer_holdup"}
    )


@pytest.mark.parametrize(
    ("type", "pin", "value"),
    [
        ("horizontal", "vapor_height", "0 m"),
        ("horizontal", "vapor_height", "2 m"),
        ("horizontal", "high_level", "2 m"),
        ("horizontal", "low_level", "0 m"),
        ("horizontal-weir", "weir_height", "2 m"),
        ("vertical", "high_level", "8 m"),
        ("vertical", "vapor_height", "8 m"),
    ],
)
def test_a_level_at_exactly_empty_or_full_is_refused(type, pin, value):
    with pytest.raises(sepcore.InputError) as error:
        size(
            "beer", type, {"vessel.diameter": "2 m", "vessel.length": "8 m", f"vessel.{pin}": value}
        )
    assert [problem.key for problem in error.value.problems] == [f"vessel.{pin}"]


def test_nothing_flowing_is_refused():
    with pytest.raises(sepcore.InputError, match="at least one flow"):
        size(keys={"gas.flow": "0 m3/h", "liquid.flow": "0 m3/h"})


@pytest.mark.parametrize(
    ("pressure", "k"), [("0 barg", 0.107), ("42 barg", 0.092), ("105 barg", 0.065)]
)
def test_a_pressure_on_a_k_tables_row_is_within_its_range(pressure, k):
    result = size(keys={"method.k_factor": "gpsa-table", "conditions.pressure": pressure})
    assert result.separation.k_factor == pytest.approx(k)
    assert not any("K table" in warning.message for warning in result.warnings)
