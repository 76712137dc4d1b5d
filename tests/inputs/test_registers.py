"""Made-up dams in the columns and words of SNISB, SIGBM and the NID."""

import time

import geopandas
import pytest
from pytest import approx

import jusante
from jusante.core.io.inventory import read_inventory
from support import rows
from support.published import SNISB_HEADER, codes, dms, heard, saved
from support.valleys import degrees

LON, LAT = degrees(0, 0)


def snisb(folder):
    dams = [
        "20;22;5;Terra",
        "20;;5;Concreto compactado a rolo (CCR)",
        "-3;12;0.5;Terra-enrocamento",
        "20;;5;Sem Informação",
        "20;;5;Outros",
        ";;5;Terra",
        "5;;850000;Alvenaria",
        "4;;9000;Terra",
    ]
    return saved(folder, [SNISB_HEADER, *(f"{n};Barragem {n};{LAT};{LON};{dam}" for n, dam in enumerate(dams, 1))])


def sigbm(folder):
    header = (
        "ID,Nome,Latitude,Longitude,Altura máxima do projeto licenciado (m),Altura máxima atual (m),"
        "Comprimento atual da crista (m),Tipo de barragem quanto ao material de construção,Tipo de fundação,Fundação,"
        "Tempo de Recorrência da Vazão de Projeto,Volume atual do Reservatório (m³),Latitude (Back Up Dam)"
    )
    place = f"{dms(LAT)},{dms(LON)}"
    return saved(
        folder,
        [
            header,
            f'1,Um,{place},"35,00","20,00","1.200,00",Terra Homogênea,Rocha sã,Indefinido,Milenar,"5.000.000,00",-',
            f'2,Dois,{place},"9,00","8,00","0,00",Concreto,Solo residual / Aluvião,Indefinido,-,"6.000,00",-',
            f'3,Três,{place},"9,00",,,-,-,Indefinido,TR inferior a 500 anos ou Desconhecida/ Estudo não confiável,-,-',
        ],
        encoding="cp1252",
    )


def nid(folder):
    header = (
        "Dam Name,NID ID,Federal ID,Latitude,Longitude,Primary Dam Type,Foundation,Dam Height (Ft),NID Height (Ft),"
        "Dam Length (Ft),Volume (Cubic Yards),NID Storage (Acre-Ft)"
    )
    dams = [
        f"Main,XX00001,XX00001,{LAT},{LON},Multi-Arch,Rock,100,120,1000,77,10000",
        f"Dike,XX00001,XX00001S001,{LAT},{LON},Earth,Rock;Soil,,50,0,,10000",
    ]
    return saved(folder, ["Data Last Updated:,2026-01-01", header, *dams])


def test_snisb_in_a_batch(tmp_path):
    (entries, _), notices = heard(read_inventory, snisb(tmp_path), {})
    found = [(entry.values["height"], entry.values["volume"], entry.values.get("dam_type")) for entry in entries[:5]]
    assert found == [(20, 5, "earth"), (20, 5, "gravity"), (12, 0.5, "earth"), (20, 5, None), (20, 5, None)]
    assert (entries[0].id, entries[0].values["name"], entries[0].values["dam"]) == ("1", "Barragem 1", (LON, LAT))
    assert "row 7, column 'BAR_NU_ALT_MAX_NIVEL_TERRENO': the value is missing" in entries[5].fault
    assert "It looks like m³" in entries[6].fault
    assert "1 dams have no usable" in notices["stand_in_used"]
    assert "(Outros)" in notices["dam_types_unmodelled"]
    assert notices["volumes_doubtful"].endswith(": 8.")


def test_sigbm_and_the_nid_in_a_batch(tmp_path):
    (entries, _), notices = heard(read_inventory, sigbm(tmp_path), {})
    assert entries[0].values["dam"] == approx((LON, LAT), abs=1e-6)
    found = [[entry.values.get(name) for name in ("height", "volume", "crest_length", "dam_type")] for entry in entries]
    assert found[:2] == [[20, 5, 1200, "tailings"], [8, 0.006, None, "tailings"]]
    assert "Altura máxima do projeto licenciado (m)" in notices["columns_unused"]
    main, dike = read_inventory(nid(tmp_path), {})[0]
    assert [main.values[name] for name in ("height", "volume", "crest_length")] == approx([30.48, 12.3348184, 304.8])
    assert (main.values["dam_type"], dike.id, dike.values["height"], dike.fault) == ("arch", "XX00001S001", 15.24, "")


@pytest.mark.parametrize(
    ("words", "choice"),
    [
        ("Aterro|Terra zoneada|terra e enrocamento|Earth", "earth"),
        ("Enrocamento|Enrocamento com face de concreto|Rockfill", "rockfill"),
        ("Concreto|Betão|CCR|Gravidade|Contrafortes|Buttress|Masonry|Terra/Concreto", "gravity"),
        ("Abóbada|Arco|Concreto em arco", "arch"),
    ],
)
def test_usual_words_for_a_dams_type(words, choice, tmp_path):
    lines = [f"{n};{LON};{LAT};10;1;{word}" for n, word in enumerate(words.split("|"))]
    entries = read_inventory(saved(tmp_path, ["id;lon;lat;altura;volume;tipo", *lines]), {})[0]
    assert {entry.fault or entry.values["dam_type"] for entry in entries} == {choice}


@pytest.mark.parametrize("header", ["Extensão (km)", "Length (m)", "Comprimento (m)"])
def test_a_length_that_may_be_the_crests_does_not_cut_the_valley(header, tmp_path):
    file = saved(tmp_path, [f"id;lon;lat;altura;volume;{header}", f"a;{LON};{LAT};10;1;450"])
    (entries, _), notices = heard(read_inventory, file, {})
    assert "length" not in entries[0].values
    assert header in notices["columns_unused"]


def test_a_repeated_row_or_id_costs_a_warning(tmp_path):
    lines = [f"{name},{LON},{LAT},{height},1" for name, height in (("a", 10), ("a", 10), ("A", 12))]
    (entries, _), notices = heard(read_inventory, saved(tmp_path, ["id,lon,lat,height_m,volume_hm3", *lines]), {})
    assert [(entry.folder, entry.values["height"]) for entry in entries] == [("a", 10), ("A (2)", 12)]
    assert {"rows_repeated", "ids_repeated"} <= notices.keys()


def test_the_registers_in_classify(tmp_path):
    """The points are those of the tables of CNRH 241/2024 and of Menescal."""

    def points(file, *names, **options):
        result = jusante.classify(dams=file, out=tmp_path / "o", **options)
        table = sorted(rows(result.out / "classification.csv"), key=lambda row: row["id"])
        return [[float(row[name]) for row in table] for name in names], result

    (types,), result = points(snisb(tmp_path), "cri_dam_type")
    assert (types, result.methods) == ([4, 2, 4, 5, 5, 4, 2, 4], ("cri", "dpa"))
    assert "figures_impossible" in codes(result)
    found, result = points(sigbm(tmp_path), "cri_dam_type", "cri_foundation")
    assert found == [[4, 1, 5], [0, 5, 5]]
    assert geopandas.read_file(result.out / "classification.gpkg").geometry.x.tolist() == approx([LON] * 3, abs=1e-6)
    found, _ = points(nid(tmp_path), "menescal_dam_type", "menescal_foundation", "menescal_volume", methods="menescal")
    assert found == [[4, 10], [1, 10], [3, 3]]


def test_a_national_register_is_checked_before_any_dam_runs(v_dem, tmp_path):
    def dam(n):
        height = "" if n % 3 == 0 else -2 if n % 100 == 1 else 5.5
        return f"{n};B{n};{LAT};{LON + (n >= 300)};{height};;{'' if n % 10 == 9 else 0.11};Terra"

    sound = [n for n in range(31_000) if n % 3 and n % 100 != 1 and n % 10 != 9]
    runnable, told = sum(n < 300 for n in sound), []

    def stop_at_the_count(event):
        if event.code == "dams_not_runnable":
            told.append(event.text)
            raise KeyboardInterrupt

    file, start = saved(tmp_path, [SNISB_HEADER, *map(dam, range(31_000))]), time.process_time()
    with pytest.raises(KeyboardInterrupt):
        jusante.batch(dams=file, dem=v_dem, method="simplified", out=tmp_path / "o", feedback=stop_at_the_count)
    assert time.process_time() - start < 10
    assert told[0].startswith(f"{runnable} of 31,000 dams can be run: {31_000 - len(sound):,} have a missing")
    assert not (tmp_path / "o").exists()
