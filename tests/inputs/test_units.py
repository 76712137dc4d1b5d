"""A unit in a header, a cell or an option is converted or refused. Factors are those of the units' definitions."""

import openpyxl
import pytest
from pytest import approx

import jusante
from jusante import InputError
from jusante.core.io.curves import read_hydrograph, read_storage
from jusante.core.io.tables import Column, read_table
from support import rows, summary
from support.published import codes, heard, saved

ACRE_FOOT, CFS = 1233.48183754752, 0.028316846592
VOLUME, HEIGHT = Column("volume_hm3"), Column("height_m", ("altura",))
FLOW, SHARE = Column("flow_m3s", ("vazao",)), Column("probability", ("probabilidade",), yearly=True)
RAIN, PEOPLE = Column("rainfall_mm", ("chuva",), yearly=True), Column("population", whole=True)


def value(folder, column, header, cell="2", chosen=False):
    file = saved(folder, [f"id;{header}", f"a;{cell}"])
    table = read_table(file, [Column("id"), column], mapping={column.name: header if chosen else None})
    return table.number(0, column.name)


@pytest.mark.parametrize(
    ("column", "header", "factor"),
    [
        *((VOLUME, header, 1e-6) for header in ("Volume (m³)", "volume_m3", "VOLUME [M3]", "Volume em m³")),
        *(
            (VOLUME, f"Volume {unit}", 1e-3)
            for unit in ("(10³ m³)", "(x1000 m³)", "(mil m³)", "(dam³)", "x 1.000 (m³)")
        ),
        *((VOLUME, f"Volume {unit}", 1) for unit in ("(hm³)", "(10^6 m3)", "(10⁶m³)", "(milhões de m³)", "(Mm³)")),
        *((VOLUME, f"Volume {unit}", ACRE_FOOT / 1e6) for unit in ("(Acre-Ft)", "acre_feet", "(ac-ft)")),
        (VOLUME, "Volume (km³)", 1000),
        *((HEIGHT, header, 0.3048) for header in ("Height (Ft)", "height_ft", "Altura (pés)")),
        (HEIGHT, "Altura (cm)", 0.01),
        *((HEIGHT, header, 1) for header in ("height_m (m)", "Altura (m s.n.m.)", "Height (masl)")),
        (HEIGHT, "Height (ft NAVD88)", 0.3048),
        (VOLUME, "VolumeM3", 1e-6),
        (HEIGHT, "Altura （cm）", 0.01),
        *((FLOW, header, CFS) for header in ("flow_cfs", "Flow (ft³/s)", "Flow (cubic feet per second)")),
        *((FLOW, header, 1e-3) for header in ("Vazão (L/s)", "vazao_l_s", "Vazão (litros por segundo)")),
        *((FLOW, header, 1) for header in ("Vazão (m3.s-1)", "Vazão (m³/seg)", "Vazão m³ s⁻¹")),
        (FLOW, "Vazão (m³/h)", 1 / 3600),
        *((SHARE, f"Probabilidade{unit}", 0.01) for unit in (" (%)", " %", "%", "_pct", " (% ao ano)", " [%/year]")),
        *((SHARE, f"Probabilidade {unit}", 1) for unit in ("(per year)", "(1/ano)", "(ano⁻¹)", "(-)")),
        (SHARE, "Probabilidade (x10^-4)", 1e-4),
        (RAIN, "Chuva (mm/ano)", 1),
        (RAIN, "Chuva (in)", 25.4),
        (PEOPLE, "Population (thousands)", 1000),
    ],
)
def test_a_headers_unit_is_converted(column, header, factor, tmp_path):
    assert value(tmp_path, column, header) == approx(2 * factor, rel=1e-9)
    assert value(tmp_path, column, header, chosen=True) == approx(2 * factor, rel=1e-9)


@pytest.mark.parametrize(
    ("column", "header"),
    [
        (VOLUME, "Volume (%)"),
        (VOLUME, "Volume (Cubic Yards)"),
        (VOLUME, "Volume (m³/s)"),
        (HEIGHT, "Altura (psi)"),
        (HEIGHT, "height_m (ft)"),
        (FLOW, "Vazão (mm)"),
        (FLOW, "Vazão (L/s/km²)"),
        (SHARE, "Probabilidade (per hour)"),
        (RAIN, "Chuva (mm/mês)"),
    ],
)
@pytest.mark.parametrize("chosen", [False, True])
def test_a_unit_of_another_quantity_is_refused(column, header, chosen, tmp_path):
    with pytest.raises(InputError, match="cannot be converted"):
        value(tmp_path, column, header, chosen=chosen)


def test_a_unit_in_a_cell_wins_and_a_row_of_units_is_read(tmp_path):
    assert value(tmp_path, HEIGHT, "Altura (m)", "100 ft") == approx(30.48)
    assert value(tmp_path, SHARE, "Probabilidade (%)", "5%") == approx(0.05)
    with pytest.raises(InputError, match=r"row 2.*'40 kg' is not a number"):
        value(tmp_path, HEIGHT, "Altura", "40 kg")
    curve = read_storage(saved(tmp_path, ["Elevation,Storage", "ft,acre-ft", "100,0", "200,1000"]))
    assert [*curve.levels, *curve.volumes] == approx([30.48, 60.96, 0, 1000 * ACRE_FOOT])


def test_a_workbooks_percentage_is_not_divided_twice(tmp_path):
    book = openpyxl.Workbook()
    for row in (["id", "Probabilidade (%)"], ["a", 0.005], ["b", 0.5]):
        book.active.append(row)
    book.active["B2"].number_format = "0.0%"
    book.save(tmp_path / "p.xlsx")
    assert read_table(tmp_path / "p.xlsx", [SHARE]).numbers("probability").tolist() == approx([0.005, 0.005])


def test_percentages_in_trees_and_the_unit_on_record(tmp_path):
    tree = saved(tmp_path, ["id;tipo;entradas;Probabilidade (%)", "topo;OU;a b;", "a;básico;;0,5", "b;básico;;0,1"])
    result = jusante.faulttree(tree=tree, out=tmp_path / "o")
    assert result.top_probability == approx(1 - 0.995 * 0.999)
    assert summary(result.out)["units"] == {"table.csv": {"Probabilidade (%)": "%"}}
    assert "unit_converted" in codes(result)
    lines = ["id;pai;probabilidade (%);ruptura;vidas", "flood;;0,1;;", "b;flood;0,5;sim;3", "h;flood;resto;não;"]
    assert jusante.eventtree(tree=saved(tmp_path, lines)).annual_probability == approx(0.001 * 0.005)


def test_irtv_converts_and_writes_each_column_back_in_its_own_unit(tmp_path):
    header = "istv,rainfall_mm,vulnerability,height_m,cost_eur"
    metric = jusante.irtv(slopes=saved(tmp_path, [header, "70,1270,0.5,30.48,200000"]), out=tmp_path / "m")
    other = saved(tmp_path, ["ISTV (%),Rainfall (in),Vulnerability (%),Height (ft),Cost (mil €)", "70,50,50,100,200"])
    result = jusante.irtv(slopes=other, out=tmp_path / "o")
    assert result.max_irtv == approx(metric.max_irtv)
    assert float(rows(result.out / "irtv.csv")[0]["Height (ft)"]) == 100


def test_typed_options_take_units_and_whole_thousands():
    inputs = jusante.peak(height="100 ft", volume="1.250.000 m³").summary["inputs"]
    assert (inputs["height"], inputs["volume"]) == (30.48, 1.25)
    assert jusante.peak(height="20,5", volume="1.250,5").summary["inputs"]["volume"] == 1250.5
    with pytest.raises(InputError, match=r"\[height\].*'m³' cannot be converted to m"):
        jusante.peak(height="20 m³", volume=1)


def test_a_typed_thousand_is_refused_in_portuguese_and_doubted_in_english():
    with pytest.raises(InputError, match=r"'1\.250' é ambíguo. Escreva 1250 ou 1\.25\."):
        jusante.peak(height=60, volume="1.250", language="pt_BR")
    assert "option_mark_doubtful" in codes(jusante.peak(height=60, volume="1.250"))
    assert jusante.peak(height="12.345", volume="1.25", language="pt_BR").summary["inputs"]["height"] == 12.345
    with pytest.raises(InputError, match="'talvez' is not one of: true, false"):
        jusante.faulttree(template="talvez")


def test_curves_from_the_top_down_with_flat_and_repeated_rows(tmp_path):
    lines = ["Cota (m);Volume (hm³)", "110;12,4", "106;1,25", "105;1,25", "105;1,25", "100;0", "99,99;0"]
    curve, notices = heard(read_storage, saved(tmp_path, lines))
    assert (curve.levels.tolist(), curve.volumes.tolist()) == ([100, 106, 110], [0, 1.25e6, 12.4e6])
    assert notices.keys() == {"rows_repeated", "curve_rows_merged"}
    with pytest.raises(InputError, match=r"row 4.*must rise"):
        read_storage(saved(tmp_path, ["cota;volume_hm3", "1;0", "2;5", "3;4"]))
    flood = read_hydrograph(saved(tmp_path, ["Tempo (horas);Vazão afluente (m³/s)", "0;10", "0,5;850,5", "1;4200"]))
    assert (flood.times.tolist(), flood.flows.tolist()) == ([0, 1800, 3600], [10, 850.5, 4200])


def test_a_missing_column_lists_the_real_headers(tmp_path):
    with pytest.raises(InputError, match="Its columns are: Quando, Quanto"):
        read_hydrograph(saved(tmp_path, ["Quando;Quanto", "0;10", "0,5;850,5", "1;4200"]))
