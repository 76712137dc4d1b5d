# Generated from the catalog by docs/make_stubs.py.
# ruff: noqa
# fmt: off
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

def class_for(tool: str) -> type: ...

@dataclass(frozen=True)
class DambreakInputs:
    dem: list[Path]
    dam: tuple[float, float]
    height: float
    volume: float
    method: Literal['simplified', 'ciria', 'muskingum', '1d', '2d', 'auto']
    preset: Literal['none', 'ana2024']
    dam_type: Literal['earth', 'rockfill', 'gravity', 'arch', 'tailings'] | None
    crest_length: float | None
    peak_formula: Literal['ana', 'froehlich_1995', 'mmc', 'kirkpatrick', 'scs', 'usbr', 'singh_snorrason_height', 'singh_snorrason_volume', 'evans', 'hagen_course', 'hagen_td39', 'macdonald', 'macdonald_envelope', 'costa_course', 'costa_td39', 'costa_volume', 'costa_envelope', 'webby']
    peak: float | None
    peak_source: Literal['auto', 'regression', 'breach']
    population: Path | None
    population_field: str | None
    people_per_dwelling: float | None
    buildings: Path | None
    facilities: Path | None
    roads: Path | None
    districts: Path | None
    district_field: str | None
    population_unit: Literal['count', 'per_km2', 'per_hectare']
    day_population: Path | None
    day_field: str | None
    warning_time: float
    understanding: Literal['vague', 'precise']
    severity: Literal['auto', 'low', 'medium', 'high']
    evacuated: float
    near_scores: tuple[float, ...] | None
    far_scores: tuple[float, ...] | None
    copy_columns: str | None
    zas_minutes: float
    zas_distance: float
    zas_rule: Literal['greater', 'lesser']
    name: str | None
    length: float | None
    river: Path | None
    sections: Path | None
    gauges: Path | None
    hydrograph: Path | None
    scenario: Literal['sunny_day', 'overtopping', 'design_flood']
    breach_method: Literal['auto', 'froehlich_1987', 'froehlich_1995', 'froehlich_2008', 'froehlich_2016', 'macdonald', 'von_thun', 'xu_zhang', 'course', 'erosion']
    failure_mode: Literal['auto', 'overtopping', 'piping']
    breach_shape: Literal['trapezoid', 'rectangle', 'triangle']
    breach_width: float | None
    breach_slope: float | None
    breach_time: float | None
    breach_depth: float | None
    pipe_height: float | None
    inflow: Path | None
    base_flow: float | None
    storage: Path | None
    storage_power: float
    spillway: Path | None
    water_level: float | None
    freeboard: float
    tailwater: Path | None
    crest_width: float
    face_slope: float
    dam_body: Literal['homogeneous', 'core', 'concrete_face']
    erodibility: Literal['high', 'medium', 'low']
    grain_size: float | None
    porosity: float
    released_share: float
    yield_stress: float | None
    viscosity: float | None
    density: float | None
    concentration: float | None
    material: Literal['aspen_pit_1', 'aspen_pit_2', 'aspen_natural_soil', 'aspen_mine_fill', 'aspen_watershed', 'aspen_mine_source', 'glenwood_1', 'glenwood_3', 'glenwood_4'] | None
    friction_law: Literal['quadratic', 'bingham']
    laminar_resistance: float
    downstream_dams: Path | None
    overtopping_depth: float
    manning: float | Path | None
    friction_slope: Literal['surface', 'bed', 'reach']
    minimum_slope: float
    decay: Literal['ana2014', 'ana2024']
    slope_class: int | None
    level_margin: float
    ciria_factor: float
    fast_flow: Literal['sequent', 'computed']
    manning_table: Path | None
    order: Literal['second', 'first']
    frame_interval: float | None
    layout: Literal['automatic', 'classic']
    spacing: float | None
    max_width: float | None
    cell_size: float | None
    elevation_unit: Literal['auto', 'metre', 'foot']
    sea_level: float | None
    crs: str | None
    members: int | None
    seed: int
    peak_spread: float
    width_spread: float
    time_spread: float
    roughness_spread: float
    rheology_spread: float
    dem_error: float | None
    dem_error_length: float | None
    light: bool
    language: Literal['en', 'pt_BR']
    out: Path

@dataclass(frozen=True)
class TerrainInputs:
    dem: list[Path]
    dam: tuple[float, float] | None
    radius: float | None
    cell_size: float | None
    elevation_unit: Literal['auto', 'metre', 'foot']
    sea_level: float | None
    crs: str | None
    language: Literal['en', 'pt_BR']
    out: Path

@dataclass(frozen=True)
class RiverInputs:
    dem: list[Path]
    dam: tuple[float, float]
    height: float | None
    volume: float | None
    length: float | None
    river: Path | None
    cell_size: float | None
    elevation_unit: Literal['auto', 'metre', 'foot']
    sea_level: float | None
    crs: str | None
    language: Literal['en', 'pt_BR']
    out: Path

@dataclass(frozen=True)
class SectionsInputs:
    dem: list[Path]
    river: Path
    height: float
    volume: float
    method: Literal['simplified', 'ciria', 'muskingum', '1d']
    dam_type: Literal['earth', 'rockfill', 'gravity', 'arch', 'tailings'] | None
    crest_length: float | None
    peak_formula: Literal['ana', 'froehlich_1995', 'mmc', 'kirkpatrick', 'scs', 'usbr', 'singh_snorrason_height', 'singh_snorrason_volume', 'evans', 'hagen_course', 'hagen_td39', 'macdonald', 'macdonald_envelope', 'costa_course', 'costa_td39', 'costa_volume', 'costa_envelope', 'webby']
    peak: float | None
    peak_source: Literal['auto', 'regression', 'breach']
    hydrograph: Path | None
    scenario: Literal['sunny_day', 'overtopping', 'design_flood']
    breach_method: Literal['auto', 'froehlich_1987', 'froehlich_1995', 'froehlich_2008', 'froehlich_2016', 'macdonald', 'von_thun', 'xu_zhang', 'course', 'erosion']
    failure_mode: Literal['auto', 'overtopping', 'piping']
    breach_shape: Literal['trapezoid', 'rectangle', 'triangle']
    breach_width: float | None
    breach_slope: float | None
    breach_time: float | None
    breach_depth: float | None
    pipe_height: float | None
    inflow: Path | None
    base_flow: float | None
    storage: Path | None
    storage_power: float
    spillway: Path | None
    water_level: float | None
    freeboard: float
    tailwater: Path | None
    crest_width: float
    face_slope: float
    dam_body: Literal['homogeneous', 'core', 'concrete_face']
    erodibility: Literal['high', 'medium', 'low']
    grain_size: float | None
    porosity: float
    released_share: float
    manning: float | Path | None
    friction_slope: Literal['surface', 'bed', 'reach']
    minimum_slope: float
    decay: Literal['ana2014', 'ana2024']
    slope_class: int | None
    layout: Literal['automatic', 'classic']
    spacing: float | None
    max_width: float | None
    cell_size: float | None
    elevation_unit: Literal['auto', 'metre', 'foot']
    sea_level: float | None
    crs: str | None
    language: Literal['en', 'pt_BR']
    out: Path

@dataclass(frozen=True)
class PeakInputs:
    height: float
    volume: float
    dam_type: Literal['earth', 'rockfill', 'gravity', 'arch', 'tailings'] | None
    crest_length: float | None
    released_share: float
    language: Literal['en', 'pt_BR']
    out: Path | None

@dataclass(frozen=True)
class RouteInputs:
    dem: list[Path]
    river: Path
    sections: Path
    height: float
    volume: float
    method: Literal['simplified', 'ciria', 'muskingum', '1d']
    dam_type: Literal['earth', 'rockfill', 'gravity', 'arch', 'tailings'] | None
    crest_length: float | None
    peak_formula: Literal['ana', 'froehlich_1995', 'mmc', 'kirkpatrick', 'scs', 'usbr', 'singh_snorrason_height', 'singh_snorrason_volume', 'evans', 'hagen_course', 'hagen_td39', 'macdonald', 'macdonald_envelope', 'costa_course', 'costa_td39', 'costa_volume', 'costa_envelope', 'webby']
    peak: float | None
    peak_source: Literal['auto', 'regression', 'breach']
    hydrograph: Path | None
    scenario: Literal['sunny_day', 'overtopping', 'design_flood']
    breach_method: Literal['auto', 'froehlich_1987', 'froehlich_1995', 'froehlich_2008', 'froehlich_2016', 'macdonald', 'von_thun', 'xu_zhang', 'course', 'erosion']
    failure_mode: Literal['auto', 'overtopping', 'piping']
    breach_shape: Literal['trapezoid', 'rectangle', 'triangle']
    breach_width: float | None
    breach_slope: float | None
    breach_time: float | None
    breach_depth: float | None
    pipe_height: float | None
    inflow: Path | None
    base_flow: float | None
    storage: Path | None
    storage_power: float
    spillway: Path | None
    water_level: float | None
    freeboard: float
    tailwater: Path | None
    crest_width: float
    face_slope: float
    dam_body: Literal['homogeneous', 'core', 'concrete_face']
    erodibility: Literal['high', 'medium', 'low']
    grain_size: float | None
    porosity: float
    released_share: float
    yield_stress: float | None
    viscosity: float | None
    density: float | None
    concentration: float | None
    material: Literal['aspen_pit_1', 'aspen_pit_2', 'aspen_natural_soil', 'aspen_mine_fill', 'aspen_watershed', 'aspen_mine_source', 'glenwood_1', 'glenwood_3', 'glenwood_4'] | None
    friction_law: Literal['quadratic', 'bingham']
    laminar_resistance: float
    manning: float | Path | None
    friction_slope: Literal['surface', 'bed', 'reach']
    minimum_slope: float
    decay: Literal['ana2014', 'ana2024']
    slope_class: int | None
    level_margin: float
    ciria_factor: float
    fast_flow: Literal['sequent', 'computed']
    cell_size: float | None
    elevation_unit: Literal['auto', 'metre', 'foot']
    sea_level: float | None
    crs: str | None
    language: Literal['en', 'pt_BR']
    out: Path

@dataclass(frozen=True)
class InundationInputs:
    dem: list[Path]
    river: Path
    sections: Path
    gauges: Path | None
    name: str | None
    height: float | None
    dam_type: Literal['earth', 'rockfill', 'gravity', 'arch', 'tailings'] | None
    density: float | None
    zas_minutes: float
    zas_distance: float
    zas_rule: Literal['greater', 'lesser']
    cell_size: float | None
    elevation_unit: Literal['auto', 'metre', 'foot']
    sea_level: float | None
    crs: str | None
    language: Literal['en', 'pt_BR']
    out: Path

@dataclass(frozen=True)
class BreachInputs:
    height: float
    volume: float
    dam_type: Literal['earth', 'rockfill', 'gravity', 'arch', 'tailings'] | None
    crest_length: float | None
    name: str | None
    scenario: Literal['sunny_day', 'overtopping', 'design_flood']
    breach_method: Literal['auto', 'froehlich_1987', 'froehlich_1995', 'froehlich_2008', 'froehlich_2016', 'macdonald', 'von_thun', 'xu_zhang', 'course', 'erosion']
    failure_mode: Literal['auto', 'overtopping', 'piping']
    breach_shape: Literal['trapezoid', 'rectangle', 'triangle']
    breach_width: float | None
    breach_slope: float | None
    breach_time: float | None
    breach_depth: float | None
    pipe_height: float | None
    inflow: Path | None
    base_flow: float | None
    storage: Path | None
    storage_power: float
    spillway: Path | None
    water_level: float | None
    freeboard: float
    tailwater: Path | None
    crest_width: float
    face_slope: float
    dam_body: Literal['homogeneous', 'core', 'concrete_face']
    erodibility: Literal['high', 'medium', 'low']
    grain_size: float | None
    porosity: float
    released_share: float
    language: Literal['en', 'pt_BR']
    out: Path | None

@dataclass(frozen=True)
class Flood2dInputs:
    dem: list[Path]
    initial_depth: Path | None
    manning: float | Path
    duration: float
    gauges: Path | None
    inflow: Path | None
    inlet: Path | None
    edges: Literal['closed', 'open', 'west', 'south', 'east', 'north', 'west,south', 'west,east', 'west,north', 'south,east', 'south,north', 'east,north', 'south,east,north', 'west,east,north', 'west,south,north', 'west,south,east']
    sea_level: float | None
    crs: str | None
    manning_table: Path | None
    order: Literal['second', 'first']
    frame_interval: float | None
    wet_depth: float
    cell_size: float | None
    elevation_unit: Literal['auto', 'metre', 'foot']
    yield_stress: float | None
    viscosity: float | None
    density: float | None
    concentration: float | None
    material: Literal['aspen_pit_1', 'aspen_pit_2', 'aspen_natural_soil', 'aspen_mine_fill', 'aspen_watershed', 'aspen_mine_source', 'glenwood_1', 'glenwood_3', 'glenwood_4'] | None
    friction_law: Literal['quadratic', 'bingham']
    laminar_resistance: float
    language: Literal['en', 'pt_BR']
    out: Path

@dataclass(frozen=True)
class BatchInputs:
    dams: Path
    dem: list[Path]
    method: Literal['simplified', 'ciria', 'muskingum', '1d', '2d', 'auto']
    preset: Literal['none', 'ana2024']
    dam_type: Literal['earth', 'rockfill', 'gravity', 'arch', 'tailings'] | None
    peak_formula: Literal['ana', 'froehlich_1995', 'mmc', 'kirkpatrick', 'scs', 'usbr', 'singh_snorrason_height', 'singh_snorrason_volume', 'evans', 'hagen_course', 'hagen_td39', 'macdonald', 'macdonald_envelope', 'costa_course', 'costa_td39', 'costa_volume', 'costa_envelope', 'webby']
    peak_source: Literal['auto', 'regression', 'breach']
    population: Path | None
    population_field: str | None
    people_per_dwelling: float | None
    buildings: Path | None
    facilities: Path | None
    roads: Path | None
    districts: Path | None
    district_field: str | None
    population_unit: Literal['count', 'per_km2', 'per_hectare']
    day_population: Path | None
    day_field: str | None
    warning_time: float
    understanding: Literal['vague', 'precise']
    severity: Literal['auto', 'low', 'medium', 'high']
    evacuated: float
    near_scores: tuple[float, ...] | None
    far_scores: tuple[float, ...] | None
    copy_columns: str | None
    zas_minutes: float
    zas_distance: float
    zas_rule: Literal['greater', 'lesser']
    length: float | None
    gauges: Path | None
    hydrograph: Path | None
    scenario: Literal['sunny_day', 'overtopping', 'design_flood']
    breach_method: Literal['auto', 'froehlich_1987', 'froehlich_1995', 'froehlich_2008', 'froehlich_2016', 'macdonald', 'von_thun', 'xu_zhang', 'course', 'erosion']
    failure_mode: Literal['auto', 'overtopping', 'piping']
    breach_shape: Literal['trapezoid', 'rectangle', 'triangle']
    breach_width: float | None
    breach_slope: float | None
    breach_time: float | None
    breach_depth: float | None
    pipe_height: float | None
    inflow: Path | None
    base_flow: float | None
    storage: Path | None
    storage_power: float
    spillway: Path | None
    water_level: float | None
    freeboard: float
    tailwater: Path | None
    crest_width: float
    face_slope: float
    dam_body: Literal['homogeneous', 'core', 'concrete_face']
    erodibility: Literal['high', 'medium', 'low']
    grain_size: float | None
    porosity: float
    released_share: float
    yield_stress: float | None
    viscosity: float | None
    density: float | None
    concentration: float | None
    material: Literal['aspen_pit_1', 'aspen_pit_2', 'aspen_natural_soil', 'aspen_mine_fill', 'aspen_watershed', 'aspen_mine_source', 'glenwood_1', 'glenwood_3', 'glenwood_4'] | None
    friction_law: Literal['quadratic', 'bingham']
    laminar_resistance: float
    downstream_dams: Path | None
    overtopping_depth: float
    manning: float | Path | None
    friction_slope: Literal['surface', 'bed', 'reach']
    minimum_slope: float
    decay: Literal['ana2014', 'ana2024']
    slope_class: int | None
    level_margin: float
    ciria_factor: float
    fast_flow: Literal['sequent', 'computed']
    manning_table: Path | None
    order: Literal['second', 'first']
    frame_interval: float | None
    layout: Literal['automatic', 'classic']
    spacing: float | None
    max_width: float | None
    cell_size: float | None
    elevation_unit: Literal['auto', 'metre', 'foot']
    sea_level: float | None
    members: int | None
    seed: int
    peak_spread: float
    width_spread: float
    time_spread: float
    roughness_spread: float
    rheology_spread: float
    dem_error: float | None
    dem_error_length: float | None
    light: bool
    cascade: bool
    id_field: str | None
    lon_field: str | None
    lat_field: str | None
    height_field: str | None
    volume_field: str | None
    crs: str | None
    workers: int | None
    scheduler: str | None
    language: Literal['en', 'pt_BR']
    out: Path

@dataclass(frozen=True)
class DownloadInputs:
    dam: tuple[float, float] | None
    snisb: int | None
    dem: Literal['copernicus', 'anadem', 'srtm']
    population: Literal['ghs', 'ibge'] | None
    buildings: Literal['microsoft'] | None
    roads: Literal['osm'] | None
    facilities: Literal['osm'] | None
    places: Literal['osm'] | None
    manning: Literal['worldcover'] | None
    length: float | None
    volume: float | None
    height: float | None
    margin: float
    radius: float | None
    check: bool
    language: Literal['en', 'pt_BR']
    out: Path

@dataclass(frozen=True)
class HecrasInputs:
    study: Path
    name: str | None
    hydrograph: Path | None
    manning: float | Path | None
    manning_table: Path | None
    minimum_flow: float | None
    language: Literal['en', 'pt_BR']
    out: Path

@dataclass(frozen=True)
class ImportfloodInputs:
    depth: Path
    velocity: Path
    arrival: Path | None
    arrival_unit: Literal['auto', 's', 'min', 'h', 'day']
    failure_time: float
    dem: list[Path]
    dam: tuple[float, float] | None
    height: float | None
    dam_type: Literal['earth', 'rockfill', 'gravity', 'arch', 'tailings'] | None
    density: float | None
    river: Path | None
    name: str | None
    depth_velocity: Path | None
    length_unit: Literal['auto', 'metre', 'foot']
    wet_depth: float
    gauges: Path | None
    zas_minutes: float
    zas_distance: float
    zas_rule: Literal['greater', 'lesser']
    cell_size: float | None
    elevation_unit: Literal['auto', 'metre', 'foot']
    sea_level: float | None
    crs: str | None
    language: Literal['en', 'pt_BR']
    out: Path

@dataclass(frozen=True)
class PaeInputs:
    name: str | None
    dem: list[Path]
    dam: tuple[float, float]
    height: float
    volume: float
    dam_type: Literal['earth', 'rockfill', 'gravity', 'arch', 'tailings'] | None
    base_flow: float | None
    warning_time: float
    regulator: Literal['general', 'ana', 'aneel', 'anm', 'portugal']
    population: Path | None
    buildings: Path | None
    roads: Path | None
    workbook: Path | None
    scenarios: Literal['auto', 'sunny_day', 'overtopping', 'sunny_day,overtopping', 'sunny_day,overtopping,design_flood']
    design_flow: float | None
    fmeca: Path | None
    document_template: Path | None
    print_sheets: bool
    method: Literal['simplified', 'ciria', 'muskingum', '1d', '2d', 'auto']
    preset: Literal['none', 'ana2024']
    crest_length: float | None
    peak_formula: Literal['ana', 'froehlich_1995', 'mmc', 'kirkpatrick', 'scs', 'usbr', 'singh_snorrason_height', 'singh_snorrason_volume', 'evans', 'hagen_course', 'hagen_td39', 'macdonald', 'macdonald_envelope', 'costa_course', 'costa_td39', 'costa_volume', 'costa_envelope', 'webby']
    peak: float | None
    peak_source: Literal['auto', 'regression', 'breach']
    population_field: str | None
    people_per_dwelling: float | None
    facilities: Path | None
    districts: Path | None
    district_field: str | None
    population_unit: Literal['count', 'per_km2', 'per_hectare']
    day_population: Path | None
    day_field: str | None
    understanding: Literal['vague', 'precise']
    severity: Literal['auto', 'low', 'medium', 'high']
    evacuated: float
    near_scores: tuple[float, ...] | None
    far_scores: tuple[float, ...] | None
    copy_columns: str | None
    zas_minutes: float | None
    zas_distance: float | None
    zas_rule: Literal['greater', 'lesser'] | None
    length: float | None
    river: Path | None
    sections: Path | None
    gauges: Path | None
    hydrograph: Path | None
    breach_method: Literal['auto', 'froehlich_1987', 'froehlich_1995', 'froehlich_2008', 'froehlich_2016', 'macdonald', 'von_thun', 'xu_zhang', 'course', 'erosion']
    failure_mode: Literal['auto', 'overtopping', 'piping']
    breach_shape: Literal['trapezoid', 'rectangle', 'triangle']
    breach_width: float | None
    breach_slope: float | None
    breach_time: float | None
    breach_depth: float | None
    pipe_height: float | None
    inflow: Path | None
    storage: Path | None
    storage_power: float
    spillway: Path | None
    water_level: float | None
    freeboard: float
    tailwater: Path | None
    crest_width: float
    face_slope: float
    dam_body: Literal['homogeneous', 'core', 'concrete_face']
    erodibility: Literal['high', 'medium', 'low']
    grain_size: float | None
    porosity: float
    released_share: float
    yield_stress: float | None
    viscosity: float | None
    density: float | None
    concentration: float | None
    material: Literal['aspen_pit_1', 'aspen_pit_2', 'aspen_natural_soil', 'aspen_mine_fill', 'aspen_watershed', 'aspen_mine_source', 'glenwood_1', 'glenwood_3', 'glenwood_4'] | None
    friction_law: Literal['quadratic', 'bingham']
    laminar_resistance: float
    downstream_dams: Path | None
    overtopping_depth: float
    manning: float | Path | None
    friction_slope: Literal['surface', 'bed', 'reach']
    minimum_slope: float
    decay: Literal['ana2014', 'ana2024']
    slope_class: int | None
    level_margin: float
    ciria_factor: float
    fast_flow: Literal['sequent', 'computed']
    manning_table: Path | None
    order: Literal['second', 'first']
    frame_interval: float | None
    layout: Literal['automatic', 'classic']
    spacing: float | None
    max_width: float | None
    cell_size: float | None
    elevation_unit: Literal['auto', 'metre', 'foot']
    sea_level: float | None
    crs: str | None
    members: int | None
    seed: int
    peak_spread: float
    width_spread: float
    time_spread: float
    roughness_spread: float
    rheology_spread: float
    dem_error: float | None
    dem_error_length: float | None
    meeting_points: Path | None
    reaction_time: float
    walking_speed: float
    steepest_slope: float
    safe_height: float
    safe_distance: float
    road_reach: float
    meeting_spacing: float
    barriers: Path | None
    routes_for: Literal['zas', 'flood']
    minimum_margin: float
    longest_walk: float
    dam_clearance: float
    reservoir_clearance: float
    route_width: float
    crowd_flow: float
    meeting_area: float
    crowd_density: float
    sirens: Path | None
    required_level: float
    siren_level: float
    siren_height: float
    siren_frequency: float
    air_temperature: float
    air_humidity: float
    siren_road_reach: float
    paper: Literal['A4', 'A3', 'A2', 'A1', 'A0']
    scale: int | None
    theme: Literal['depth', 'hazard', 'arrival', 'velocity']
    base_map: Path | None
    author: str | None
    uncertainty: bool
    places: Path | None
    owner: str | None
    engineer: str | None
    registration: str | None
    drawing_number: str | None
    revision: str | None
    vertical_datum: str | None
    credits: str | None
    logo: Path | None
    language: Literal['en', 'pt_BR']
    out: Path

@dataclass(frozen=True)
class SirensInputs:
    study: Path
    study_layers: bool
    sirens: Path | None
    required_level: float
    siren_level: float
    siren_height: float
    siren_frequency: float
    air_temperature: float
    air_humidity: float
    siren_road_reach: float
    population: Path | None
    population_field: str | None
    people_per_dwelling: float | None
    population_unit: Literal['count', 'per_km2', 'per_hectare']
    buildings: Path | None
    facilities: Path | None
    roads: Path | None
    zones: Path | None
    language: Literal['en', 'pt_BR']
    out: Path

@dataclass(frozen=True)
class ZonesInputs:
    study: Path
    zas_minutes: float
    zas_distance: float
    zas_rule: Literal['greater', 'lesser']
    language: Literal['en', 'pt_BR']
    out: Path

@dataclass(frozen=True)
class ExposureInputs:
    study: Path
    study_layers: bool
    population: Path | None
    population_field: str | None
    people_per_dwelling: float | None
    buildings: Path | None
    facilities: Path | None
    roads: Path | None
    districts: Path | None
    zones: Path | None
    district_field: str | None
    population_unit: Literal['count', 'per_km2', 'per_hectare']
    day_population: Path | None
    day_field: str | None
    warning_time: float
    understanding: Literal['vague', 'precise']
    severity: Literal['auto', 'low', 'medium', 'high']
    evacuated: float
    near_scores: tuple[float, ...] | None
    far_scores: tuple[float, ...] | None
    copy_columns: str | None
    language: Literal['en', 'pt_BR']
    out: Path

@dataclass(frozen=True)
class EvacuationInputs:
    study: Path
    study_layers: bool
    population: Path | None
    population_field: str | None
    people_per_dwelling: float | None
    buildings: Path | None
    facilities: Path | None
    roads: Path | None
    meeting_points: Path | None
    warning_time: float
    reaction_time: float
    walking_speed: float
    steepest_slope: float
    safe_height: float
    safe_distance: float
    road_reach: float
    meeting_spacing: float
    barriers: Path | None
    population_unit: Literal['count', 'per_km2', 'per_hectare']
    routes_for: Literal['zas', 'flood']
    zones: Path | None
    minimum_margin: float
    dem_error: float | None
    longest_walk: float
    dam_clearance: float
    reservoir_clearance: float
    route_width: float
    crowd_flow: float
    meeting_area: float
    crowd_density: float
    understanding: Literal['vague', 'precise']
    severity: Literal['auto', 'low', 'medium', 'high']
    copy_columns: str | None
    language: Literal['en', 'pt_BR']
    out: Path

@dataclass(frozen=True)
class FrequencyInputs:
    series: Path | list[Path]
    distribution: Literal['lognormal', 'gumbel', 'gev', 'gamma', 'exponential', 'pearson3', 'logpearson3']
    variable: Literal['flow', 'wind']
    value_field: str | None
    return_periods: tuple[float, ...]
    year_start: int
    missing_days: int
    date_order: Literal['auto', 'day_first', 'month_first']
    gauge_area: float | None
    dam_area: float | None
    area_exponent: float
    peak_factor: float
    seed: int
    language: Literal['en', 'pt_BR']
    out: Path | None

@dataclass(frozen=True)
class WindfetchInputs:
    reservoir: Path
    dam: tuple[float, float]
    direction: float | None
    language: Literal['en', 'pt_BR']
    out: Path | None

@dataclass(frozen=True)
class OvertoppingInputs:
    floods: Path | list[Path]
    hydrograph: Path | None
    storage: Path
    normal_level: float
    crest_level: float
    spillway: Path | None
    spillway_level: float | None
    spillway_length: float | None
    spillway_coefficient: float
    outlets: Path | None
    outlet_level: float | None
    outlet_area: float | None
    outlet_coefficient: float
    operation: Literal['gated', 'free']
    winds: Path | list[Path] | None
    fetch: float | None
    wind_unit: Literal['kmh', 'ms']
    wind_field: str | None
    wind_distribution: Literal['lognormal', 'gumbel', 'gev', 'gamma', 'exponential', 'pearson3', 'logpearson3']
    wind_periods: tuple[float, ...]
    mean_depth: float | None
    runup_factor: float
    setup_coefficient: float
    distribution: Literal['lognormal', 'gumbel', 'gev', 'gamma', 'exponential', 'pearson3', 'logpearson3']
    flood_field: str | None
    flood_periods: tuple[float, ...]
    draws: int
    target_probability: float
    routing: Literal['runge_kutta', 'puls']
    time_step: float | None
    base_level: float | None
    year_start: int
    missing_days: int
    date_order: Literal['auto', 'day_first', 'month_first']
    gauge_area: float | None
    dam_area: float | None
    area_exponent: float
    peak_factor: float
    seed: int
    name: str | None
    language: Literal['en', 'pt_BR']
    out: Path | None

@dataclass(frozen=True)
class ClassifyInputs:
    dams: Path | None
    template: bool
    methods: str | None
    defects: Path | None
    study: Path | None
    scoring: Path | None
    fusaro_limits: tuple[float, ...] | None
    crs: str | None
    map_method: str | None
    workbook_limit: int
    language: Literal['en', 'pt_BR']
    out: Path

@dataclass(frozen=True)
class FmecaInputs:
    modes: Path | None
    template: bool
    method: Literal['matrix', 'lci', 'hazop']
    effects: Path | None
    components: Path | None
    scales: Path | None
    limits: tuple[float, ...] | None
    area_weights: tuple[float, ...] | None
    name: str | None
    phase: str | None
    reference_state: str | None
    author: str | None
    date: str | None
    references: str | None
    sheet_number: str | None
    impact: float | None
    near_people: float | None
    far_people: float | None
    near_damage: tuple[float, ...] | None
    far_damage: tuple[float, ...] | None
    near_occupants: float | None
    far_occupants: float | None
    language: Literal['en', 'pt_BR']
    out: Path

@dataclass(frozen=True)
class FaulttreeInputs:
    tree: Path | list[Path] | None
    template: bool
    top: str | None
    importance: Literal['exact', 'rare_event']
    max_cut_sets: int
    max_order: int | None
    min_probability: float
    mission_time: float
    language: Literal['en', 'pt_BR']
    out: Path | None

@dataclass(frozen=True)
class EventtreeInputs:
    tree: Path | None
    template: bool
    deaths_method: Literal['graham', 'jonkman', 'ciria']
    tolerable_limit: float
    acceptable_limit: float
    limit_slope: float
    limit_floor: float
    failure_limit: float
    life_loss_limit: float
    urgent_limit: float
    individual_limit: float
    years: int
    baseline: Path | None
    measure_cost: float | None
    language: Literal['en', 'pt_BR']
    out: Path | None

@dataclass(frozen=True)
class ReliabilityInputs:
    variables: Path | None
    formula: str | None
    correlations: Path | None
    template: bool
    runs: int
    sampling: Literal['random', 'latin_hypercube']
    seed: int
    language: Literal['en', 'pt_BR']
    out: Path | None

@dataclass(frozen=True)
class RockfallInputs:
    dem: list[Path]
    model: Literal['cone', 'trajectories']
    sources: Path | None
    energy_angle: float | Path
    block_mass: float | Path
    buildings: Path | None
    copy_columns: str | None
    observed: Path | None
    roads: Path | None
    traffic: float | None
    road_speed: float
    deaths_per_hit: float
    barriers: Path | None
    ground: Path | None
    other_ground: Literal['rock', 'weak_rock', 'scree', 'debris', 'soil', 'water']
    roughness: float | Path | None
    forest: float | Path | None
    stem_diameter: float | Path
    blocks: int | None
    mass_spread: float
    rock_density: float
    friction_factor: float
    roughness_factor: float
    paths: int
    angle_rule: Literal['fixed', 'profile']
    zone_angles: tuple[float, ...]
    seed: int
    slope_threshold: float | None
    lithology: Path | None
    lithology_field: str | None
    rock_types: str | None
    spread: float
    release_height: float
    other_angle: float
    other_mass: float
    class_limits: tuple[float, ...]
    istv: float | Path | None
    rainfall: float | Path | None
    service_life: float
    height_radius: float
    tables: Path | None
    currency: str | None
    euro_rate: float | None
    vulnerability: float | None
    cost: float | None
    presence: float
    lethality: float
    reach_probability: float | None
    cell_size: float | None
    elevation_unit: Literal['auto', 'metre', 'foot']
    sea_level: float | None
    crs: str | None
    language: Literal['en', 'pt_BR']
    out: Path

@dataclass(frozen=True)
class RockfallmapInputs:
    study: Path
    theme: Literal['susceptibility', 'probability', 'energy', 'jump_height', 'zones'] | None
    paper: Literal['A4', 'A3', 'A2', 'A1', 'A0']
    scale: int | None
    base_map: Path | None
    name: str | None
    author: str | None
    crs: str | None
    owner: str | None
    engineer: str | None
    registration: str | None
    drawing_number: str | None
    revision: str | None
    vertical_datum: str | None
    credits: str | None
    logo: Path | None
    language: Literal['en', 'pt_BR']
    out: Path

@dataclass(frozen=True)
class IrtvInputs:
    slopes: Path | None
    dem: list[Path] | None
    rainfall: float | Path | None
    service_life: float
    height_radius: float
    tables: Path | None
    currency: str | None
    euro_rate: float | None
    reach_probability: float | None
    cell_size: float | None
    elevation_unit: Literal['auto', 'metre', 'foot']
    sea_level: float | None
    crs: str | None
    language: Literal['en', 'pt_BR']
    out: Path

@dataclass(frozen=True)
class PaemapInputs:
    study: Path
    evacuation: Path | None
    paper: Literal['A4', 'A3', 'A2', 'A1', 'A0']
    scale: int | None
    theme: Literal['depth', 'hazard', 'arrival', 'velocity']
    base_map: Path | None
    name: str | None
    author: str | None
    uncertainty: bool
    second_study: Path | None
    roads: Path | None
    buildings: Path | None
    facilities: Path | None
    districts: Path | None
    places: Path | None
    crs: str | None
    owner: str | None
    engineer: str | None
    registration: str | None
    drawing_number: str | None
    revision: str | None
    vertical_datum: str | None
    credits: str | None
    logo: Path | None
    language: Literal['en', 'pt_BR']
    out: Path
