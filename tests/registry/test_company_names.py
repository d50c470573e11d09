"""A company's ids and keys win over the built-in ones that came after the first release."""

import pytest
from duties import PRODUCTION, REFERENCE_CASES, ROOT, case, codes, size
from page_requests import Page

import sepcore
from sepcore.inputs.case_keys import is_newer
from sepcore.registry.first_release import came_later
from sepcore.serve.pins import pins_of

HEADING = '[standard]\nid = "acme"\ntitle = "Acme"\nedition = 1\n'
OWN_PLANT = '[[method]]\nname = "plant"\nextends = "beer"\ndesign = { holdup_time = "9 min" }\n'
BUILT_IN = sepcore.load_registry()
EXAMPLES = sorted(ROOT.glob("examples/*.toml"))


def load(write, text, **more):
    return sepcore.load_registry([write("acme.toml", HEADING + text)], **more)


def test_a_companys_method_called_plant_is_the_companys(write):
    registry = load(write, OWN_PLANT)
    theirs = size("plant", registry=registry)
    assert theirs.vessel == size("beer", keys={"design.holdup_time": "9 min"}).vessel
    (note,) = (w for w in theirs.warnings if w.code == "company_name")
    assert note.rank == "note" and "sepcore:plant" in note.message and "acme.toml" in note.message


@pytest.mark.parametrize("standard", [OWN_PLANT, ""])
def test_the_built_in_stays_within_reach(write, standard):
    registry = load(write, standard + '[[method]]\nname = "ours"\nextends = "sepcore:plant"\n')
    for name in ("sepcore:plant", "ours"):
        assert size(name, registry=registry).vessel == size("plant").vessel


def test_a_companys_plant_may_extend_ours(write):
    text = OWN_PLANT.replace('"beer"', '"sepcore:plant"')
    theirs = size("plant", registry=load(write, text))
    assert theirs.vessel == size("plant", keys={"design.holdup_time": "9 min"}).vessel


def test_advice_names_the_built_in_method(write):
    with pytest.raises(sepcore.InputError, match="Use the method sepcore:plant"):
        size("plant", keys={"design.foam_height": "0.2 m"}, registry=load(write, OWN_PLANT))


def test_two_companies_still_clash(write):
    other = write("other.toml", HEADING.replace("acme", "other") + OWN_PLANT)
    with pytest.raises(sepcore.InputError, match="method 'plant': duplicate id"):
        sepcore.load_registry([write("acme.toml", HEADING + OWN_PLANT), other])


def test_a_companys_plugin_gets_its_own_table_and_sizer(write):
    plugin = """
from sepcore.plugin import Check, Sizer, hookimpl

def lay_out(duty, shell):
    limit = duty.table("guards")["limit"]
    return duty.layout_of("beer", shell).add(Check("crane", shell.diameter, limit, "m"))

@hookimpl
def sepcore_sizers():
    return [Sizer("plant", {"vertical": lay_out}, lambda d: d.diameters_of("beer"), arrays=True)]
"""
    table = '[[table]]\nid = "guards"\nvalues = { limit = "7 m" }\n'
    registry = load(write, table, plugins=[write("own.py", plugin)])
    theirs = size("beer", keys={"method.sizer": "plant"}, registry=registry)
    assert theirs.checks["crane"].limit == 7
    assert theirs.vessel == size("beer").vessel
    assert size("plant", registry=registry).vessel == size("plant").vessel


def _entries_with_every_newer_id():
    """Entries that would spoil any result that read them."""
    rows = '{ diameter = ["10 m"], low_level = ["1.9 m"] }'
    bodies = {
        "table": "values = { nothing = 1 }",
        "level_table": f"vertical = {rows}\nhorizontal = {rows}",
        "service": "derating = 0.1",
        "inlet_device": 'momentum = "100 Pa"',
        "mist_eliminator": 'k_factor = "0.01 m/s"',
    }
    for kind, body in bodies.items():
        newer = (id for id in BUILT_IN.ids(kind) if came_later(kind, id))
        yield from (f'[[{kind}]]\nid = "{id}"\n{body}\n' for id in newer if id != "cyclones")
    yield '[[table]]\nid = "cyclones"\nvalues = { nothing = 1 }\n'


@pytest.mark.thorough
def test_built_ins_still_get_the_built_ins(write):
    registry = load(write, "".join(_entries_with_every_newer_id()))
    for path in (*EXAMPLES, *(path for path in REFERENCE_CASES if "plant" in path.name)):
        usual, beside = (sepcore.size(path, registry=each) for each in (BUILT_IN, registry))
        assert (beside.vessel, beside.performance) == (usual.vessel, usual.performance), path


def _newer_keys():
    levels = ("_level", "feed.model", "feed.cut", "feed.upstream", "feed.composition")
    keys = (k.name for k in BUILT_IN.case_keys() if came_later("result", k.name))
    declarable = (key for key in keys if not key.startswith(("outlets.", "method.")))
    return [key for key in declarable if is_newer(key) and not key.endswith(levels)]


def _declared(names):
    return "".join(
        f'[[key]]\nname = "{name}"\nkind = "mass"\ndescription = "Ours."\ndefault = "3 kg"\n'
        for name in names
    )


@pytest.mark.parametrize(
    ("method", "type"),
    [("plant", "vertical"), ("plant", "horizontal-weir"), ("beer", "horizontal-boot")],
)
def test_our_feature_behind_a_taken_key_stays_at_its_default(write, method, type):
    names = [name for name in _newer_keys() if not name.startswith("feed.")]
    registry = load(write, _declared(names))
    result = size(method, type, dict.fromkeys(names, "7 kg"), registry)
    usual = size(method, type)
    assert (result.vessel, result.checks) == (usual.vessel, usual.checks)
    assert result["design.slug_volume"] == result.to_dict()["design"]["trip_time"] == 7
    assert "company_name" in codes(result)
    assert set(names) <= set(result.unused)


def test_a_taken_key_reaches_the_companys_rule_method_and_plugin(write):
    plugin = """
from sepcore.plugin import KSource, hookimpl

@hookimpl
def sepcore_k_sources():
    return [KSource("by-mass", lambda duty: duty.design("trip_time") / 100, for_mesh=False)]
"""
    text = _declared(["design.trip_time", "design.slug_volume"])
    text += '[[rule]]\nid = "band_high"\nkey = "design.slug_volume"\nmax = "8 kg"\n'
    text += '[[method]]\nname = "own"\nextends = "plant"\nk_factor = "by-mass"\nrules = ["acme"]\n'
    text += 'design = { trip_time = "5 kg" }\n'
    registry = load(write, text, plugins=[write("own.py", plugin)])
    other = [{"name": "less", "gas": {"flow": "500 m3/h"}}]
    for more in ({}, {"operating_case": other}):
        result = size("own", keys={"design.slug_volume": "6 kg"} | more, registry=registry)
        assert result.checks["band_high"].utilization == 6 / 8
        assert result.vessel == size("plant", keys={"design.k_factor": "0.05 m/s"} | more).vessel
    columns = {"design.trip_time": [4.0, 6.0]}
    answers = sepcore.size_many(case(registry=registry), columns, "own", registry=registry)
    assert list(answers["separation.k_factor"]) == [0.04, 0.06]


def test_a_taken_key_of_the_feed_is_not_ours(write):
    registry = load(write, _declared(["feed.salinity"]).replace("default", 'if_unused = "note"\n#'))
    path = ROOT / "examples" / "well-test.toml"
    theirs = sepcore.load_case(path, {"feed.salinity": "2 kg"}, registry=registry)
    fresh = sepcore.load_case(path, {"feed.salinity": "0 %"})
    assert sepcore.size(theirs, registry=registry).fluids == sepcore.size(fresh).fluids


def test_a_key_of_the_first_release_cannot_be_taken(write):
    with pytest.raises(sepcore.InputError, match=r"duplicate key: sepcore has design\.holdup_time"):
        load(write, _declared(["design.holdup_time"]))


def test_the_page_pins_no_key_that_a_company_has_taken(write):
    taken = ["vessel.cyclone_count", "design.gas_margin"]
    registry = load(write, _declared(taken))
    keys = {"vessel.type": "vertical-3p", "vessel.mist_eliminator": "cyclones"}
    duty = sepcore.load_case(PRODUCTION, keys, registry=registry)
    pins = pins_of(duty, sepcore.size(duty, registry=registry), registry, "si")
    assert pins.keys().isdisjoint(taken)
    pinned = sepcore.load_case(PRODUCTION, keys | pins, registry=registry)
    assert sepcore.rate(pinned, registry=registry).feasible
    hints = Page(registry=registry).send("/answer").json["hints"]
    assert "gas" not in hints["in_force"]["design.flow_margin"]
