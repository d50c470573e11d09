"""A company's entry gives only what it changes: the rest is inherited."""

import pytest
from duties import case, size, step

import sepcore

HEADING = '[standard]\nid = "co"\ntitle = "Co"\nedition = "1"\nprovenance = "primary"\n'
METHOD = '[[method]]\nname = "co"\nextends = "plant"\n'
SHELL = {"vessel.diameter": "2 m"}


@pytest.fixture
def load(write):
    return lambda text: sepcore.load_registry(write("co.toml", HEADING + text))


def clearances(result):
    return [step(result, symbol) for symbol in ("H1", "HN", "H2")]


@pytest.mark.parametrize("extends", ["", 'extends = "by-device"'])
def test_one_clearance_leaves_the_rest_as_it_was(load, extends):
    registry = load(
        f'[[inlet_rules]]\nid = "co"\n{extends}\nclearance = [{{ above.minimum = "1.5 m" }}]\n'
        f'{METHOD}inlet_rules = "co"'
    )
    result = size("co", keys=SHELL, registry=registry)
    # Beer's half pipe: 2100 Pa, 0.3 D under it, and the pipe's own height.
    assert result.checks["inlet_momentum"].limit == 2100
    assert result.vessel.nozzles.inlet.nps == 10  # 1122 m3/h of 39.2 kg/m3 need 233 mm
    assert clearances(result) == pytest.approx([0.6, 0.273, 1.5], abs=1e-4)
    marks = {t.id: t.provenance for t in result.provenance.tables if t.kind == "inlet_rules"}
    assert marks.keys() == {"co", "by-device"}


@pytest.mark.parametrize("extends", ["", 'extends = "by-device"'])
def test_a_first_row_with_both_clearances_stands_alone(load, extends):
    row = '{ below.minimum = "0.5 m", above.diameters = 0.6 }'
    rules = f'[[inlet_rules]]\nid = "co"\n{extends}\nclearance = [{row}]\n'
    result = size("co", keys=SHELL, registry=load(f'{rules}{METHOD}inlet_rules = "co"'))
    assert clearances(result) == pytest.approx([0.5, 0, 1.2])


@pytest.mark.parametrize("extends", ["", 'extends = "by-device"'])
@pytest.mark.parametrize(("device", "limit"), [("vane", 6000), ("deflector", 1400)])
def test_a_device_that_is_left_out_keeps_its_limit(load, extends, device, limit):
    rules = f'[[inlet_rules]]\nid = "co"\n{extends}\nmomentum.vane = "6000 Pa"\n'
    registry = load(f'{rules}{METHOD}inlet_rules = "co"')
    result = size("co", keys={"vessel.inlet_device": device}, registry=registry)
    assert result.checks["inlet_momentum"].limit == limit


def test_clearances_in_python_need_no_momentum(write):
    text = (
        "from sepcore.plugin import *\n@hookimpl\ndef sepcore_inlet_rules():\n"
        "    return [InletRules('co', None, clearances=lambda _, d: Clearances(0.5, 0.25, d))]"
    )
    registry = sepcore.load_registry(plugins=write("co.py", text))
    result = size("plant", keys=SHELL | {"method.inlet_rules": "co"}, registry=registry)
    assert (clearances(result), result.checks["inlet_momentum"].limit) == ([0.5, 0.25, 2], 2100)


def test_what_nothing_gives_is_refused(load):
    slots = 'k_factor = "york"\ndrag = "stokes"\nlevel_table = "beer"\nsizer = "beer"\n'
    registry = load(
        '[[inlet_rules]]\nid = "co"\nclearance = [{ above.minimum = "1 m" }]\n'
        f'[[method]]\nname = "co"\ninlet_rules = "co"\n{slots}design = {{ flow_margin = 1,'
        ' velocity_fraction = 1, holdup_time = "2 min", surge_time = "1 min",'
        " min_slenderness = 1, max_slenderness = 5 }"
    )
    with pytest.raises(sepcore.InputError, match=r"gives no momentum|lacks clearances"):
        size("co", registry=registry)
    with pytest.raises(sepcore.InputError, match="lacks clearances"):
        size("co", keys={"design.inlet_momentum": "2000 Pa"}, registry=registry)


@pytest.mark.parametrize(("type", "trip"), [("vertical", 0.5), ("horizontal", 0.2)])
def test_a_level_table_with_one_orientation(load, type, trip):
    registry = load(
        '[[level_table]]\nid = "co"\nextends = "plant"\n'
        f'vertical = {{ diameter = ["10 m"], low_level = ["0.5 m"] }}\n{METHOD}level_table = "co"'
    )
    assert size("co", type, registry=registry).vessel.levels.low_low == pytest.approx(trip)


def test_own_rows_do_not_inherit_the_rows_for_high_pressure(load):
    rows = '{ diameter = ["10 m"], low_level = ["0.5 m"] }'
    registry = load(
        f'[[level_table]]\nid = "co"\nextends = "gpsa"\nhorizontal = {rows}\n'
        f'[[level_table]]\nid = "co-2"\nextends = "svrcek-monnery"\nvertical = {rows}\n'
    )
    for table, type in (("co", "horizontal"), ("co-2", "vertical")):
        result = size("plant", type, {"method.level_table": table}, registry)
        assert result.vessel.levels.low_low == pytest.approx(0.5)


def test_a_chain_through_files_cites_every_link_under_its_own_mark(write):
    later = HEADING.replace('"co"', '"site"') + '[[material]]\nid = "site"\nextends = "CO"\n'
    earlier = HEADING + '[[material]]\nid = "co"\nextends = "316l"\ndensity = "8100 kg/m3"\n'
    registry = sepcore.load_registry([write("a.toml", later), write("b.toml", earlier)])
    own, plain = (
        size(
            keys={"conditions.temperature": "60 degC", "mechanical.material": id}, registry=registry
        )
        for id in ("site", "316l")
    )
    assert own.mechanical.allowable_stress == plain.mechanical.allowable_stress
    assert (own.mechanical.density, own.mechanical.material_title) == (8100, "site")
    marks = {t.id: t.provenance for t in own.provenance.tables if t.kind == "material"}
    assert marks == {"site": "primary", "co": "primary", "316l": "secondary"}


@pytest.mark.parametrize(
    ("own", "stress"),
    [
        ("cost_factor = 2", 17.1 * 6.894757e6),  # that of SA-106 B
        ('temperature = ["300 degC"]\nallowable_stress = ["90 MPa"]', 90e6),
    ],
)
def test_a_shell_of_pipe_has_the_inherited_stress_unless_the_entry_has_its_own(load, own, stress):
    registry = load(f'[[material]]\nid = "co"\nextends = "sa-516-70"\n{own}')
    keys = {"conditions.temperature": "40 degC", "gas.flow": "50 m3/h", "liquid.flow": "1 m3/h"}
    keys |= {"mechanical.material": "co", "vessel.shell": "pipe"}
    mechanical = size("plant", keys=keys, registry=registry).mechanical
    assert (mechanical.allowable_stress, mechanical.material_title) == (pytest.approx(stress), "co")


def test_a_company_may_extend_the_built_in_entry_whose_id_it_takes(load):
    registry = load(
        '[[level_table]]\nid = "plant"\nextends = "sepcore:plant"\n'
        'vertical = { diameter = ["10 m"], low_level = ["0.5 m"] }'
    )
    trips = [
        size("plant", type, {"method.level_table": "plant"}, registry).vessel.levels.low_low
        for type in ("vertical", "horizontal")
    ]
    assert trips == pytest.approx([0.5, 0.2])


def test_a_table_is_merged_value_by_value(write):
    text = HEADING + '[[table]]\nid = "co"\nextends = "plant-layout"\nvalues.ring = "0.05 m"'
    hooks = (
        "from sepcore.plugin import *\n@hookimpl\ndef sepcore_k_sources():\n"
        "    return [KSource('co', lambda d: d.table('co')['ring'] * d.table('co')['pad'] * 10)]"
    )
    registry = sepcore.load_registry(write("co.toml", text), write("co.py", hooks))
    result = sepcore.size(case(keys={"method.k_factor": "co"}), registry=registry)
    assert result.separation.k_factor == pytest.approx(0.05 * 0.15 * 10)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('[[service]]\nid = "co"\nextends = "amin"', r"service 'co', extends: unknown .*amine"),
        ('[[service]]\nid = "co"\nextends = 3', "service 'co', extends: "),
        ('[[service]]\nid = "co"\nextends = "co"', "goes round in a cycle"),
        ('[[service]]\nid = "a"\nextends = "b"\n[[service]]\nid = "b"\nextends = "a"', "cycle"),
        ('[[service]]\nextends = "amine"', r"id: is missing"),
        ('[[rule]]\nid = "co"\nkey = "vessel.length"\nmax = "9 m"\nextends = "x"', "extends"),
        ('[[material]]\nid = "co"\nextends = "316l"\nallowable_stress = ["9 MPa"]', "co"),
        ('[[inlet_rules]]\nid = "co"', "sets nothing"),
    ],
)
def test_a_mistake_names_the_file(load, text, message):
    with pytest.raises(sepcore.InputError, match=rf"co\.toml: .*{message}"):
        load(text)
