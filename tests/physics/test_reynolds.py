"""Drag laws in the form C(Re), and the depth of a segment."""

import math

import fluids
import numpy as np
import pytest
from duties import size, step

import sepcore
from sepcore.physics.reynolds import solve_reynolds
from sepcore.plugin import DragModel, segment_depth

X = np.logspace(-12, 12, 49)
KEYS = {"method.drag": "mine", "method.k_factor": "droplet", "design.gas_droplet": "150 um"}


def sized(write, law, arrays=False):
    text = (
        "import fluids, math\nfrom sepcore.plugin import *\n@hookimpl\ndef sepcore_drag_models():\n"
        f"    return [DragModel.from_reynolds('mine', {law}, arrays={arrays})]"
    )
    return size(keys=KEYS, registry=sepcore.load_registry(plugins=write("mine.py", text)))


@pytest.mark.parametrize("arrays", [True, False])
def test_stokes_law_by_hand(write, arrays):
    assert solve_reynolds(lambda re: 24 / re, arrays, X) == pytest.approx(X / 24, rel=1e-12, abs=0)
    result = sized(write, "lambda re: 24 / re", arrays)
    velocity = 9.80665 * 150e-6**2 * (750 - 25) / (18 * 1.25e-5)
    assert result.separation.terminal_velocity == pytest.approx(velocity, rel=1e-10)
    assert step(result, "Re") == pytest.approx(25 * velocity * 150e-6 / 1.25e-5, rel=1e-10)


@pytest.mark.parametrize("law", ["Rouse", "Haider_Levenspiel", "Cheng", "Morrison"])
def test_against_fluids(write, law):
    velocity = fluids.v_terminal(150e-6, 750, 25, 1.25e-5, Method=law)
    result = sized(write, f"fluids.drag.{law}")
    assert result.separation.terminal_velocity == pytest.approx(velocity, rel=1e-7)


@pytest.mark.parametrize("drag", [1e-3, 0.44, 1e4])
def test_a_constant_drag(drag):
    found = solve_reynolds(lambda re: drag, True, X)
    assert found == pytest.approx(np.sqrt(X / drag), rel=1e-12, abs=0)


def test_each_case_is_solved_as_if_alone():
    def law(re):
        return 24 / re + 3 / np.sqrt(re) + 0.34

    together = solve_reynolds(law, True, X.reshape(7, 7))
    assert together.shape == (7, 7)
    assert together.ravel().tolist() == [solve_reynolds(law, True, x[None]).item() for x in X]


def test_in_the_drag_crisis_the_lowest_solution_is_used():
    x = np.array([fluids.drag.Morrison(1.8e5) * 1.8e5**2])
    assert fluids.drag.Morrison(3.5e5) * 3.5e5**2 < x
    assert solve_reynolds(fluids.drag.Morrison, False, x) == pytest.approx(1.8e5)


@pytest.mark.parametrize(
    ("law", "said"),
    [
        ("lambda re: 1 / re**2", "has no solution: no Re"),
        ("lambda re: 1e9 / re**2", "has no solution: no Re"),
        ("lambda re: 24 / re if re < 10 else 1000", "C jumps at Re = 10"),
        ("lambda re: math.nan", "returned nan for C at Re"),
        ("lambda re: -1", "returned -1 for C at Re"),
        ("lambda re: None", "Return one for each Re"),
    ],
)
def test_a_law_with_no_solution_is_refused_by_name(write, law, said):
    with pytest.raises(sepcore.InputError, match=f"drag model 'mine': .*{said}"):
        sized(write, law)


def test_the_law_must_be_a_function():
    with pytest.raises(TypeError, match="callable"):
        DragModel.from_reynolds("mine", 0.44)


def test_segment_depth_on_floats_and_arrays():
    depths = [0.01, 0.5, 1.0, 1.9]
    areas = [fluids.geometry.A_partial_circle(2.0, depth) for depth in depths]
    assert segment_depth(np.array(areas), 2.0) == pytest.approx(depths)
    assert [segment_depth(area, 2.0) for area in areas] == pytest.approx(depths)
    assert isinstance(segment_depth(1, 2), float)
    assert segment_depth(math.pi / 2, np.array([2.0, 1.0])) == pytest.approx([1, 1])
