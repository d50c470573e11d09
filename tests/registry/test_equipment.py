"""A company's own internals, services and vessel types. Each expected value is worked by hand."""

import math

import numpy as np
import pytest
from duties import KALINOVAC, PAIRS, case, codes, shell_of, size

import sepcore
from sepcore.testing import check_sizer

HEAD = '[standard]\nid = "acme"\ntitle = "Acme practice"\nedition = 2026\n'
EQUIPMENT = """
[[inlet_device]]
id = "acme-spinner"
momentum = "12000 Pa"
efficiency = 0.97

[[inlet_device]]
id = "acme-box"
momentum = "900 Pa"

[[mist_eliminator]]
id = "acme-pad"
like = "mesh"
k_factor = "0.13 m/s"

[[mist_eliminator]]
id = "acme-vanes"
like = "vane"

[[mist_eliminator]]
id = "acme-secret"
k_factor = "0.13 m/s"

[[service]]
id = "acme-turbine"
derating = 0.6
mist_eliminator = "needed"

[[service]]
id = "acme-vent"
gas_droplet = "300 um"
mist_eliminator = "avoided"

[[vessel_type]]
id = "slug-drum"
orientation = "horizontal"
phases = 2

[[vessel_type]]
id = "decanter"
orientation = "vertical"
phases = 3
"""
PLUGIN = """
from sepcore.plugin import MistEliminator, Sizer, diameter_steps, hookimpl
from sepcore_beer import horizontal, vertical_3p

@hookimpl
def sepcore_mist_eliminators():
    def loss(duty, velocity):
        return 12 * duty.gas_density * velocity**2 / 2
    return [
        MistEliminator("acme-pack", 0.2, efficiency=lambda *_: 0.9, pressure_drop=loss),
        MistEliminator("acme-magic", 0.2, efficiency=lambda *_: 1.2, arrays=True),
    ]

@hookimpl
def sepcore_sizers():
    types = {"slug-drum": horizontal.lay_out, "decanter": vertical_3p.lay_out}
    return [Sizer("acme", types, lambda duty: diameter_steps(0.005), arrays=True, monotonic=True)]
"""
FULL = {"liquid.surface_tension": "20 mN/m", "liquid.viscosity": "1 cP"}
WATER = {
    "heavy_liquid.flow": "5 m3/h",
    "heavy_liquid.density": "1000 kg/m3",
    "heavy_liquid.viscosity": "1 cP",
}


@pytest.fixture
def files(write):
    return write("acme.toml", HEAD + EQUIPMENT), write("acme.py", PLUGIN)


@pytest.fixture
def acme(files):
    return sepcore.load_registry(*files)


@pytest.mark.parametrize("method", ["beer", "svrcek-monnery", "gpsa", "arnold-stewart"])
@pytest.mark.parametrize(("device", "limit"), [("Acme Spinner", 12000), ("acme-box", 900)])
def test_an_inlet_device_has_its_own_limit_in_every_method(acme, method, device, limit):
    result = size(
        method, keys={"vessel.inlet_device": device, "design.inlet_efficiency": 0.5}, registry=acme
    )
    assert result.checks["inlet_momentum"].limit == limit
    assert result.vessel.nozzles.inlet.momentum <= limit


def test_an_inlet_device_with_no_efficiency_gives_no_carry_over(acme):
    known, unknown = (
        size(keys=FULL | {"vessel.inlet_device": id}, registry=acme).performance
        for id in ("acme-spinner", "acme-box")
    )
    assert known.inlet_efficiency == 0.97
    assert known.carry_over > 0
    assert (unknown.inlet_efficiency, unknown.carry_over) == (None, None)
    assert unknown.missing["carry_over"] == ("design.inlet_efficiency",)


@pytest.mark.parametrize(("method", "type"), PAIRS)
def test_a_pads_own_k_is_used_as_it_is(acme, method, type):
    keys = {"vessel.mist_eliminator": "acme-pad", "design.service": "glycol"}
    result = size(method, type, keys, acme)
    assert result.feasible
    assert result.separation.k_factor == result.performance.mist_eliminator.allowed_k == 0.13


def test_a_pad_follows_the_one_that_it_is_like(acme):
    mesh = size(keys=FULL | {"design.k_factor": "0.13 m/s"})
    pad = size(keys=FULL | {"vessel.mist_eliminator": "acme-pad"}, registry=acme)
    assert pad.performance == mesh.performance
    vanes = size(keys=FULL | {"vessel.mist_eliminator": "acme-vanes"}, registry=acme)
    assert vanes.performance == size(keys=FULL | {"vessel.mist_eliminator": "vane"}).performance


def test_a_fixed_k_does_not_raise_what_the_pad_allows(acme):
    keys = {
        "vessel.mist_eliminator": "acme-pad",
        "design.k_factor": "0.25 m/s",
        "liquid.flow": "1 m3/h",
    }
    assert "flooding" in {caution.code for caution in size(keys=keys, registry=acme).cautions}


def test_nothing_is_estimated_for_a_pad_with_no_model(acme):
    result = size(keys=FULL | {"vessel.mist_eliminator": "acme-secret"}, registry=acme)
    performance = result.performance
    assert performance.carry_over is performance.pressure_drop is None
    assert performance.mist_eliminator.pressure_drop is None
    assert {drop.mist_eliminator for drop in performance.efficiency} == {None}
    assert "no_model" in codes(result)


def test_a_pad_with_its_own_functions(acme):
    keys = FULL | {"vessel.mist_eliminator": "acme-pack"}
    result = size(keys=keys, registry=acme)
    pad, velocity = (
        result.performance.mist_eliminator,
        1.15 / 3.6 / result.vessel.mist_eliminator_area,
    )
    assert pad.pressure_drop == pytest.approx(12 * 25 * velocity**2 / 2)
    assert pad.efficiency == pytest.approx(0.9)
    assert "acme-pack" in {plugin.id for plugin in result.provenance.plugins}
    many = sepcore.size_many(
        case(keys=keys, registry=acme), {"gas.flow": [1 / 3.6, 1]}, registry=acme
    )
    assert many["performance.carry_over"][0] == pytest.approx(result.performance.carry_over)


def test_an_efficiency_over_one_is_refused(acme):
    with pytest.raises(sepcore.InputError, match=r"'acme-magic': gave an efficiency of 1\.2"):
        size(keys=FULL | {"vessel.mist_eliminator": "acme-magic"}, registry=acme)


def test_a_service_derates_k_and_asks_for_a_pad(acme):
    keys = {"design.service": "acme-turbine"}
    derated = size(keys=keys, registry=acme).separation.k_factor
    assert derated == pytest.approx(0.6 * size().separation.k_factor)
    assert "type_advice" in codes(
        size(keys=keys | {"vessel.mist_eliminator": "none"}, registry=acme)
    )


def test_a_service_acts_by_its_fields_and_not_by_its_name(acme):
    vent, flare = (
        size(keys={"design.service": id}, registry=acme) for id in ("acme-vent", "flare")
    )
    assert vent.vessel.mist_eliminator == "none"
    assert vent.vessel == flare.vessel


@pytest.mark.parametrize(
    ("type", "like", "keys"), [("slug-drum", "horizontal", {}), ("decanter", "vertical-3p", WATER)]
)
def test_a_new_type_is_sized_rated_and_batched(acme, type, like, keys):
    own = {"vessel.type": type, "method.sizer": "acme"}
    result, usual = size("beer", like, keys | own, acme), size("beer", like, keys)
    assert result.vessel.orientation == like.split("-")[0]
    assert (shell_of(result), result.vessel.levels) == (shell_of(usual), usual.vessel.levels)
    rated = sepcore.rate(case(like, keys | own | shell_of(result), acme), registry=acme)
    assert rated.capacity.flow_factor >= 1 - 1e-6
    many = sepcore.size_many(case(like, keys | own, acme), {"gas.flow": [1 / 3.6]}, registry=acme)
    assert many["vessel.diameter"][0] == result.vessel.diameter


def test_a_new_type_passes_the_conformance_checks(acme):
    assert check_sizer("acme", acme) is None


@pytest.mark.parametrize("ending", ["txt", "svg", "html", "xlsx"])
@pytest.mark.parametrize("pad", ["acme-secret", "acme-pack"])
def test_every_output_shows_them(cli, files, tmp_path, ending, pad):
    keys = "type=slug-drum", "inlet_device=acme-box", f"mist_eliminator={pad}"
    options = [part for key in keys for part in ("--set", f"vessel.{key}")]
    target = tmp_path / f"vessel.{ending}"
    loaded = "--standards", files[0], "--plugin", files[1], "--set", "method.sizer=acme"
    cli("size", KALINOVAC, *loaded, *options, "-o", target)
    if ending != "xlsx":
        assert all(name in target.read_text("utf-8") for name in ("acme-box", pad))
    assert target.stat().st_size > 1000


def test_a_device_whose_standard_is_not_loaded_is_refused_by_name():
    with pytest.raises(sepcore.InputError, match=r"inlet_device: unknown choice 'acme-box'"):
        case(keys={"vessel.inlet_device": "acme-box"})
    devices = np.array(["vane", "acme-box"])
    answers = sepcore.size_many(case(), {"vessel.inlet_device": devices})
    assert answers["status"].tolist() == ["ok", "error"]


@pytest.mark.parametrize(
    ("entry", "said"),
    [
        ('[[inlet_device]]\nid = "vane"', "duplicate id: .*beer.toml has it too"),
        ('[[mist_eliminator]]\nid = "x"', "needs a k_factor"),
        ('[[mist_eliminator]]\nid = "None"\nlike = "mesh"', "means no mist eliminator"),
        ('[[mist_eliminator]]\nid = "x"\nlike = "mesh"\ngrades = ["simple"]', "grade of mesh"),
        ('[[vessel_type]]\nid = "x"\norientation = "vertical"\nphases = 4', "Give 2 or 3"),
        ('[[vessel_type]]\nid = "x"\norientation = "sphere"\nphases = 2', "vertical, horizontal"),
        ('[[vessel_type]]\nid="x"\norientation="vertical"\nphases=3\npart="boot"', "has no boot"),
        (
            '[[rule]]\nid="x"\nkey="vessel.length"\nmax="9 m"\nwhen={"design.service"="flair"}',
            "rule 'x', when: unknown choice 'flair'. Did you mean 'flare'",
        ),
        ('[[inlet_rules]]\nid = "x"\nmomentum = { vain = "1 kPa" }', "Did you mean 'vane'"),
    ],
)
def test_a_bad_entry_is_refused(write, entry, said):
    with pytest.raises(sepcore.InputError, match=said):
        sepcore.load_registry([write("acme.toml", HEAD + entry)])


def test_the_tables_that_released_plugins_read_still_have_their_figures(write):
    text = """
from sepcore.plugin import KSource, hookimpl

def k(duty):
    ids = {"service-k": "wet-steam", "service-factors": "amine", "inlet-efficiency": "elbow"}
    a, b, c = (duty.table(id)[name] for id, name in ids.items())
    return a * b * c

@hookimpl
def sepcore_k_sources():
    return [KSource("old", k)]
"""
    registry = sepcore.load_registry(plugins=[write("old.py", text)])
    result = size(keys={"method.k_factor": "old"}, registry=registry)
    assert math.isclose(result.separation.k_factor, 0.076 * 0.7 * 0.8)
