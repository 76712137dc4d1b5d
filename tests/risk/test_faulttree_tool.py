import math
from xml.dom import minidom

import openpyxl
import pytest

import jusante
from jusante.core.io.risk.fault_trees import read_fault_tree
from jusante.core.messages import Notices
from jusante.core.risk.fault_analysis import FaultAnalysis
from support import ROOT, column, command, reference_data, rows, summary

HEADER = "id,type,inputs,probability,votes,exclusive_group\n"
EVENTS = "a,basic,,0.1\nb,basic,,0.2\n"
VALUES = "".join(
    f'<define-basic-event name="{name}"><float value="{p}"/></define-basic-event>'
    for name, p in (("a", 0.1), ("b", 0.2))
)
BOTH = '<basic-event name="a"/><event name="b"/>'


def run(tmp_path, text, name="tree.csv", **values):
    (tmp_path / name).write_text(text, encoding="utf-8")
    return jusante.faulttree(tree=tmp_path / name, out=tmp_path / "out", **values)


def model(formula, data=VALUES):
    tree = f'<define-fault-tree name="t"><define-gate name="top">{formula}</define-gate></define-fault-tree>'
    return f"<opsa-mef>{tree}<model-data>{data}</model-data></opsa-mef>"


@pytest.mark.parametrize(
    ("name", "count", "probability"),
    [
        ("chinese", 392, 0.00117058),
        ("baobab1", 46188, 0.000101708),
        ("baobab2", 4805, 0.000713018),
        ("das9201", 14217, 0.0134237),
        ("isp9606", 1776, 0.0543174),
    ],
)
def test_the_aralia_trees_give_scrams_results(tmp_path, name, count, probability):
    result = jusante.faulttree(tree=reference_data(f"fault_trees/{name}.xml"), out=tmp_path)
    assert (summary(tmp_path)["cut_sets"], float(f"{result.top_probability:.6g}")) == (count, probability)
    assert len({row["events"] for row in rows(tmp_path / "cut_sets.csv")}) == count
    assert result.lower_bound <= result.top_probability <= result.upper_bound <= result.rare_event_probability


def test_a_short_list_keeps_the_exact_probability_and_says_so(tmp_path):
    result = jusante.faulttree(tree=ROOT / "sample_data/failure/spillway.csv", max_cut_sets=2, out=tmp_path)
    gates = (1 - 0.002) * (0.98**3 + 3 * 0.02 * 0.98**2)
    road = 0.05 * 0.7 * 0.8 + 0.95 * (1 - 0.3 * 0.03)  # conditioned on the shared event
    assert result.top_probability == pytest.approx(1 - gates * road * (1 - 0.1 * 0.05))
    assert [row["events"] for row in rows(tmp_path / "cut_sets.csv")] == ["grid; road", "road; unmanned"]
    assert (result.cut_sets, result.listed_cut_sets, result.upper_bound) == (8, 2, None)
    assert "only the 2 most likely" in result.warnings[0]


def test_a_portuguese_table_with_markup_in_its_names(tmp_path):
    text = (
        "Código;Descrição;Tipo;Entradas;Probabilidade\n"
        'topo;<script>$x$ & \x01;OU;"falha <A>; NA";\nfalha <A>;=1+1;Básico;;0,1\nNA;;básico;;muito improvável\n'
    )
    result = run(tmp_path, text, language="pt_BR", importance="rare_event")
    assert result.top_probability == pytest.approx(1 - 0.9 * 0.99)
    assert column(result.out / "importance.csv", "fussell_vesely") == pytest.approx([10 / 11, 1 / 11])
    assert "<script>" not in (result.out / "report.html").read_text(encoding="utf-8")
    texts = minidom.parse(str(result.out / "tree.svg")).getElementsByTagName("text")
    assert {"topo", "falha <A>", "NA", "0,109"} <= {text.firstChild.data for text in texts}


def test_the_template_is_filled_in_and_read_back(tmp_path):
    for language in ("en", "pt_BR"):
        assert jusante.faulttree(template=True, language=language, out=tmp_path / "blank").files == ("template.xlsx",)
        book = openpyxl.load_workbook(tmp_path / "blank/template.xlsx")
        types = [cell.value for cell in book["lists"]["A"]]
        for row in (
            ["top", None, types[2], "a; b", 2],
            ["a", None, types[8], None, None, 0.5],
            ["b", None, types[9], None, None, "1/10"],
        ):
            book["tree"].append(row)
        book.save(tmp_path / "tree.xlsx")
        assert jusante.faulttree(tree=tmp_path / "tree.xlsx", out=tmp_path / "out").top_probability == pytest.approx(
            0.05
        )


def test_results_that_may_mislead_are_warned_of(tmp_path):
    result = run(tmp_path, HEADER + "top,xor,a g\ng,priority and,b c\nc,house,,1\nspare,basic,,0.5\n" + EVENTS)
    assert (result.top_probability, result.coherent, result.cut_sets) == (pytest.approx(0.26), False, None)
    assert rows(result.out / "cut_sets.csv") == []
    assert all(
        part in warning for part, warning in zip(("spare", "upper bound", "NOT or XOR"), result.warnings, strict=True)
    )
    result = run(tmp_path, "id,type,inputs,probability,comon cause\ntop,and,a b\na,basic,,0.1,b\nb,basic,,0.1\n")
    assert result.warnings == ("These columns of tree.csv are not read: comon cause.",)
    for switch, count in ((0, 0), (1, 1)):
        result = run(tmp_path, HEADER + f"top,or,c\nc,house,,{switch}\n")
        assert (result.top_probability, result.cut_sets, len(result.warnings)) == (switch, count, 1)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("top,or,a g\ng,and,b h\nh,or,g a\n", r"row 4, 'h': .*cycle: g → h → g"),
        ("top,or,a;bb\n", r"row 2, 'top': 'bb' is not defined.*closest is 'b'"),
        ("top,nor,a b\n", r"row 2, column 'type': 'nor' is not one of: AND, OR, vote"),
        ("top,,a b\n", r"row 2, column 'type': the value is missing"),
        ("top,or,a c\nc,basic\n", r"row 3, column 'probability': the value is missing"),
        ("top,or,a c\nc,basic,,1.5\n", r"row 3, column 'probability': it must be at most 1"),
        ("top,or,a c\nc,basic,,rare\n", r"row 3, .*one of: virtually certain"),
        ("top,or,a b,0.5\n", r"row 2, column 'probability': it does not apply to 'OR'"),
        ("top,vote,a b,,3\n", r"row 2, 'top': the votes .* from 1 to 2"),
        ("top,not,a b\n", r"it has 2 inputs, and the gate 'NOT' takes 1"),
        ("top,vote,a a b,,2\n", r"an input twice"),
        ("top,or,a b\na,basic,,0.3\n", r"row 4, column 'id': 'a' is already defined in row 3"),
        ("top,or,c\nc,house,,0.5\n", r"row 3, 'c': a house event"),
        ("top,or,c d\nc,basic,,0.6,,x\nd,basic,,0.5,,x\n", r"row 4, 'd': .*'x' sums to 1.1"),
        ("one,or,a b\ntwo,and,a b\n", r"no single top event; the candidates are: one, two"),
        ("", "defines no gate"),
    ],
)
def test_a_mistake_in_a_table_names_its_place(tmp_path, text, message):
    with pytest.raises(jusante.InputError, match=message):
        run(tmp_path, HEADER + text + EVENTS)
    assert not (tmp_path / "out").exists()


def test_open_psa_formulas_parameters_and_common_causes(tmp_path):
    rate = (
        '<define-basic-event name="a"><exponential><parameter name="r"/><system-mission-time/></exponential>'
        '</define-basic-event><define-parameter name="r"><mul><int value="2"/><float value="1e-4"/></mul>'
        "</define-parameter>"
    )
    group = (
        '<define-CCF-group name="c" model="beta-factor"><members><basic-event name="a"/><basic-event name="b"/>'
        '</members><distribution><float value="0.1"/></distribution><factor><float value="0.2"/></factor>'
        "</define-CCF-group>"
    )
    cases = {
        model(f"<{tag}>{BOTH}</{tag}>"): p for tag, p in {"nand": 0.98, "nor": 0.72, "iff": 0.74, "imply": 0.92}.items()
    }
    cases[model('<and><not><event name="a"/></not><event name="b"/><constant value="true"/></and>')] = 0.18
    cases[model('<event name="a"/>', rate)] = 1 - math.exp(-0.2)
    cases[model(f"<and>{BOTH}</and>", group)] = 0.02 + 0.98 * 0.08**2
    uniform = '<uniform-deviate><float value="0.2"/><float value="0.4"/></uniform-deviate>'
    cases[model('<event name="a"/>', VALUES.replace('<float value="0.1"/>', uniform))] = 0.3
    for text, expected in cases.items():
        (tmp_path / "tree.xml").write_text(text, encoding="utf-16")
        assert FaultAnalysis(
            read_fault_tree(tmp_path / "tree.xml", 1000, Notices()), "top"
        ).probability == pytest.approx(expected)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('<!DOCTYPE x [<!ENTITY e "text">]><opsa-mef>&e;</opsa-mef>', "entities"),
        ("<opsa-mef>\n<define-gate>", "not valid XML.*line 2"),
        (model("<not>" * 3000 + '<event name="a"/>' + "</not>" * 3000), "nested over 100"),
        (model('<gate name="lost"/>'), "'top': 'lost' is not defined"),
        (model('<gate name="top"/>'), "cycle: top → top"),
        (model(f"<or>{BOTH}</or>", VALUES * 2), "'a': it is defined twice"),
        (model(f"<or>{BOTH}</or>", VALUES.replace("0.2", "nan")), "'b': a probability lies between"),
        (model(f"<or>{BOTH}</or>", VALUES.replace("float", "Weibull")), "'a': <Weibull> is not read"),
        (model(f"<or>{BOTH}</or>", VALUES + "<define-substitution/>"), "<define-substitution> is not read"),
        (model('<event name="a"/>', '<define-basic-event name="a"/>'), "'a': it needs exactly one"),
    ],
    ids=range(10),
)
def test_a_mistake_in_xml_names_its_place(tmp_path, text, message):
    with pytest.raises(jusante.InputError, match=f"tree.xml.*{message}"):
        run(tmp_path, text, "tree.xml")


def test_the_command_asks_for_a_tree(tmp_path):
    done = command("faulttree", "--out", tmp_path / "out")
    assert (done.returncode, "[tree]" in done.stderr, "Traceback" in done.stderr) == (2, True, False)


def test_the_three_tools_in_qgis(qgis, tmp_path):
    samples = ROOT / "sample_data/failure"
    for tool, values, key, expected in (
        ("faulttree", {"tree": samples / "spillway.csv", "top": "power"}, "top_probability", 0.3 * (1 - 0.97 * 0.95)),
        ("eventtree", {"tree": samples / "events.csv"}, "paths", 10),
        ("reliability", {"variables": samples / "sliding.csv", "formula": "44 - phi"}, "reliability_index", 1),
    ):
        done = qgis.run(tool, **values, out=tmp_path / tool)
        assert done.returncode == 0, done.stderr
        assert summary(tmp_path / tool)[key] == pytest.approx(expected)
