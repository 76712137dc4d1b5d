# Generated from the catalog by docs/make_stubs.py.
# ruff: noqa
# fmt: off
from collections.abc import Iterable, Sequence
from os import PathLike
from typing import Any, Literal, TypeAlias

from pandas import DataFrame

from .core.io.results import StudyFolder as StudyFolder, open_study as open_study
from .core.messages import InputError as InputError, Notice as Notice
from .core.workflows.run import Event as Event, Feedback
from .core.workflows.dambreak.dambreak import DambreakResult
from .core.workflows.dambreak.terrain import TerrainResult
from .core.workflows.dambreak.river import RiverResult
from .core.workflows.dambreak.sections import SectionsResult
from .core.workflows.dambreak.peak import PeakResult
from .core.workflows.dambreak.route import RouteResult
from .core.workflows.dambreak.inundation import InundationResult
from .core.workflows.dambreak.breach import BreachResult
from .core.workflows.dambreak.flood2d import Flood2dResult
from .core.workflows.dambreak.batch import BatchResult
from .core.workflows.dambreak.download import DownloadResult
from .core.workflows.dambreak.hecras import HecrasResult
from .core.workflows.dambreak.importflood import ImportfloodResult
from .core.workflows.plan.pae import PaeResult
from .core.workflows.plan.sirens import SirensResult
from .core.workflows.plan.zones import ZonesResult
from .core.workflows.plan.exposure import ExposureResult
from .core.workflows.plan.evacuation import EvacuationResult
from .core.workflows.overtopping.frequency import FrequencyResult
from .core.workflows.overtopping.windfetch import WindfetchResult
from .core.workflows.overtopping.overtopping import OvertoppingResult
from .core.workflows.risk.classify import ClassifyResult
from .core.workflows.risk.fmeca import FmecaResult
from .core.workflows.risk.faulttree import FaultTreeResult
from .core.workflows.risk.eventtree import EventTreeResult
from .core.workflows.risk.reliability import ReliabilityResult
from .core.workflows.rockfall.rockfall import RockfallResult
from .core.workflows.rockfall.rockfallmap import RockfallmapResult
from .core.workflows.rockfall.irtv import IrtvResult

_Path: TypeAlias = str | PathLike[str]
__version__: str

def classFactory(iface: Any) -> Any: ...

def dambreak(
    *,
    dem: _Path | Sequence[_Path],
    dam: Sequence[float] | str,
    height: float,
    volume: float,
    method: Literal['simplified', 'ciria', 'muskingum', '1d', '2d', 'auto'] = 'auto',
    preset: Literal['none', 'ana2024'] = 'none',
    dam_type: Literal['earth', 'rockfill', 'gravity', 'arch', 'tailings'] | None = None,
    crest_length: float | None = None,
    peak_formula: Literal['ana', 'froehlich_1995', 'mmc', 'kirkpatrick', 'scs', 'usbr', 'singh_snorrason_height', 'singh_snorrason_volume', 'evans', 'hagen_course', 'hagen_td39', 'macdonald', 'macdonald_envelope', 'costa_course', 'costa_td39', 'costa_volume', 'costa_envelope', 'webby'] = 'ana',
    peak: float | None = None,
    peak_source: Literal['auto', 'regression', 'breach'] = 'auto',
    population: _Path | DataFrame | None = None,
    population_field: str | None = None,
    people_per_dwelling: float | None = None,
    buildings: _Path | DataFrame | None = None,
    facilities: _Path | DataFrame | None = None,
    roads: _Path | DataFrame | None = None,
    districts: _Path | DataFrame | None = None,
    district_field: str | None = None,
    population_unit: Literal['count', 'per_km2', 'per_hectare'] = 'count',
    day_population: _Path | DataFrame | None = None,
    day_field: str | None = None,
    warning_time: float = -15,
    understanding: Literal['vague', 'precise'] = 'vague',
    severity: Literal['auto', 'low', 'medium', 'high'] = 'auto',
    evacuated: float = 0,
    near_scores: Iterable[float] | float | str | None = None,
    far_scores: Iterable[float] | float | str | None = None,
    copy_columns: str | None = None,
    zas_minutes: float = 30,
    zas_distance: float = 10,
    zas_rule: Literal['greater', 'lesser'] = 'greater',
    name: str | None = None,
    length: float | None = None,
    river: _Path | DataFrame | None = None,
    sections: _Path | DataFrame | None = None,
    gauges: _Path | DataFrame | None = None,
    hydrograph: _Path | DataFrame | None = None,
    scenario: Literal['sunny_day', 'overtopping', 'design_flood'] = 'sunny_day',
    breach_method: Literal['auto', 'froehlich_1987', 'froehlich_1995', 'froehlich_2008', 'froehlich_2016', 'macdonald', 'von_thun', 'xu_zhang', 'course', 'erosion'] = 'auto',
    failure_mode: Literal['auto', 'overtopping', 'piping'] = 'auto',
    breach_shape: Literal['trapezoid', 'rectangle', 'triangle'] = 'trapezoid',
    breach_width: float | None = None,
    breach_slope: float | None = None,
    breach_time: float | None = None,
    breach_depth: float | None = None,
    pipe_height: float | None = None,
    inflow: _Path | DataFrame | None = None,
    base_flow: float | None = None,
    storage: _Path | DataFrame | None = None,
    storage_power: float = 3.0,
    spillway: _Path | DataFrame | None = None,
    water_level: float | None = None,
    freeboard: float = 0.0,
    tailwater: _Path | DataFrame | None = None,
    crest_width: float = 6.0,
    face_slope: float = 2.5,
    dam_body: Literal['homogeneous', 'core', 'concrete_face'] = 'homogeneous',
    erodibility: Literal['high', 'medium', 'low'] = 'medium',
    grain_size: float | None = None,
    porosity: float = 0.35,
    released_share: float = 1.0,
    yield_stress: float | None = None,
    viscosity: float | None = None,
    density: float | None = None,
    concentration: float | None = None,
    material: Literal['aspen_pit_1', 'aspen_pit_2', 'aspen_natural_soil', 'aspen_mine_fill', 'aspen_watershed', 'aspen_mine_source', 'glenwood_1', 'glenwood_3', 'glenwood_4'] | None = None,
    friction_law: Literal['quadratic', 'bingham'] = 'quadratic',
    laminar_resistance: float = 24.0,
    downstream_dams: _Path | DataFrame | None = None,
    overtopping_depth: float = 0.5,
    manning: float | _Path | DataFrame | None = None,
    friction_slope: Literal['surface', 'bed', 'reach'] = 'surface',
    minimum_slope: float = 0.0002,
    decay: Literal['ana2014', 'ana2024'] = 'ana2014',
    slope_class: int | None = None,
    level_margin: float = 0.0,
    ciria_factor: float = 2.5,
    fast_flow: Literal['sequent', 'computed'] = 'sequent',
    manning_table: _Path | DataFrame | None = None,
    order: Literal['second', 'first'] = 'second',
    frame_interval: float | None = None,
    layout: Literal['automatic', 'classic'] = 'automatic',
    spacing: float | None = None,
    max_width: float | None = None,
    cell_size: float | None = None,
    elevation_unit: Literal['auto', 'metre', 'foot'] = 'auto',
    sea_level: float | None = None,
    crs: str | None = None,
    members: int | None = None,
    seed: int = 1,
    peak_spread: float = 1.5,
    width_spread: float = 1.55,
    time_spread: float = 2.0,
    roughness_spread: float = 1.25,
    rheology_spread: float = 2.0,
    dem_error: float | None = None,
    dem_error_length: float | None = None,
    light: bool = False,
    language: Literal['en', 'pt_BR'] = 'en',
    out: _Path,
    feedback: Feedback | None = None,
) -> DambreakResult:
    """The whole study in one run: traces the river, draws the sections, routes the flood, maps it and counts the
    people at risk. Read the warnings in the report before you use the map.

    Parameters
    ----------
    dem
        Elevation model (DEM). GeoTIFF or .hgt, also zipped, in degrees or projected: one file, several tiles or a
        folder. Contour lines are interpolated. To download it, give one of: 'copernicus', 'anadem', 'srtm'.
    dam
        Dam. Longitude,latitude of the dam, also in degrees, minutes and seconds; or x,y,EPSG:CODE. A point on the
        lake, the crest or a bank is moved to the toe.
    height
        Dam height (m). From the river bed at the toe to the water level at failure.
    volume
        Reservoir volume (hm³). Water stored at failure. 1 hm³ is one million m³.
    method
        Routing method. The automatic method routes the flood in 1D and in 2D and takes each where it is valid.
        The simplified method is only for screening. One of: 'simplified' (Simplified (ANA/LNEC)), 'ciria' (CIRIA
        rapid method), 'muskingum' (Muskingum-Cunge), '1d' (Unsteady 1D (Saint-Venant)), '2d' (Unsteady 2D
        (shallow water)), 'auto' (Automatic (1D and 2D)).
    preset
        Regulator's procedure. It sets the method, the peak formula, the length, the decay, the roughness and the
        slopes. But for the method, a setting that you change is kept. One of: 'none' (No preset), 'ana2024'
        (ANA's Método Simplificado 2.0).
    dam_type
        Dam type. Concrete and tailings dams fail almost at once, which usually gives a larger peak. Tailings flow
        as mud. Without it, an earth dam is assumed. One of: 'earth' (Earth), 'rockfill' (Rockfill), 'gravity'
        (Concrete gravity), 'arch' (Concrete arch), 'tailings' (Tailings).
    crest_length
        Crest length (m). It limits the breach. For a concrete dam by default the valley's width in the DEM, or 3
        heights for an arch on a coarse DEM.
    peak_formula
        Peak formula. The regression for the peak outflow. The peak tool shows them side by side. One of: 'ana'
        (The larger of Froehlich 1995 and MMC), 'froehlich_1995' (Froehlich 1995), 'mmc' (MMC), 'kirkpatrick'
        (Kirkpatrick 1977), 'scs' (SCS 1981), 'usbr' (USBR 1982), 'singh_snorrason_height' (Singh and Snorrason,
        by height), 'singh_snorrason_volume' (Singh and Snorrason, by volume), 'evans' (Evans 1986),
        'hagen_course' (Hagen 1982, Viseu's form), 'hagen_td39' (Hagen 1982, TD-39's form), 'macdonald' (MacDonald
        and Langridge-Monopolis 1984), 'macdonald_envelope' (MacDonald and Langridge-Monopolis 1984, envelope),
        'costa_course' (Costa 1985, Viseu's form), 'costa_td39' (Costa 1985, TD-39's form), 'costa_volume' (Costa
        1985, by volume), 'costa_envelope' (Costa 1985, envelope), 'webby' (Webby 1996).
    peak
        Peak outflow (m³/s). Your own peak, in place of any formula.
    peak_source
        Source of the peak. For the simplified and CIRIA methods. Give runs that you will compare the same one.
        One of: 'auto' (A formula, unless the breach is described), 'regression' (A formula), 'breach' (The
        breach's hydrograph).
    population
        Population. A raster of people per cell, census polygons, or points (a layer, or a table with lon and
        lat). To download it, give one of: 'ghs', 'ibge'. It may be a DataFrame or a GeoDataFrame.
    population_field
        Population field. The column that counts people. By default it is found by its name.
    people_per_dwelling
        People per dwelling. For a population of addresses or houses with no count, such as IBGE's CNEFE.
    buildings
        Buildings. Footprints or points. Each gets its depth, velocity and arrival, and census polygons are spread
        over them. To download it, give one of: 'microsoft'. It may be a DataFrame or a GeoDataFrame.
    facilities
        Critical facilities. Schools, hospitals and the like: a layer, or a table with lon and lat. Name and type
        are kept. To download it, give one of: 'osm'. It may be a DataFrame or a GeoDataFrame.
    roads
        Roads. Their flooded length is measured. To download it, give one of: 'osm'. It may be a DataFrame or a
        GeoDataFrame.
    districts
        Districts. Any areas of yours by which to sum the results. It may be a DataFrame or a GeoDataFrame.
    district_field
        District field. The column of their names. By default it is found by its name.
    population_unit
        Unit of the population. A raster or polygons may hold a density. One of: 'count' (People), 'per_km2'
        (People per km²), 'per_hectare' (People per hectare).
    day_population
        Daytime population. In the same forms. Population is then the night's. It may be a DataFrame or a
        GeoDataFrame.
    day_field
        Daytime field. The column that counts people by day, in the daytime population or else in the population.
    warning_time
        Warning time (min). How long before the dam starts to fail the alarm reaches people; negative if after.
        The default, an assumption, allows 15 min to detect the failure and to alert people.
    understanding
        Understanding of the warning. For Graham's rates: whether those who warn have seen the flood and can tell
        its size. One of: 'vague' (Vague), 'precise' (Precise).
    severity
        Flood severity. For Graham's rates. By default medium from 4.6 m²/s, and high where that is also H6 below
        a concrete dam. One of: 'auto' (From the flood), 'low' (Low everywhere), 'medium' (Medium everywhere),
        'high' (High everywhere).
    evacuated
        Share who leave when warned (%). Of those with 15 min of warning or more. For Jonkman's method, and
        Graham's at high severity.
    near_scores
        CIRIA impacts, 0 to 5 km. Seven scores from 0 to 4: homes, other buildings, transport, recreation,
        industry, utilities, and farming and habitats.
    far_scores
        CIRIA impacts, 5 to 30 km. The same seven scores.
    copy_columns
        Columns to copy into the results. Columns of your buildings or facilities, separated by commas. By default
        only those of small numbers are copied, since others may hold residents' names or documents.
    zas_minutes
        ZAS: arrival time (min). One of the two distances of the self-rescue zone is how far the wave runs in this
        time.
    zas_distance
        ZAS: distance (km). The other distance, measured down the river.
    zas_rule
        ZAS: rule. Regulators differ. Check the rule that applies to your dam. One of: 'greater' (The greater of
        the two distances), 'lesser' (The lesser of the two distances).
    name
        Dam name. Shown in reports and maps.
    length
        Valley length (km). How far to follow the river. By default the ANA/LNEC length, and past the ZAS; the
        unsteady methods go on until the flood has died down.
    river
        River line. Your own or an edited line, in any direction, parts or CRS. By default the river is traced. It
        may be a DataFrame or a GeoDataFrame.
    sections
        Cross-sections. Your own or edited lines across the river, or a HEC-RAS geometry (.g01). By default they
        are drawn for you. It may be a DataFrame or a GeoDataFrame.
    gauges
        Points of interest. A point layer, or a table with id and either lon, lat or x, y in the DEM's system. It
        may be a DataFrame or a GeoDataFrame.
    hydrograph
        Outflow hydrograph. Your own, in place of the breach's: time_s (or time_min, time_h) and flow_m3s. It may
        be a DataFrame or a GeoDataFrame.
    scenario
        Scenario. Overtopping starts with the water at the crest, when the design flood is at its highest. One of:
        'sunny_day' (Sunny-day failure), 'overtopping' (Failure by overtopping), 'design_flood' (Design flood,
        without failure).
    breach_method
        Breach method. It gives the breach's size and formation time. The breach tool shows the formulas side by
        side. One of: 'auto' (Froehlich 2008, or the preset for a concrete dam), 'froehlich_1987' (Froehlich
        1987), 'froehlich_1995' (Froehlich 1995), 'froehlich_2008' (Froehlich 2008), 'froehlich_2016' (Froehlich
        2016), 'macdonald' (MacDonald and Langridge-Monopolis 1984), 'von_thun' (Von Thun and Gillette 1990),
        'xu_zhang' (Xu and Zhang 2009), 'course' (Viseu's preset for the dam type), 'erosion' (Erosion by Meyer-
        Peter and Müller).
    failure_mode
        How the breach starts. One of: 'auto' (Piping for an embankment on a sunny day, else from the crest),
        'overtopping' (From the crest), 'piping' (Piping).
    breach_shape
        Breach shape. A rectangle or a triangle keeps the trapezoid's area. One of: 'trapezoid' (Trapezoid),
        'rectangle' (Rectangle), 'triangle' (Triangle).
    breach_width
        Mean breach width (m). In place of the breach method's.
    breach_slope
        Breach side slope (H:V). In place of the breach method's.
    breach_time
        Breach formation time (h). In place of the breach method's.
    breach_depth
        Breach depth (m). Below the crest. By default the whole dam.
    pipe_height
        Height of the pipe (m). Above the river bed. By default halfway between the breach's floor and the water.
    inflow
        Inflow hydrograph. The flood that enters the reservoir: time_s (or time_min, time_h) and flow_m3s. It may
        be a DataFrame or a GeoDataFrame.
    base_flow
        Steady inflow (m³/s). The river's mean flow, or a design flood known only by its peak. An inflow
        hydrograph is added to it.
    storage
        Level-volume table. level_m with volume_hm3, volume_m3 or area_km2. By default the reservoir has a stated
        shape. It may be a DataFrame or a GeoDataFrame.
    storage_power
        Reservoir shape. Without a table, volume grows as depth to this power: 1 for a tank, 2 for a wedge, 3 for
        a V-shaped valley.
    spillway
        Spillway rating table. level_m and flow_m3s of all the outlets. By default the intact dam passes its
        inflow unchanged. It may be a DataFrame or a GeoDataFrame.
    water_level
        Reservoir level (m). The level to which the height and the volume refer, in the tables' datum. By default
        it is read from the level-volume table, or else is the spillway's first level.
    freeboard
        Freeboard (m). The crest's height above the reservoir level.
    tailwater
        Tailwater rating table. level_m and flow_m3s below the dam. By default a study takes it from the valley,
        and the breach tool assumes free outflow. It may be a DataFrame or a GeoDataFrame.
    crest_width
        Crest width (m). The default is an assumption.
    face_slope
        Mean slope of the faces (H:V). The default is an assumption.
    dam_body
        Embankment body. One of: 'homogeneous' (Homogeneous or zoned), 'core' (With a core), 'concrete_face'
        (Concrete-faced).
    erodibility
        Erodibility. One of: 'high' (Highly erodible), 'medium' (Moderately erodible), 'low' (Resistant).
    grain_size
        Median grain size D50 (mm). For erosion. By default 1 mm for earth and 100 mm for rockfill, an assumption.
    porosity
        Porosity. The default is an assumption.
    released_share
        Share of the store released. For a tailings dam. By default all of it; the report gives the regressions'
        volumes beside it.
    yield_stress
        Yield stress (Pa). Of tailings or mud. With no rheology, a tailings dam's study maps the worst of a fluid
        and a stiff case.
    viscosity
        Dynamic viscosity (Pa·s). Of tailings or mud. 1 Pa·s is 10 poise.
    density
        Density of the mud (kg/m³). Grains and water together. By default that of quartz grains at the
        concentration, or else 1825, an assumption. Iron tailings are denser.
    concentration
        Concentration by volume. The share of the mud's volume that is solid, usually 0.2 to 0.5. It needs a
        material.
    material
        Reference mud. A natural mud tested by O'Brien and Julien. With the concentration, it gives the yield
        stress and viscosity. One of: 'aspen_pit_1' (Aspen Pit 1), 'aspen_pit_2' (Aspen Pit 2),
        'aspen_natural_soil' (Aspen natural soil (a dilute flood)), 'aspen_mine_fill' (Aspen mine fill),
        'aspen_watershed' (Aspen watershed), 'aspen_mine_source' (Aspen mine source area), 'glenwood_1' (Glenwood
        1), 'glenwood_3' (Glenwood 3), 'glenwood_4' (Glenwood 4 (viscous tailings)).
    friction_law
        Friction law of the mud. Both stop at the yield stress. Moving mud is slower under Bingham's. One of:
        'quadratic' (O'Brien's quadratic law), 'bingham' (Bingham's laminar sheet).
    laminar_resistance
        Laminar resistance K. It scales the viscous stress. 24 is a smooth, wide channel and the fastest flow;
        FLO-2D takes 2285 in towns.
    downstream_dams
        Dams downstream. A table or point layer with an inventory's columns: id, lon, lat, height_m and
        volume_hm3, and where known freeboard_m, spillway_file and storage_file. The flood is routed through each
        one on the river, which may fail too. It may be a DataFrame or a GeoDataFrame.
    overtopping_depth
        Overtopping that breaches a lower dam (m). The depth over its crest at which it starts to fail. The
        default is an assumption; the column overtopping_depth_m sets it for one dam.
    manning
        Manning's n. Roughness of the valley: a number, a raster, a layer with the field manning, or a table by
        reach with distance_km and manning. By default 0.067 (Strickler 15) for the simplified and CIRIA methods,
        and 0.035, an assumption, for the unsteady ones. To download it, give one of: 'worldcover'. It may be a
        DataFrame or a GeoDataFrame.
    friction_slope
        Slope in Manning's equation. The bed's slope gives normal depth at each section, and ponds water behind
        narrows. ANA's 2024 spreadsheet takes it from one section to the next. One of: 'surface' (Of the water
        surface), 'bed' (Of the bed (normal depth)), 'reach' (Of each reach (ANA 2024)).
    minimum_slope
        Least slope for uniform flow (m/m). Used on lakes and plains where the DEM shows no fall. The default is
        an assumption.
    decay
        Decay of the peak. For the simplified method, which it selects if no method is named. The 2024 tables also
        go by the dam's height and the valley's slope, and add a map of ANA's hazard bands. One of: 'ana2014'
        (ANA/LNEC formulas (2014)), 'ana2024' (ANA's tables (2024)).
    slope_class
        Slope class. For the 2024 tables, from 1 (up to 0.0005) to 4 (over 0.005). By default it is found from the
        sections.
    level_margin
        Margin on the levels (m). For the simplified and CIRIA methods: it is added to every water level.
    ciria_factor
        CIRIA attenuation factor k. A larger factor attenuates the peak less.
    fast_flow
        Level of supercritical flow. For Muskingum-Cunge and 1D. Fast water jumps at any bend or obstacle, which
        sections do not see. One of: 'sequent' (After a hydraulic jump), 'computed' (As computed).
    manning_table
        Manning's n by land cover. Columns class and manning. With it, the raster given for Manning's n holds
        land-cover classes. It may be a DataFrame or a GeoDataFrame.
    order
        2D scheme. First order takes two thirds of the time, and smears and delays the wave. One of: 'second'
        (Second order), 'first' (First order (faster)).
    frame_interval
        Time between 2D frames (s). Writes the depth at these intervals, for QGIS's temporal controller. By
        default there are no frames.
    layout
        Section layout. One of: 'automatic' (Automatic), 'classic' (Classic: 21 sections of 81 points).
    spacing
        Section spacing (m). Least distance between automatic sections. By default it follows the DEM and the
        valley's length.
    max_width
        Largest section width (m). By default 3 to 20 km, growing with the peak.
    cell_size
        Cell size (m). Of the working grid: by default the DEM's own, halved for a coarse DEM that must be
        reprojected. With the 2D and automatic methods, of the 2D model alone.
    elevation_unit
        Unit of the DEM's heights. One of: 'auto' (As the file declares, else metres), 'metre' (Metres), 'foot'
        (Feet).
    sea_level
        Sea level (m). For a DEM that holds the sea floor. By default the sea is any wide flat at 0 m, as in SRTM.
    crs
        CRS of the results. A projected system in metres, such as EPSG:31983. By default the DEM's own, or else
        WGS 84 / UTM.
    members
        Ensemble members. Repeats the study with uncertain inputs, and maps the probability of flooding. Use 100
        or more.
    seed
        Ensemble: random seed.
    peak_spread
        Ensemble: spread of the peak. Two draws in three lie within this factor of the study's value; 1 means
        none. The default is an assumption.
    width_spread
        Ensemble: spread of the breach's width. Two draws in three lie within this factor of the study's value; 1
        means none. The default is an assumption.
    time_spread
        Ensemble: spread of the breach's time. Two draws in three lie within this factor of the study's value; 1
        means none. The default is an assumption.
    roughness_spread
        Ensemble: spread of the roughness. Two draws in three lie within this factor of the study's value; 1 means
        none. The default is an assumption.
    rheology_spread
        Ensemble: spread of a given yield stress and viscosity. Two draws in three lie within this factor of the
        study's value; 1 means none. The default is an assumption.
    dem_error
        Standard error of the DEM (m). For ensembles and the height of meeting points. By default 0.2 times the
        square root of its cell size, about 2 m for 90 m cells: an assumption.
    dem_error_length
        Ensemble: correlation length of the DEM's error (m). By default five of its cells, an assumption.
    light
        Light run. Skip the rasters and the report.
    language
        Language. Language of messages, reports and legends. Keys and column names stay English. One of: 'en'
        (English), 'pt_BR' (Brazilian Portuguese).
    out
        Output folder. A run replaces the earlier results of the same tool there, and leaves other files alone.
    feedback
        Called with each event of the run; it cancels the run by raising.

    Returns
    -------
    A frozen result, with summary, notices, warnings, out, files and:
        population_zas: Population in the ZAS
        population_day: Population at risk by day
        buildings_flooded: Buildings flooded
        facilities_flooded: Critical facilities flooded
        roads_flooded_km: Roads flooded (km)
        deaths: Loss of life
        deaths_graham: Loss of life, by Graham
        deaths_jonkman: Loss of life, by Jonkman
        deaths_ciria: Loss of life, by CIRIA
        impact_score: CIRIA reservoir impact score
        zas_km: Length of the ZAS (km)
        zas_time_km: Distance run in the ZAS time (km)
        peak_m3s: Peak outflow (m³/s)
        length_km: Valley length (km)
        flooded_km2: Flooded area (km²)
        population_at_risk: Population at risk
        incremental_km2: Incremental area (km²)
        volume_error: Volume error (fraction)
        In the folder, as the inputs allow: study.gpkg, cascade.csv, cascade_series.csv, exposure.gpkg,
        exposure.csv, exposure.xlsx, hazard.tif, probability.tif, depth_p05.tif, depth_p50.tif, depth_p95.tif,
        arrival_p05.tif, arrival_p50.tif, arrival_p95.tif, ensemble.csv, frames.gpkg, gauge_series.csv, depth.tif,
        arrival.tif, velocity.tif, water_level.tif, deposit.tif, hazard_ana.tif, distance.tif, depth_velocity.tif,
        rise_rate.tif, peak_time.tif, duration.tif, terrain.tif, reaches.csv, sections.csv, gauges.csv,
        report.html, hydrograph.csv, hydrographs.csv.
    """

def terrain(
    *,
    dem: _Path | Sequence[_Path],
    dam: Sequence[float] | str | None = None,
    radius: float | None = None,
    cell_size: float | None = None,
    elevation_unit: Literal['auto', 'metre', 'foot'] = 'auto',
    sea_level: float | None = None,
    crs: str | None = None,
    language: Literal['en', 'pt_BR'] = 'en',
    out: _Path,
    feedback: Feedback | None = None,
) -> TerrainResult:
    """Joins DEM tiles, fills their voids and projects them to a metric grid.

    Parameters
    ----------
    dem
        Elevation model (DEM). GeoTIFF or .hgt, also zipped, in degrees or projected: one file, several tiles or a
        folder. Contour lines are interpolated. To download it, give one of: 'copernicus', 'anadem', 'srtm'.
    dam
        Dam. It sets the UTM zone and the centre of the clip.
    radius
        Radius around the dam (km). By default the whole DEM is kept.
    cell_size
        Cell size (m). Of the working grid: by default the DEM's own, halved for a coarse DEM that must be
        reprojected. With the 2D and automatic methods, of the 2D model alone.
    elevation_unit
        Unit of the DEM's heights. One of: 'auto' (As the file declares, else metres), 'metre' (Metres), 'foot'
        (Feet).
    sea_level
        Sea level (m). For a DEM that holds the sea floor. By default the sea is any wide flat at 0 m, as in SRTM.
    crs
        CRS of the results. A projected system in metres, such as EPSG:31983. By default the DEM's own, or else
        WGS 84 / UTM.
    language
        Language. Language of messages, reports and legends. Keys and column names stay English. One of: 'en'
        (English), 'pt_BR' (Brazilian Portuguese).
    out
        Output folder. A run replaces the earlier results of the same tool there, and leaves other files alone.
    feedback
        Called with each event of the run; it cancels the run by raising.

    Returns
    -------
    A frozen result, with summary, notices, warnings, out, files and:
        filled_km2: Voids filled (km²)
        In the folder, as the inputs allow: terrain.tif.
    """

def river(
    *,
    dem: _Path | Sequence[_Path],
    dam: Sequence[float] | str,
    height: float | None = None,
    volume: float | None = None,
    length: float | None = None,
    river: _Path | DataFrame | None = None,
    cell_size: float | None = None,
    elevation_unit: Literal['auto', 'metre', 'foot'] = 'auto',
    sea_level: float | None = None,
    crs: str | None = None,
    language: Literal['en', 'pt_BR'] = 'en',
    out: _Path,
    feedback: Feedback | None = None,
) -> RiverResult:
    """Finds the dam's toe and follows the valley down to the method's length, the sea or the DEM's edge.

    Parameters
    ----------
    dem
        Elevation model (DEM). GeoTIFF or .hgt, also zipped, in degrees or projected: one file, several tiles or a
        folder. Contour lines are interpolated. To download it, give one of: 'copernicus', 'anadem', 'srtm'.
    dam
        Dam. Longitude,latitude of the dam, also in degrees, minutes and seconds; or x,y,EPSG:CODE. A point on the
        lake, the crest or a bank is moved to the toe.
    height
        Dam height (m). From the river bed at the toe to the water level at failure.
    volume
        Reservoir volume (hm³). Water stored at failure. 1 hm³ is one million m³.
    length
        Valley length (km). How far to follow the river. By default the ANA/LNEC length, and past the ZAS; the
        unsteady methods go on until the flood has died down.
    river
        River line. Your own or an edited line, in any direction, parts or CRS. By default the river is traced. It
        may be a DataFrame or a GeoDataFrame.
    cell_size
        Cell size (m). Of the working grid: by default the DEM's own, halved for a coarse DEM that must be
        reprojected. With the 2D and automatic methods, of the 2D model alone.
    elevation_unit
        Unit of the DEM's heights. One of: 'auto' (As the file declares, else metres), 'metre' (Metres), 'foot'
        (Feet).
    sea_level
        Sea level (m). For a DEM that holds the sea floor. By default the sea is any wide flat at 0 m, as in SRTM.
    crs
        CRS of the results. A projected system in metres, such as EPSG:31983. By default the DEM's own, or else
        WGS 84 / UTM.
    language
        Language. Language of messages, reports and legends. Keys and column names stay English. One of: 'en'
        (English), 'pt_BR' (Brazilian Portuguese).
    out
        Output folder. A run replaces the earlier results of the same tool there, and leaves other files alone.
    feedback
        Called with each event of the run; it cancels the run by raising.

    Returns
    -------
    A frozen result, with summary, notices, warnings, out, files and:
        length_km: Valley length (km)
        dam_moved_m: Distance from the point to the toe (m)
        In the folder, as the inputs allow: study.gpkg.
    """

def sections(
    *,
    dem: _Path | Sequence[_Path],
    river: _Path | DataFrame,
    height: float,
    volume: float,
    method: Literal['simplified', 'ciria', 'muskingum', '1d'] = '1d',
    dam_type: Literal['earth', 'rockfill', 'gravity', 'arch', 'tailings'] | None = None,
    crest_length: float | None = None,
    peak_formula: Literal['ana', 'froehlich_1995', 'mmc', 'kirkpatrick', 'scs', 'usbr', 'singh_snorrason_height', 'singh_snorrason_volume', 'evans', 'hagen_course', 'hagen_td39', 'macdonald', 'macdonald_envelope', 'costa_course', 'costa_td39', 'costa_volume', 'costa_envelope', 'webby'] = 'ana',
    peak: float | None = None,
    peak_source: Literal['auto', 'regression', 'breach'] = 'auto',
    hydrograph: _Path | DataFrame | None = None,
    scenario: Literal['sunny_day', 'overtopping', 'design_flood'] = 'sunny_day',
    breach_method: Literal['auto', 'froehlich_1987', 'froehlich_1995', 'froehlich_2008', 'froehlich_2016', 'macdonald', 'von_thun', 'xu_zhang', 'course', 'erosion'] = 'auto',
    failure_mode: Literal['auto', 'overtopping', 'piping'] = 'auto',
    breach_shape: Literal['trapezoid', 'rectangle', 'triangle'] = 'trapezoid',
    breach_width: float | None = None,
    breach_slope: float | None = None,
    breach_time: float | None = None,
    breach_depth: float | None = None,
    pipe_height: float | None = None,
    inflow: _Path | DataFrame | None = None,
    base_flow: float | None = None,
    storage: _Path | DataFrame | None = None,
    storage_power: float = 3.0,
    spillway: _Path | DataFrame | None = None,
    water_level: float | None = None,
    freeboard: float = 0.0,
    tailwater: _Path | DataFrame | None = None,
    crest_width: float = 6.0,
    face_slope: float = 2.5,
    dam_body: Literal['homogeneous', 'core', 'concrete_face'] = 'homogeneous',
    erodibility: Literal['high', 'medium', 'low'] = 'medium',
    grain_size: float | None = None,
    porosity: float = 0.35,
    released_share: float = 1.0,
    manning: float | _Path | DataFrame | None = None,
    friction_slope: Literal['surface', 'bed', 'reach'] = 'surface',
    minimum_slope: float = 0.0002,
    decay: Literal['ana2014', 'ana2024'] = 'ana2014',
    slope_class: int | None = None,
    layout: Literal['automatic', 'classic'] = 'automatic',
    spacing: float | None = None,
    max_width: float | None = None,
    cell_size: float | None = None,
    elevation_unit: Literal['auto', 'metre', 'foot'] = 'auto',
    sea_level: float | None = None,
    crs: str | None = None,
    language: Literal['en', 'pt_BR'] = 'en',
    out: _Path,
    feedback: Feedback | None = None,
) -> SectionsResult:
    """Draws sections along the river that never cross and are as wide as the flood needs.

    Parameters
    ----------
    dem
        Elevation model (DEM). GeoTIFF or .hgt, also zipped, in degrees or projected: one file, several tiles or a
        folder. Contour lines are interpolated. To download it, give one of: 'copernicus', 'anadem', 'srtm'.
    river
        River line. The river tool's line, or your own from the dam down. It may be a DataFrame or a GeoDataFrame.
    height
        Dam height (m). From the river bed at the toe to the water level at failure.
    volume
        Reservoir volume (hm³). Water stored at failure. 1 hm³ is one million m³.
    method
        Routing method. The sections are sized for this method's flood. One of: 'simplified' (Simplified
        (ANA/LNEC)), 'ciria' (CIRIA rapid method), 'muskingum' (Muskingum-Cunge), '1d' (Unsteady 1D (Saint-
        Venant)).
    dam_type
        Dam type. Concrete and tailings dams fail almost at once, which usually gives a larger peak. Tailings flow
        as mud. Without it, an earth dam is assumed. One of: 'earth' (Earth), 'rockfill' (Rockfill), 'gravity'
        (Concrete gravity), 'arch' (Concrete arch), 'tailings' (Tailings).
    crest_length
        Crest length (m). It limits the breach. For a concrete dam by default the valley's width in the DEM, or 3
        heights for an arch on a coarse DEM.
    peak_formula
        Peak formula. The regression for the peak outflow. The peak tool shows them side by side. One of: 'ana'
        (The larger of Froehlich 1995 and MMC), 'froehlich_1995' (Froehlich 1995), 'mmc' (MMC), 'kirkpatrick'
        (Kirkpatrick 1977), 'scs' (SCS 1981), 'usbr' (USBR 1982), 'singh_snorrason_height' (Singh and Snorrason,
        by height), 'singh_snorrason_volume' (Singh and Snorrason, by volume), 'evans' (Evans 1986),
        'hagen_course' (Hagen 1982, Viseu's form), 'hagen_td39' (Hagen 1982, TD-39's form), 'macdonald' (MacDonald
        and Langridge-Monopolis 1984), 'macdonald_envelope' (MacDonald and Langridge-Monopolis 1984, envelope),
        'costa_course' (Costa 1985, Viseu's form), 'costa_td39' (Costa 1985, TD-39's form), 'costa_volume' (Costa
        1985, by volume), 'costa_envelope' (Costa 1985, envelope), 'webby' (Webby 1996).
    peak
        Peak outflow (m³/s). Your own peak, in place of any formula.
    peak_source
        Source of the peak. For the simplified and CIRIA methods. Give runs that you will compare the same one.
        One of: 'auto' (A formula, unless the breach is described), 'regression' (A formula), 'breach' (The
        breach's hydrograph).
    hydrograph
        Outflow hydrograph. Your own, in place of the breach's: time_s (or time_min, time_h) and flow_m3s. It may
        be a DataFrame or a GeoDataFrame.
    scenario
        Scenario. Overtopping starts with the water at the crest, when the design flood is at its highest. One of:
        'sunny_day' (Sunny-day failure), 'overtopping' (Failure by overtopping), 'design_flood' (Design flood,
        without failure).
    breach_method
        Breach method. It gives the breach's size and formation time. The breach tool shows the formulas side by
        side. One of: 'auto' (Froehlich 2008, or the preset for a concrete dam), 'froehlich_1987' (Froehlich
        1987), 'froehlich_1995' (Froehlich 1995), 'froehlich_2008' (Froehlich 2008), 'froehlich_2016' (Froehlich
        2016), 'macdonald' (MacDonald and Langridge-Monopolis 1984), 'von_thun' (Von Thun and Gillette 1990),
        'xu_zhang' (Xu and Zhang 2009), 'course' (Viseu's preset for the dam type), 'erosion' (Erosion by Meyer-
        Peter and Müller).
    failure_mode
        How the breach starts. One of: 'auto' (Piping for an embankment on a sunny day, else from the crest),
        'overtopping' (From the crest), 'piping' (Piping).
    breach_shape
        Breach shape. A rectangle or a triangle keeps the trapezoid's area. One of: 'trapezoid' (Trapezoid),
        'rectangle' (Rectangle), 'triangle' (Triangle).
    breach_width
        Mean breach width (m). In place of the breach method's.
    breach_slope
        Breach side slope (H:V). In place of the breach method's.
    breach_time
        Breach formation time (h). In place of the breach method's.
    breach_depth
        Breach depth (m). Below the crest. By default the whole dam.
    pipe_height
        Height of the pipe (m). Above the river bed. By default halfway between the breach's floor and the water.
    inflow
        Inflow hydrograph. The flood that enters the reservoir: time_s (or time_min, time_h) and flow_m3s. It may
        be a DataFrame or a GeoDataFrame.
    base_flow
        Steady inflow (m³/s). The river's mean flow, or a design flood known only by its peak. An inflow
        hydrograph is added to it.
    storage
        Level-volume table. level_m with volume_hm3, volume_m3 or area_km2. By default the reservoir has a stated
        shape. It may be a DataFrame or a GeoDataFrame.
    storage_power
        Reservoir shape. Without a table, volume grows as depth to this power: 1 for a tank, 2 for a wedge, 3 for
        a V-shaped valley.
    spillway
        Spillway rating table. level_m and flow_m3s of all the outlets. By default the intact dam passes its
        inflow unchanged. It may be a DataFrame or a GeoDataFrame.
    water_level
        Reservoir level (m). The level to which the height and the volume refer, in the tables' datum. By default
        it is read from the level-volume table, or else is the spillway's first level.
    freeboard
        Freeboard (m). The crest's height above the reservoir level.
    tailwater
        Tailwater rating table. level_m and flow_m3s below the dam. By default a study takes it from the valley,
        and the breach tool assumes free outflow. It may be a DataFrame or a GeoDataFrame.
    crest_width
        Crest width (m). The default is an assumption.
    face_slope
        Mean slope of the faces (H:V). The default is an assumption.
    dam_body
        Embankment body. One of: 'homogeneous' (Homogeneous or zoned), 'core' (With a core), 'concrete_face'
        (Concrete-faced).
    erodibility
        Erodibility. One of: 'high' (Highly erodible), 'medium' (Moderately erodible), 'low' (Resistant).
    grain_size
        Median grain size D50 (mm). For erosion. By default 1 mm for earth and 100 mm for rockfill, an assumption.
    porosity
        Porosity. The default is an assumption.
    released_share
        Share of the store released. For a tailings dam. By default all of it; the report gives the regressions'
        volumes beside it.
    manning
        Manning's n. Roughness of the valley: a number, a raster, a layer with the field manning, or a table by
        reach with distance_km and manning. By default 0.067 (Strickler 15) for the simplified and CIRIA methods,
        and 0.035, an assumption, for the unsteady ones. To download it, give one of: 'worldcover'. It may be a
        DataFrame or a GeoDataFrame.
    friction_slope
        Slope in Manning's equation. The bed's slope gives normal depth at each section, and ponds water behind
        narrows. ANA's 2024 spreadsheet takes it from one section to the next. One of: 'surface' (Of the water
        surface), 'bed' (Of the bed (normal depth)), 'reach' (Of each reach (ANA 2024)).
    minimum_slope
        Least slope for uniform flow (m/m). Used on lakes and plains where the DEM shows no fall. The default is
        an assumption.
    decay
        Decay of the peak. For the simplified method, which it selects if no method is named. The 2024 tables also
        go by the dam's height and the valley's slope, and add a map of ANA's hazard bands. One of: 'ana2014'
        (ANA/LNEC formulas (2014)), 'ana2024' (ANA's tables (2024)).
    slope_class
        Slope class. For the 2024 tables, from 1 (up to 0.0005) to 4 (over 0.005). By default it is found from the
        sections.
    layout
        Section layout. One of: 'automatic' (Automatic), 'classic' (Classic: 21 sections of 81 points).
    spacing
        Section spacing (m). Least distance between automatic sections. By default it follows the DEM and the
        valley's length.
    max_width
        Largest section width (m). By default 3 to 20 km, growing with the peak.
    cell_size
        Cell size (m). Of the working grid: by default the DEM's own, halved for a coarse DEM that must be
        reprojected. With the 2D and automatic methods, of the 2D model alone.
    elevation_unit
        Unit of the DEM's heights. One of: 'auto' (As the file declares, else metres), 'metre' (Metres), 'foot'
        (Feet).
    sea_level
        Sea level (m). For a DEM that holds the sea floor. By default the sea is any wide flat at 0 m, as in SRTM.
    crs
        CRS of the results. A projected system in metres, such as EPSG:31983. By default the DEM's own, or else
        WGS 84 / UTM.
    language
        Language. Language of messages, reports and legends. Keys and column names stay English. One of: 'en'
        (English), 'pt_BR' (Brazilian Portuguese).
    out
        Output folder. A run replaces the earlier results of the same tool there, and leaves other files alone.
    feedback
        Called with each event of the run; it cancels the run by raising.

    Returns
    -------
    A frozen result, with summary, notices, warnings, out, files and:
        sections_count: Number of sections
        In the folder, as the inputs allow: study.gpkg, profiles.csv.
    """

def peak(
    *,
    height: float,
    volume: float,
    dam_type: Literal['earth', 'rockfill', 'gravity', 'arch', 'tailings'] | None = None,
    crest_length: float | None = None,
    released_share: float = 1.0,
    language: Literal['en', 'pt_BR'] = 'en',
    out: _Path | None = None,
    feedback: Feedback | None = None,
) -> PeakResult:
    """The published regressions side by side, and the peak of a concrete or tailings dam that fails at once.

    Parameters
    ----------
    height
        Dam height (m). From the river bed at the toe to the water level at failure.
    volume
        Reservoir volume (hm³). Water stored at failure. 1 hm³ is one million m³.
    dam_type
        Dam type. Concrete and tailings dams fail almost at once, which usually gives a larger peak. Tailings flow
        as mud. Without it, an earth dam is assumed. One of: 'earth' (Earth), 'rockfill' (Rockfill), 'gravity'
        (Concrete gravity), 'arch' (Concrete arch), 'tailings' (Tailings).
    crest_length
        Crest length (m). For concrete and tailings dams. By default 3 heights, an assumption.
    released_share
        Share of the store released. For a tailings dam. By default all of it; the report gives the regressions'
        volumes beside it.
    language
        Language. Language of messages, reports and legends. Keys and column names stay English. One of: 'en'
        (English), 'pt_BR' (Brazilian Portuguese).
    out
        Output folder. Without it, no file is written.
    feedback
        Called with each event of the run; it cancels the run by raising.

    Returns
    -------
    A frozen result, with summary, notices, warnings, out, files and:
        peak_m3s: Peak outflow (m³/s)
        In the folder, as the inputs allow: peaks.csv, report.html.
    """

def route(
    *,
    dem: _Path | Sequence[_Path],
    river: _Path | DataFrame,
    sections: _Path | DataFrame,
    height: float,
    volume: float,
    method: Literal['simplified', 'ciria', 'muskingum', '1d'] = '1d',
    dam_type: Literal['earth', 'rockfill', 'gravity', 'arch', 'tailings'] | None = None,
    crest_length: float | None = None,
    peak_formula: Literal['ana', 'froehlich_1995', 'mmc', 'kirkpatrick', 'scs', 'usbr', 'singh_snorrason_height', 'singh_snorrason_volume', 'evans', 'hagen_course', 'hagen_td39', 'macdonald', 'macdonald_envelope', 'costa_course', 'costa_td39', 'costa_volume', 'costa_envelope', 'webby'] = 'ana',
    peak: float | None = None,
    peak_source: Literal['auto', 'regression', 'breach'] = 'auto',
    hydrograph: _Path | DataFrame | None = None,
    scenario: Literal['sunny_day', 'overtopping', 'design_flood'] = 'sunny_day',
    breach_method: Literal['auto', 'froehlich_1987', 'froehlich_1995', 'froehlich_2008', 'froehlich_2016', 'macdonald', 'von_thun', 'xu_zhang', 'course', 'erosion'] = 'auto',
    failure_mode: Literal['auto', 'overtopping', 'piping'] = 'auto',
    breach_shape: Literal['trapezoid', 'rectangle', 'triangle'] = 'trapezoid',
    breach_width: float | None = None,
    breach_slope: float | None = None,
    breach_time: float | None = None,
    breach_depth: float | None = None,
    pipe_height: float | None = None,
    inflow: _Path | DataFrame | None = None,
    base_flow: float | None = None,
    storage: _Path | DataFrame | None = None,
    storage_power: float = 3.0,
    spillway: _Path | DataFrame | None = None,
    water_level: float | None = None,
    freeboard: float = 0.0,
    tailwater: _Path | DataFrame | None = None,
    crest_width: float = 6.0,
    face_slope: float = 2.5,
    dam_body: Literal['homogeneous', 'core', 'concrete_face'] = 'homogeneous',
    erodibility: Literal['high', 'medium', 'low'] = 'medium',
    grain_size: float | None = None,
    porosity: float = 0.35,
    released_share: float = 1.0,
    yield_stress: float | None = None,
    viscosity: float | None = None,
    density: float | None = None,
    concentration: float | None = None,
    material: Literal['aspen_pit_1', 'aspen_pit_2', 'aspen_natural_soil', 'aspen_mine_fill', 'aspen_watershed', 'aspen_mine_source', 'glenwood_1', 'glenwood_3', 'glenwood_4'] | None = None,
    friction_law: Literal['quadratic', 'bingham'] = 'quadratic',
    laminar_resistance: float = 24.0,
    manning: float | _Path | DataFrame | None = None,
    friction_slope: Literal['surface', 'bed', 'reach'] = 'surface',
    minimum_slope: float = 0.0002,
    decay: Literal['ana2014', 'ana2024'] = 'ana2014',
    slope_class: int | None = None,
    level_margin: float = 0.0,
    ciria_factor: float = 2.5,
    fast_flow: Literal['sequent', 'computed'] = 'sequent',
    cell_size: float | None = None,
    elevation_unit: Literal['auto', 'metre', 'foot'] = 'auto',
    sea_level: float | None = None,
    crs: str | None = None,
    language: Literal['en', 'pt_BR'] = 'en',
    out: _Path,
    feedback: Feedback | None = None,
) -> RouteResult:
    """Carries the flood down the sections and gives the flow, level, velocity and arrival at each.

    Parameters
    ----------
    dem
        Elevation model (DEM). GeoTIFF or .hgt, also zipped, in degrees or projected: one file, several tiles or a
        folder. Contour lines are interpolated. To download it, give one of: 'copernicus', 'anadem', 'srtm'.
    river
        River line. The river tool's line, or your own from the dam down. It may be a DataFrame or a GeoDataFrame.
    sections
        Cross-sections. The lines of step 3, your own, or a HEC-RAS geometry (.g01). It may be a DataFrame or a
        GeoDataFrame.
    height
        Dam height (m). From the river bed at the toe to the water level at failure.
    volume
        Reservoir volume (hm³). Water stored at failure. 1 hm³ is one million m³.
    method
        Routing method. How the flood is carried down the valley. One of: 'simplified' (Simplified (ANA/LNEC)),
        'ciria' (CIRIA rapid method), 'muskingum' (Muskingum-Cunge), '1d' (Unsteady 1D (Saint-Venant)).
    dam_type
        Dam type. Concrete and tailings dams fail almost at once, which usually gives a larger peak. Tailings flow
        as mud. Without it, an earth dam is assumed. One of: 'earth' (Earth), 'rockfill' (Rockfill), 'gravity'
        (Concrete gravity), 'arch' (Concrete arch), 'tailings' (Tailings).
    crest_length
        Crest length (m). It limits the breach. For a concrete dam by default the valley's width in the DEM, or 3
        heights for an arch on a coarse DEM.
    peak_formula
        Peak formula. The regression for the peak outflow. The peak tool shows them side by side. One of: 'ana'
        (The larger of Froehlich 1995 and MMC), 'froehlich_1995' (Froehlich 1995), 'mmc' (MMC), 'kirkpatrick'
        (Kirkpatrick 1977), 'scs' (SCS 1981), 'usbr' (USBR 1982), 'singh_snorrason_height' (Singh and Snorrason,
        by height), 'singh_snorrason_volume' (Singh and Snorrason, by volume), 'evans' (Evans 1986),
        'hagen_course' (Hagen 1982, Viseu's form), 'hagen_td39' (Hagen 1982, TD-39's form), 'macdonald' (MacDonald
        and Langridge-Monopolis 1984), 'macdonald_envelope' (MacDonald and Langridge-Monopolis 1984, envelope),
        'costa_course' (Costa 1985, Viseu's form), 'costa_td39' (Costa 1985, TD-39's form), 'costa_volume' (Costa
        1985, by volume), 'costa_envelope' (Costa 1985, envelope), 'webby' (Webby 1996).
    peak
        Peak outflow (m³/s). Your own peak, in place of any formula.
    peak_source
        Source of the peak. For the simplified and CIRIA methods. Give runs that you will compare the same one.
        One of: 'auto' (A formula, unless the breach is described), 'regression' (A formula), 'breach' (The
        breach's hydrograph).
    hydrograph
        Outflow hydrograph. Your own, in place of the breach's: time_s (or time_min, time_h) and flow_m3s. It may
        be a DataFrame or a GeoDataFrame.
    scenario
        Scenario. Overtopping starts with the water at the crest, when the design flood is at its highest. One of:
        'sunny_day' (Sunny-day failure), 'overtopping' (Failure by overtopping), 'design_flood' (Design flood,
        without failure).
    breach_method
        Breach method. It gives the breach's size and formation time. The breach tool shows the formulas side by
        side. One of: 'auto' (Froehlich 2008, or the preset for a concrete dam), 'froehlich_1987' (Froehlich
        1987), 'froehlich_1995' (Froehlich 1995), 'froehlich_2008' (Froehlich 2008), 'froehlich_2016' (Froehlich
        2016), 'macdonald' (MacDonald and Langridge-Monopolis 1984), 'von_thun' (Von Thun and Gillette 1990),
        'xu_zhang' (Xu and Zhang 2009), 'course' (Viseu's preset for the dam type), 'erosion' (Erosion by Meyer-
        Peter and Müller).
    failure_mode
        How the breach starts. One of: 'auto' (Piping for an embankment on a sunny day, else from the crest),
        'overtopping' (From the crest), 'piping' (Piping).
    breach_shape
        Breach shape. A rectangle or a triangle keeps the trapezoid's area. One of: 'trapezoid' (Trapezoid),
        'rectangle' (Rectangle), 'triangle' (Triangle).
    breach_width
        Mean breach width (m). In place of the breach method's.
    breach_slope
        Breach side slope (H:V). In place of the breach method's.
    breach_time
        Breach formation time (h). In place of the breach method's.
    breach_depth
        Breach depth (m). Below the crest. By default the whole dam.
    pipe_height
        Height of the pipe (m). Above the river bed. By default halfway between the breach's floor and the water.
    inflow
        Inflow hydrograph. The flood that enters the reservoir: time_s (or time_min, time_h) and flow_m3s. It may
        be a DataFrame or a GeoDataFrame.
    base_flow
        Steady inflow (m³/s). The river's mean flow, or a design flood known only by its peak. An inflow
        hydrograph is added to it.
    storage
        Level-volume table. level_m with volume_hm3, volume_m3 or area_km2. By default the reservoir has a stated
        shape. It may be a DataFrame or a GeoDataFrame.
    storage_power
        Reservoir shape. Without a table, volume grows as depth to this power: 1 for a tank, 2 for a wedge, 3 for
        a V-shaped valley.
    spillway
        Spillway rating table. level_m and flow_m3s of all the outlets. By default the intact dam passes its
        inflow unchanged. It may be a DataFrame or a GeoDataFrame.
    water_level
        Reservoir level (m). The level to which the height and the volume refer, in the tables' datum. By default
        it is read from the level-volume table, or else is the spillway's first level.
    freeboard
        Freeboard (m). The crest's height above the reservoir level.
    tailwater
        Tailwater rating table. level_m and flow_m3s below the dam. By default a study takes it from the valley,
        and the breach tool assumes free outflow. It may be a DataFrame or a GeoDataFrame.
    crest_width
        Crest width (m). The default is an assumption.
    face_slope
        Mean slope of the faces (H:V). The default is an assumption.
    dam_body
        Embankment body. One of: 'homogeneous' (Homogeneous or zoned), 'core' (With a core), 'concrete_face'
        (Concrete-faced).
    erodibility
        Erodibility. One of: 'high' (Highly erodible), 'medium' (Moderately erodible), 'low' (Resistant).
    grain_size
        Median grain size D50 (mm). For erosion. By default 1 mm for earth and 100 mm for rockfill, an assumption.
    porosity
        Porosity. The default is an assumption.
    released_share
        Share of the store released. For a tailings dam. By default all of it; the report gives the regressions'
        volumes beside it.
    yield_stress
        Yield stress (Pa). Of tailings or mud. With no rheology, a tailings dam's study maps the worst of a fluid
        and a stiff case.
    viscosity
        Dynamic viscosity (Pa·s). Of tailings or mud. 1 Pa·s is 10 poise.
    density
        Density of the mud (kg/m³). Grains and water together. By default that of quartz grains at the
        concentration, or else 1825, an assumption. Iron tailings are denser.
    concentration
        Concentration by volume. The share of the mud's volume that is solid, usually 0.2 to 0.5. It needs a
        material.
    material
        Reference mud. A natural mud tested by O'Brien and Julien. With the concentration, it gives the yield
        stress and viscosity. One of: 'aspen_pit_1' (Aspen Pit 1), 'aspen_pit_2' (Aspen Pit 2),
        'aspen_natural_soil' (Aspen natural soil (a dilute flood)), 'aspen_mine_fill' (Aspen mine fill),
        'aspen_watershed' (Aspen watershed), 'aspen_mine_source' (Aspen mine source area), 'glenwood_1' (Glenwood
        1), 'glenwood_3' (Glenwood 3), 'glenwood_4' (Glenwood 4 (viscous tailings)).
    friction_law
        Friction law of the mud. Both stop at the yield stress. Moving mud is slower under Bingham's. One of:
        'quadratic' (O'Brien's quadratic law), 'bingham' (Bingham's laminar sheet).
    laminar_resistance
        Laminar resistance K. It scales the viscous stress. 24 is a smooth, wide channel and the fastest flow;
        FLO-2D takes 2285 in towns.
    manning
        Manning's n. Roughness of the valley: a number, a raster, a layer with the field manning, or a table by
        reach with distance_km and manning. By default 0.067 (Strickler 15) for the simplified and CIRIA methods,
        and 0.035, an assumption, for the unsteady ones. To download it, give one of: 'worldcover'. It may be a
        DataFrame or a GeoDataFrame.
    friction_slope
        Slope in Manning's equation. The bed's slope gives normal depth at each section, and ponds water behind
        narrows. ANA's 2024 spreadsheet takes it from one section to the next. One of: 'surface' (Of the water
        surface), 'bed' (Of the bed (normal depth)), 'reach' (Of each reach (ANA 2024)).
    minimum_slope
        Least slope for uniform flow (m/m). Used on lakes and plains where the DEM shows no fall. The default is
        an assumption.
    decay
        Decay of the peak. For the simplified method, which it selects if no method is named. The 2024 tables also
        go by the dam's height and the valley's slope, and add a map of ANA's hazard bands. One of: 'ana2014'
        (ANA/LNEC formulas (2014)), 'ana2024' (ANA's tables (2024)).
    slope_class
        Slope class. For the 2024 tables, from 1 (up to 0.0005) to 4 (over 0.005). By default it is found from the
        sections.
    level_margin
        Margin on the levels (m). For the simplified and CIRIA methods: it is added to every water level.
    ciria_factor
        CIRIA attenuation factor k. A larger factor attenuates the peak less.
    fast_flow
        Level of supercritical flow. For Muskingum-Cunge and 1D. Fast water jumps at any bend or obstacle, which
        sections do not see. One of: 'sequent' (After a hydraulic jump), 'computed' (As computed).
    cell_size
        Cell size (m). Of the working grid: by default the DEM's own, halved for a coarse DEM that must be
        reprojected. With the 2D and automatic methods, of the 2D model alone.
    elevation_unit
        Unit of the DEM's heights. One of: 'auto' (As the file declares, else metres), 'metre' (Metres), 'foot'
        (Feet).
    sea_level
        Sea level (m). For a DEM that holds the sea floor. By default the sea is any wide flat at 0 m, as in SRTM.
    crs
        CRS of the results. A projected system in metres, such as EPSG:31983. By default the DEM's own, or else
        WGS 84 / UTM.
    language
        Language. Language of messages, reports and legends. Keys and column names stay English. One of: 'en'
        (English), 'pt_BR' (Brazilian Portuguese).
    out
        Output folder. A run replaces the earlier results of the same tool there, and leaves other files alone.
    feedback
        Called with each event of the run; it cancels the run by raising.

    Returns
    -------
    A frozen result, with summary, notices, warnings, out, files and:
        peak_m3s: Peak outflow (m³/s)
        volume_error: Volume error (fraction)
        In the folder, as the inputs allow: study.gpkg, sections.csv, report.html, hydrograph.csv,
        hydrographs.csv.
    """

def inundation(
    *,
    dem: _Path | Sequence[_Path],
    river: _Path | DataFrame,
    sections: _Path | DataFrame,
    gauges: _Path | DataFrame | None = None,
    name: str | None = None,
    height: float | None = None,
    dam_type: Literal['earth', 'rockfill', 'gravity', 'arch', 'tailings'] | None = None,
    density: float | None = None,
    zas_minutes: float = 30,
    zas_distance: float = 10,
    zas_rule: Literal['greater', 'lesser'] = 'greater',
    cell_size: float | None = None,
    elevation_unit: Literal['auto', 'metre', 'foot'] = 'auto',
    sea_level: float | None = None,
    crs: str | None = None,
    language: Literal['en', 'pt_BR'] = 'en',
    out: _Path,
    feedback: Feedback | None = None,
) -> InundationResult:
    """Spreads the sections' water levels over the terrain that is connected to the river. Its folder is a study,
    which the emergency-plan tools take.

    Parameters
    ----------
    dem
        Elevation model (DEM). GeoTIFF or .hgt, also zipped, in degrees or projected: one file, several tiles or a
        folder. Contour lines are interpolated. To download it, give one of: 'copernicus', 'anadem', 'srtm'.
    river
        River line. The river tool's line, or your own from the dam down. It may be a DataFrame or a GeoDataFrame.
    sections
        Cross-sections. The route tool's lines, or yours with level_m and optionally velocity_ms and arrival_s. It
        may be a DataFrame or a GeoDataFrame.
    gauges
        Points of interest. A point layer, or a table with id and either lon, lat or x, y in the DEM's system. It
        may be a DataFrame or a GeoDataFrame.
    name
        Dam name. Shown in reports and maps.
    height
        Dam height (m). For the plan: it tells how much ground the reservoir covers.
    dam_type
        Dam type. For the plan: it bears on the loss of life. One of: 'earth' (Earth), 'rockfill' (Rockfill),
        'gravity' (Concrete gravity), 'arch' (Concrete arch), 'tailings' (Tailings).
    density
        Density of the mud (kg/m³). Grains and water together. By default that of quartz grains at the
        concentration, or else 1825, an assumption. Iron tailings are denser.
    zas_minutes
        ZAS: arrival time (min). One of the two distances of the self-rescue zone is how far the wave runs in this
        time.
    zas_distance
        ZAS: distance (km). The other distance, measured down the river.
    zas_rule
        ZAS: rule. Regulators differ. Check the rule that applies to your dam. One of: 'greater' (The greater of
        the two distances), 'lesser' (The lesser of the two distances).
    cell_size
        Cell size (m). Of the working grid: by default the DEM's own, halved for a coarse DEM that must be
        reprojected. With the 2D and automatic methods, of the 2D model alone.
    elevation_unit
        Unit of the DEM's heights. One of: 'auto' (As the file declares, else metres), 'metre' (Metres), 'foot'
        (Feet).
    sea_level
        Sea level (m). For a DEM that holds the sea floor. By default the sea is any wide flat at 0 m, as in SRTM.
    crs
        CRS of the results. A projected system in metres, such as EPSG:31983. By default the DEM's own, or else
        WGS 84 / UTM.
    language
        Language. Language of messages, reports and legends. Keys and column names stay English. One of: 'en'
        (English), 'pt_BR' (Brazilian Portuguese).
    out
        Output folder. A run replaces the earlier results of the same tool there, and leaves other files alone.
    feedback
        Called with each event of the run; it cancels the run by raising.

    Returns
    -------
    A frozen result, with summary, notices, warnings, out, files and:
        flooded_km2: Flooded area (km²)
        zas_km: Length of the ZAS (km)
        zas_time_km: Distance run in the ZAS time (km)
        In the folder, as the inputs allow: study.gpkg, depth.tif, arrival.tif, velocity.tif, water_level.tif,
        deposit.tif, gauges.csv, hazard.tif, distance.tif, depth_velocity.tif, terrain.tif.
    """

def breach(
    *,
    height: float,
    volume: float,
    dam_type: Literal['earth', 'rockfill', 'gravity', 'arch', 'tailings'] | None = None,
    crest_length: float | None = None,
    name: str | None = None,
    scenario: Literal['sunny_day', 'overtopping', 'design_flood'] = 'sunny_day',
    breach_method: Literal['auto', 'froehlich_1987', 'froehlich_1995', 'froehlich_2008', 'froehlich_2016', 'macdonald', 'von_thun', 'xu_zhang', 'course', 'erosion'] = 'auto',
    failure_mode: Literal['auto', 'overtopping', 'piping'] = 'auto',
    breach_shape: Literal['trapezoid', 'rectangle', 'triangle'] = 'trapezoid',
    breach_width: float | None = None,
    breach_slope: float | None = None,
    breach_time: float | None = None,
    breach_depth: float | None = None,
    pipe_height: float | None = None,
    inflow: _Path | DataFrame | None = None,
    base_flow: float | None = None,
    storage: _Path | DataFrame | None = None,
    storage_power: float = 3.0,
    spillway: _Path | DataFrame | None = None,
    water_level: float | None = None,
    freeboard: float = 0.0,
    tailwater: _Path | DataFrame | None = None,
    crest_width: float = 6.0,
    face_slope: float = 2.5,
    dam_body: Literal['homogeneous', 'core', 'concrete_face'] = 'homogeneous',
    erodibility: Literal['high', 'medium', 'low'] = 'medium',
    grain_size: float | None = None,
    porosity: float = 0.35,
    released_share: float = 1.0,
    language: Literal['en', 'pt_BR'] = 'en',
    out: _Path | None = None,
    feedback: Feedback | None = None,
) -> BreachResult:
    """The breach's size and time by each formula, and the hydrograph that leaves the dam as the reservoir empties.

    Parameters
    ----------
    height
        Dam height (m). From the river bed at the toe to the water level at failure.
    volume
        Reservoir volume (hm³). Water stored at failure. 1 hm³ is one million m³.
    dam_type
        Dam type. Concrete and tailings dams fail almost at once, which usually gives a larger peak. Tailings flow
        as mud. Without it, an earth dam is assumed. One of: 'earth' (Earth), 'rockfill' (Rockfill), 'gravity'
        (Concrete gravity), 'arch' (Concrete arch), 'tailings' (Tailings).
    crest_length
        Crest length (m). It limits the breach. For a concrete dam by default 3 heights, an assumption.
    name
        Dam name. Shown in reports and maps.
    scenario
        Scenario. Overtopping starts with the water at the crest, when the design flood is at its highest. One of:
        'sunny_day' (Sunny-day failure), 'overtopping' (Failure by overtopping), 'design_flood' (Design flood,
        without failure).
    breach_method
        Breach method. It gives the breach's size and formation time. The breach tool shows the formulas side by
        side. One of: 'auto' (Froehlich 2008, or the preset for a concrete dam), 'froehlich_1987' (Froehlich
        1987), 'froehlich_1995' (Froehlich 1995), 'froehlich_2008' (Froehlich 2008), 'froehlich_2016' (Froehlich
        2016), 'macdonald' (MacDonald and Langridge-Monopolis 1984), 'von_thun' (Von Thun and Gillette 1990),
        'xu_zhang' (Xu and Zhang 2009), 'course' (Viseu's preset for the dam type), 'erosion' (Erosion by Meyer-
        Peter and Müller).
    failure_mode
        How the breach starts. One of: 'auto' (Piping for an embankment on a sunny day, else from the crest),
        'overtopping' (From the crest), 'piping' (Piping).
    breach_shape
        Breach shape. A rectangle or a triangle keeps the trapezoid's area. One of: 'trapezoid' (Trapezoid),
        'rectangle' (Rectangle), 'triangle' (Triangle).
    breach_width
        Mean breach width (m). In place of the breach method's.
    breach_slope
        Breach side slope (H:V). In place of the breach method's.
    breach_time
        Breach formation time (h). In place of the breach method's.
    breach_depth
        Breach depth (m). Below the crest. By default the whole dam.
    pipe_height
        Height of the pipe (m). Above the river bed. By default halfway between the breach's floor and the water.
    inflow
        Inflow hydrograph. The flood that enters the reservoir: time_s (or time_min, time_h) and flow_m3s. It may
        be a DataFrame or a GeoDataFrame.
    base_flow
        Steady inflow (m³/s). The river's mean flow, or a design flood known only by its peak. An inflow
        hydrograph is added to it.
    storage
        Level-volume table. level_m with volume_hm3, volume_m3 or area_km2. By default the reservoir has a stated
        shape. It may be a DataFrame or a GeoDataFrame.
    storage_power
        Reservoir shape. Without a table, volume grows as depth to this power: 1 for a tank, 2 for a wedge, 3 for
        a V-shaped valley.
    spillway
        Spillway rating table. level_m and flow_m3s of all the outlets. By default the intact dam passes its
        inflow unchanged. It may be a DataFrame or a GeoDataFrame.
    water_level
        Reservoir level (m). The level to which the height and the volume refer, in the tables' datum. By default
        it is read from the level-volume table, or else is the spillway's first level.
    freeboard
        Freeboard (m). The crest's height above the reservoir level.
    tailwater
        Tailwater rating table. level_m and flow_m3s below the dam. By default a study takes it from the valley,
        and the breach tool assumes free outflow. It may be a DataFrame or a GeoDataFrame.
    crest_width
        Crest width (m). The default is an assumption.
    face_slope
        Mean slope of the faces (H:V). The default is an assumption.
    dam_body
        Embankment body. One of: 'homogeneous' (Homogeneous or zoned), 'core' (With a core), 'concrete_face'
        (Concrete-faced).
    erodibility
        Erodibility. One of: 'high' (Highly erodible), 'medium' (Moderately erodible), 'low' (Resistant).
    grain_size
        Median grain size D50 (mm). For erosion. By default 1 mm for earth and 100 mm for rockfill, an assumption.
    porosity
        Porosity. The default is an assumption.
    released_share
        Share of the store released. For a tailings dam. By default all of it; the report gives the regressions'
        volumes beside it.
    language
        Language. Language of messages, reports and legends. Keys and column names stay English. One of: 'en'
        (English), 'pt_BR' (Brazilian Portuguese).
    out
        Output folder. Without it, no file is written.
    feedback
        Called with each event of the run; it cancels the run by raising.

    Returns
    -------
    A frozen result, with summary, notices, warnings, out, files and:
        peak_m3s: Peak outflow (m³/s)
        peak_time_s: Time of the peak (s)
        released_hm3: Volume released (hm³)
        In the folder, as the inputs allow: hydrograph.csv, breaches.csv, report.html.
    """

def flood2d(
    *,
    dem: _Path | Sequence[_Path],
    initial_depth: _Path | None = None,
    manning: float | _Path | DataFrame,
    duration: float,
    gauges: _Path | DataFrame | None = None,
    inflow: _Path | DataFrame | None = None,
    inlet: _Path | DataFrame | None = None,
    edges: Literal['closed', 'open', 'west', 'south', 'east', 'north', 'west,south', 'west,east', 'west,north', 'south,east', 'south,north', 'east,north', 'south,east,north', 'west,east,north', 'west,south,north', 'west,south,east'] = 'closed',
    sea_level: float | None = None,
    crs: str | None = None,
    manning_table: _Path | DataFrame | None = None,
    order: Literal['second', 'first'] = 'second',
    frame_interval: float | None = None,
    wet_depth: float = 0.01,
    cell_size: float | None = None,
    elevation_unit: Literal['auto', 'metre', 'foot'] = 'auto',
    yield_stress: float | None = None,
    viscosity: float | None = None,
    density: float | None = None,
    concentration: float | None = None,
    material: Literal['aspen_pit_1', 'aspen_pit_2', 'aspen_natural_soil', 'aspen_mine_fill', 'aspen_watershed', 'aspen_mine_source', 'glenwood_1', 'glenwood_3', 'glenwood_4'] | None = None,
    friction_law: Literal['quadratic', 'bingham'] = 'quadratic',
    laminar_resistance: float = 24.0,
    language: Literal['en', 'pt_BR'] = 'en',
    out: _Path,
    feedback: Feedback | None = None,
) -> Flood2dResult:
    """Solves the shallow-water equations on the DEM's grid, from a depth raster or an inflow hydrograph. Cells with
    no data are walls.

    Parameters
    ----------
    dem
        Elevation model (DEM). In any CRS, or in local metres with none. Cells with no data are walls. To download
        it, give one of: 'copernicus', 'anadem', 'srtm'.
    initial_depth
        Initial depth (m). A raster of the water at rest at time zero. Cells with no data are dry.
    manning
        Manning's n. A number, a raster, or polygons with the field manning. To download it, give one of:
        'worldcover'. It may be a DataFrame or a GeoDataFrame.
    duration
        Simulated time (s).
    gauges
        Points of interest. A point layer, or a table with id and either lon, lat or x, y in the DEM's system. It
        may be a DataFrame or a GeoDataFrame.
    inflow
        Inflow hydrograph. Columns time_s (or time_min, time_h) and flow_m3s. It enters at the inlet. It may be a
        DataFrame or a GeoDataFrame.
    inlet
        Inlet. Points, lines or polygons, or a table of points. The cells that they touch share the inflow. It may
        be a DataFrame or a GeoDataFrame.
    edges
        Edges of the DEM. Water falls freely off an open edge, and never comes in. One of: 'closed' (Walls),
        'open' (All open), 'west' (West open), 'south' (South open), 'east' (East open), 'north' (North open),
        'west,south' (West and south open), 'west,east' (West and east open), 'west,north' (West and north open),
        'south,east' (South and east open), 'south,north' (South and north open), 'east,north' (East and north
        open), 'south,east,north' (All but the west open), 'west,east,north' (All but the south open),
        'west,south,north' (All but the east open), 'west,south,east' (All but the north open).
    sea_level
        Sea level (m). Wide areas at or below it are a sea that keeps this level; give 0 for SRTM. By default, no
        sea.
    crs
        CRS of the results. A projected system in metres, such as EPSG:31983. By default the DEM's own, or else
        WGS 84 / UTM.
    manning_table
        Manning's n by land cover. Columns class and manning. With it, the raster given for Manning's n holds
        land-cover classes. It may be a DataFrame or a GeoDataFrame.
    order
        2D scheme. First order takes two thirds of the time, and smears and delays the wave. One of: 'second'
        (Second order), 'first' (First order (faster)).
    frame_interval
        Time between 2D frames (s). Writes the depth at these intervals, for QGIS's temporal controller. By
        default there are no frames.
    wet_depth
        Least flood depth (m). Thinner water is not mapped. The flood arrives when the water has risen by this
        much.
    cell_size
        Cell size (m). Of the working grid: by default the DEM's own, halved for a coarse DEM that must be
        reprojected. With the 2D and automatic methods, of the 2D model alone.
    elevation_unit
        Unit of the DEM's heights. One of: 'auto' (As the file declares, else metres), 'metre' (Metres), 'foot'
        (Feet).
    yield_stress
        Yield stress (Pa). Of tailings or mud. With no rheology, a tailings dam's study maps the worst of a fluid
        and a stiff case.
    viscosity
        Dynamic viscosity (Pa·s). Of tailings or mud. 1 Pa·s is 10 poise.
    density
        Density of the mud (kg/m³). Grains and water together. By default that of quartz grains at the
        concentration, or else 1825, an assumption. Iron tailings are denser.
    concentration
        Concentration by volume. The share of the mud's volume that is solid, usually 0.2 to 0.5. It needs a
        material.
    material
        Reference mud. A natural mud tested by O'Brien and Julien. With the concentration, it gives the yield
        stress and viscosity. One of: 'aspen_pit_1' (Aspen Pit 1), 'aspen_pit_2' (Aspen Pit 2),
        'aspen_natural_soil' (Aspen natural soil (a dilute flood)), 'aspen_mine_fill' (Aspen mine fill),
        'aspen_watershed' (Aspen watershed), 'aspen_mine_source' (Aspen mine source area), 'glenwood_1' (Glenwood
        1), 'glenwood_3' (Glenwood 3), 'glenwood_4' (Glenwood 4 (viscous tailings)).
    friction_law
        Friction law of the mud. Both stop at the yield stress. Moving mud is slower under Bingham's. One of:
        'quadratic' (O'Brien's quadratic law), 'bingham' (Bingham's laminar sheet).
    laminar_resistance
        Laminar resistance K. It scales the viscous stress. 24 is a smooth, wide channel and the fastest flow;
        FLO-2D takes 2285 in towns.
    language
        Language. Language of messages, reports and legends. Keys and column names stay English. One of: 'en'
        (English), 'pt_BR' (Brazilian Portuguese).
    out
        Output folder. A run replaces the earlier results of the same tool there, and leaves other files alone.
    feedback
        Called with each event of the run; it cancels the run by raising.

    Returns
    -------
    A frozen result, with summary, notices, warnings, out, files and:
        flooded_km2: Flooded area (km²)
        volume_error: Volume error (fraction)
        steps: Time steps
        solver_s: Time in the solver (s)
        In the folder, as the inputs allow: depth.tif, arrival.tif, velocity.tif, water_level.tif,
        depth_velocity.tif, hazard.tif, deposit.tif, rise_rate.tif, peak_time.tif, duration.tif, final_depth.tif,
        frames.gpkg, gauge_series.csv, gauges.csv, report.html.
    """

def batch(
    *,
    dams: _Path | DataFrame,
    dem: _Path | Sequence[_Path],
    method: Literal['simplified', 'ciria', 'muskingum', '1d', '2d', 'auto'] = 'auto',
    preset: Literal['none', 'ana2024'] = 'none',
    dam_type: Literal['earth', 'rockfill', 'gravity', 'arch', 'tailings'] | None = None,
    peak_formula: Literal['ana', 'froehlich_1995', 'mmc', 'kirkpatrick', 'scs', 'usbr', 'singh_snorrason_height', 'singh_snorrason_volume', 'evans', 'hagen_course', 'hagen_td39', 'macdonald', 'macdonald_envelope', 'costa_course', 'costa_td39', 'costa_volume', 'costa_envelope', 'webby'] = 'ana',
    peak_source: Literal['auto', 'regression', 'breach'] = 'auto',
    population: _Path | DataFrame | None = None,
    population_field: str | None = None,
    people_per_dwelling: float | None = None,
    buildings: _Path | DataFrame | None = None,
    facilities: _Path | DataFrame | None = None,
    roads: _Path | DataFrame | None = None,
    districts: _Path | DataFrame | None = None,
    district_field: str | None = None,
    population_unit: Literal['count', 'per_km2', 'per_hectare'] = 'count',
    day_population: _Path | DataFrame | None = None,
    day_field: str | None = None,
    warning_time: float = -15,
    understanding: Literal['vague', 'precise'] = 'vague',
    severity: Literal['auto', 'low', 'medium', 'high'] = 'auto',
    evacuated: float = 0,
    near_scores: Iterable[float] | float | str | None = None,
    far_scores: Iterable[float] | float | str | None = None,
    copy_columns: str | None = None,
    zas_minutes: float = 30,
    zas_distance: float = 10,
    zas_rule: Literal['greater', 'lesser'] = 'greater',
    length: float | None = None,
    gauges: _Path | DataFrame | None = None,
    hydrograph: _Path | DataFrame | None = None,
    scenario: Literal['sunny_day', 'overtopping', 'design_flood'] = 'sunny_day',
    breach_method: Literal['auto', 'froehlich_1987', 'froehlich_1995', 'froehlich_2008', 'froehlich_2016', 'macdonald', 'von_thun', 'xu_zhang', 'course', 'erosion'] = 'auto',
    failure_mode: Literal['auto', 'overtopping', 'piping'] = 'auto',
    breach_shape: Literal['trapezoid', 'rectangle', 'triangle'] = 'trapezoid',
    breach_width: float | None = None,
    breach_slope: float | None = None,
    breach_time: float | None = None,
    breach_depth: float | None = None,
    pipe_height: float | None = None,
    inflow: _Path | DataFrame | None = None,
    base_flow: float | None = None,
    storage: _Path | DataFrame | None = None,
    storage_power: float = 3.0,
    spillway: _Path | DataFrame | None = None,
    water_level: float | None = None,
    freeboard: float = 0.0,
    tailwater: _Path | DataFrame | None = None,
    crest_width: float = 6.0,
    face_slope: float = 2.5,
    dam_body: Literal['homogeneous', 'core', 'concrete_face'] = 'homogeneous',
    erodibility: Literal['high', 'medium', 'low'] = 'medium',
    grain_size: float | None = None,
    porosity: float = 0.35,
    released_share: float = 1.0,
    yield_stress: float | None = None,
    viscosity: float | None = None,
    density: float | None = None,
    concentration: float | None = None,
    material: Literal['aspen_pit_1', 'aspen_pit_2', 'aspen_natural_soil', 'aspen_mine_fill', 'aspen_watershed', 'aspen_mine_source', 'glenwood_1', 'glenwood_3', 'glenwood_4'] | None = None,
    friction_law: Literal['quadratic', 'bingham'] = 'quadratic',
    laminar_resistance: float = 24.0,
    downstream_dams: _Path | DataFrame | None = None,
    overtopping_depth: float = 0.5,
    manning: float | _Path | DataFrame | None = None,
    friction_slope: Literal['surface', 'bed', 'reach'] = 'surface',
    minimum_slope: float = 0.0002,
    decay: Literal['ana2014', 'ana2024'] = 'ana2014',
    slope_class: int | None = None,
    level_margin: float = 0.0,
    ciria_factor: float = 2.5,
    fast_flow: Literal['sequent', 'computed'] = 'sequent',
    manning_table: _Path | DataFrame | None = None,
    order: Literal['second', 'first'] = 'second',
    frame_interval: float | None = None,
    layout: Literal['automatic', 'classic'] = 'automatic',
    spacing: float | None = None,
    max_width: float | None = None,
    cell_size: float | None = None,
    elevation_unit: Literal['auto', 'metre', 'foot'] = 'auto',
    sea_level: float | None = None,
    members: int | None = None,
    seed: int = 1,
    peak_spread: float = 1.5,
    width_spread: float = 1.55,
    time_spread: float = 2.0,
    roughness_spread: float = 1.25,
    rheology_spread: float = 2.0,
    dem_error: float | None = None,
    dem_error_length: float | None = None,
    light: bool = False,
    cascade: bool = True,
    id_field: str | None = None,
    lon_field: str | None = None,
    lat_field: str | None = None,
    height_field: str | None = None,
    volume_field: str | None = None,
    crs: str | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    language: Literal['en', 'pt_BR'] = 'en',
    out: _Path,
    feedback: Feedback | None = None,
) -> BatchResult:
    """Runs a dam-break study for each row, on all cores or on a Dask cluster, and ranks the dams. A bad row does not
    stop the others, and a second run redoes only what changed.

    Parameters
    ----------
    dams
        Inventory of dams. A table or point layer with id, lon, lat, height_m and volume_hm3, or a register as
        published (SNISB, SIGBM, NID). Further columns, such as dam_type or length_km, override the settings for
        their row. It may be a DataFrame or a GeoDataFrame.
    dem
        Elevation model (DEM). GeoTIFF or .hgt, also zipped, in degrees or projected: one file, several tiles or a
        folder. Contour lines are interpolated. To download it, give one of: 'copernicus', 'anadem', 'srtm'.
    method
        Routing method. The automatic method routes the flood in 1D and in 2D and takes each where it is valid.
        The simplified method is only for screening. One of: 'simplified' (Simplified (ANA/LNEC)), 'ciria' (CIRIA
        rapid method), 'muskingum' (Muskingum-Cunge), '1d' (Unsteady 1D (Saint-Venant)), '2d' (Unsteady 2D
        (shallow water)), 'auto' (Automatic (1D and 2D)).
    preset
        Regulator's procedure. It sets the method, the peak formula, the length, the decay, the roughness and the
        slopes. But for the method, a setting that you change is kept. One of: 'none' (No preset), 'ana2024'
        (ANA's Método Simplificado 2.0).
    dam_type
        Dam type. Concrete and tailings dams fail almost at once, which usually gives a larger peak. Tailings flow
        as mud. Without it, an earth dam is assumed. One of: 'earth' (Earth), 'rockfill' (Rockfill), 'gravity'
        (Concrete gravity), 'arch' (Concrete arch), 'tailings' (Tailings).
    peak_formula
        Peak formula. The regression for the peak outflow. The peak tool shows them side by side. One of: 'ana'
        (The larger of Froehlich 1995 and MMC), 'froehlich_1995' (Froehlich 1995), 'mmc' (MMC), 'kirkpatrick'
        (Kirkpatrick 1977), 'scs' (SCS 1981), 'usbr' (USBR 1982), 'singh_snorrason_height' (Singh and Snorrason,
        by height), 'singh_snorrason_volume' (Singh and Snorrason, by volume), 'evans' (Evans 1986),
        'hagen_course' (Hagen 1982, Viseu's form), 'hagen_td39' (Hagen 1982, TD-39's form), 'macdonald' (MacDonald
        and Langridge-Monopolis 1984), 'macdonald_envelope' (MacDonald and Langridge-Monopolis 1984, envelope),
        'costa_course' (Costa 1985, Viseu's form), 'costa_td39' (Costa 1985, TD-39's form), 'costa_volume' (Costa
        1985, by volume), 'costa_envelope' (Costa 1985, envelope), 'webby' (Webby 1996).
    peak_source
        Source of the peak. For the simplified and CIRIA methods. Give runs that you will compare the same one.
        One of: 'auto' (A formula, unless the breach is described), 'regression' (A formula), 'breach' (The
        breach's hydrograph).
    population
        Population. A raster of people per cell, census polygons, or points (a layer, or a table with lon and
        lat). To download it, give one of: 'ghs', 'ibge'. It may be a DataFrame or a GeoDataFrame.
    population_field
        Population field. The column that counts people. By default it is found by its name.
    people_per_dwelling
        People per dwelling. For a population of addresses or houses with no count, such as IBGE's CNEFE.
    buildings
        Buildings. Footprints or points. Each gets its depth, velocity and arrival, and census polygons are spread
        over them. To download it, give one of: 'microsoft'. It may be a DataFrame or a GeoDataFrame.
    facilities
        Critical facilities. Schools, hospitals and the like: a layer, or a table with lon and lat. Name and type
        are kept. To download it, give one of: 'osm'. It may be a DataFrame or a GeoDataFrame.
    roads
        Roads. Their flooded length is measured. To download it, give one of: 'osm'. It may be a DataFrame or a
        GeoDataFrame.
    districts
        Districts. Any areas of yours by which to sum the results. It may be a DataFrame or a GeoDataFrame.
    district_field
        District field. The column of their names. By default it is found by its name.
    population_unit
        Unit of the population. A raster or polygons may hold a density. One of: 'count' (People), 'per_km2'
        (People per km²), 'per_hectare' (People per hectare).
    day_population
        Daytime population. In the same forms. Population is then the night's. It may be a DataFrame or a
        GeoDataFrame.
    day_field
        Daytime field. The column that counts people by day, in the daytime population or else in the population.
    warning_time
        Warning time (min). How long before the dam starts to fail the alarm reaches people; negative if after.
        The default, an assumption, allows 15 min to detect the failure and to alert people.
    understanding
        Understanding of the warning. For Graham's rates: whether those who warn have seen the flood and can tell
        its size. One of: 'vague' (Vague), 'precise' (Precise).
    severity
        Flood severity. For Graham's rates. By default medium from 4.6 m²/s, and high where that is also H6 below
        a concrete dam. One of: 'auto' (From the flood), 'low' (Low everywhere), 'medium' (Medium everywhere),
        'high' (High everywhere).
    evacuated
        Share who leave when warned (%). Of those with 15 min of warning or more. For Jonkman's method, and
        Graham's at high severity.
    near_scores
        CIRIA impacts, 0 to 5 km. Seven scores from 0 to 4: homes, other buildings, transport, recreation,
        industry, utilities, and farming and habitats.
    far_scores
        CIRIA impacts, 5 to 30 km. The same seven scores.
    copy_columns
        Columns to copy into the results. Columns of your buildings or facilities, separated by commas. By default
        only those of small numbers are copied, since others may hold residents' names or documents.
    zas_minutes
        ZAS: arrival time (min). One of the two distances of the self-rescue zone is how far the wave runs in this
        time.
    zas_distance
        ZAS: distance (km). The other distance, measured down the river.
    zas_rule
        ZAS: rule. Regulators differ. Check the rule that applies to your dam. One of: 'greater' (The greater of
        the two distances), 'lesser' (The lesser of the two distances).
    length
        Valley length (km). How far to follow the river. By default the ANA/LNEC length, and past the ZAS; the
        unsteady methods go on until the flood has died down.
    gauges
        Points of interest. A point layer, or a table with id and either lon, lat or x, y in the DEM's system. It
        may be a DataFrame or a GeoDataFrame.
    hydrograph
        Outflow hydrograph. Your own, in place of the breach's: time_s (or time_min, time_h) and flow_m3s. It may
        be a DataFrame or a GeoDataFrame.
    scenario
        Scenario. Overtopping starts with the water at the crest, when the design flood is at its highest. One of:
        'sunny_day' (Sunny-day failure), 'overtopping' (Failure by overtopping), 'design_flood' (Design flood,
        without failure).
    breach_method
        Breach method. It gives the breach's size and formation time. The breach tool shows the formulas side by
        side. One of: 'auto' (Froehlich 2008, or the preset for a concrete dam), 'froehlich_1987' (Froehlich
        1987), 'froehlich_1995' (Froehlich 1995), 'froehlich_2008' (Froehlich 2008), 'froehlich_2016' (Froehlich
        2016), 'macdonald' (MacDonald and Langridge-Monopolis 1984), 'von_thun' (Von Thun and Gillette 1990),
        'xu_zhang' (Xu and Zhang 2009), 'course' (Viseu's preset for the dam type), 'erosion' (Erosion by Meyer-
        Peter and Müller).
    failure_mode
        How the breach starts. One of: 'auto' (Piping for an embankment on a sunny day, else from the crest),
        'overtopping' (From the crest), 'piping' (Piping).
    breach_shape
        Breach shape. A rectangle or a triangle keeps the trapezoid's area. One of: 'trapezoid' (Trapezoid),
        'rectangle' (Rectangle), 'triangle' (Triangle).
    breach_width
        Mean breach width (m). In place of the breach method's.
    breach_slope
        Breach side slope (H:V). In place of the breach method's.
    breach_time
        Breach formation time (h). In place of the breach method's.
    breach_depth
        Breach depth (m). Below the crest. By default the whole dam.
    pipe_height
        Height of the pipe (m). Above the river bed. By default halfway between the breach's floor and the water.
    inflow
        Inflow hydrograph. The flood that enters the reservoir: time_s (or time_min, time_h) and flow_m3s. It may
        be a DataFrame or a GeoDataFrame.
    base_flow
        Steady inflow (m³/s). The river's mean flow, or a design flood known only by its peak. An inflow
        hydrograph is added to it.
    storage
        Level-volume table. level_m with volume_hm3, volume_m3 or area_km2. By default the reservoir has a stated
        shape. It may be a DataFrame or a GeoDataFrame.
    storage_power
        Reservoir shape. Without a table, volume grows as depth to this power: 1 for a tank, 2 for a wedge, 3 for
        a V-shaped valley.
    spillway
        Spillway rating table. level_m and flow_m3s of all the outlets. By default the intact dam passes its
        inflow unchanged. It may be a DataFrame or a GeoDataFrame.
    water_level
        Reservoir level (m). The level to which the height and the volume refer, in the tables' datum. By default
        it is read from the level-volume table, or else is the spillway's first level.
    freeboard
        Freeboard (m). The crest's height above the reservoir level.
    tailwater
        Tailwater rating table. level_m and flow_m3s below the dam. By default a study takes it from the valley,
        and the breach tool assumes free outflow. It may be a DataFrame or a GeoDataFrame.
    crest_width
        Crest width (m). The default is an assumption.
    face_slope
        Mean slope of the faces (H:V). The default is an assumption.
    dam_body
        Embankment body. One of: 'homogeneous' (Homogeneous or zoned), 'core' (With a core), 'concrete_face'
        (Concrete-faced).
    erodibility
        Erodibility. One of: 'high' (Highly erodible), 'medium' (Moderately erodible), 'low' (Resistant).
    grain_size
        Median grain size D50 (mm). For erosion. By default 1 mm for earth and 100 mm for rockfill, an assumption.
    porosity
        Porosity. The default is an assumption.
    released_share
        Share of the store released. For a tailings dam. By default all of it; the report gives the regressions'
        volumes beside it.
    yield_stress
        Yield stress (Pa). Of tailings or mud. With no rheology, a tailings dam's study maps the worst of a fluid
        and a stiff case.
    viscosity
        Dynamic viscosity (Pa·s). Of tailings or mud. 1 Pa·s is 10 poise.
    density
        Density of the mud (kg/m³). Grains and water together. By default that of quartz grains at the
        concentration, or else 1825, an assumption. Iron tailings are denser.
    concentration
        Concentration by volume. The share of the mud's volume that is solid, usually 0.2 to 0.5. It needs a
        material.
    material
        Reference mud. A natural mud tested by O'Brien and Julien. With the concentration, it gives the yield
        stress and viscosity. One of: 'aspen_pit_1' (Aspen Pit 1), 'aspen_pit_2' (Aspen Pit 2),
        'aspen_natural_soil' (Aspen natural soil (a dilute flood)), 'aspen_mine_fill' (Aspen mine fill),
        'aspen_watershed' (Aspen watershed), 'aspen_mine_source' (Aspen mine source area), 'glenwood_1' (Glenwood
        1), 'glenwood_3' (Glenwood 3), 'glenwood_4' (Glenwood 4 (viscous tailings)).
    friction_law
        Friction law of the mud. Both stop at the yield stress. Moving mud is slower under Bingham's. One of:
        'quadratic' (O'Brien's quadratic law), 'bingham' (Bingham's laminar sheet).
    laminar_resistance
        Laminar resistance K. It scales the viscous stress. 24 is a smooth, wide channel and the fastest flow;
        FLO-2D takes 2285 in towns.
    downstream_dams
        Dams downstream. A table or point layer with an inventory's columns: id, lon, lat, height_m and
        volume_hm3, and where known freeboard_m, spillway_file and storage_file. The flood is routed through each
        one on the river, which may fail too. It may be a DataFrame or a GeoDataFrame.
    overtopping_depth
        Overtopping that breaches a lower dam (m). The depth over its crest at which it starts to fail. The
        default is an assumption; the column overtopping_depth_m sets it for one dam.
    manning
        Manning's n. Roughness of the valley: a number, a raster, a layer with the field manning, or a table by
        reach with distance_km and manning. By default 0.067 (Strickler 15) for the simplified and CIRIA methods,
        and 0.035, an assumption, for the unsteady ones. To download it, give one of: 'worldcover'. It may be a
        DataFrame or a GeoDataFrame.
    friction_slope
        Slope in Manning's equation. The bed's slope gives normal depth at each section, and ponds water behind
        narrows. ANA's 2024 spreadsheet takes it from one section to the next. One of: 'surface' (Of the water
        surface), 'bed' (Of the bed (normal depth)), 'reach' (Of each reach (ANA 2024)).
    minimum_slope
        Least slope for uniform flow (m/m). Used on lakes and plains where the DEM shows no fall. The default is
        an assumption.
    decay
        Decay of the peak. For the simplified method, which it selects if no method is named. The 2024 tables also
        go by the dam's height and the valley's slope, and add a map of ANA's hazard bands. One of: 'ana2014'
        (ANA/LNEC formulas (2014)), 'ana2024' (ANA's tables (2024)).
    slope_class
        Slope class. For the 2024 tables, from 1 (up to 0.0005) to 4 (over 0.005). By default it is found from the
        sections.
    level_margin
        Margin on the levels (m). For the simplified and CIRIA methods: it is added to every water level.
    ciria_factor
        CIRIA attenuation factor k. A larger factor attenuates the peak less.
    fast_flow
        Level of supercritical flow. For Muskingum-Cunge and 1D. Fast water jumps at any bend or obstacle, which
        sections do not see. One of: 'sequent' (After a hydraulic jump), 'computed' (As computed).
    manning_table
        Manning's n by land cover. Columns class and manning. With it, the raster given for Manning's n holds
        land-cover classes. It may be a DataFrame or a GeoDataFrame.
    order
        2D scheme. First order takes two thirds of the time, and smears and delays the wave. One of: 'second'
        (Second order), 'first' (First order (faster)).
    frame_interval
        Time between 2D frames (s). Writes the depth at these intervals, for QGIS's temporal controller. By
        default there are no frames.
    layout
        Section layout. One of: 'automatic' (Automatic), 'classic' (Classic: 21 sections of 81 points).
    spacing
        Section spacing (m). Least distance between automatic sections. By default it follows the DEM and the
        valley's length.
    max_width
        Largest section width (m). By default 3 to 20 km, growing with the peak.
    cell_size
        Cell size (m). Of the working grid: by default the DEM's own, halved for a coarse DEM that must be
        reprojected. With the 2D and automatic methods, of the 2D model alone.
    elevation_unit
        Unit of the DEM's heights. One of: 'auto' (As the file declares, else metres), 'metre' (Metres), 'foot'
        (Feet).
    sea_level
        Sea level (m). For a DEM that holds the sea floor. By default the sea is any wide flat at 0 m, as in SRTM.
    members
        Ensemble members. Repeats the study with uncertain inputs, and maps the probability of flooding. Use 100
        or more.
    seed
        Ensemble: random seed.
    peak_spread
        Ensemble: spread of the peak. Two draws in three lie within this factor of the study's value; 1 means
        none. The default is an assumption.
    width_spread
        Ensemble: spread of the breach's width. Two draws in three lie within this factor of the study's value; 1
        means none. The default is an assumption.
    time_spread
        Ensemble: spread of the breach's time. Two draws in three lie within this factor of the study's value; 1
        means none. The default is an assumption.
    roughness_spread
        Ensemble: spread of the roughness. Two draws in three lie within this factor of the study's value; 1 means
        none. The default is an assumption.
    rheology_spread
        Ensemble: spread of a given yield stress and viscosity. Two draws in three lie within this factor of the
        study's value; 1 means none. The default is an assumption.
    dem_error
        Standard error of the DEM (m). For ensembles and the height of meeting points. By default 0.2 times the
        square root of its cell size, about 2 m for 90 m cells: an assumption.
    dem_error_length
        Ensemble: correlation length of the DEM's error (m). By default five of its cells, an assumption.
    light
        Light run. Skip the rasters and the report.
    cascade
        Dams in cascade. Routes each flood through the inventory's own dams downstream, which may fail too. It
        does not apply when other dams downstream are given.
    id_field
        Id field. By default it is found by its name.
    lon_field
        Longitude field. By default it is found by its name.
    lat_field
        Latitude field. By default it is found by its name.
    height_field
        Height field (m). By default it is found by its name.
    volume_field
        Volume field (hm³). By default it is found by its name.
    crs
        CRS of x and y. For a table with projected coordinates and no column epsg, as in EPSG:31983 or UTM 23S.
    workers
        Worker processes. By default one for each core.
    scheduler
        Dask scheduler. The address of a running scheduler whose workers see the same files, such as
        tcp://host:8786.
    language
        Language. Language of messages, reports and legends. Keys and column names stay English. One of: 'en'
        (English), 'pt_BR' (Brazilian Portuguese).
    out
        Output folder. A run replaces the earlier results of the same tool there, and leaves other files alone.
    feedback
        Called with each event of the run; it cancels the run by raising.

    Returns
    -------
    A frozen result, with summary, notices, warnings, out, files and:
        done: Dams done
        failed: Dams failed
        reused: Dams unchanged since the last run
        In the folder, as the inputs allow: dams.gpkg, dams.csv, report.html.
    """

def download(
    *,
    dam: Sequence[float] | str | None = None,
    snisb: int | None = None,
    dem: Literal['copernicus', 'anadem', 'srtm'] = 'copernicus',
    population: Literal['ghs', 'ibge'] | None = None,
    buildings: Literal['microsoft'] | None = None,
    roads: Literal['osm'] | None = None,
    facilities: Literal['osm'] | None = None,
    places: Literal['osm'] | None = None,
    manning: Literal['worldcover'] | None = None,
    length: float | None = None,
    volume: float | None = None,
    height: float | None = None,
    margin: float = 10,
    radius: float | None = None,
    check: bool = False,
    language: Literal['en', 'pt_BR'] = 'en',
    out: _Path,
    feedback: Feedback | None = None,
) -> DownloadResult:
    """Follows the river below a dam, and saves the terrain and the other open data that you choose as files. A study
    also takes the same sources by name.

    Parameters
    ----------
    dam
        Dam. Longitude,latitude of the dam, also in degrees, minutes and seconds; or x,y,EPSG:CODE. A point on the
        lake, the crest or a bank is moved to the toe.
    snisb
        SNISB code. The dam's position, height and volume then come from Brazil's register, unless you give them.
    dem
        Elevation model (DEM). ANADEM has the forest removed, in South America. One of: 'copernicus' (Copernicus
        GLO-30), 'anadem' (ANADEM v1), 'srtm' (SRTM GL1 v3).
    population
        Population. IBGE's grid is the 2022 census, in Brazil. One of: 'ghs' (GHS-POP R2023A), 'ibge' (IBGE Grade
        Estatística).
    buildings
        Buildings. One of: 'microsoft' (Microsoft Building Footprints).
    roads
        Roads. One of: 'osm' (OpenStreetMap).
    facilities
        Critical facilities. One of: 'osm' (OpenStreetMap).
    places
        Place names. One of: 'osm' (OpenStreetMap).
    manning
        Manning's n. One of: 'worldcover' (ESA WorldCover v200).
    length
        Valley length (km). How far to follow the river. By default the ANA/LNEC length for the volume, or else 30
        km.
    volume
        Reservoir volume (hm³). Water stored at failure. 1 hm³ is one million m³.
    height
        Dam height (m). From the river bed at the toe to the water level at failure.
    margin
        Margin around the river (km). Widen it for a flood that spreads over a plain.
    radius
        Radius around the dam (km). Takes a square around the point, and follows no river.
    check
        Only check the services. Fetches a sample from every source, past the cache, and says which of them work.
    language
        Language. Language of messages, reports and legends. Keys and column names stay English. One of: 'en'
        (English), 'pt_BR' (Brazilian Portuguese).
    out
        Output folder. A run replaces the earlier results of the same tool there, and leaves other files alone.
    feedback
        Called with each event of the run; it cancels the run by raising.

    Returns
    -------
    A frozen result, with summary, notices, warnings, out, files and:
        length_km: Valley length (km)
        height_m: Dam height (m)
        volume_hm3: Reservoir volume (hm³)
        In the folder, as the inputs allow: places.gpkg, facilities.gpkg, roads.gpkg, buildings.gpkg,
        population.gpkg, population.tif, manning.tif, dem.tif, dam.csv, checks.csv, report.html.
    """

def hecras(
    *,
    study: _Path,
    name: str | None = None,
    hydrograph: _Path | DataFrame | None = None,
    manning: float | _Path | DataFrame | None = None,
    manning_table: _Path | DataFrame | None = None,
    minimum_flow: float | None = None,
    language: Literal['en', 'pt_BR'] = 'en',
    out: _Path,
    feedback: Feedback | None = None,
) -> HecrasResult:
    """Writes a study as a 1D HEC-RAS project: georeferenced sections with banks, roughness and reach lengths, the
    dam's hydrograph or the peak flows, a plan and the terrain.

    Parameters
    ----------
    study
        Study folder. The output folder of a dam-break study or a flood map.
    name
        Dam name. It names the project and the river. By default the study's.
    hydrograph
        Outflow hydrograph. A table of time and flow, in place of the study's outflow. It may be a DataFrame or a
        GeoDataFrame.
    manning
        Manning's n. A number, a raster, a layer or a table by reach. By default the study's. To download it, give
        one of: 'worldcover'. It may be a DataFrame or a GeoDataFrame.
    manning_table
        Manning's n by land cover. Columns class and manning. With it, the raster given for Manning's n holds
        land-cover classes. It may be a DataFrame or a GeoDataFrame.
    minimum_flow
        Minimum flow (m³/s). HEC-RAS cannot run a dry channel. By default 1 % of the peak, an assumption.
    language
        Language. Language of messages, reports and legends. Keys and column names stay English. One of: 'en'
        (English), 'pt_BR' (Brazilian Portuguese).
    out
        Output folder. A run replaces the earlier results of the same tool there, and leaves other files alone.
    feedback
        Called with each event of the run; it cancels the run by raising.

    Returns
    -------
    A frozen result, with summary, notices, warnings, out, files and:
        sections_count: Number of sections
        In the folder, as the inputs allow: study.prj, study.g01, RASImport.sdf, stations.csv, report.html.
    """

def importflood(
    *,
    depth: _Path,
    velocity: _Path,
    arrival: _Path | None = None,
    arrival_unit: Literal['auto', 's', 'min', 'h', 'day'] = 'auto',
    failure_time: float = 0,
    dem: _Path | Sequence[_Path],
    dam: Sequence[float] | str | None = None,
    height: float | None = None,
    dam_type: Literal['earth', 'rockfill', 'gravity', 'arch', 'tailings'] | None = None,
    density: float | None = None,
    river: _Path | DataFrame | None = None,
    name: str | None = None,
    depth_velocity: _Path | None = None,
    length_unit: Literal['auto', 'metre', 'foot'] = 'auto',
    wet_depth: float = 0.01,
    gauges: _Path | DataFrame | None = None,
    zas_minutes: float = 30,
    zas_distance: float = 10,
    zas_rule: Literal['greater', 'lesser'] = 'greater',
    cell_size: float | None = None,
    elevation_unit: Literal['auto', 'metre', 'foot'] = 'auto',
    sea_level: float | None = None,
    crs: str | None = None,
    language: Literal['en', 'pt_BR'] = 'en',
    out: _Path,
    feedback: Feedback | None = None,
) -> ImportfloodResult:
    """Makes a study of the rasters of HEC-RAS or any other model, for the emergency-plan tools. They may differ in
    grid and CRS, and mark dry ground with nodata or zero.

    Parameters
    ----------
    depth
        Maximum depth. The greatest depth of the whole run.
    velocity
        Maximum velocity. The greatest speed of the whole run.
    arrival
        Arrival time. Without it, distance alone sets the ZAS, and all ground is taken to flood at once.
    arrival_unit
        Unit of the arrival times. It is never guessed. HEC-RAS usually writes hours. One of: 'auto' (As the file
        declares), 's' (Seconds), 'min' (Minutes), 'h' (Hours), 'day' (Days).
    failure_time
        Time of the failure (min). When the dam starts to fail, on the clock of the arrival times.
    dem
        Elevation model (DEM). The model's own terrain, if you have it. It should go well beyond the flood. To
        download it, give one of: 'copernicus', 'anadem', 'srtm'.
    dam
        Dam. Distances are measured from it. Give it, or the river.
    height
        Dam height (m). For the plan: it tells how much ground the reservoir covers.
    dam_type
        Dam type. For the plan: it bears on the loss of life. One of: 'earth' (Earth), 'rockfill' (Rockfill),
        'gravity' (Concrete gravity), 'arch' (Concrete arch), 'tailings' (Tailings).
    density
        Density of the mud (kg/m³). Grains and water together. By default that of quartz grains at the
        concentration, or else 1825, an assumption. Iron tailings are denser.
    river
        River line. Your own or an edited line, in any direction, parts or CRS. By default the river is traced. It
        may be a DataFrame or a GeoDataFrame.
    name
        Dam name. Shown in reports and maps.
    depth_velocity
        Maximum depth × velocity. The greatest product at one instant. By default the product of the two maxima,
        which is larger.
    length_unit
        Unit of depth and velocity. One of: 'auto' (As the file declares, else metres), 'metre' (Metres), 'foot'
        (Feet).
    wet_depth
        Least flood depth (m). Thinner water is not mapped.
    gauges
        Points of interest. A point layer, or a table with id and either lon, lat or x, y in the DEM's system. It
        may be a DataFrame or a GeoDataFrame.
    zas_minutes
        ZAS: arrival time (min). One of the two distances of the self-rescue zone is how far the wave runs in this
        time.
    zas_distance
        ZAS: distance (km). The other distance, measured down the river.
    zas_rule
        ZAS: rule. Regulators differ. Check the rule that applies to your dam. One of: 'greater' (The greater of
        the two distances), 'lesser' (The lesser of the two distances).
    cell_size
        Cell size (m). By default the depth raster's, or larger if those are too many.
    elevation_unit
        Unit of the DEM's heights. One of: 'auto' (As the file declares, else metres), 'metre' (Metres), 'foot'
        (Feet).
    sea_level
        Sea level (m). For a DEM that holds the sea floor. By default the sea is any wide flat at 0 m, as in SRTM.
    crs
        CRS of the results. A projected system in metres. By default the depth raster's, or else UTM.
    language
        Language. Language of messages, reports and legends. Keys and column names stay English. One of: 'en'
        (English), 'pt_BR' (Brazilian Portuguese).
    out
        Output folder. A run replaces the earlier results of the same tool there, and leaves other files alone.
    feedback
        Called with each event of the run; it cancels the run by raising.

    Returns
    -------
    A frozen result, with summary, notices, warnings, out, files and:
        flooded_km2: Flooded area (km²)
        zas_km: Length of the ZAS (km)
        zas_time_km: Distance run in the ZAS time (km)
        length_km: Valley length (km)
        In the folder, as the inputs allow: study.gpkg, depth.tif, arrival.tif, velocity.tif, water_level.tif,
        deposit.tif, gauges.csv, hazard.tif, distance.tif, depth_velocity.tif, terrain.tif, report.html.
    """

def pae(
    *,
    name: str | None = None,
    dem: _Path | Sequence[_Path],
    dam: Sequence[float] | str,
    height: float,
    volume: float,
    dam_type: Literal['earth', 'rockfill', 'gravity', 'arch', 'tailings'] | None = None,
    base_flow: float | None = None,
    warning_time: float = -15,
    regulator: Literal['general', 'ana', 'aneel', 'anm', 'portugal'] = 'general',
    population: _Path | DataFrame | None = None,
    buildings: _Path | DataFrame | None = None,
    roads: _Path | DataFrame | None = None,
    workbook: _Path | None = None,
    scenarios: Literal['auto', 'sunny_day', 'overtopping', 'sunny_day,overtopping', 'sunny_day,overtopping,design_flood'] = 'auto',
    design_flow: float | None = None,
    fmeca: _Path | None = None,
    document_template: _Path | None = None,
    print_sheets: bool = True,
    method: Literal['simplified', 'ciria', 'muskingum', '1d', '2d', 'auto'] = 'auto',
    preset: Literal['none', 'ana2024'] = 'none',
    crest_length: float | None = None,
    peak_formula: Literal['ana', 'froehlich_1995', 'mmc', 'kirkpatrick', 'scs', 'usbr', 'singh_snorrason_height', 'singh_snorrason_volume', 'evans', 'hagen_course', 'hagen_td39', 'macdonald', 'macdonald_envelope', 'costa_course', 'costa_td39', 'costa_volume', 'costa_envelope', 'webby'] = 'ana',
    peak: float | None = None,
    peak_source: Literal['auto', 'regression', 'breach'] = 'auto',
    population_field: str | None = None,
    people_per_dwelling: float | None = None,
    facilities: _Path | DataFrame | None = None,
    districts: _Path | DataFrame | None = None,
    district_field: str | None = None,
    population_unit: Literal['count', 'per_km2', 'per_hectare'] = 'count',
    day_population: _Path | DataFrame | None = None,
    day_field: str | None = None,
    understanding: Literal['vague', 'precise'] = 'vague',
    severity: Literal['auto', 'low', 'medium', 'high'] = 'auto',
    evacuated: float = 0,
    near_scores: Iterable[float] | float | str | None = None,
    far_scores: Iterable[float] | float | str | None = None,
    copy_columns: str | None = None,
    zas_minutes: float | None = None,
    zas_distance: float | None = None,
    zas_rule: Literal['greater', 'lesser'] | None = None,
    length: float | None = None,
    river: _Path | DataFrame | None = None,
    sections: _Path | DataFrame | None = None,
    gauges: _Path | DataFrame | None = None,
    hydrograph: _Path | DataFrame | None = None,
    breach_method: Literal['auto', 'froehlich_1987', 'froehlich_1995', 'froehlich_2008', 'froehlich_2016', 'macdonald', 'von_thun', 'xu_zhang', 'course', 'erosion'] = 'auto',
    failure_mode: Literal['auto', 'overtopping', 'piping'] = 'auto',
    breach_shape: Literal['trapezoid', 'rectangle', 'triangle'] = 'trapezoid',
    breach_width: float | None = None,
    breach_slope: float | None = None,
    breach_time: float | None = None,
    breach_depth: float | None = None,
    pipe_height: float | None = None,
    inflow: _Path | DataFrame | None = None,
    storage: _Path | DataFrame | None = None,
    storage_power: float = 3.0,
    spillway: _Path | DataFrame | None = None,
    water_level: float | None = None,
    freeboard: float = 0.0,
    tailwater: _Path | DataFrame | None = None,
    crest_width: float = 6.0,
    face_slope: float = 2.5,
    dam_body: Literal['homogeneous', 'core', 'concrete_face'] = 'homogeneous',
    erodibility: Literal['high', 'medium', 'low'] = 'medium',
    grain_size: float | None = None,
    porosity: float = 0.35,
    released_share: float = 1.0,
    yield_stress: float | None = None,
    viscosity: float | None = None,
    density: float | None = None,
    concentration: float | None = None,
    material: Literal['aspen_pit_1', 'aspen_pit_2', 'aspen_natural_soil', 'aspen_mine_fill', 'aspen_watershed', 'aspen_mine_source', 'glenwood_1', 'glenwood_3', 'glenwood_4'] | None = None,
    friction_law: Literal['quadratic', 'bingham'] = 'quadratic',
    laminar_resistance: float = 24.0,
    downstream_dams: _Path | DataFrame | None = None,
    overtopping_depth: float = 0.5,
    manning: float | _Path | DataFrame | None = None,
    friction_slope: Literal['surface', 'bed', 'reach'] = 'surface',
    minimum_slope: float = 0.0002,
    decay: Literal['ana2014', 'ana2024'] = 'ana2014',
    slope_class: int | None = None,
    level_margin: float = 0.0,
    ciria_factor: float = 2.5,
    fast_flow: Literal['sequent', 'computed'] = 'sequent',
    manning_table: _Path | DataFrame | None = None,
    order: Literal['second', 'first'] = 'second',
    frame_interval: float | None = None,
    layout: Literal['automatic', 'classic'] = 'automatic',
    spacing: float | None = None,
    max_width: float | None = None,
    cell_size: float | None = None,
    elevation_unit: Literal['auto', 'metre', 'foot'] = 'auto',
    sea_level: float | None = None,
    crs: str | None = None,
    members: int | None = None,
    seed: int = 1,
    peak_spread: float = 1.5,
    width_spread: float = 1.55,
    time_spread: float = 2.0,
    roughness_spread: float = 1.25,
    rheology_spread: float = 2.0,
    dem_error: float | None = None,
    dem_error_length: float | None = None,
    meeting_points: _Path | DataFrame | None = None,
    reaction_time: float = 5,
    walking_speed: float = 1.0,
    steepest_slope: float = 35,
    safe_height: float = 1,
    safe_distance: float = 200,
    road_reach: float = 150,
    meeting_spacing: float = 600,
    barriers: _Path | DataFrame | None = None,
    routes_for: Literal['zas', 'flood'] = 'zas',
    minimum_margin: float = 1,
    longest_walk: float = 120,
    dam_clearance: float = 500,
    reservoir_clearance: float = 100,
    route_width: float = 3,
    crowd_flow: float = 1,
    meeting_area: float = 1000,
    crowd_density: float = 2,
    sirens: _Path | DataFrame | None = None,
    required_level: float = 70,
    siren_level: float = 120,
    siren_height: float = 10,
    siren_frequency: float = 500,
    air_temperature: float = 20,
    air_humidity: float = 70,
    siren_road_reach: float = 100,
    paper: Literal['A4', 'A3', 'A2', 'A1', 'A0'] = 'A3',
    scale: int | None = None,
    theme: Literal['depth', 'hazard', 'arrival', 'velocity'] = 'depth',
    base_map: _Path | None = None,
    author: str | None = None,
    uncertainty: bool = True,
    places: _Path | DataFrame | None = None,
    owner: str | None = None,
    engineer: str | None = None,
    registration: str | None = None,
    drawing_number: str | None = None,
    revision: str | None = None,
    vertical_datum: str | None = None,
    credits: str | None = None,
    logo: _Path | None = None,
    language: Literal['en', 'pt_BR'] = 'en',
    out: _Path,
    feedback: Feedback | None = None,
) -> PaeResult:
    """From a dam and a DEM to a draft plan: the flood of each scenario, the ZAS and its people, escape routes,
    sirens, printed maps and an editable document. Fill in pae.xlsx and run it again to complete the draft.

    Parameters
    ----------
    name
        Dam name. Shown in reports and maps.
    dem
        Elevation model (DEM). GeoTIFF or .hgt, also zipped, in degrees or projected: one file, several tiles or a
        folder. Contour lines are interpolated. To download it, give one of: 'copernicus', 'anadem', 'srtm'.
    dam
        Dam. Longitude,latitude of the dam, also in degrees, minutes and seconds; or x,y,EPSG:CODE. A point on the
        lake, the crest or a bank is moved to the toe.
    height
        Dam height (m). From the river bed at the toe to the water level at failure.
    volume
        Reservoir volume (hm³). Water stored at failure. 1 hm³ is one million m³.
    dam_type
        Dam type. Without it, the plan covers an embankment, a gravity dam and an arch dam. One of: 'earth'
        (Earth), 'rockfill' (Rockfill), 'gravity' (Concrete gravity), 'arch' (Concrete arch), 'tailings'
        (Tailings).
    base_flow
        Mean flow of the river (m³/s). The long-term mean, as CNRH 241/2024 asks.
    warning_time
        Warning time (min). How long before the dam starts to fail the alarm reaches people; negative if after.
        The default, an assumption, allows 15 min to detect the failure and to alert people.
    regulator
        Regulator. It sets the ZAS rule, the scenarios and the response levels. Check them against the rules in
        force. One of: 'general' (Lei 12.334 alone, with the longest ZAS), 'ana' (ANA (water supply and other
        uses)), 'aneel' (ANEEL (hydropower)), 'anm' (ANM (mining)), 'portugal' (Portugal (RSB)).
    population
        Population. A raster of people per cell, census polygons, or points (a layer, or a table with lon and
        lat). To download it, give one of: 'ghs', 'ibge'. It may be a DataFrame or a GeoDataFrame.
    buildings
        Buildings. Footprints or points. Each gets its depth, velocity and arrival, and census polygons are spread
        over them. To download it, give one of: 'microsoft'. It may be a DataFrame or a GeoDataFrame.
    roads
        Roads. People near a road follow roads that lead out in time. To download it, give one of: 'osm'. It may
        be a DataFrame or a GeoDataFrame.
    workbook
        Filled workbook (pae.xlsx). Contacts, duties, resources and revisions. By default the one in the output
        folder, or else a blank one.
    scenarios
        Scenarios. The plan is drawn for the envelope of all failures: the earliest arrival and the greatest depth
        and speed. One of: 'auto' (The regulator's, and overtopping if a design flood is given), 'sunny_day'
        (Sunny-day failure), 'overtopping' (Failure by overtopping), 'sunny_day,overtopping' (Both failures),
        'sunny_day,overtopping,design_flood' (Both failures, and the design flood without failure).
    design_flow
        Peak of the design flood (m³/s). For the overtopping scenario, where its hydrograph is not known.
    fmeca
        Failure modes. The output folder of a failure-mode analysis (FMECA). Its modes join the table of
        emergencies.
    document_template
        Word template. A .docx with your styles, page, header and footer. The plan takes the place of a paragraph
        [plan], or follows its text.
    print_sheets
        Print the sheets. As PDF, which needs QGIS.
    method
        Routing method. The automatic method routes the flood in 1D and in 2D and takes each where it is valid.
        The simplified method is only for screening. One of: 'simplified' (Simplified (ANA/LNEC)), 'ciria' (CIRIA
        rapid method), 'muskingum' (Muskingum-Cunge), '1d' (Unsteady 1D (Saint-Venant)), '2d' (Unsteady 2D
        (shallow water)), 'auto' (Automatic (1D and 2D)).
    preset
        Regulator's procedure. It sets the method, the peak formula, the length, the decay, the roughness and the
        slopes. But for the method, a setting that you change is kept. One of: 'none' (No preset), 'ana2024'
        (ANA's Método Simplificado 2.0).
    crest_length
        Crest length (m). It limits the breach. For a concrete dam by default the valley's width in the DEM, or 3
        heights for an arch on a coarse DEM.
    peak_formula
        Peak formula. The regression for the peak outflow. The peak tool shows them side by side. One of: 'ana'
        (The larger of Froehlich 1995 and MMC), 'froehlich_1995' (Froehlich 1995), 'mmc' (MMC), 'kirkpatrick'
        (Kirkpatrick 1977), 'scs' (SCS 1981), 'usbr' (USBR 1982), 'singh_snorrason_height' (Singh and Snorrason,
        by height), 'singh_snorrason_volume' (Singh and Snorrason, by volume), 'evans' (Evans 1986),
        'hagen_course' (Hagen 1982, Viseu's form), 'hagen_td39' (Hagen 1982, TD-39's form), 'macdonald' (MacDonald
        and Langridge-Monopolis 1984), 'macdonald_envelope' (MacDonald and Langridge-Monopolis 1984, envelope),
        'costa_course' (Costa 1985, Viseu's form), 'costa_td39' (Costa 1985, TD-39's form), 'costa_volume' (Costa
        1985, by volume), 'costa_envelope' (Costa 1985, envelope), 'webby' (Webby 1996).
    peak
        Peak outflow (m³/s). Your own peak, in place of any formula.
    peak_source
        Source of the peak. For the simplified and CIRIA methods. Give runs that you will compare the same one.
        One of: 'auto' (A formula, unless the breach is described), 'regression' (A formula), 'breach' (The
        breach's hydrograph).
    population_field
        Population field. The column that counts people. By default it is found by its name.
    people_per_dwelling
        People per dwelling. For a population of addresses or houses with no count, such as IBGE's CNEFE.
    facilities
        Critical facilities. Schools, hospitals and the like: a layer, or a table with lon and lat. Name and type
        are kept. To download it, give one of: 'osm'. It may be a DataFrame or a GeoDataFrame.
    districts
        Districts. Any areas of yours by which to sum the results. It may be a DataFrame or a GeoDataFrame.
    district_field
        District field. The column of their names. By default it is found by its name.
    population_unit
        Unit of the population. A raster or polygons may hold a density. One of: 'count' (People), 'per_km2'
        (People per km²), 'per_hectare' (People per hectare).
    day_population
        Daytime population. In the same forms. Population is then the night's. It may be a DataFrame or a
        GeoDataFrame.
    day_field
        Daytime field. The column that counts people by day, in the daytime population or else in the population.
    understanding
        Understanding of the warning. For Graham's rates: whether those who warn have seen the flood and can tell
        its size. One of: 'vague' (Vague), 'precise' (Precise).
    severity
        Flood severity. For Graham's rates. By default medium from 4.6 m²/s, and high where that is also H6 below
        a concrete dam. One of: 'auto' (From the flood), 'low' (Low everywhere), 'medium' (Medium everywhere),
        'high' (High everywhere).
    evacuated
        Share who leave when warned (%). Of those with 15 min of warning or more. For Jonkman's method, and
        Graham's at high severity.
    near_scores
        CIRIA impacts, 0 to 5 km. Seven scores from 0 to 4: homes, other buildings, transport, recreation,
        industry, utilities, and farming and habitats.
    far_scores
        CIRIA impacts, 5 to 30 km. The same seven scores.
    copy_columns
        Columns to copy into the results. Columns of your buildings or facilities, separated by commas. By default
        only those of small numbers are copied, since others may hold residents' names or documents.
    zas_minutes
        ZAS: arrival time (min). By default the regulator's.
    zas_distance
        ZAS: distance (km). By default the regulator's.
    zas_rule
        ZAS: rule. By default the regulator's. One of: 'greater' (The greater of the two distances), 'lesser' (The
        lesser of the two distances).
    length
        Valley length (km). How far to follow the river. By default the ANA/LNEC length, and past the ZAS; the
        unsteady methods go on until the flood has died down.
    river
        River line. Your own or an edited line, in any direction, parts or CRS. By default the river is traced. It
        may be a DataFrame or a GeoDataFrame.
    sections
        Cross-sections. Your own or edited lines across the river, or a HEC-RAS geometry (.g01). By default they
        are drawn for you. It may be a DataFrame or a GeoDataFrame.
    gauges
        Points of interest. A point layer, or a table with id and either lon, lat or x, y in the DEM's system. It
        may be a DataFrame or a GeoDataFrame.
    hydrograph
        Outflow hydrograph. Your own, in place of the breach's: time_s (or time_min, time_h) and flow_m3s. It may
        be a DataFrame or a GeoDataFrame.
    breach_method
        Breach method. It gives the breach's size and formation time. The breach tool shows the formulas side by
        side. One of: 'auto' (Froehlich 2008, or the preset for a concrete dam), 'froehlich_1987' (Froehlich
        1987), 'froehlich_1995' (Froehlich 1995), 'froehlich_2008' (Froehlich 2008), 'froehlich_2016' (Froehlich
        2016), 'macdonald' (MacDonald and Langridge-Monopolis 1984), 'von_thun' (Von Thun and Gillette 1990),
        'xu_zhang' (Xu and Zhang 2009), 'course' (Viseu's preset for the dam type), 'erosion' (Erosion by Meyer-
        Peter and Müller).
    failure_mode
        How the breach starts. One of: 'auto' (Piping for an embankment on a sunny day, else from the crest),
        'overtopping' (From the crest), 'piping' (Piping).
    breach_shape
        Breach shape. A rectangle or a triangle keeps the trapezoid's area. One of: 'trapezoid' (Trapezoid),
        'rectangle' (Rectangle), 'triangle' (Triangle).
    breach_width
        Mean breach width (m). In place of the breach method's.
    breach_slope
        Breach side slope (H:V). In place of the breach method's.
    breach_time
        Breach formation time (h). In place of the breach method's.
    breach_depth
        Breach depth (m). Below the crest. By default the whole dam.
    pipe_height
        Height of the pipe (m). Above the river bed. By default halfway between the breach's floor and the water.
    inflow
        Design flood hydrograph. The flood that enters the reservoir: time_s (or time_min, time_h) and flow_m3s.
        It may be a DataFrame or a GeoDataFrame.
    storage
        Level-volume table. level_m with volume_hm3, volume_m3 or area_km2. By default the reservoir has a stated
        shape. It may be a DataFrame or a GeoDataFrame.
    storage_power
        Reservoir shape. Without a table, volume grows as depth to this power: 1 for a tank, 2 for a wedge, 3 for
        a V-shaped valley.
    spillway
        Spillway rating table. level_m and flow_m3s of all the outlets. By default the intact dam passes its
        inflow unchanged. It may be a DataFrame or a GeoDataFrame.
    water_level
        Reservoir level (m). The level to which the height and the volume refer, in the tables' datum. By default
        it is read from the level-volume table, or else is the spillway's first level.
    freeboard
        Freeboard (m). The crest's height above the reservoir level.
    tailwater
        Tailwater rating table. level_m and flow_m3s below the dam. By default a study takes it from the valley,
        and the breach tool assumes free outflow. It may be a DataFrame or a GeoDataFrame.
    crest_width
        Crest width (m). The default is an assumption.
    face_slope
        Mean slope of the faces (H:V). The default is an assumption.
    dam_body
        Embankment body. One of: 'homogeneous' (Homogeneous or zoned), 'core' (With a core), 'concrete_face'
        (Concrete-faced).
    erodibility
        Erodibility. One of: 'high' (Highly erodible), 'medium' (Moderately erodible), 'low' (Resistant).
    grain_size
        Median grain size D50 (mm). For erosion. By default 1 mm for earth and 100 mm for rockfill, an assumption.
    porosity
        Porosity. The default is an assumption.
    released_share
        Share of the store released. For a tailings dam. By default all of it; the report gives the regressions'
        volumes beside it.
    yield_stress
        Yield stress (Pa). Of tailings or mud. With no rheology, a tailings dam's study maps the worst of a fluid
        and a stiff case.
    viscosity
        Dynamic viscosity (Pa·s). Of tailings or mud. 1 Pa·s is 10 poise.
    density
        Density of the mud (kg/m³). Grains and water together. By default that of quartz grains at the
        concentration, or else 1825, an assumption. Iron tailings are denser.
    concentration
        Concentration by volume. The share of the mud's volume that is solid, usually 0.2 to 0.5. It needs a
        material.
    material
        Reference mud. A natural mud tested by O'Brien and Julien. With the concentration, it gives the yield
        stress and viscosity. One of: 'aspen_pit_1' (Aspen Pit 1), 'aspen_pit_2' (Aspen Pit 2),
        'aspen_natural_soil' (Aspen natural soil (a dilute flood)), 'aspen_mine_fill' (Aspen mine fill),
        'aspen_watershed' (Aspen watershed), 'aspen_mine_source' (Aspen mine source area), 'glenwood_1' (Glenwood
        1), 'glenwood_3' (Glenwood 3), 'glenwood_4' (Glenwood 4 (viscous tailings)).
    friction_law
        Friction law of the mud. Both stop at the yield stress. Moving mud is slower under Bingham's. One of:
        'quadratic' (O'Brien's quadratic law), 'bingham' (Bingham's laminar sheet).
    laminar_resistance
        Laminar resistance K. It scales the viscous stress. 24 is a smooth, wide channel and the fastest flow;
        FLO-2D takes 2285 in towns.
    downstream_dams
        Dams downstream. A table or point layer with an inventory's columns: id, lon, lat, height_m and
        volume_hm3, and where known freeboard_m, spillway_file and storage_file. The flood is routed through each
        one on the river, which may fail too. It may be a DataFrame or a GeoDataFrame.
    overtopping_depth
        Overtopping that breaches a lower dam (m). The depth over its crest at which it starts to fail. The
        default is an assumption; the column overtopping_depth_m sets it for one dam.
    manning
        Manning's n. Roughness of the valley: a number, a raster, a layer with the field manning, or a table by
        reach with distance_km and manning. By default 0.067 (Strickler 15) for the simplified and CIRIA methods,
        and 0.035, an assumption, for the unsteady ones. To download it, give one of: 'worldcover'. It may be a
        DataFrame or a GeoDataFrame.
    friction_slope
        Slope in Manning's equation. The bed's slope gives normal depth at each section, and ponds water behind
        narrows. ANA's 2024 spreadsheet takes it from one section to the next. One of: 'surface' (Of the water
        surface), 'bed' (Of the bed (normal depth)), 'reach' (Of each reach (ANA 2024)).
    minimum_slope
        Least slope for uniform flow (m/m). Used on lakes and plains where the DEM shows no fall. The default is
        an assumption.
    decay
        Decay of the peak. For the simplified method, which it selects if no method is named. The 2024 tables also
        go by the dam's height and the valley's slope, and add a map of ANA's hazard bands. One of: 'ana2014'
        (ANA/LNEC formulas (2014)), 'ana2024' (ANA's tables (2024)).
    slope_class
        Slope class. For the 2024 tables, from 1 (up to 0.0005) to 4 (over 0.005). By default it is found from the
        sections.
    level_margin
        Margin on the levels (m). For the simplified and CIRIA methods: it is added to every water level.
    ciria_factor
        CIRIA attenuation factor k. A larger factor attenuates the peak less.
    fast_flow
        Level of supercritical flow. For Muskingum-Cunge and 1D. Fast water jumps at any bend or obstacle, which
        sections do not see. One of: 'sequent' (After a hydraulic jump), 'computed' (As computed).
    manning_table
        Manning's n by land cover. Columns class and manning. With it, the raster given for Manning's n holds
        land-cover classes. It may be a DataFrame or a GeoDataFrame.
    order
        2D scheme. First order takes two thirds of the time, and smears and delays the wave. One of: 'second'
        (Second order), 'first' (First order (faster)).
    frame_interval
        Time between 2D frames (s). Writes the depth at these intervals, for QGIS's temporal controller. By
        default there are no frames.
    layout
        Section layout. One of: 'automatic' (Automatic), 'classic' (Classic: 21 sections of 81 points).
    spacing
        Section spacing (m). Least distance between automatic sections. By default it follows the DEM and the
        valley's length.
    max_width
        Largest section width (m). By default 3 to 20 km, growing with the peak.
    cell_size
        Cell size (m). Of the working grid: by default the DEM's own, halved for a coarse DEM that must be
        reprojected. With the 2D and automatic methods, of the 2D model alone.
    elevation_unit
        Unit of the DEM's heights. One of: 'auto' (As the file declares, else metres), 'metre' (Metres), 'foot'
        (Feet).
    sea_level
        Sea level (m). For a DEM that holds the sea floor. By default the sea is any wide flat at 0 m, as in SRTM.
    crs
        CRS of the results. A projected system in metres, such as EPSG:31983. By default the DEM's own, or else
        WGS 84 / UTM.
    members
        Ensemble members. Repeats the study with uncertain inputs, and maps the probability of flooding. Use 100
        or more.
    seed
        Ensemble: random seed.
    peak_spread
        Ensemble: spread of the peak. Two draws in three lie within this factor of the study's value; 1 means
        none. The default is an assumption.
    width_spread
        Ensemble: spread of the breach's width. Two draws in three lie within this factor of the study's value; 1
        means none. The default is an assumption.
    time_spread
        Ensemble: spread of the breach's time. Two draws in three lie within this factor of the study's value; 1
        means none. The default is an assumption.
    roughness_spread
        Ensemble: spread of the roughness. Two draws in three lie within this factor of the study's value; 1 means
        none. The default is an assumption.
    rheology_spread
        Ensemble: spread of a given yield stress and viscosity. Two draws in three lie within this factor of the
        study's value; 1 means none. The default is an assumption.
    dem_error
        Standard error of the DEM (m). For ensembles and the height of meeting points. By default 0.2 times the
        square root of its cell size, about 2 m for 90 m cells: an assumption.
    dem_error_length
        Ensemble: correlation length of the DEM's error (m). By default five of its cells, an assumption.
    meeting_points
        Meeting points. A point layer, or a table with lon and lat. Points are proposed for those who can reach
        none. It may be a DataFrame or a GeoDataFrame.
    reaction_time
        Reaction time (min). From the alarm to setting out. The default is an assumption.
    walking_speed
        Walking speed (m/s). On level ground; slopes change it by Tobler's function. The default, a slow walk, is
        an assumption.
    steepest_slope
        Steepest slope on foot (°). Away from roads. The default is an assumption.
    safe_height
        Safe ground: height (m). Dry ground is safe from this height above the nearest water. The default is an
        assumption.
    safe_distance
        Safe ground: distance (m). Lower dry ground is safe from this distance to the flood. The default is an
        assumption.
    road_reach
        Distance to a road (m). People this near a road walk straight to it. The default is an assumption.
    meeting_spacing
        Spacing of proposed meeting points (m). Ways out that end this near each other share a point.
    barriers
        Barriers. Other rivers, walls and fences that nobody crosses. It may be a DataFrame or a GeoDataFrame.
    routes_for
        Draw routes for. Times and margins always cover the whole flood. One of: 'zas' (The self-rescue zone
        (ZAS)), 'flood' (The whole flood).
    minimum_margin
        Minimum time to spare (min). A route is in time only if it stays this far ahead of the wave. The default
        is an assumption.
    longest_walk
        Longest walk (min). Whoever is farther from safe ground is listed as needing transport. The default is an
        assumption.
    dam_clearance
        Clearance from the dam (m). No route comes this near, and those who start nearer walk away. The default is
        an assumption.
    reservoir_clearance
        Clearance from the reservoir (m). Its banks may slide as it empties. The default is an assumption.
    route_width
        Width of a route (m). For flagging stretches where people would queue. The default is an assumption.
    crowd_flow
        Flow of a crowd. People who pass in a second, for each metre of width. The default is an assumption.
    meeting_area
        Area of a meeting point (m²). Unless yours are polygons, or have a column area_m2 or capacity. The default
        is an assumption.
    crowd_density
        Density at a meeting point. People to the square metre. The default is an assumption.
    sirens
        Existing sirens. A point layer, or a table with lon and lat. The columns level_db and height_m describe
        each one. It may be a DataFrame or a GeoDataFrame.
    required_level
        Required sound level (dB). Outdoors. The default is that of FEMA's guide; ask your regulator for theirs.
    siren_level
        Level of a siren at 30 m (dB). As its maker rates it, in every direction. The default is an assumption.
    siren_height
        Height of a siren's mast (m). The default is an assumption.
    siren_frequency
        Pitch of the sirens (Hz). Hills and air take more from a higher one. The default is an assumption.
    air_temperature
        Air temperature (°C).
    air_humidity
        Relative humidity (%).
    siren_road_reach
        Distance from a siren to a road (m). Sites this near a road are preferred. The default is an assumption.
    paper
        Paper, landscape. One of: 'A4' (A4), 'A3' (A3), 'A2' (A2), 'A1' (A1), 'A0' (A0).
    scale
        Scale of the atlas, 1 to. By default the most detailed usual scale that suits the DEM and needs at most 12
        sheets.
    theme
        Colour the flood by. One of: 'depth' (Maximum depth), 'hazard' (Hazard class), 'arrival' (Arrival time),
        'velocity' (Maximum velocity (m/s)).
    base_map
        Base map. An orthophoto, a scanned map or a tile service of the project. By default shaded relief.
    author
        Prepared by. Who drew the sheets, for the title block.
    uncertainty
        Draw the 95 % extent. Where the study has an ensemble, outline the ground that floods in at least 5 % of
        its runs.
    places
        Place names. Named points or areas. By default the buildings' column localidade or locality, if they have
        one. To download it, give one of: 'osm'. It may be a DataFrame or a GeoDataFrame.
    owner
        Dam owner.
    engineer
        Engineer in charge.
    registration
        Professional registration. Such as the CREA and ART numbers.
    drawing_number
        Drawing number. Each sheet adds its set and its own number.
    revision
        Revision.
    vertical_datum
        Vertical datum. That of the DEM, such as EGM96 or Imbituba.
    credits
        Data sources and credits. As their licences ask. They stand before the names of the files used.
    logo
        Logo. A PNG, JPEG or SVG picture.
    language
        Language. Language of messages, reports and legends. Keys and column names stay English. One of: 'en'
        (English), 'pt_BR' (Brazilian Portuguese).
    out
        Output folder. A run replaces the earlier results of the same tool there, and leaves other files alone.
    feedback
        Called with each event of the run; it cancels the run by raising.

    Returns
    -------
    A frozen result, with summary, notices, warnings, out, files and:
        peak_m3s: Peak outflow (m³/s)
        flooded_km2: Flooded area (km²)
        zas_km: Length of the ZAS (km)
        population_at_risk: Population at risk
        population_zas: Population in the ZAS
        people_trapped: People who cannot get out in time
        sirens_count: Number of sirens
        covered_share: Share of the ZAS that hears them
        blanks: Blanks left in the draft
        In the folder, as the inputs allow: pae.docx, pae.xlsx, study/study.gpkg, sirens/sirens.gpkg,
        sirens/sound.tif, evacuation/evacuation.gpkg, study/exposure.gpkg, study/depth.tif, study/arrival.tif,
        maps/overview.pdf, maps/atlas.pdf, maps/evacuation.pdf, maps/pae.qgz, maps/pae.kmz, study/report.html.
    """

def sirens(
    *,
    study: _Path,
    study_layers: bool = True,
    sirens: _Path | DataFrame | None = None,
    required_level: float = 70,
    siren_level: float = 120,
    siren_height: float = 10,
    siren_frequency: float = 500,
    air_temperature: float = 20,
    air_humidity: float = 70,
    siren_road_reach: float = 100,
    population: _Path | DataFrame | None = None,
    population_field: str | None = None,
    people_per_dwelling: float | None = None,
    population_unit: Literal['count', 'per_km2', 'per_hectare'] = 'count',
    buildings: _Path | DataFrame | None = None,
    facilities: _Path | DataFrame | None = None,
    roads: _Path | DataFrame | None = None,
    zones: _Path | DataFrame | None = None,
    language: Literal['en', 'pt_BR'] = 'en',
    out: _Path,
    feedback: Feedback | None = None,
) -> SirensResult:
    """Maps the sound of your sirens over the self-rescue zone, with the screening of hills, tells who does not hear
    them, and proposes the fewest sites that reach the rest. Confirm the levels by a test in the field.

    Parameters
    ----------
    study
        Study folder. The output folder of a dam-break study, a flood map or a 2D model.
    study_layers
        Take missing layers from the study. A layer that is left empty here is the one that the study was given.
    sirens
        Existing sirens. A point layer, or a table with lon and lat. The columns level_db and height_m describe
        each one. It may be a DataFrame or a GeoDataFrame.
    required_level
        Required sound level (dB). Outdoors. The default is that of FEMA's guide; ask your regulator for theirs.
    siren_level
        Level of a siren at 30 m (dB). As its maker rates it, in every direction. The default is an assumption.
    siren_height
        Height of a siren's mast (m). The default is an assumption.
    siren_frequency
        Pitch of the sirens (Hz). Hills and air take more from a higher one. The default is an assumption.
    air_temperature
        Air temperature (°C).
    air_humidity
        Relative humidity (%).
    siren_road_reach
        Distance from a siren to a road (m). Sites this near a road are preferred. The default is an assumption.
    population
        Population. A raster of people per cell, census polygons, or points (a layer, or a table with lon and
        lat). To download it, give one of: 'ghs', 'ibge'. It may be a DataFrame or a GeoDataFrame.
    population_field
        Population field. The column that counts people. By default it is found by its name.
    people_per_dwelling
        People per dwelling. For a population of addresses or houses with no count, such as IBGE's CNEFE.
    population_unit
        Unit of the population. A raster or polygons may hold a density. One of: 'count' (People), 'per_km2'
        (People per km²), 'per_hectare' (People per hectare).
    buildings
        Buildings. A proposal leaves none of those in the ZAS out. To download it, give one of: 'microsoft'. It
        may be a DataFrame or a GeoDataFrame.
    facilities
        Critical facilities. A proposal leaves none of those in the ZAS out. To download it, give one of: 'osm'.
        It may be a DataFrame or a GeoDataFrame.
    roads
        Roads. Sites near them are preferred. To download it, give one of: 'osm'. It may be a DataFrame or a
        GeoDataFrame.
    zones
        Zones (ZAS and ZSS). The zones tool's layer, or yours with a column zone. By default the study's. It may
        be a DataFrame or a GeoDataFrame.
    language
        Language. Language of messages, reports and legends. Keys and column names stay English. One of: 'en'
        (English), 'pt_BR' (Brazilian Portuguese).
    out
        Output folder. A run replaces the earlier results of the same tool there, and leaves other files alone.
    feedback
        Called with each event of the run; it cancels the run by raising.

    Returns
    -------
    A frozen result, with summary, notices, warnings, out, files and:
        sirens_count: Number of sirens
        covered_share: Share of the ZAS that hears them
        people_unreached: People who hear no siren
        proposed_count: Sites proposed
        In the folder, as the inputs allow: sirens.gpkg, sound.tif, sirens.csv, sirens.xlsx, report.html.
    """

def zones(
    *,
    study: _Path,
    zas_minutes: float = 30,
    zas_distance: float = 10,
    zas_rule: Literal['greater', 'lesser'] = 'greater',
    language: Literal['en', 'pt_BR'] = 'en',
    out: _Path,
    feedback: Feedback | None = None,
) -> ZonesResult:
    """Divides a study's flood into the self-rescue and secondary zones by the rule that you choose, and maps its
    hazard classes and isolines.

    Parameters
    ----------
    study
        Study folder. The output folder of a dam-break study, a flood map or a 2D model.
    zas_minutes
        ZAS: arrival time (min). One of the two distances of the self-rescue zone is how far the wave runs in this
        time.
    zas_distance
        ZAS: distance (km). The other distance, measured down the river.
    zas_rule
        ZAS: rule. Regulators differ. Check the rule that applies to your dam. One of: 'greater' (The greater of
        the two distances), 'lesser' (The lesser of the two distances).
    language
        Language. Language of messages, reports and legends. Keys and column names stay English. One of: 'en'
        (English), 'pt_BR' (Brazilian Portuguese).
    out
        Output folder. A run replaces the earlier results of the same tool there, and leaves other files alone.
    feedback
        Called with each event of the run; it cancels the run by raising.

    Returns
    -------
    A frozen result, with summary, notices, warnings, out, files and:
        zas_km: Length of the ZAS (km)
        zas_time_km: Distance run in the ZAS time (km)
        In the folder, as the inputs allow: zones.gpkg, hazard.tif, depth_velocity.tif, report.html.
    """

def exposure(
    *,
    study: _Path,
    study_layers: bool = True,
    population: _Path | DataFrame | None = None,
    population_field: str | None = None,
    people_per_dwelling: float | None = None,
    buildings: _Path | DataFrame | None = None,
    facilities: _Path | DataFrame | None = None,
    roads: _Path | DataFrame | None = None,
    districts: _Path | DataFrame | None = None,
    zones: _Path | DataFrame | None = None,
    district_field: str | None = None,
    population_unit: Literal['count', 'per_km2', 'per_hectare'] = 'count',
    day_population: _Path | DataFrame | None = None,
    day_field: str | None = None,
    warning_time: float = -15,
    understanding: Literal['vague', 'precise'] = 'vague',
    severity: Literal['auto', 'low', 'medium', 'high'] = 'auto',
    evacuated: float = 0,
    near_scores: Iterable[float] | float | str | None = None,
    far_scores: Iterable[float] | float | str | None = None,
    copy_columns: str | None = None,
    language: Literal['en', 'pt_BR'] = 'en',
    out: _Path,
    feedback: Feedback | None = None,
) -> ExposureResult:
    """Counts the people, buildings, roads and critical facilities in a study's flood by zone, hazard class, arrival
    time and district, and estimates the loss of life.

    Parameters
    ----------
    study
        Study folder. The output folder of a dam-break study, a flood map or a 2D model.
    study_layers
        Take missing layers from the study. A layer that is left empty here is the one that the study was given.
    population
        Population. A raster of people per cell, census polygons, or points (a layer, or a table with lon and
        lat). To download it, give one of: 'ghs', 'ibge'. It may be a DataFrame or a GeoDataFrame.
    population_field
        Population field. The column that counts people. By default it is found by its name.
    people_per_dwelling
        People per dwelling. For a population of addresses or houses with no count, such as IBGE's CNEFE.
    buildings
        Buildings. Footprints or points. Each gets its depth, velocity and arrival, and census polygons are spread
        over them. To download it, give one of: 'microsoft'. It may be a DataFrame or a GeoDataFrame.
    facilities
        Critical facilities. Schools, hospitals and the like: a layer, or a table with lon and lat. Name and type
        are kept. To download it, give one of: 'osm'. It may be a DataFrame or a GeoDataFrame.
    roads
        Roads. Their flooded length is measured. To download it, give one of: 'osm'. It may be a DataFrame or a
        GeoDataFrame.
    districts
        Districts. Any areas of yours by which to sum the results. It may be a DataFrame or a GeoDataFrame.
    zones
        Zones (ZAS and ZSS). The zones tool's layer, or yours with a column zone. By default the study's. It may
        be a DataFrame or a GeoDataFrame.
    district_field
        District field. The column of their names. By default it is found by its name.
    population_unit
        Unit of the population. A raster or polygons may hold a density. One of: 'count' (People), 'per_km2'
        (People per km²), 'per_hectare' (People per hectare).
    day_population
        Daytime population. In the same forms. Population is then the night's. It may be a DataFrame or a
        GeoDataFrame.
    day_field
        Daytime field. The column that counts people by day, in the daytime population or else in the population.
    warning_time
        Warning time (min). How long before the dam starts to fail the alarm reaches people; negative if after.
        The default, an assumption, allows 15 min to detect the failure and to alert people.
    understanding
        Understanding of the warning. For Graham's rates: whether those who warn have seen the flood and can tell
        its size. One of: 'vague' (Vague), 'precise' (Precise).
    severity
        Flood severity. For Graham's rates. By default medium from 4.6 m²/s, and high where that is also H6 below
        a concrete dam. One of: 'auto' (From the flood), 'low' (Low everywhere), 'medium' (Medium everywhere),
        'high' (High everywhere).
    evacuated
        Share who leave when warned (%). Of those with 15 min of warning or more. For Jonkman's method, and
        Graham's at high severity.
    near_scores
        CIRIA impacts, 0 to 5 km. Seven scores from 0 to 4: homes, other buildings, transport, recreation,
        industry, utilities, and farming and habitats.
    far_scores
        CIRIA impacts, 5 to 30 km. The same seven scores.
    copy_columns
        Columns to copy into the results. Columns of your buildings or facilities, separated by commas. By default
        only those of small numbers are copied, since others may hold residents' names or documents.
    language
        Language. Language of messages, reports and legends. Keys and column names stay English. One of: 'en'
        (English), 'pt_BR' (Brazilian Portuguese).
    out
        Output folder. A run replaces the earlier results of the same tool there, and leaves other files alone.
    feedback
        Called with each event of the run; it cancels the run by raising.

    Returns
    -------
    A frozen result, with summary, notices, warnings, out, files and:
        population_at_risk: Population at risk
        population_zas: Population in the ZAS
        population_day: Population at risk by day
        buildings_flooded: Buildings flooded
        facilities_flooded: Critical facilities flooded
        roads_flooded_km: Roads flooded (km)
        deaths: Loss of life
        deaths_graham: Loss of life, by Graham
        deaths_jonkman: Loss of life, by Jonkman
        deaths_ciria: Loss of life, by CIRIA
        impact_score: CIRIA reservoir impact score
        In the folder, as the inputs allow: exposure.gpkg, exposure.csv, exposure.xlsx, report.html.
    """

def evacuation(
    *,
    study: _Path,
    study_layers: bool = True,
    population: _Path | DataFrame | None = None,
    population_field: str | None = None,
    people_per_dwelling: float | None = None,
    buildings: _Path | DataFrame | None = None,
    facilities: _Path | DataFrame | None = None,
    roads: _Path | DataFrame | None = None,
    meeting_points: _Path | DataFrame | None = None,
    warning_time: float = -15,
    reaction_time: float = 5,
    walking_speed: float = 1.0,
    steepest_slope: float = 35,
    safe_height: float = 1,
    safe_distance: float = 200,
    road_reach: float = 150,
    meeting_spacing: float = 600,
    barriers: _Path | DataFrame | None = None,
    population_unit: Literal['count', 'per_km2', 'per_hectare'] = 'count',
    routes_for: Literal['zas', 'flood'] = 'zas',
    zones: _Path | DataFrame | None = None,
    minimum_margin: float = 1,
    dem_error: float | None = None,
    longest_walk: float = 120,
    dam_clearance: float = 500,
    reservoir_clearance: float = 100,
    route_width: float = 3,
    crowd_flow: float = 1,
    meeting_area: float = 1000,
    crowd_density: float = 2,
    understanding: Literal['vague', 'precise'] = 'vague',
    severity: Literal['auto', 'low', 'medium', 'high'] = 'auto',
    copy_columns: str | None = None,
    language: Literal['en', 'pt_BR'] = 'en',
    out: _Path,
    feedback: Feedback | None = None,
) -> EvacuationResult:
    """Finds the walk to safe ground, the time to spare before the wave, routes to meeting points, and who cannot get
    out in time. Walk each route in the field before you sign it.

    Parameters
    ----------
    study
        Study folder. The output folder of a dam-break study, a flood map or a 2D model.
    study_layers
        Take missing layers from the study. A layer that is left empty here is the one that the study was given.
    population
        Population. A raster of people per cell, census polygons, or points (a layer, or a table with lon and
        lat). To download it, give one of: 'ghs', 'ibge'. It may be a DataFrame or a GeoDataFrame.
    population_field
        Population field. The column that counts people. By default it is found by its name.
    people_per_dwelling
        People per dwelling. For a population of addresses or houses with no count, such as IBGE's CNEFE.
    buildings
        Buildings. Footprints or points. Each gets its depth, velocity and arrival, and census polygons are spread
        over them. To download it, give one of: 'microsoft'. It may be a DataFrame or a GeoDataFrame.
    facilities
        Critical facilities. Schools, hospitals and the like: a layer, or a table with lon and lat. Name and type
        are kept. To download it, give one of: 'osm'. It may be a DataFrame or a GeoDataFrame.
    roads
        Roads. People near a road follow roads that lead out in time. To download it, give one of: 'osm'. It may
        be a DataFrame or a GeoDataFrame.
    meeting_points
        Meeting points. A point layer, or a table with lon and lat. Points are proposed for those who can reach
        none. It may be a DataFrame or a GeoDataFrame.
    warning_time
        Warning time (min). How long before the dam starts to fail the alarm reaches people; negative if after.
        The default, an assumption, allows 15 min to detect the failure and to alert people.
    reaction_time
        Reaction time (min). From the alarm to setting out. The default is an assumption.
    walking_speed
        Walking speed (m/s). On level ground; slopes change it by Tobler's function. The default, a slow walk, is
        an assumption.
    steepest_slope
        Steepest slope on foot (°). Away from roads. The default is an assumption.
    safe_height
        Safe ground: height (m). Dry ground is safe from this height above the nearest water. The default is an
        assumption.
    safe_distance
        Safe ground: distance (m). Lower dry ground is safe from this distance to the flood. The default is an
        assumption.
    road_reach
        Distance to a road (m). People this near a road walk straight to it. The default is an assumption.
    meeting_spacing
        Spacing of proposed meeting points (m). Ways out that end this near each other share a point.
    barriers
        Barriers. Other rivers, walls and fences that nobody crosses. It may be a DataFrame or a GeoDataFrame.
    population_unit
        Unit of the population. A raster or polygons may hold a density. One of: 'count' (People), 'per_km2'
        (People per km²), 'per_hectare' (People per hectare).
    routes_for
        Draw routes for. Times and margins always cover the whole flood. One of: 'zas' (The self-rescue zone
        (ZAS)), 'flood' (The whole flood).
    zones
        Zones (ZAS and ZSS). The zones tool's layer, or yours with a column zone. By default the study's. It may
        be a DataFrame or a GeoDataFrame.
    minimum_margin
        Minimum time to spare (min). A route is in time only if it stays this far ahead of the wave. The default
        is an assumption.
    dem_error
        Standard error of the DEM (m). For ensembles and the height of meeting points. By default 0.2 times the
        square root of its cell size, about 2 m for 90 m cells: an assumption.
    longest_walk
        Longest walk (min). Whoever is farther from safe ground is listed as needing transport. The default is an
        assumption.
    dam_clearance
        Clearance from the dam (m). No route comes this near, and those who start nearer walk away. The default is
        an assumption.
    reservoir_clearance
        Clearance from the reservoir (m). Its banks may slide as it empties. The default is an assumption.
    route_width
        Width of a route (m). For flagging stretches where people would queue. The default is an assumption.
    crowd_flow
        Flow of a crowd. People who pass in a second, for each metre of width. The default is an assumption.
    meeting_area
        Area of a meeting point (m²). Unless yours are polygons, or have a column area_m2 or capacity. The default
        is an assumption.
    crowd_density
        Density at a meeting point. People to the square metre. The default is an assumption.
    understanding
        Understanding of the warning. For Graham's rates: whether those who warn have seen the flood and can tell
        its size. One of: 'vague' (Vague), 'precise' (Precise).
    severity
        Flood severity. For Graham's rates. By default medium from 4.6 m²/s, and high where that is also H6 below
        a concrete dam. One of: 'auto' (From the flood), 'low' (Low everywhere), 'medium' (Medium everywhere),
        'high' (High everywhere).
    copy_columns
        Columns to copy into the results. Columns of your buildings or facilities, separated by commas. By default
        only those of small numbers are copied, since others may hold residents' names or documents.
    language
        Language. Language of messages, reports and legends. Keys and column names stay English. One of: 'en'
        (English), 'pt_BR' (Brazilian Portuguese).
    out
        Output folder. A run replaces the earlier results of the same tool there, and leaves other files alone.
    feedback
        Called with each event of the run; it cancels the run by raising.

    Returns
    -------
    A frozen result, with summary, notices, warnings, out, files and:
        people_trapped: People who cannot get out in time
        origins_trapped: Starting points not left in time
        trapped_km2: Area not left in time (km²)
        longest_walk_min: Longest route (min)
        people_routed: People with a signed route
        people_to_islands: People who take refuge on an island
        people_too_far: People who need transport
        deaths: Loss of life
        In the folder, as the inputs allow: evacuation.gpkg, margin.tif, walk_time.tif, evacuation.xlsx,
        report.html.
    """

def frequency(
    *,
    series: _Path | DataFrame | Sequence[_Path],
    distribution: Literal['lognormal', 'gumbel', 'gev', 'gamma', 'exponential', 'pearson3', 'logpearson3'] = 'lognormal',
    variable: Literal['flow', 'wind'] = 'flow',
    value_field: str | None = None,
    return_periods: Iterable[float] | float | str = (2, 5, 10, 20, 25, 50, 100, 200, 500, 1000, 5000, 10000),
    year_start: int = 10,
    missing_days: int = 30,
    date_order: Literal['auto', 'day_first', 'month_first'] = 'auto',
    gauge_area: float | None = None,
    dam_area: float | None = None,
    area_exponent: float = 1.0,
    peak_factor: float = 1.0,
    seed: int = 1,
    language: Literal['en', 'pt_BR'] = 'en',
    out: _Path | None = None,
    feedback: Feedback | None = None,
) -> FrequencyResult:
    """Fits a distribution to annual maxima and gives quantiles with their standard errors, tests of fit and a
    probability plot. Daily flows also give the dimensionless hydrograph.

    Parameters
    ----------
    series
        Series. Annual maxima (year, value), daily values (date, value), or the files of HidroWeb, SNIRH, the USGS
        or INMET: one, several, a zip archive or a folder. It may be a DataFrame or a GeoDataFrame.
    distribution
        Distribution. The log-normal is fitted by maximum likelihood, and the others by L-moments. One of:
        'lognormal' (Log-normal), 'gumbel' (Gumbel), 'gev' (Generalised extreme value (GEV)), 'gamma' (Gamma),
        'exponential' (Exponential), 'pearson3' (Pearson III), 'logpearson3' (Log-Pearson III).
    variable
        Variable. Only flows are transferred by area and give a hydrograph. One of: 'flow' (River flow), 'wind'
        (Wind speed).
    value_field
        Column of values. By default it is found by its name, such as value or vazão.
    return_periods
        Return periods (years).
    year_start
        First month of the hydrological year. For a series with dates. 10 is October; choose a month of the dry
        season's end.
    missing_days
        Days that a year may lack. A year of a daily series that lacks more is left out, unless its maximum
        exceeds those of all complete years. Every incomplete year is reported.
    date_order
        Order of dates. Needed only when no date shows it. One of: 'auto' (As the dates show), 'day_first' (Day
        first), 'month_first' (Month first).
    gauge_area
        Drainage area at the gauge (km²). With the area at the dam, it transfers the floods there.
    dam_area
        Drainage area at the dam (km²).
    area_exponent
        Exponent of the area ratio. From a regional study. By default 1, an assumption.
    peak_factor
        Peak factor. The instantaneous peak over the recorded flow, for a record of daily means.
    seed
        Random seed. The same seed repeats a result exactly.
    language
        Language. Language of messages, reports and legends. Keys and column names stay English. One of: 'en'
        (English), 'pt_BR' (Brazilian Portuguese).
    out
        Output folder. Without it, no file is written.
    feedback
        Called with each event of the run; it cancels the run by raising.

    Returns
    -------
    A frozen result, with summary, notices, warnings, out, files and:
        record_years: Years of record
        ks_p_value: Kolmogorov-Smirnov p-value
        In the folder, as the inputs allow: quantiles.csv, annual_maxima.csv, fits.csv, hydrograph.csv,
        report.html.
    """

def windfetch(
    *,
    reservoir: _Path | DataFrame,
    dam: Sequence[float] | str,
    direction: float | None = None,
    language: Literal['en', 'pt_BR'] = 'en',
    out: _Path | None = None,
    feedback: Feedback | None = None,
) -> WindfetchResult:
    """Measures Saville's effective fetch over a reservoir, for one wind direction or the worst.

    Parameters
    ----------
    reservoir
        Reservoir outline. The water's surface, with islands as holes. It may be a DataFrame or a GeoDataFrame.
    dam
        Dam. Longitude,latitude of the dam's upstream face.
    direction
        Wind direction (°). Where the wind comes from, clockwise from true north. By default the direction of the
        longest fetch.
    language
        Language. Language of messages, reports and legends. Keys and column names stay English. One of: 'en'
        (English), 'pt_BR' (Brazilian Portuguese).
    out
        Output folder. Without it, no file is written.
    feedback
        Called with each event of the run; it cancels the run by raising.

    Returns
    -------
    A frozen result, with summary, notices, warnings, out, files and:
        fetch_km: Effective fetch (km)
        direction_deg: Wind direction (°)
        In the folder, as the inputs allow: fetch.gpkg, directions.csv, report.html.
    """

def overtopping(
    *,
    floods: _Path | DataFrame | Sequence[_Path],
    hydrograph: _Path | DataFrame | None = None,
    storage: _Path | DataFrame,
    normal_level: float,
    crest_level: float,
    spillway: _Path | DataFrame | None = None,
    spillway_level: float | None = None,
    spillway_length: float | None = None,
    spillway_coefficient: float = 1.71,
    outlets: _Path | DataFrame | None = None,
    outlet_level: float | None = None,
    outlet_area: float | None = None,
    outlet_coefficient: float = 0.6,
    operation: Literal['gated', 'free'] = 'gated',
    winds: _Path | DataFrame | Sequence[_Path] | None = None,
    fetch: float | None = None,
    wind_unit: Literal['kmh', 'ms'] = 'kmh',
    wind_field: str | None = None,
    wind_distribution: Literal['lognormal', 'gumbel', 'gev', 'gamma', 'exponential', 'pearson3', 'logpearson3'] = 'lognormal',
    wind_periods: Iterable[float] | float | str = (50, 100, 500, 1000),
    mean_depth: float | None = None,
    runup_factor: float = 1.0,
    setup_coefficient: float = 62000.0,
    distribution: Literal['lognormal', 'gumbel', 'gev', 'gamma', 'exponential', 'pearson3', 'logpearson3'] = 'lognormal',
    flood_field: str | None = None,
    flood_periods: Iterable[float] | float | str = (100, 200, 500, 1000),
    draws: int = 10000,
    target_probability: float = 0.0001,
    routing: Literal['runge_kutta', 'puls'] = 'runge_kutta',
    time_step: float | None = None,
    base_level: float | None = None,
    year_start: int = 10,
    missing_days: int = 30,
    date_order: Literal['auto', 'day_first', 'month_first'] = 'auto',
    gauge_area: float | None = None,
    dam_area: float | None = None,
    area_exponent: float = 1.0,
    peak_factor: float = 1.0,
    seed: int = 1,
    name: str | None = None,
    language: Literal['en', 'pt_BR'] = 'en',
    out: _Path | None = None,
    feedback: Feedback | None = None,
) -> OvertoppingResult:
    """Routes uncertain floods through the reservoir and adds the wind's set-up and wave. Gives the probability of
    overtopping for each return period and in a year, and the flood storage that meets a target.

    Parameters
    ----------
    floods
        Floods (m³/s). Annual maxima, daily flows, or quantiles (return_period_years, value, standard_error). It
        may be a DataFrame or a GeoDataFrame.
    hydrograph
        Flood shape. time_h and flow, which is divided by its peak. By default the median flood of the daily
        flows. It may be a DataFrame or a GeoDataFrame.
    storage
        Storage curve. level_m, with volume_hm3 or area_km2. It may be a DataFrame or a GeoDataFrame.
    normal_level
        Normal water level (m). Floods start from it.
    crest_level
        Crest level (m). At its lowest point.
    spillway
        Spillway curve. level_m and flow_m3s with the gates fully open. Or give the sill's level and length. It
        may be a DataFrame or a GeoDataFrame.
    spillway_level
        Level of the spillway's sill (m).
    spillway_length
        Net length of the spillway (m).
    spillway_coefficient
        Spillway coefficient. C in Q = C L h^1.5, in SI units. The default is a broad crest's; an ogee passes
        more.
    outlets
        Bottom outlets' curve. level_m and flow_m3s of all together. Or give their level and area. It may be a
        DataFrame or a GeoDataFrame.
    outlet_level
        Level of the bottom outlets' centre (m).
    outlet_area
        Total area of the bottom outlets (m²).
    outlet_coefficient
        Bottom outlets' coefficient. Cd in Q = Cd A √(2 g h). By default 0.6, an assumption.
    operation
        Operating rule. Gates pass the inflow and hold the level until they are fully open. One of: 'gated' (Gates
        hold the starting level), 'free' (Outlets always open).
    winds
        Winds. A series or a table of quantiles, like the floods. Without it the air is still. It may be a
        DataFrame or a GeoDataFrame.
    fetch
        Effective fetch (km). Needed with winds. The windfetch tool measures it.
    wind_unit
        Unit of the winds. Where their header states none. One of: 'kmh' (km/h), 'ms' (m/s).
    wind_field
        Column of winds.
    wind_distribution
        Distribution of the winds. The log-normal is fitted by maximum likelihood, and the others by L-moments.
        One of: 'lognormal' (Log-normal), 'gumbel' (Gumbel), 'gev' (Generalised extreme value (GEV)), 'gamma'
        (Gamma), 'exponential' (Exponential), 'pearson3' (Pearson III), 'logpearson3' (Log-Pearson III).
    wind_periods
        Return periods of the wind (years).
    mean_depth
        Mean depth along the fetch (m). By default the volume over the area at the normal level.
    runup_factor
        Run-up over wave height. 1 adds the wave's height alone. Waves run higher up a slope.
    setup_coefficient
        Wind set-up coefficient. K in S = U² F / (K d), with U in km/h, F in km and d in m.
    distribution
        Distribution. The log-normal is fitted by maximum likelihood, and the others by L-moments. One of:
        'lognormal' (Log-normal), 'gumbel' (Gumbel), 'gev' (Generalised extreme value (GEV)), 'gamma' (Gamma),
        'exponential' (Exponential), 'pearson3' (Pearson III), 'logpearson3' (Log-Pearson III).
    flood_field
        Column of floods. By default it is found by its name, such as value or vazão.
    flood_periods
        Return periods of the flood (years).
    draws
        Floods drawn for each period.
    target_probability
        Target yearly probability. The verdict compares with it, and the starting level that meets it is searched
        for. The default, once in 10,000 years, is an assumption: take the regulator's or the owner's.
    routing
        Reservoir routing. One of: 'runge_kutta' (Third-order Runge-Kutta), 'puls' (Modified Puls).
    time_step
        Routing step (s). By default it follows from the flood's duration and the reservoir's response.
    base_level
        Level of the dam's base (m). Heights in Z count from it; it affects only the Beta fit and the reliability
        index. By default the storage curve's lowest level.
    year_start
        First month of the hydrological year. For a series with dates. 10 is October; choose a month of the dry
        season's end.
    missing_days
        Days that a year may lack. A year of a daily series that lacks more is left out, unless its maximum
        exceeds those of all complete years. Every incomplete year is reported.
    date_order
        Order of dates. Needed only when no date shows it. One of: 'auto' (As the dates show), 'day_first' (Day
        first), 'month_first' (Month first).
    gauge_area
        Drainage area at the gauge (km²). With the area at the dam, it transfers the floods there.
    dam_area
        Drainage area at the dam (km²).
    area_exponent
        Exponent of the area ratio. From a regional study. By default 1, an assumption.
    peak_factor
        Peak factor. The instantaneous peak over the recorded flow, for a record of daily means.
    seed
        Random seed. The same seed repeats a result exactly.
    name
        Dam name. Shown in reports and maps.
    language
        Language. Language of messages, reports and legends. Keys and column names stay English. One of: 'en'
        (English), 'pt_BR' (Brazilian Portuguese).
    out
        Output folder. Without it, no file is written.
    feedback
        Called with each event of the run; it cancels the run by raising.

    Returns
    -------
    A frozen result, with summary, notices, warnings, out, files and:
        verdict: Verdict
        annual_probability: Yearly probability of overtopping
        critical_peak_m3s: Peak of the critical flood (m³/s)
        target_level_m: Starting level that meets the target (m)
        flood_storage_hm3: Flood storage needed (hm³)
        In the folder, as the inputs allow: probabilities.csv, critical_flood.csv, start_levels.csv,
        hydrograph.csv, report.html.
    """

def classify(
    *,
    dams: _Path | DataFrame | None = None,
    template: bool = False,
    methods: str | None = None,
    defects: _Path | DataFrame | None = None,
    study: _Path | None = None,
    scoring: _Path | DataFrame | None = None,
    fusaro_limits: Iterable[float] | float | str | None = None,
    crs: str | None = None,
    map_method: str | None = None,
    workbook_limit: int = 2000,
    language: Literal['en', 'pt_BR'] = 'en',
    out: _Path,
    feedback: Feedback | None = None,
) -> ClassifyResult:
    """Gives each dam its risk category (CRI) and potential damage (DPA) by CNRH 241/2024. It also scores them by
    published indices or your own tables, and compares the rankings. A blank takes the riskiest points.

    Parameters
    ----------
    dams
        Dams and their answers. A table or a point layer with the template's columns. Answers are words or points.
        It may be a DataFrame or a GeoDataFrame.
    template
        Blank template. Write a workbook to fill in, with drop-down choices.
    methods
        Classification methods. By default, those that the table has answers for. A script names them, separated
        by commas: cri, dpa, menescal, kuperman, fusaro, fontenelle, hagen, rbps, andersen, almeida, manual2002,
        cbgb.
    defects
        Defects found in inspections. A row for each, with the dam's id, for Fusaro and Fontenelle. By default the
        workbook's sheet 'defects'. It may be a DataFrame or a GeoDataFrame.
    study
        Dam-break study or batch. Its height, volume, flooded area and population at risk fill the blanks of the
        dams that it covers.
    scoring
        Your own scoring tables. Methods to add or replace. By default the workbook's sheet 'scoring'. It may be a
        DataFrame or a GeoDataFrame.
    fusaro_limits
        Fusaro's class limits. The risks at which classes B and A begin. Without them Fusaro only ranks.
    crs
        CRS of x and y. For a table with projected coordinates and no column epsg, as in EPSG:31983 or UTM 23S.
    map_method
        Method that colours the layer. By default CRI, with the size of DPA; without them, the first one scored.
    workbook_limit
        Most dams to write as a workbook. A workbook is slow to write, so a larger portfolio comes only as CSV.
    language
        Language. Language of messages, reports and legends. Keys and column names stay English. One of: 'en'
        (English), 'pt_BR' (Brazilian Portuguese).
    out
        Output folder. A run replaces the earlier results of the same tool there, and leaves other files alone.
    feedback
        Called with each event of the run; it cancels the run by raising.

    Returns
    -------
    A frozen result, with summary, notices, warnings, out, files and:
        dams_count: Number of dams
        In the folder, as the inputs allow: classification.gpkg, classification.csv, comparison.csv, report.html,
        template.xlsx.
    """

def fmeca(
    *,
    modes: _Path | DataFrame | None = None,
    template: bool = False,
    method: Literal['matrix', 'lci', 'hazop'] = 'matrix',
    effects: _Path | DataFrame | None = None,
    components: _Path | DataFrame | None = None,
    scales: _Path | DataFrame | None = None,
    limits: Iterable[float] | float | str | None = None,
    area_weights: Iterable[float] | float | str | None = None,
    name: str | None = None,
    phase: str | None = None,
    reference_state: str | None = None,
    author: str | None = None,
    date: str | None = None,
    references: str | None = None,
    sheet_number: str | None = None,
    impact: float | None = None,
    near_people: float | None = None,
    far_people: float | None = None,
    near_damage: Iterable[float] | float | str | None = None,
    far_damage: Iterable[float] | float | str | None = None,
    near_occupants: float | None = None,
    far_occupants: float | None = None,
    language: Literal['en', 'pt_BR'] = 'en',
    out: _Path,
    feedback: Feedback | None = None,
) -> FmecaResult:
    """Checks a system's effect chains, ranks its failure modes and draws the risk matrix before and after
    mitigation. It also scores CIRIA's location-cause-indicator (LCI) diagrams, and checks a HAZOP worksheet.

    Parameters
    ----------
    modes
        Failure modes. A row for each mode, or for HAZOP each deviation. A workbook may also hold the sheets
        'effects', 'components' and 'scales'. It may be a DataFrame or a GeoDataFrame.
    template
        Blank template. Write a workbook to fill in, with drop-down choices.
    method
        Scoring method. One of: 'matrix' (Likelihood and severity classes), 'lci' (Location, cause and indicator
        (CIRIA)), 'hazop' (Guide words, with no scores (HAZOP)).
    effects
        Effects. The modes of subsystems, of main systems and of the whole. It may be a DataFrame or a
        GeoDataFrame.
    components
        Components. The names and functions of the system's parts. It may be a DataFrame or a GeoDataFrame.
    scales
        Your own scales. Classes, weights, limits and bands that replace ours. It may be a DataFrame or a
        GeoDataFrame.
    limits
        Tolerability limits. The criticalities at which tolerable and intolerable begin. They are the owner's
        choice.
    area_weights
        Weights of the consequence areas. People, environment, economy and reputation. By default the worst area
        counts.
    name
        Structure.
    phase
        Life phase.
    reference_state
        Reference state. Such as the pool level, for modes that give none.
    author
        Author.
    date
        Date.
    references
        References.
    sheet_number
        Sheet number.
    impact
        Impact score. For LCI, in place of the four valley values.
    near_people
        People at risk within 5 km. For LCI.
    far_people
        People at risk from 5 to 30 km. For LCI.
    near_damage
        Damage within 5 km. For LCI: the weighted score, or the seven scores of 0 to 4 in the order of the scales.
    far_damage
        Damage from 5 to 30 km. For LCI: the weighted score, or the seven scores of 0 to 4 in the order of the
        scales.
    near_occupants
        People in other buildings within 5 km. For LCI: people affected in factories, schools, hospitals and the
        like. CIRIA's table turns them into a score, so give only the other six, and leave them out of the people
        at risk.
    far_occupants
        People in other buildings from 5 to 30 km. For LCI: people affected in factories, schools, hospitals and
        the like. CIRIA's table turns them into a score, so give only the other six, and leave them out of the
        people at risk.
    language
        Language. Language of messages, reports and legends. Keys and column names stay English. One of: 'en'
        (English), 'pt_BR' (Brazilian Portuguese).
    out
        Output folder. A run replaces the earlier results of the same tool there, and leaves other files alone.
    feedback
        Called with each event of the run; it cancels the run by raising.

    Returns
    -------
    A frozen result, with summary, notices, warnings, out, files and:
        modes_count: Number of failure modes
        max_criticality: Highest criticality
        deviations_count: Credible deviations
        In the folder, as the inputs allow: ranking.csv, worksheet.csv, matrix.csv, hierarchy.csv, coverage.csv,
        report.html, template.xlsx.
    """

def faulttree(
    *,
    tree: _Path | Sequence[_Path] | None = None,
    template: bool = False,
    top: str | None = None,
    importance: Literal['exact', 'rare_event'] = 'exact',
    max_cut_sets: int = 100000,
    max_order: int | None = None,
    min_probability: float = 0.0,
    mission_time: float = 8760.0,
    language: Literal['en', 'pt_BR'] = 'en',
    out: _Path | None = None,
    feedback: Feedback | None = None,
) -> FaultTreeResult:
    """The exact probability of a top event, its minimal cut sets, the importance of each event, and a drawing.

    Parameters
    ----------
    tree
        Fault tree. Open-PSA XML (one file, several, a zip archive or a folder), or a CSV file or workbook with
        the columns id, type, inputs and probability.
    template
        Blank template. Write a workbook to fill in, with drop-down choices.
    top
        Top event. The gate to solve. By default, the one that no other uses.
    importance
        Basis of the importance measures. Hand calculations and older programs use the rare-event sum. One of:
        'exact' (Exact probability), 'rare_event' (Rare-event sum).
    max_cut_sets
        Most cut sets to list. Past it the most likely are listed. The probability stays exact.
    max_order
        Largest order to list. Leave out sets of more events.
    min_probability
        Least probability to list. Leave out less likely sets.
    mission_time
        Mission time (h). For failure rates in an Open-PSA file.
    language
        Language. Language of messages, reports and legends. Keys and column names stay English. One of: 'en'
        (English), 'pt_BR' (Brazilian Portuguese).
    out
        Output folder. Without it, no file is written.
    feedback
        Called with each event of the run; it cancels the run by raising.

    Returns
    -------
    A frozen result, with summary, notices, warnings, out, files and:
        top_probability: Probability of the top event
        cut_sets: Minimal cut sets
        In the folder, as the inputs allow: report.html, cut_sets.csv, importance.csv, tree.svg, results.xlsx,
        template.xlsx.
    """

def eventtree(
    *,
    tree: _Path | None = None,
    template: bool = False,
    deaths_method: Literal['graham', 'jonkman', 'ciria'] = 'graham',
    tolerable_limit: float = 0.001,
    acceptable_limit: float = 0.0001,
    limit_slope: float = 1.0,
    limit_floor: float = 0.0,
    failure_limit: float = 0.0001,
    life_loss_limit: float = 0.001,
    urgent_limit: float = 0.01,
    individual_limit: float = 0.0001,
    years: int = 50,
    baseline: _Path | None = None,
    measure_cost: float | None = None,
    language: Literal['en', 'pt_BR'] = 'en',
    out: _Path | None = None,
    feedback: Feedback | None = None,
) -> EventTreeResult:
    """The yearly probability of each path, the expected deaths and losses, and f-N and F-N charts against limits.

    Parameters
    ----------
    tree
        Event tree. A CSV file or workbook with the columns id, parent, probability, failure, lives and cost.
    template
        Blank template. Write a workbook to fill in, with drop-down choices.
    deaths_method
        Deaths taken from a study. Which of a study's estimates a branch takes. One of: 'graham' (Graham 1999),
        'jonkman' (Jonkman), 'ciria' (CIRIA).
    tolerable_limit
        Tolerable limit at one death (per year). k of the upper F-N line, F = k / N^a.
    acceptable_limit
        Acceptable limit at one death (per year). k of the lower F-N line.
    limit_slope
        Slope of the F-N limits. The exponent a. Above 1, disasters with many deaths weigh more.
    limit_floor
        Floor of the tolerable limit (per year). The upper F-N line levels off here.
    failure_limit
        Limit of the failure probability (per year). The default is Reclamation's.
    life_loss_limit
        Expected deaths that justify action (per year). The default is Reclamation's.
    urgent_limit
        Expected deaths that justify urgent action (per year). The default is Reclamation's.
    individual_limit
        Limit of the individual risk (per year). The default is an assumption.
    years
        Period (years). For the chance of a failure in so many years.
    baseline
        Run without the measure. An earlier eventtree run, to compare with.
    measure_cost
        Yearly cost of the measure. With the run without it, this gives the cost per life saved.
    language
        Language. Language of messages, reports and legends. Keys and column names stay English. One of: 'en'
        (English), 'pt_BR' (Brazilian Portuguese).
    out
        Output folder. Without it, no file is written.
    feedback
        Called with each event of the run; it cancels the run by raising.

    Returns
    -------
    A frozen result, with summary, notices, warnings, out, files and:
        annual_probability: Yearly probability of failure
        expected_lives_per_year: Expected deaths a year
        expected_cost_per_year: Expected losses a year
        zone: Zone of the F-N chart
        In the folder, as the inputs allow: report.html, paths.csv, fn_curve.csv, tree.svg, results.xlsx,
        template.xlsx.
    """

def reliability(
    *,
    variables: _Path | None = None,
    formula: str | None = None,
    correlations: _Path | None = None,
    template: bool = False,
    runs: int = 1000000,
    sampling: Literal['random', 'latin_hypercube'] = 'random',
    seed: int = 1,
    language: Literal['en', 'pt_BR'] = 'en',
    out: _Path | None = None,
    feedback: Feedback | None = None,
) -> ReliabilityResult:
    """The probability that a formula of uncertain variables fails, by first-order moments (FOSM), by FORM with its
    design point, and by Monte Carlo.

    Parameters
    ----------
    variables
        Random variables. A CSV file or workbook with the columns name, distribution, mean and sd.
    formula
        Performance function. Resistance minus load, such as c*A + W*tan(radians(phi)) - H. Failure is zero or
        less.
    correlations
        Correlations. A table with the columns first, second and correlation. By default, the workbook's sheet of
        that name.
    template
        Blank template. Write a workbook to fill in, with drop-down choices.
    runs
        Monte Carlo draws.
    sampling
        Sampling. One of: 'random' (Simple random), 'latin_hypercube' (Latin hypercube).
    seed
        Random seed.
    language
        Language. Language of messages, reports and legends. Keys and column names stay English. One of: 'en'
        (English), 'pt_BR' (Brazilian Portuguese).
    out
        Output folder. Without it, no file is written.
    feedback
        Called with each event of the run; it cancels the run by raising.

    Returns
    -------
    A frozen result, with summary, notices, warnings, out, files and:
        failure_probability: Probability of failure
        reliability_index: Reliability index β (FOSM)
        form_index: Reliability index β (FORM)
        form_probability: Probability of failure (FORM)
        In the folder, as the inputs allow: report.html, methods.csv, sensitivity.csv, results.xlsx,
        template.xlsx.
    """

def rockfall(
    *,
    dem: _Path | Sequence[_Path],
    model: Literal['cone', 'trajectories'] = 'cone',
    sources: _Path | DataFrame | None = None,
    energy_angle: float | _Path | DataFrame = 30.0,
    block_mass: float | _Path | DataFrame = 1000.0,
    buildings: _Path | DataFrame | None = None,
    copy_columns: str | None = None,
    observed: _Path | DataFrame | None = None,
    roads: _Path | DataFrame | None = None,
    traffic: float | None = None,
    road_speed: float = 50.0,
    deaths_per_hit: float = 0.5,
    barriers: _Path | DataFrame | None = None,
    ground: _Path | DataFrame | None = None,
    other_ground: Literal['rock', 'weak_rock', 'scree', 'debris', 'soil', 'water'] = 'scree',
    roughness: float | _Path | DataFrame | None = None,
    forest: float | _Path | DataFrame | None = None,
    stem_diameter: float | _Path | DataFrame = 20.0,
    blocks: int | None = None,
    mass_spread: float = 1.0,
    rock_density: float = 2700.0,
    friction_factor: float = 1.0,
    roughness_factor: float = 1.0,
    paths: int = 50,
    angle_rule: Literal['fixed', 'profile'] = 'fixed',
    zone_angles: Iterable[float] | float | str = (35.0, 30.0, 25.0, 20.0),
    seed: int = 1,
    slope_threshold: float | None = None,
    lithology: _Path | DataFrame | None = None,
    lithology_field: str | None = None,
    rock_types: str | None = None,
    spread: float = 20.0,
    release_height: float = 0.0,
    other_angle: float = 30.0,
    other_mass: float = 1000.0,
    class_limits: Iterable[float] | float | str = (100.0, 1000.0, 10000.0),
    istv: float | _Path | DataFrame | None = None,
    rainfall: float | _Path | DataFrame | None = None,
    service_life: float = 70.0,
    height_radius: float = 25.0,
    tables: _Path | None = None,
    currency: str | None = None,
    euro_rate: float | None = None,
    vulnerability: float | None = None,
    cost: float | None = None,
    presence: float = 1.0,
    lethality: float = 0.2,
    reach_probability: float | None = None,
    cell_size: float | None = None,
    elevation_unit: Literal['auto', 'metre', 'foot'] = 'auto',
    sea_level: float | None = None,
    crs: str | None = None,
    language: Literal['en', 'pt_BR'] = 'en',
    out: _Path,
    feedback: Feedback | None = None,
) -> RockfallResult:
    """Finds the rock faces of a DEM and maps how far, how fast and from how many sources blocks can run, by the
    energy-line cone or by trajectories, which also give jump heights and the loads on barriers. With ISTV and
    rainfall it maps the hazard, and gives the risk to each building and road.

    Parameters
    ----------
    dem
        Elevation model (DEM). GeoTIFF or .hgt, also zipped, in degrees or projected: one file, several tiles or a
        folder. Contour lines are interpolated. To download it, give one of: 'copernicus', 'anadem', 'srtm'.
    model
        Run-out model. The cone is for screening a region. Trajectories follow each block over the ground, and
        need a fine DEM. One of: 'cone' (Energy-line cone), 'trajectories' (Trajectories in three dimensions).
    sources
        Your own sources. Polygons, lines or points, which may have istv, rainfall_mm, height_m, energy_angle and
        mass_kg; or a raster that is above 0 at sources. By default the steep cells of the DEM. It may be a
        DataFrame or a GeoDataFrame.
    energy_angle
        Energy angle (°). Of the cone's line from the source to the farthest stop: a smaller one runs farther. A
        raster, or polygons with energy_angle, gives the angle of the ground that a block crosses, such as a
        forest. It may be a DataFrame or a GeoDataFrame.
    block_mass
        Block mass (kg). It sets the energy, and the size of a block in trajectories. A raster, or polygons with
        mass_kg, gives it for each source. The default is an assumption. It may be a DataFrame or a GeoDataFrame.
    buildings
        Buildings. Footprints or points, which may have cost_eur, and vulnerability or element. To download it,
        give one of: 'microsoft'. It may be a DataFrame or a GeoDataFrame.
    copy_columns
        Columns to copy into the results. Columns of your buildings or facilities, separated by commas. By default
        only those of small numbers are copied, since others may hold residents' names or documents.
    observed
        Fallen blocks. Points where blocks were found at rest, which may have mass_kg. They calibrate either
        model. It may be a DataFrame or a GeoDataFrame.
    roads
        Roads. Lines, which may have a name, traffic in vehicles a day, and speed_kmh. To download it, give one
        of: 'osm'. It may be a DataFrame or a GeoDataFrame.
    traffic
        Vehicles a day. In both directions, for roads with no traffic.
    road_speed
        Speed of the traffic (km/h). For roads with no speed_kmh. The default is an assumption.
    deaths_per_hit
        Deaths in a vehicle that is hit. On average: its occupants times the probability that each dies. The
        default is an assumption.
    barriers
        Barriers and check lines. Nets and embankments, with height_m and capacity_kj. A line with neither only
        measures what crosses it. They need trajectories. It may be a DataFrame or a GeoDataFrame.
    ground
        Type of ground. Polygons whose column 'ground' is rock, weak rock, scree, debris, soil or water, or a
        raster with those as 1 to 6. Polygons may have their own rn, rt, friction and roughness_m. It may be a
        DataFrame or a GeoDataFrame.
    other_ground
        Ground below the faces. Where no layer gives it. Ground as steep as a source is rock. One of: 'rock' (Hard
        rock), 'weak_rock' (Weak rock), 'scree' (Scree), 'debris' (Landslide debris, moraine or fill), 'soil'
        (Soft soil), 'water' (Open water).
    roughness
        Height of obstacles (m). Of the stones and steps that the DEM does not show: a number, a raster, or
        polygons with roughness_m. By default an assumption for each type of ground. It may be a DataFrame or a
        GeoDataFrame.
    forest
        Forest. Stems in a hectare: a number, a raster, or polygons with stems, which may also have diameter_cm.
        It may be a DataFrame or a GeoDataFrame.
    stem_diameter
        Diameter of the stems (cm). At breast height: a number, a raster, or polygons with diameter_cm. The
        default is an assumption. It may be a DataFrame or a GeoDataFrame.
    blocks
        Blocks from each source cell. By default about 250,000 in all, and from 10 to 1,000 a cell. More blocks
        find rarer paths.
    mass_spread
        Spread of the block mass. Masses are drawn between the given one divided by this factor, and multiplied by
        it.
    rock_density
        Density of the rock (kg/m³). With the mass it sets a block's size. The default is an assumption.
    friction_factor
        Factor on the friction. To reuse a calibration. Fallen blocks replace it with their own.
    roughness_factor
        Factor on the roughness. To reuse a calibration. Fallen blocks replace it with their own.
    paths
        Sample paths. How many trajectories are kept whole, besides the longest and the most energetic.
    angle_rule
        Angle of the cone. BRGM's angle is steeper below a cliff than on an even slope, which shortens the run-out
        there. One of: 'fixed' (The energy angle), 'profile' (By the profile's shape (BRGM)).
    zone_angles
        Angles of the nested zones (°). The cone is also drawn for each of them. Small blocks on smooth ground
        have run to 20°.
    seed
        Random seed. The same seed repeats a result exactly.
    slope_threshold
        Least slope of a source (°). By default it follows the DEM's resolution, by a rule of thumb: 55° at 1 m,
        43° at 30 m. If given, it also trims your own sources.
    lithology
        Lithology. Polygons or a raster. Sources are kept only where it is. It may be a DataFrame or a
        GeoDataFrame.
    lithology_field
        Rock type field. By default it is found by its name.
    rock_types
        Rock types that shed blocks. Names or codes of the lithology, separated by semicolons. By default all of
        them.
    spread
        Lateral spread (°). On each side of the fall line; 180 is a whole cone. The default is an assumption.
    release_height
        Release height (m). Of the block above the source, for a cliff that the DEM is too coarse to show.
    other_angle
        Energy angle outside its layer (°).
    other_mass
        Block mass outside its layer (kg).
    class_limits
        Limits of the susceptibility classes (m²). Three rising areas of source that reach a cell. The defaults
        are a convention of Jusante.
    istv
        ISTV score. From a field survey, for sources with none of their own: a number, a raster, or polygons with
        istv. It may be a DataFrame or a GeoDataFrame.
    rainfall
        Mean yearly rainfall (mm). For slopes with no rainfall_mm of their own: a number, a raster, or polygons
        with rainfall_mm. It may be a DataFrame or a GeoDataFrame.
    service_life
        Service life (years). Of the exposed element. The method's grades were set for 70 years.
    height_radius
        Radius for a slope's height (m). A point or line with no height_m gets the DEM's relief within this
        distance. The default is an assumption.
    tables
        Your own IRTV tables. An edited copy of the sheet 'tables' in the irtv tool's template.xlsx.
    currency
        Currency of the costs. Such as BRL; by default euros. Losses come in it too. A column called cost_eur
        stays in euros.
    euro_rate
        Price of one euro. In your currency. The method's classes of cost are in euros.
    vulnerability
        Vulnerability of buildings. From 0 to 1, for buildings with no vulnerability or element of their own.
    cost
        Cost of a building (€). For buildings with no cost of their own. If you give another currency, it is in
        that one.
    presence
        Share of the time that a person is in. For buildings with no presence of their own. The default assumes
        always.
    lethality
        Probability of death in a struck building. For buildings with no lethality of their own: about 0.05 if
        debris only strikes it, 0.2 if debris enters, and 1 if it collapses.
    reach_probability
        Probability that a fall reaches a building. By default the share of the slope's trajectories that cross
        the building, or of its cones that it fills.
    cell_size
        Cell size (m). Of the working grid: by default the DEM's own, halved for a coarse DEM that must be
        reprojected. With the 2D and automatic methods, of the 2D model alone.
    elevation_unit
        Unit of the DEM's heights. One of: 'auto' (As the file declares, else metres), 'metre' (Metres), 'foot'
        (Feet).
    sea_level
        Sea level (m). For a DEM that holds the sea floor. By default the sea is any wide flat at 0 m, as in SRTM.
    crs
        CRS of the results. A projected system in metres, such as EPSG:31983. By default the DEM's own, or else
        WGS 84 / UTM.
    language
        Language. Language of messages, reports and legends. Keys and column names stay English. One of: 'en'
        (English), 'pt_BR' (Brazilian Portuguese).
    out
        Output folder. A run replaces the earlier results of the same tool there, and leaves other files alone.
    feedback
        Called with each event of the run; it cancels the run by raising.

    Returns
    -------
    A frozen result, with summary, notices, warnings, out, files and:
        source_km2: Source area (km²)
        reached_km2: Area reached (km²)
        buildings_reached: Buildings reached
        roads_reached_km: Roads reached (km)
        loss_per_year: Yearly property loss
        In the folder, as the inputs allow: rockfall.gpkg, sources.tif, reach_probability.tif, susceptibility.tif,
        hazard.tif, energy.tif, velocity.tif, passes.tif, source_area.tif, reach_zones.tif, energy_p95.tif,
        energy_p50.tif, jump_height_p95.tif, jump_height_p50.tif, jump_height.tif, deposits.tif, blocks.tif,
        barriers.csv, roads.csv, calibration.csv, profiles.csv, terrain.tif, buildings.csv, strikes.csv,
        report.html.
    """

def rockfallmap(
    *,
    study: _Path,
    theme: Literal['susceptibility', 'probability', 'energy', 'jump_height', 'zones'] | None = None,
    paper: Literal['A4', 'A3', 'A2', 'A1', 'A0'] = 'A3',
    scale: int | None = None,
    base_map: _Path | None = None,
    name: str | None = None,
    author: str | None = None,
    crs: str | None = None,
    owner: str | None = None,
    engineer: str | None = None,
    registration: str | None = None,
    drawing_number: str | None = None,
    revision: str | None = None,
    vertical_datum: str | None = None,
    credits: str | None = None,
    logo: _Path | None = None,
    language: Literal['en', 'pt_BR'] = 'en',
    out: _Path,
    feedback: Feedback | None = None,
) -> RockfallmapResult:
    """Lays out a rockfall study for printing: an overview and an atlas as PDF, and a QGIS project in which you can
    edit the layouts. It needs QGIS on this computer.

    Parameters
    ----------
    study
        Study to print. The output folder of a rockfall study.
    theme
        Colour the run-out by. By default the probability of reach for trajectories, and the susceptibility for
        the cone. One of: 'susceptibility' (Susceptibility), 'probability' (Probability of reach), 'energy'
        (Kinetic energy), 'jump_height' (Jump height, 95th percentile), 'zones' (Zones of reach).
    paper
        Paper, landscape. One of: 'A4' (A4), 'A3' (A3), 'A2' (A2), 'A1' (A1), 'A0' (A0).
    scale
        Scale of the atlas, 1 to. By default the most detailed usual scale that suits the DEM and needs at most 12
        sheets.
    base_map
        Base map. An orthophoto, a scanned map or a tile service of the project. By default shaded relief.
    name
        Name of the site.
    author
        Prepared by. Who drew the sheets, for the title block.
    crs
        CRS of the sheets. By default the one chosen for the study; else SIRGAS 2000 / UTM in Brazil and PT-TM06
        in Portugal.
    owner
        Client.
    engineer
        Engineer in charge.
    registration
        Professional registration. Such as the CREA and ART numbers.
    drawing_number
        Drawing number. Each sheet adds its set and its own number.
    revision
        Revision.
    vertical_datum
        Vertical datum. That of the DEM, such as EGM96 or Imbituba.
    credits
        Data sources and credits. As their licences ask. They stand before the names of the files used.
    logo
        Logo. A PNG, JPEG or SVG picture.
    language
        Language. Language of messages, reports and legends. Keys and column names stay English. One of: 'en'
        (English), 'pt_BR' (Brazilian Portuguese).
    out
        Output folder. A run replaces the earlier results of the same tool there, and leaves other files alone.
    feedback
        Called with each event of the run; it cancels the run by raising.

    Returns
    -------
    A frozen result, with summary, notices, warnings, out, files and:
        sheets: Sheets in the atlas
        In the folder, as the inputs allow: overview.pdf, atlas.pdf, rockfall.qgz.
    """

def irtv(
    *,
    slopes: _Path | DataFrame | None = None,
    dem: _Path | Sequence[_Path] | None = None,
    rainfall: float | _Path | DataFrame | None = None,
    service_life: float = 70.0,
    height_radius: float = 25.0,
    tables: _Path | None = None,
    currency: str | None = None,
    euro_rate: float | None = None,
    reach_probability: float | None = None,
    cell_size: float | None = None,
    elevation_unit: Literal['auto', 'metre', 'foot'] = 'auto',
    sea_level: float | None = None,
    crs: str | None = None,
    language: Literal['en', 'pt_BR'] = 'en',
    out: _Path,
    feedback: Feedback | None = None,
) -> IrtvResult:
    """Ranks surveyed slopes by the IRTV: hazard, losses, level A, B or C, and what to do. With no slopes it writes
    only the blank field form.

    Parameters
    ----------
    slopes
        Rock slopes. A table or layer with istv, rainfall_mm, vulnerability, height_m and cost_eur, or the filled
        field form. It may be a DataFrame or a GeoDataFrame.
    dem
        Elevation model (DEM). It gives the height of slopes that have no height_m. To download it, give one of:
        'copernicus', 'anadem', 'srtm'.
    rainfall
        Mean yearly rainfall (mm). For slopes with no rainfall_mm of their own: a number, a raster, or polygons
        with rainfall_mm. It may be a DataFrame or a GeoDataFrame.
    service_life
        Service life (years). Of the exposed element. The method's grades were set for 70 years.
    height_radius
        Radius for a slope's height (m). A point or line with no height_m gets the DEM's relief within this
        distance. The default is an assumption.
    tables
        Your own IRTV tables. An edited copy of the sheet 'tables' in the irtv tool's template.xlsx.
    currency
        Currency of the costs. Such as BRL; by default euros. Losses come in it too. A column called cost_eur
        stays in euros.
    euro_rate
        Price of one euro. In your currency. The method's classes of cost are in euros.
    reach_probability
        Probability that a fall reaches the element. For slopes with no reach_probability of their own. With it,
        each slope gets a yearly property loss.
    cell_size
        Cell size (m). Of the working grid: by default the DEM's own, halved for a coarse DEM that must be
        reprojected. With the 2D and automatic methods, of the 2D model alone.
    elevation_unit
        Unit of the DEM's heights. One of: 'auto' (As the file declares, else metres), 'metre' (Metres), 'foot'
        (Feet).
    sea_level
        Sea level (m). For a DEM that holds the sea floor. By default the sea is any wide flat at 0 m, as in SRTM.
    crs
        CRS of the results. A projected system in metres, such as EPSG:31983. By default the DEM's own, or else
        WGS 84 / UTM.
    language
        Language. Language of messages, reports and legends. Keys and column names stay English. One of: 'en'
        (English), 'pt_BR' (Brazilian Portuguese).
    out
        Output folder. A run replaces the earlier results of the same tool there, and leaves other files alone.
    feedback
        Called with each event of the run; it cancels the run by raising.

    Returns
    -------
    A frozen result, with summary, notices, warnings, out, files and:
        slopes_count: Number of slopes
        max_irtv: Highest IRTV
        loss_per_year: Yearly property loss
        In the folder, as the inputs allow: irtv.gpkg, irtv.csv, template.xlsx, report.html.
    """
