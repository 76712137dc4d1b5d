"""Expected values are the sources' own, or worked by hand from their tables."""

import csv
import json
import math

import geopandas
import numpy as np
import openpyxl
import pytest
from scipy.stats import spearmanr

import jusante
from jusante import InputError
from jusante.core.io.risk.dam_answers import AnswerReader, answer_columns
from jusante.core.io.risk.scoring_tables import parse_scoring, scoring_table
from jusante.core.io.tables import Table, match_columns
from jusante.core.report.page import Block
from jusante.core.report.risk import fusaro
from jusante.core.risk.ranks import agreement, rank
from jusante.core.risk.scorer import score_dams
from support import ROOT, rows
from support.valleys import DAM

SAMPLES = ROOT / "sample_data" / "classify"
SCORING = parse_scoring(scoring_table())


def scored(method, **answers):
    """One dam. A name that is an item of the method stands for its own column."""
    method = SCORING.methods[method]
    shared = ("dam_type",) if isinstance(answers.get("dam_type"), str) else ()
    headers = [method.column(name) if name in method.items and name not in shared else name for name in answers]
    table = match_columns(Table(ROOT, headers, [list(answers.values())], [2]), answer_columns(SCORING))
    return score_dams(method, AnswerReader(table, SCORING).replies(method, method.dam_items))


def points(method, item="score", **answers):
    return scored(method, **answers).points[item][0]


def run(folder, text, **options):
    (folder / "dams.csv").write_text(text, encoding="utf-8")
    result = jusante.classify(dams=folder / "dams.csv", out=folder / "out", **options)
    return {row["id"]: row for row in rows(result.out / "classification.csv")}, "\n".join(result.warnings)


def test_the_check_values():
    menescal = scored("menescal", p=27, v=18, i=1.4)
    assert (menescal.points["score"][0], menescal.classes[0], menescal.unchecked[0]) == (31.5, "C", True)
    kuperman = scored("kuperman", pp=15, er=0)
    assert (kuperman.points["score"][0], kuperman.classes[0], kuperman.blanks[0]) == (6, "emergency", 0)
    best = SCORING.methods["kuperman"]
    assert points("kuperman", **{name: item.marks[-1] for name, item in best.items.items() if item.marks}) == 100
    ages = [points("fusaro", "age", age_years=age) for age in (0, 9.99, 10, 40)]
    assert ages == pytest.approx([100, 100, 99.840, 6.647], abs=5e-4)
    assert points("fontenelle", volume_hm3=40, anomaly_sum=80) == 22.75


MENESCAL = {
    "height_m": 15,
    "length_m": 400,
    "volume_hm3": 100,
    "dam_type": "Terra",
    "foundation": "ROCHA",
    "design_flood_years": 1000,
    "age_years": 20,
    "records": "como construido",
    "spillway": "satisfactory",
    "intake": 2,
    "seepage": "sinais de umidade",
    "deformation": "none",
    "slopes": 3,
    "contents": "água",
    "useful_volume_hm3": 80,
    "population": "média",
    "cost": "1,2",
}


def test_menescal_from_words_in_both_languages_and_points():
    scores = scored("menescal", **MENESCAL)
    assert [scores.points[name][0] for name in ("p", "v", "i", "score")] == [21, 17, 1.4, 26.6]
    assert (scores.classes[0], scores.blanks[0]) == ("C", 0)


@pytest.mark.parametrize("item", ["spillway", "seepage", "deformation", "slopes", "contents"])
@pytest.mark.parametrize("answer", [10, None, "n/a", "desconhecido"])
def test_a_vulnerability_at_ten_or_left_blank_forces_class_a(item, answer):
    scores = scored("menescal", **{**MENESCAL, item: answer})
    assert (scores.classes[0], scores.decided_by[0], scores.blanks[0]) == ("A", item, answer != 10)


def test_a_score_that_is_on_a_limit_only_in_exact_arithmetic():
    """(21 + 16.5)/2 × 4/3 = 25."""
    assert scored("menescal", p=21, v=16.5, useful_volume=1, population=2, cost=1).classes[0] == "C"


def test_the_methods_that_take_ratings():
    assert points("hagen", o1=1, o2=2, o3=3, s1=4, s2="least favourable", s3=5) == 20
    rbps = scored(
        "rbps", static=100, hydrologic=50, seismic=20, operation=10, loss_of_life_factor=2, seismic_life=5, people=500
    )
    assert [rbps.points[name][0] for name in ("failure_index", "score", "socioeconomic")] == [180, 420, 90]
    andersen = scored("andersen", i1=2, i2=4, i3=6, i4=8, e1=1, e2=3, d1=10, d2=4, h=3)
    assert [andersen.points[name][0] for name in ("v", "score", "score_by_sum")] == [70, 210, 42]
    assert points("andersen") == 10_000  # the stated maximum
    assert points("almeida", fc=0.5, ae=2, os=3, si=0.1, cs=2, population_at_risk=200) == 120


@pytest.mark.parametrize(
    ("method", "harm", "lives", "harms", "classes"),
    [
        (
            "manual2002",
            "damage",
            ("nenhuma", "alguma", "significativa"),
            ("dano mínimo", "dano moderado", "dano substancial", "dano excessivo"),
            ("very_low low high very_high", "high high high very_high", "very_high very_high very_high very_high"),
        ),
        (
            "cbgb",
            "losses",
            ("none", "até cinco", "mais do que cinco"),
            ("mínima", "apreciável", "excessiva"),
            ("low significant high", "significant significant high", "high high high"),
        ),
    ],
)
def test_a_class_of_consequence_is_the_worse_of_lives_and_harm(method, harm, lives, harms, classes):
    found = [" ".join(scored(method, lives=toll, **{harm: word}).classes[0] for word in harms) for toll in lives]
    assert tuple(found) == classes


def test_people_at_risk_stand_in_for_deaths_with_a_warning():
    results = [scored("cbgb", losses=0, population_at_risk=people) for people in (0, 0.4, 5, 5.1)]
    assert [scores.classes[0] for scores in results] == ["low", "significant", "significant", "high"]
    assert all(scores.undefined["lives"][0] for scores in results)
    assert [points("manual2002", damage=0, population_at_risk=people) for people in (0, 1)] == [0, 3]
    assert scored("cbgb", losses=0, lives="none", population_at_risk=80).classes[0] == "low"


# method, item, column, and then points, (limit, points on it), points ...
STEPS = [
    ("menescal", "volume", "volume_hm3", 3, (20, 5), 5, (200, 7), 7, (800, 10), 10),
    ("menescal", "age", "age_years", 3, (5, 3), 2, (10, 2), 1, (30, 1), 0),
    ("menescal", "useful_volume", "useful_volume_hm3", 1, (200, 1.5), 1.5, (800, 2), 2),
    ("menescal", "design_flood", "design_flood_years", 10, (500, 4), 4, (1000, 2), 2, (10000, 1), 1),
    ("kuperman", "size_by_height", "height_m", 10, (15, 6), 6, (30, 2), 2),
    ("kuperman", "size_by_volume", "volume_hm3", 10, (0.05, 10), 10, (1, 6), 6, (50, 2), 2),
    ("kuperman", "volume", "volume_hm3", 5, (0.05, 4), 4, (1, 3), 3, (50, 2), 2, (100, 1), 1),
    ("kuperman", "design_flood", "design_flood_years", 2, (100, 2), 12, (1000, 12), 20),
    ("kuperman", "social", "population_at_risk", 8, (100, 6), 6, (1000, 6), 0),
    ("kuperman", "environmental", "flooded_km2", 10, (0.1, 8), 8, (1, 3), 3, (10, 0), 0),
    ("fusaro", "power", "power_mw", 0, (30, 1), 1, (250, 2), 2, (500, 3), 3),
    ("fusaro", "volume", "volume_hm3", 0, (5, 1), 1, (50, 2), 2, (500, 3), 3, (5000, 4), 4),
    ("cri", "height", "height_m", 0, (15, 3), 3, (30, 4), 4, (60, 4), 5),
    ("cri", "length", "length_m", 1, (200, 1), 3, (600, 3), 4, (1200, 4), 5),
    ("cri", "age", "age_years", 5, (5, 3), 3, (10, 2), 2, (30, 1), 1, (40, 1), 2, (50, 2), 3),
    ("cri", "design_flood", "design_flood_years", 5, (500, 3), 3, (1000, 2), 2, (10000, 0), 0),
    ("dpa", "volume", "volume_hm3", 1, (3, 1), 2, (10, 2), 3, (75, 3), 4, (200, 4), 5),
]


@pytest.mark.parametrize("case", STEPS, ids=lambda case: "-".join(case[:2]))
def test_each_limit_of_an_item_from_both_sides(case):
    method, item, column, *steps = case
    for below, (limit, on), above in zip(steps[::2], steps[1::2], steps[2::2]):
        assert [points(method, item, **{column: limit + step}) for step in (-1e-3, 0, 1e-3)] == [below, on, above]


def test_each_limit_of_fontenelles_table():
    volumes = [5, 10, 17.5, 25, 37.5, 50, 62.5, 75, 87.5, 100, 125, 150, 225, 300, 450, 600, 1400, 2200, 6700]
    sums = [5, 10, 15, 20, 25, 30, 35, 40, 45, 50, 75, 100, 150, 200, 250, 300, 350, 400, 600]
    for risk, volume, total in zip(np.arange(1, 10.5, 0.5), volumes, sums, strict=True):
        for step, expected in ((-0.01, risk), (0, min(risk + 0.5, 10)), (0.01, min(risk + 0.5, 10))):
            assert points("fontenelle", volume_hm3=volume + step, anomaly_sum=total + step) == expected**2


@pytest.mark.parametrize(
    ("height", "length", "expected", "open_"),
    [
        (10, 200, 1, False), (10, 201, 3, True), (10.1, 2000, 3, False), (19.9, 2001, 6, True), (20, 100, 6, True),
        (20.1, 201, 6, False), (49.9, 2999, 6, False), (30, 3000, 10, True), (50, 600, 10, True),
        (50.1, 501, 10, False), (60, 100, 10, True), (5, None, 10, False),
    ],
)  # fmt: skip
def test_menescals_pairs_of_height_and_length(height, length, expected, open_):
    scores = scored("menescal", height_m=height, length_m=length)
    assert (scores.points["size"][0], scores.undefined["size"][0]) == (expected, open_)


@pytest.mark.parametrize(
    ("method", "limit", "classes"),
    [
        ("menescal", 15, "E D D"), ("menescal", 25, "D C C"), ("menescal", 40, "C B B"), ("menescal", 65, "B A A"),
        ("kuperman", 50, "emergency emergency alert"), ("kuperman", 60, "alert alert attention"),
        ("kuperman", 70, "attention attention normal"), ("dpa", 7, "low medium medium"),
        ("dpa", 13, "medium medium high"),
    ],
)  # fmt: skip
def test_each_class_limit_from_both_sides(method, limit, classes):
    results = [scored(method, score=limit + step) for step in (-0.01, 0, 0.01)]
    assert [scores.classes[0] for scores in results] == classes.split()
    assert [scores.on_class_limit[0] for scores in results] == [False, method != "dpa", False]


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        *(({"score": total}, name) for total, name in ((35, "low"), (36, "medium"), (64, "medium"), (65, "high"))),
        *(({"ps": total}, name) for total, name in ((13, "low"), (14, "medium"), (23, "medium"), (24, "high"))),
        ({"seepage": 4, "slopes": 3}, "low"),
        ({"seepage": 4, "slopes": 4}, "medium"),
        ({"seepage": 4, "slopes": 4, "deformation": 2}, "medium"),
        ({"seepage": 4, "slopes": 3, "deformation": 4}, "high"),
        ({"design_flood": 2, "spillway": 2}, "low"),
        ({"design_flood": 5}, "medium"),
        ({"design_flood": 5, "spillway": 2}, "medium"),
        ({"design_flood": 5, "spillway": 3}, "high"),
        ({"intake": 5}, "low"),
        *(({item: 5}, "high") for item in ("seepage", "deformation", "slopes", "spillway")),
    ],
)
def test_cri_is_the_worst_of_four_indicators(changes, expected):
    best = {name: item.marks[0] for name, item in SCORING.methods["cri"].items.items() if item.marks}
    assert scored("cri", **best | changes).classes[0] == expected


@pytest.mark.parametrize("name", SCORING.methods)
def test_a_blank_never_scores_safer_than_any_answer(name):
    method = SCORING.methods[name]
    questions = [item for item in method.dam_items if not method.sources(item)]
    finite = {
        item.name: [min(end, 50) if math.isinf(end) else end for end in method.bounds(item)] for item in questions
    }
    safest = {item: ends[not method.high_is_risky] for item, ends in finite.items()}
    sign = 1 if method.high_is_risky else -1
    for item, ends in finite.items():
        blank = scored(name, **{**safest, item: None})
        assert blank.blanks[0] == 1
        worst = sign * blank.points["score"][0]
        assert math.isnan(worst) or all(worst >= sign * points(name, **{**safest, item: end}) for end in ends)


def test_the_sample_by_hand_with_its_layer(tmp_path):
    result = jusante.classify(
        dams=SAMPLES / "dams.csv", defects=SAMPLES / "defects.csv", fusaro_limits=(400, 1800), out=tmp_path
    )
    birch = rows(tmp_path / "classification.csv")[0]
    assert (birch["id"], birch["fusaro_vm"], birch["fontenelle_anomaly_sum"]) == ("D2", "109", "45")
    assert float(birch["fusaro_score"]) == pytest.approx(
        (200 + 8988.9 * 68**-1.9544 + 5 * (4 + 3 + 4 + 3) + 50 * 4 + 5 * (4 + 3) + (2 + 1 + 2) * 4 + 109) * 3
    )
    assert result.classes["fusaro"] == {"A": 1, "B": 3, "C": 2}
    assert sum("secondary source" in text for text in result.warnings) == 2
    assert len(rows(tmp_path / "comparison.csv")) == 15
    layer = geopandas.read_file(tmp_path / "classification.gpkg", layer="dams").set_index("id")
    assert (layer.menescal_class["D2"], layer.geometry["D2"].x) == ("A", -39.62)
    # Its seepage carries material, which alone makes the CRI high.
    assert (result.methods[:2], layer.map_class["D2"]) == (("cri", "dpa"), "high")
    assert list(layer.cri_dpa) == list(layer.cri_class + " " + layer.dpa_class)
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert page.index("<h2>Legal classification") < page.index("<h2>Rank by each method")


def test_fusaros_limits_and_a_dam_that_was_never_inspected(tmp_path):
    lines = [f"{score},,{score}" for score in (399, 400, 799, 800)]
    dams, warnings = run(tmp_path, "\n".join(["id,fusaro_vp,fusaro_score", *lines, "x,0,"]), fusaro_limits="400,800")
    assert [dams[name]["fusaro_class"] for name in ("399", "400", "799", "800", "x")] == ["C", "B", "B", "A", ""]
    assert dams["x"]["fusaro_rank"] == ""
    assert "no score or rank" in warnings


def test_kupermans_actions_also_with_a_stored_table_that_has_none(tmp_path):
    shipped = (ROOT / "core/risk/tables/classify_scoring.csv").read_text(encoding="utf-8").splitlines(keepends=True)
    (tmp_path / "own.csv").write_text("".join(line for line in shipped if ",action," not in line), encoding="utf-8")
    dams, _ = run(tmp_path, "id,kuperman_score\na,49\nb,55\nc,65\nd,71\ne,", scoring=tmp_path / "own.csv")
    words = ("emergency plan", "study repairs", "monitor the defects", "No immediate action")
    page = (tmp_path / "out/report.html").read_text(encoding="utf-8")
    assert all(word in dams[name]["kuperman_action"] and word in page for name, word in zip("abcd", words, strict=True))
    assert "Scored by the tables in" not in page
    assert ["blanks" in dams[name]["kuperman_action"] for name in "ae"] == [False, True]


def test_fusaros_chart_has_consequence_across_and_probability_up(tmp_path, monkeypatch):
    drawn = []
    monkeypatch.setattr(fusaro, "figure_block", lambda heading, figure, text: drawn.append(figure) or Block("", text))
    run(tmp_path, "id,fusaro_probability,fusaro_c\na,300,2\nb,150,7\nc,,3", fusaro_limits="400,800")
    (axes,) = drawn[0].axes
    assert axes.lines[0].get_xydata().tolist() == [[7, 150], [2, 300]]
    zones = [zone.get_paths()[0] for zone in axes.collections]
    assert [[zone.contains_point((4, risk / 4)) for zone in zones].index(True) for risk in (810, 790, 410, 390)] == [
        0,
        1,
        1,
        2,
    ]
    assert "one of the two: 1." in (tmp_path / "out/report.html").read_text(encoding="utf-8")


def test_a_point_layer_with_portuguese_headers(tmp_path):
    frame = geopandas.GeoDataFrame(
        {"Código": ["a", "b"], "Capacidade (hm³)": [40, 4], "Fontenelle: soma das anomalias": [80, None]},
        geometry=geopandas.points_from_xy([600_000, 601_000], [7_500_000] * 2),
        crs=31983,
    )
    frame.to_file(tmp_path / "dams.gpkg")
    jusante.classify(dams=tmp_path / "dams.gpkg", language="pt_BR", out=tmp_path / "out")
    layer = geopandas.read_file(tmp_path / "out/classification.gpkg", layer="dams")
    assert (layer.crs.to_epsg(), list(layer.fontenelle_score), list(layer.fontenelle_rank)) == (
        31983,
        [22.75, 10],
        [1, 2],
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            "id,menescal_seepage\na,1\nb,wet",
            r"row 3, column 'menescal_seepage': 'wet' .*controlled \(1\).*springs \(10\)",
        ),
        ("id,menescal_seepage\na,2", "'2' is not one of"),
        ("id,dam_type,menescal_cost\na,8,1", "concrete; .*Points go in the column 'menescal_dam_type'"),
        ("id,design_flood_years,menescal_cost\na,big,1", "a number; PMF"),
        ("id,height_m,menescal_cost\na,-3,1", "at least 0"),
        ("id,rbps_static\na,301", "at most 300"),
        ("id,menescal_p\na,0", "at least 10"),
        ("id,hagen_o1\na,1\n,2", "row 3, column 'id': the value is missing"),
        ("id,height_m\na,1", "no answers for any method"),
    ],
)
def test_a_mistake_is_named(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        run(tmp_path, text)


def test_what_may_mislead_is_said(tmp_path):
    _, warnings = run(tmp_path, "id,volume_hm3,dpa_volume,dpa_livs,dpa_environment\n<b>,100,1,0,2")
    assert all(text in warnings for text in ("dpa_livs", "differ from", "13 points is medium", "(dpa_lives, dpa_socio"))
    assert "<b>" not in (tmp_path / "out/report.html").read_text(encoding="utf-8")


OWN = """method,name,rule,of,when,points,en,pt
mine,,method,,high,,Mine,Meu
mine,state,answer,,,1,good,bom
mine,state,answer,,,4,bad,ruim
mine,size,range,height_m,[0;10],1,,
mine,size,range,height_m,[10;inf),3,,
mine,score,sum,2*state size,,,,
mine,act,class,score,[9;inf),,Act,Agir
mine,wait,class,score,[0;9),,Wait,Esperar
"""


def test_a_users_own_method(tmp_path):
    (tmp_path / "own.csv").write_text(OWN)
    dams, _ = run(tmp_path, "id,altura,mine_state\na,10,bom\nb,5,\n", scoring=tmp_path / "own.csv")
    assert [(dams[name]["mine_score"], dams[name]["mine_class"]) for name in "ab"] == [("5", "wait"), ("9", "act")]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("2*state", "2*score", "row 7, column 'of': 'score' is not an item defined above"),
        ("[0;10]", "0 to 10", "row 5, column 'when'"),
        (",sum,", ",eval,", "'eval' is not one of"),
        ("wait,class", "wait,action", "row 9, column 'name': 'wait' is not one of: act"),
        ("score", "total", "'score' has no answer"),
    ],
)
def test_a_faulty_scoring_table(tmp_path, old, new, message):
    (tmp_path / "own.csv").write_text(OWN.replace(old, new))
    with pytest.raises(InputError, match=message):
        run(tmp_path, "id,mine_state\na,1", scoring=tmp_path / "own.csv")


@pytest.mark.parametrize("language", ["en", "pt_BR"])
def test_the_template_filled_with_its_own_choices(tmp_path, language):
    blank = jusante.classify(template=True, language=language, out=tmp_path / "blank")
    assert blank.files == ("template.xlsx",)
    book = openpyxl.load_workbook(blank.out / "template.xlsx")
    for page in (book["dams"], book["defects"]):
        for line in range(3, 13):
            for header in page[2]:
                page.cell(line, header.column, line if header.column == 1 else 1)
            for rule in page.data_validations.dataValidation:
                choices = [cell.value for (cell,) in book["lists"][rule.formula1.split("!")[1]]]
                page.cell(line, next(iter(rule.sqref)).min_col, choices[line % len(choices)])
    next(row for row in book["scoring"] if (row[0].value, row[2].value) == ("hagen", "method"))[4].value = "low"
    book.save(blank.out / "template.xlsx")
    with pytest.raises(InputError, match="was edited"):
        jusante.classify(template=True, out=blank.out)
    result = jusante.classify(dams=blank.out / "template.xlsx", out=tmp_path / "out")
    assert result.incomplete == dict.fromkeys(SCORING.methods, 0)
    assert "template.xlsx" not in result.files
    assert json.loads((result.out / "summary.json").read_text())["assumptions"][0].endswith(": hagen.")


def test_a_study_fills_only_blanks(tmp_path, v_study):
    dams, _ = run(tmp_path, "id,kuperman_er\na,50", study=v_study.out)
    assert int(dams["a"]["kuperman_size_by_height"]) == points("kuperman", "size_by_height", height_m=DAM["height"])
    assert 1 < v_study.flooded_km2 < 10
    assert dams["a"]["kuperman_environmental"] == "3"
    dams, warnings = run(tmp_path, "id,kuperman_er,flooded_km2\na,50,0.5", study=v_study.out)
    assert dams["a"]["kuperman_environmental"] == "8"
    assert "a (flooded_km2)" in warnings
    with pytest.raises(InputError, match="does not match"):
        run(tmp_path, "id,kuperman_er\na,50\nb,50", study=v_study.out)


def test_a_batch_supplies_each_dam_by_its_id(tmp_path, v_dem):
    lon, lat = DAM["dam"]
    (tmp_path / "inventory.csv").write_text(f"id,lon,lat,height_m,volume_hm3\nup/1,{lon},{lat},20,2\n")
    jusante.batch(dams=tmp_path / "inventory.csv", dem=v_dem, workers=1, method="simplified", out=tmp_path / "batch")
    dams, _ = run(tmp_path, "id,cri_seepage\nother,0\nup/1,0", study=tmp_path / "batch")
    assert (dams["up/1"]["cri_height"], dams["other"]["cri_height"]) == ("3", "5")


def test_ranks_and_their_agreement():
    assert rank(np.array([5, 9, 9, np.nan, 9])) == pytest.approx([4, 1, 1, np.nan, 1], nan_ok=True)
    first, second = np.random.default_rng(1).integers(0, 6, (2, 50))
    assert agreement(rank(first), rank(second)) == pytest.approx(spearmanr(first, second)[0])


def test_in_qgis_with_a_workbook(qgis, tmp_path):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name in ("dams", "defects"):
        page = book.create_sheet(name)
        with (SAMPLES / f"{name}.csv").open(encoding="utf-8") as file:
            for line in [["A note above the headers"], *csv.reader(file)]:
                page.append(line)
    book.save(tmp_path / "dams.xlsx")
    done = qgis.run("classify", dams=tmp_path / "dams.xlsx", out=tmp_path / "out")
    assert done.returncode == 0, done.stderr
    assert rows(tmp_path / "out/classification.csv")[0]["fusaro_vm"] == "109"
