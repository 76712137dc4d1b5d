"""The topics of a long dialog's advanced fields. Where Processing draws no groups, each label begins with its own."""

from __future__ import annotations

from collections.abc import Sequence

from ..core.catalog import N_, Parameter

TOPIC_MARK = " › "
_LONG = 14  # advanced fields

# In the order shown. A parameter that is not listed comes last, under no topic.
_TOPICS = {
    N_("Plan"): "workbook scenarios design_flow fmeca document_template",
    N_("Inventory"): "id_field lon_field lat_field height_field volume_field crs",
    N_("Valley"): "length river sections gauges layout spacing max_width",
    N_("Outflow"): "peak_source peak_formula peak hydrograph crest_length",
    N_("Breach"): (
        "breach_method failure_mode breach_shape breach_width breach_slope breach_time breach_depth pipe_height"
    ),
    N_("Embankment"): "crest_width face_slope dam_body erodibility grain_size porosity",
    N_("Tailings"): (
        "released_share yield_stress viscosity density concentration material friction_law laminar_resistance"
    ),
    N_("Reservoir"): "water_level freeboard base_level storage storage_power inflow base_flow spillway tailwater",
    N_("Cascade"): "downstream_dams cascade overtopping_depth",
    N_("Outlets"): "spillway_coefficient outlets outlet_level outlet_area outlet_coefficient operation",
    N_("Floods"): (
        "flood_field flood_periods year_start missing_days date_order gauge_area dam_area area_exponent peak_factor"
    ),
    N_("Wind"): "wind_unit wind_field wind_distribution wind_periods mean_depth runup_factor setup_coefficient",
    N_("Routing"): (
        "method preset decay slope_class manning manning_table friction_slope minimum_slope level_margin ciria_factor "
        "fast_flow frame_interval order routing time_step"
    ),
    "ZAS": "zas_minutes zas_distance zas_rule",
    N_("Exposure"): (
        "population_field people_per_dwelling population_unit day_population day_field buildings facilities roads "
        "districts district_field places copy_columns"
    ),
    N_("Routes"): (
        "meeting_points reaction_time minimum_margin routes_for zones longest_walk walking_speed steepest_slope "
        "road_reach barriers dam_clearance reservoir_clearance safe_height safe_distance meeting_spacing"
    ),
    N_("Crowds"): "route_width crowd_flow meeting_area crowd_density",
    N_("Sirens"): (
        "sirens required_level siren_level siren_height siren_frequency air_temperature air_humidity siren_road_reach"
    ),
    N_("Loss of life"): "warning_time understanding severity evacuated near_scores far_scores",
    N_("Uncertainty"): (
        "members peak_spread width_spread time_spread roughness_spread rheology_spread dem_error dem_error_length"
    ),
    N_("Source areas"): "slope_threshold lithology lithology_field rock_types",
    N_("Runout"): "angle_rule zone_angles spread release_height other_angle other_mass class_limits",
    N_("Trajectories"): (
        "ground other_ground roughness forest stem_diameter blocks mass_spread rock_density friction_factor "
        "roughness_factor paths"
    ),
    N_("Risk"): (
        "istv rainfall service_life height_radius tables vulnerability cost currency euro_rate presence lethality "
        "reach_probability traffic road_speed deaths_per_hit"
    ),
    N_("Tables and criteria"): "effects components scales limits area_weights",
    N_("Sheets"): "print_sheets paper scale theme base_map uncertainty second_study",
    N_("Title block"): (
        "name phase reference_state author date references sheet_number owner engineer registration "
        "drawing_number revision vertical_datum credits logo"
    ),
    N_("Consequences"): "impact near_people far_people near_damage far_damage near_occupants far_occupants",
    N_("Terrain"): "cell_size elevation_unit sea_level crs",
    N_("Run"): "draws seed workers scheduler light language",
}
_PLACES = {name: (rank, topic) for rank, (topic, names) in enumerate(_TOPICS.items()) for name in names.split()}


def is_advanced(parameter: Parameter) -> bool:
    return not (parameter.required or parameter.essential)


def by_topic(parameters: Sequence[Parameter]) -> list[tuple[Parameter, str]]:
    """Each parameter with its topic, or with none. The essential ones keep their order, at the top."""
    is_long = sum(map(is_advanced, parameters)) > _LONG
    first, last = (-1, ""), (len(_TOPICS), "")
    places = [_PLACES.get(item.name, last) if is_long and is_advanced(item) else first for item in parameters]
    return [(item, topic) for item, (_, topic) in sorted(zip(parameters, places), key=lambda pair: pair[1][0])]
