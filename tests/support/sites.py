"""The reference dams."""

import numpy as np

from . import column, reference_data

LAJES = {"dem": "srtm_lajes/S23W044.hgt.zip", "dam": (-43.8808, -22.7022), "height": 60, "volume": 467}
CASTILLON = {"dem": "srtm_castillon/dem.tif", "dam": (6.5375, 43.8783), "height": 95, "volume": 149, "dam_type": "arch"}
DALE_DYKE = {
    "dem": "dale_dyke/dem.tif",
    "dam": (-1.6298, 53.4224),
    "height": 28,
    "volume": 3.1,
    "gauges": "dale_dyke/places.csv",
}
HELL_HOLE = {
    "dem": "hell_hole/dem.tif",
    "dam": (-120.4115, 39.0565),
    "height": 35.1,
    "volume": 30.6,
    "dam_type": "rockfill",
}
MALPASSET = {
    "dem": "srtm_malpasset/dem.tif",
    "dam": (6.75748, 43.51252),
    "height": 66.5,
    "volume": 55,
    "dam_type": "arch",
    "gauges": "srtm_malpasset/observations.csv",
}


def site(values):
    return {name: reference_data(value) if name in ("dem", "gauges") else value for name, value in values.items()}


def malpasset_error(study):
    """RMSE in metres of the maximum level at the 26 observed points."""
    observed = column(reference_data(MALPASSET["gauges"]), "max_level_m")
    errors = (column(study / "gauges.csv", "max_level_m") - observed)[~np.isnan(observed)]
    assert errors.size == 26
    return float(np.sqrt(np.mean(errors**2)))
