"""Escape routes below Lajes, with made-up towns, and below a made-up dam in Porto Alegre.

``python benchmarks/routes.py DIR`` keeps the studies in DIR, for ``paemap`` and for the next run.
"""

import sys
from pathlib import Path

import geopandas
import shapely
from measure import DATA

import jusante

TOWNS, CITY = DATA / "lajes_towns", DATA / "porto_alegre_population"


def describe(name: str, folder: Path, study: dict[str, object], layers: dict[str, object], **own: object) -> None:
    out, shared = folder / name, {**layers, "language": "pt_BR"}
    if not (out / "summary.json").exists():
        jusante.dambreak(**study, **shared, dam_type="earth", out=out)
    result = jusante.evacuation(study=out, **shared, **own, warning_time=0, out=folder / f"{name}_routes")
    routes, points, origins = (
        geopandas.read_file(result.out / "evacuation.gpkg", layer=layer)
        for layer in ("routes", "meeting_points", "origins")
    )
    river = jusante.open_study(out).river.geometry[0]
    print(
        f"{name}: {result.people_at_risk:,.0f} at risk, {result.people_routed:,.0f} routed, "
        f"{result.people_trapped} trapped, {result.people_to_islands} to islands, {result.people_too_far} too far; "
        f"{len(routes)} stretches, {(points.source != 'rejected').sum()} meeting points; "
        f"longest route {routes.walk_s.max() / 60:.0f} min, longest walk of all {origins.route_s.max() / 60:.1f} min; "
        f"nearest to the dam {routes.distance(shapely.get_point(river, 0)).min():,.0f} m; "
        f"{routes.intersects(river).sum()} across the river; deaths {result.deaths} {result.deaths_range}"
    )


if __name__ == "__main__":
    folder = Path(sys.argv[1])
    folder.mkdir(parents=True, exist_ok=True)
    describe(
        "lajes",
        folder,
        {
            "dem": DATA / "srtm_lajes/S23W044.hgt.zip",
            "dam": (-43.8808, -22.7022),
            "height": 60,
            "volume": 467,
            "districts": TOWNS / "municipios.gpkg",
            "name": "Barragem de Lajes (dados fictícios)",
        },
        {
            "population": TOWNS / "setores_2022.gpkg",
            "population_field": "v0001",
            "buildings": TOWNS / "edificacoes.shp",
            "facilities": TOWNS / "equipamentos.shp",
            "roads": TOWNS / "vias.gpkg",
        },
        meeting_points=TOWNS / "pontos_encontro.gpkg",
    )
    describe(
        "porto_alegre",
        folder,
        {"dem": CITY / "dem.tif", "dam": (-51.1965, -30.0825), "height": 30, "volume": 3, "name": "Barragem fictícia"},
        {"population": CITY / "population_hex.csv", "roads": CITY / "streets.osm.pbf"},
    )
