"""What a study by ANA's 2024 method adds: the regulator's settings, and its hazard bands."""

from dataclasses import replace
from typing import Any

from ....breach.peak import FAILING_SHARE, regression_peak
from ....catalog.ana import ANA_2024, HAZARD_BANDS
from ....catalog.dambreak import DAMBREAK
from ....constants import CUBIC_METRES_PER_HM3
from ....hydraulics.attenuation import study_length
from ....io.rasters import write_raster
from ....report import palettes, styles
from ....report.page import Block
from ....study import Flood
from ....study.ana import HAZARD_LIMITS, hazard_bands
from ...inputs import DambreakInputs
from ...run import Run


def with_preset(inputs: DambreakInputs, run: Run) -> DambreakInputs:
    """A preset sets the method, and each of its other settings that the user left at the default."""
    if inputs.preset == "none":
        return inputs
    volume, settings = inputs.volume * CUBIC_METRES_PER_HM3, dict[str, Any](ANA_2024)
    if not inputs.river:
        settings["length"] = study_length(volume) / 1000
    if inputs.dam_type in FAILING_SHARE and inputs.scenario != "design_flood" and not inputs.hydrograph:
        settings["peak"] = regression_peak(volume, inputs.height, settings["peak_formula"])[0]
        run.alert(
            "preset_ignores_type",
            "ANA's procedure gives a concrete dam the peak of an embankment. Its sudden failure may release far more.",
        )
    defaults = {parameter.name: parameter.default for parameter in DAMBREAK.own_parameters}
    own = [name for name, value in settings.items() if getattr(inputs, name) not in (defaults[name], value)]
    own = [name for name in own if name != "method"]
    if "method" in run.named_parameters and inputs.method != settings["method"]:
        run.warn("preset_sets_method", "The preset [preset] replaces the chosen method [method] by the simplified one.")
    if own:
        run.warn(
            "preset_departed", "These settings were kept, and depart from the preset: {names}.", names=", ".join(own)
        )
    run.assume("preset_ana2024", "The study follows ANA's Método Simplificado 2.0.")
    chosen = {name: value for name, value in settings.items() if name not in own}
    run.choose(**chosen)
    return replace(inputs, **chosen)


def band_areas(flood: Flood) -> tuple[float, ...]:
    """km² in each band."""
    bands = hazard_bands(flood)
    return tuple(flood.map.grid.area_km2(bands == band) for band in range(1, len(HAZARD_LIMITS) + 2))


def write_bands(run: Run, flood: Flood) -> Block:
    """Write their raster, and return their map for the report."""
    from ....report.ana import bands_block

    bands = hazard_bands(flood)
    classes = dict(enumerate(zip(palettes.ANA_HAZARD.colours, palettes.ANA_HAZARD.labels()), start=1))
    write_raster(run.folder / HAZARD_BANDS.file, flood.map.grid, bands, styles.palette_style(classes))
    return bands_block(flood, bands, band_areas(flood))
