"""Real failures, with default settings. docs/validation.md says how far each observation can be trusted."""

import numpy as np
import pytest

import jusante
from support import sites
from support.studies import codes


@pytest.mark.parametrize("method", ["simplified", "auto"])
def test_the_sheffield_flood_reaches_malin_bridge_and_neepsend(tmp_path, method):
    study = jusante.dambreak(**sites.site(sites.DALE_DYKE), method=method, light=True, out=tmp_path)
    depth = study.gauges.set_index("id")["max_depth_m"]
    assert depth["Malin Bridge"] > 1.5  # enough to drown; no depth was recorded there
    assert depth["Neepsend bridge"] > 0.5
    assert depth["Brightside"] != 0 or study.length_km > 20  # 18 km down


def test_hell_holes_flood_keeps_its_size_down_the_gorge(tmp_path):
    table = jusante.dambreak(**sites.site(sites.HELL_HOLE), method="auto", light=True, out=tmp_path).sections
    flow, arrival = (np.interp(85_000, table["distance_m"], table[name]) for name in ("peak_m3s", "arrival_s"))
    assert 3700 < flow < 7160
    assert 2 < arrival / 3600 < 4


def test_the_simplified_method_says_that_it_understates_hell_hole(tmp_path):
    study = jusante.dambreak(**sites.site(sites.HELL_HOLE), light=True, method="simplified", out=tmp_path)
    assert {"steady_understates", "map_ends_in_flood"} <= codes(study)
    assert "steady_overstates" not in codes(study)


def test_malpasset_with_its_real_crest(tmp_path):
    jusante.dambreak(**sites.site(sites.MALPASSET), crest_length=223, method="auto", light=True, out=tmp_path)
    assert sites.malpasset_error(tmp_path) < 5.5


def test_the_lake_above_the_falls_at_lajes_is_the_reservoir(tmp_path):
    study = jusante.dambreak(**sites.site(sites.LAJES), length=3, light=True, method="simplified", out=tmp_path)
    lake = study.layer("reservoir").geometry[0]
    assert 6 < lake.area / 1e6 < 12  # near the dam the tile has about 12 km² at 423 m, hillsides included
    assert lake.distance(study.inundation.geometry[0]) < 600
