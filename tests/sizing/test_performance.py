"""What a vessel removes, against published figures and separate calculations."""

import math

import fluids
import pytest
from duties import BEER_1, PAIRS, codes, size
from scipy.integrate import quad

import sepcore

WET = {"liquid.viscosity": "0.8 cP", "liquid.surface_tension": "15 mN/m"}
RATED = WET | {
    "vessel.diameter": "1.6 m",
    "vessel.length": "6 m",
    "vessel.inlet_diameter": "0.15 m",
    "method.drag": "three-term",
}
QG = 1.15 * 1000 / 3600


def beer_1(keys):
    return sepcore.size(sepcore.load_case(BEER_1, keys)).performance


def test_beers_pressure_drops_on_one_square_metre():
    pad = {"vessel.mist_eliminator_area": "1 m2"}
    assert beer_1(pad).mist_eliminator.pressure_drop == pytest.approx(76.3, rel=0.005)
    vanes = beer_1(pad | {"vessel.mist_eliminator": "vane", "vessel.diameter": "1.135 m"})
    assert vanes.mist_eliminator.pressure_drop == pytest.approx(15 * 600 * 0.06512**2, rel=0.005)


def test_beers_froude_numbers():
    performance = beer_1({"vessel.inlet_diameter": "217.24 mm"})
    assert (performance.gas_froude, performance.liquid_froude) == pytest.approx(
        (1.206, 0.0301), rel=0.005
    )


def test_a_standard_pad_at_a_stokes_number_of_one():
    face_velocity = 18 * 1.25e-5 * 0.279e-3 / (725 * 20e-6**2)
    result = size(keys=RATED | {"vessel.mist_eliminator_area": f"{QG / face_velocity!r} m2"})
    [point] = [point for point in result.performance.efficiency if point.diameter == 20e-6]
    assert point.mist_eliminator == pytest.approx(0.996, abs=0.0005)
    assert result.performance.efficiency[0].mist_eliminator == 0


def test_vanes_by_equation_25():
    result = size(keys=RATED | {"vessel.mist_eliminator": "vane"})
    velocity = QG / (math.pi * 1.5**2 / 4)
    exponent = 30e-6**2 * 750 * velocity * 6 * 45 / (515.7 * 1.25e-5 * 0.01875 * 0.5)
    [point] = [point for point in result.performance.efficiency if point.diameter == 30e-6]
    assert point.mist_eliminator == pytest.approx(1 - math.exp(-exponent))


def test_re_entrainment_of_water_by_air():
    keys = {
        "gas.density": "1.2 kg/m3",
        "liquid.density": "998 kg/m3",
        "liquid.viscosity": "1 cP",
        "liquid.surface_tension": "72 mN/m",
    }
    assert size("beer", "horizontal", keys).performance.re_entrainment_velocity == pytest.approx(
        16, rel=0.02
    )


def falls_at(diameter):
    return fluids.v_terminal(diameter, 750, 25, 1.25e-5, Method="Rouse")


def needed_velocity(result):
    height = result.vessel.vapor_height
    if result.vessel.type == "vertical":
        return QG / (math.pi * 0.8**2)
    return QG * height / (fluids.A_partial_circle(1.6, height) * 6)


@pytest.mark.parametrize("type", ["vertical", "horizontal"])
def test_cut_size_and_carry_over_by_quadrature(type):
    result = size("beer", type, RATED | {"vessel.mist_eliminator": "none"})
    performance, needed = result.performance, needed_velocity(result)
    assert falls_at(performance.gas_cut_size) == pytest.approx(needed, rel=1e-6)

    v = QG / (math.pi * 0.15**2 / 4)
    d50 = (
        0.01
        * 0.015
        / (25 * v**2)
        * (25 * v * 0.15 / 1.25e-5) ** (2 / 3)
        * (25 / 750) ** (-1 / 3)
        * (1.25e-5 / 8e-4) ** (2 / 3)
    )
    assert performance.feed_droplet == pytest.approx(d50)

    def escaping(d):
        z = math.log(4 * d / (5 * d50 - d))
        density = (
            0.72 * 5 * d50 / (math.sqrt(math.pi) * d * (5 * d50 - d)) * math.exp(-((0.72 * z) ** 2))
        )
        stokes = 9.80665 * d**2 * 725 / (18 * 1.25e-5)
        return density * (1 if type == "vertical" else 1 - min(falls_at(d), stokes) / needed)

    fraction = 0.2 * quad(escaping, 1e-8, performance.gas_cut_size)[0]
    assert performance.carry_over == pytest.approx(fraction * 20 * 750 / 3600, rel=0.005)


@pytest.mark.parametrize("drag", sepcore.load_registry().ids("drag"))
def test_a_vessel_sized_for_a_drop_cuts_at_that_drop(drag):
    keys = {"method.drag": drag, "vessel.mist_eliminator": "none"}
    diameter = size("arnold-stewart", keys=keys).separation.minimum_diameter
    result = size("arnold-stewart", keys=keys | {"vessel.diameter": f"{diameter!r} m"})
    assert result.performance.gas_cut_size == pytest.approx(100e-6, rel=1e-5)


@pytest.mark.parametrize(
    "type",
    ["vertical-3p", "vertical-baffle", "horizontal-3p", "horizontal-weir", "horizontal-bucket"],
)
def test_liquid_cut_sizes_follow_the_checks(type):
    result = size("beer", type)
    for drop, id in (("heavy", "heavy_settling"), ("light", "light_rising")):
        stokes = 9.80665 * 150e-6**2 * 250 / (18 * (8e-4 if drop == "heavy" else 7e-4))
        used = result[f"separation.{id}_velocity"] * result.checks[id].utilization
        assert result[f"performance.{drop}_cut_size"] == pytest.approx(
            150e-6 * math.sqrt(used / stokes)
        )


def test_residence_times_are_what_was_asked():
    times = sepcore.size(sepcore.load_case(BEER_1)).performance.residence_times
    assert (times.low_to_normal, times.normal_to_high) == pytest.approx((300, 120))
    weir = size("svrcek-monnery", "horizontal-weir").performance.residence_times
    assert (weir.low_to_normal, weir.normal_to_high) == pytest.approx((600, 300))


@pytest.mark.parametrize("type", ["vertical", "horizontal"])
def test_carry_over_falls_with_better_internals(type):
    def carried(key, *choices):
        return [
            size("beer", type, RATED | {key: choice}).performance.carry_over for choice in choices
        ]

    for amounts in (
        carried("vessel.inlet_device", "none", "deflector", "half-pipe", "vane"),
        carried("vessel.mist_eliminator", "none", "vane", "mesh"),
        carried("vessel.mist_eliminator_grade", "high-capacity", "standard", "co-knit"),
    ):
        assert amounts == sorted(set(amounts), reverse=True)


@pytest.mark.parametrize(("method", "type"), PAIRS)
def test_carry_over_never_exceeds_the_feed(method, type):
    keys = {
        "vessel.mist_eliminator": "none",
        "design.inlet_efficiency": 0,
        "design.feed_droplet": "0.5 um",
        "design.flow_margin": 2,
    }
    feed = (20 * 750 + (3000 if "-" in type else 0)) / 3600
    assert 0.99 * feed < size(method, type, keys).performance.carry_over <= feed * (1 + 1e-12)


def test_a_flooded_pad_gives_no_figure():
    result = size(keys=RATED | {"vessel.diameter": "0.8 m"})
    assert "flooding" in codes(result)
    assert result.performance.carry_over is None


def test_a_figure_that_lacks_an_input_names_it():
    performance = size().performance
    assert performance.carry_over is None
    assert performance.missing["carry_over"] == ("liquid.viscosity", "liquid.surface_tension")


def test_advice_on_internals():
    assert "vane_pressure" in codes(
        size(keys={"vessel.mist_eliminator": "vane", "conditions.pressure": "80 barg"})
    )
    assert "submergence" in codes(size())
    assert "submergence" not in codes(size(keys={"vessel.low_level": "0.6 m"}))
    assert "mist_eliminator_area" in codes(
        size("beer", "horizontal", {"vessel.mist_eliminator_area": "9 m2"})
    )
