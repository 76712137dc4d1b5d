"""Open-PSA's units, files and expressions. Expected values follow from the format's own formulas."""

import math

import pytest
from pytest import approx

import jusante
from jusante import InputError
from support.published import codes, saved, zipped

TIME = "<system-mission-time/>"


def numbers(*values):
    return "".join(f'<float value="{value}"/>' for value in values)


def events(*names):
    return "".join(f'<event name="{name}"/>' for name in names)


def basic(name, value):
    return (
        f'<define-basic-event name="{name}">{value if isinstance(value, str) else numbers(value)}</define-basic-event>'
    )


def parameter(name, value, unit):
    return f'<define-parameter name="{name}" unit="{unit}">{numbers(value)}</define-parameter>'


def model(folder, formula, data="", name="tree.xml"):
    tree = f'<define-fault-tree name="F"><define-gate name="top">{formula}</define-gate>{data}</define-fault-tree>'
    return saved(folder, f"<opsa-mef>{tree}</opsa-mef>", name)


def top(folder, formula, data):
    return jusante.faulttree(tree=model(folder, formula, data)).top_probability


RATE, SPAN = '<parameter name="r"/>', '<parameter name="t"/>'


@pytest.mark.parametrize(
    ("expression", "data", "expected"),
    [
        (f"<exponential>{RATE}{TIME}</exponential>", parameter("r", 0.1, "years-1"), 1 - math.exp(-0.1)),
        (f"<exponential>{RATE}{TIME}</exponential>", parameter("r", 1000, "fit"), 1 - math.exp(-0.00876)),
        (
            f"<exponential>{RATE}{SPAN}</exponential>",
            parameter("r", 1e-5, "hours-1") + parameter("t", 2, "years"),
            1 - math.exp(-0.1752),
        ),
        (f"<mul>{RATE}{TIME}</mul>", parameter("r", 0.1, "years-1"), 0.1),
        (
            f"<sub>{numbers(1)}<exp><neg><div>{TIME}{SPAN}</div></neg></exp></sub>",
            parameter("t", 4, "years"),
            1 - math.exp(-0.25),
        ),
        (f"<GLM>{numbers(0.1, 0.002, 0.008, 100)}</GLM>", "", 0.2 - 0.1 * math.exp(-1)),
        (f"<Weibull>{numbers(1000, 2, 100, 600)}</Weibull>", "", 1 - math.exp(-0.25)),
        (f"<periodic-test>{numbers(0.001, 100, 50, 380)}</periodic-test>", "", 1 - math.exp(-0.03)),
        (f"<lognormal-deviate>{numbers(-7, 1)}</lognormal-deviate>", "", math.exp(-6.5)),
        (f"<gamma-deviate>{numbers(2, 0.01)}</gamma-deviate>", "", 0.02),
        (f"<beta-deviate>{numbers(1, 9)}</beta-deviate>", "", 0.1),
        (f"<histogram>{numbers(0)}<bin>{numbers(1, 0.1)}</bin><bin>{numbers(4, 0.5)}</bin></histogram>", "", 0.4),
        (f"<ite><gt>{numbers(1, 2)}</gt>{numbers(0.1, 0.2)}</ite>", "", 0.2),
        (f"<switch><case><eq>{numbers(1, 1)}</eq>{numbers(0.3)}</case>{numbers(0.2)}</switch>", "", 0.3),
    ],
    ids=range(14),
)
def test_an_expression(expression, data, expected, tmp_path):
    assert top(tmp_path, events("a"), basic("a", expression) + data) == approx(expected)


def test_a_bare_rate_beside_years_is_warned_of_and_swapped_units_are_refused(tmp_path):
    law = f'<exponential>{numbers(0.1)}<system-mission-time unit="years"/></exponential>'
    result = jusante.faulttree(tree=model(tmp_path, events("a"), basic("a", law)))
    assert (result.top_probability, "time_unit_assumed" in codes(result)) == (approx(1 - math.exp(-0.1)), True)
    for unit, cause in (("years", "Check its arguments and their units"), ("days-1", "'days-1' is not one of")):
        with pytest.raises(InputError, match=cause):
            top(tmp_path, events("a"), basic("a", f"<exponential>{RATE}{TIME}</exponential>") + parameter("r", 1, unit))


def test_gates_of_three_and_a_house_with_no_value(tmp_path):
    three = "".join(basic(name, 0.1) for name in "abc")
    assert top(tmp_path, f"<xor>{events(*'abc')}</xor>", three) == approx(3 * 0.1 * 0.81 + 0.001)
    assert top(tmp_path, f'<cardinality min="1" max="2">{events(*"abc")}</cardinality>', three) == approx(
        1 - 0.729 - 0.001
    )
    assert top(tmp_path, f"<or>{events(*'ah')}</or>", basic("a", 0.1) + '<define-house-event name="h"/>') == approx(0.1)


def test_private_names_belong_to_their_component(tmp_path):
    parts = "".join(
        f'<define-component name="{name}" role="private"><define-gate name="fails">{events("pump")}</define-gate>'
        f"{basic('pump', value)}</define-component>"
        for name, value in (("A", 0.1), ("B", 0.2))
    )
    assert top(tmp_path, f"<and>{events('A.fails', 'F.B.fails')}</and>", parts) == approx(0.02)


@pytest.mark.parametrize(
    ("kind", "factors", "shares"),
    [("MGL", {2: 0.1, 3: 0.2}, (0.9, 0.04, 0.02)), ("alpha-factor", {1: 0.8, 2: 0.15, 3: 0.05}, (0.64, 0.12, 0.12))],
)
def test_common_cause_groups(kind, factors, shares, tmp_path):
    members = "".join(f'<basic-event name="{name}"/>' for name in "abc")
    levels = "".join(f'<factor level="{level}">{numbers(value)}</factor>' for level, value in factors.items())
    group = (
        f'<define-CCF-group name="g" model="{kind}"><members>{members}</members>'
        f"<distribution>{numbers(0.1)}</distribution><factors>{levels}</factors></define-CCF-group>"
    )
    one, two, all_three = (1 - 0.1 * share for share in shares)
    assert top(tmp_path, f"<or>{events(*'abc')}</or>", group) == approx(1 - one**3 * two**3 * all_three)


def test_a_model_in_several_files(tmp_path):
    folder = tmp_path / "model"
    tree = model(folder, f"<or>{events('Gate', 'Power')}</or>")
    data = saved(
        folder, f"<opsa-mef><model-data>{basic('Gate', 0.1)}{basic('Power', 0.2)}</model-data></opsa-mef>", "d.xml"
    )
    including = saved(
        tmp_path, '<opsa-mef><include file="model/tree.xml"/><include file="model/d.xml"/></opsa-mef>', "all.xml"
    )
    for source in ([tree, data], folder, zipped(tmp_path / "m.zip", tree, data), including):
        result = jusante.faulttree(tree=source)
        assert (result.top_probability, result.cut_sets) == (approx(0.28), 2)
    assert str(data) in result.summary["inputs"]["sha256"]
