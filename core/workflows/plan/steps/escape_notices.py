"""What ``evacuation`` assumes, and what it finds that people must be told."""

import numpy as np

from ....arrays import Array
from ....catalog.plan import WARNING_TIME
from ....consequences._refuges import COMFORT
from ....consequences._signs import SOMEONE
from ....messages import Phrase, phrase, some_of
from ...inputs import EvacuationInputs
from ...run import Run
from .casualties import describe_alarm
from .escape import Escape
from .escape_layers import Layer
from .walking import Origins

_COARSE = 100.0  # m; a cell wider than a street block


def state_assumptions(inputs: EvacuationInputs, run: Run, cell: float) -> None:
    if cell > _COARSE:
        run.alert(
            "routes_too_coarse",
            "Cells of {cell:g} m are too coarse for escape routes, which may wander inside the flood. Do not sign "
            "them. Run the study with smaller cells [cell_size].",
            cell=cell,
        )
    describe_alarm(inputs.warning_time, run)
    run.assume(
        "walking_rule",
        "People set out {reaction:g} min after the alarm and walk at {speed:g} m/s on level ground. Safe ground is "
        "{height:g} m above the nearest water, or {distance:g} m from it.",
        reaction=inputs.reaction_time,
        speed=inputs.walking_speed,
        height=inputs.safe_height,
        distance=inputs.safe_distance,
    )
    run.assume(
        "margin_rule",
        "A route is in time if it stays {minutes:g} min ahead of the wave. It never leaves safe ground for the flood.",
        minutes=inputs.minimum_margin,
    )
    run.assume(
        "route_rule",
        "Nobody is sent on a walk of over {minutes:g} min, nor within {dam:g} m of the dam or {reservoir:g} m of the "
        "reservoir. Whoever starts nearer is led out of that margin.",
        minutes=inputs.longest_walk,
        dam=inputs.dam_clearance,
        reservoir=inputs.reservoir_clearance,
    )
    run.assume(
        "crowd_rule",
        "Crowding is judged for ways {width:g} m wide that pass {flow:g} people a second for each metre, and for "
        "meeting points of {area:,.0f} m², where you gave no size, with {density:g} people to the m².",
        width=inputs.route_width,
        flow=inputs.crowd_flow,
        area=inputs.meeting_area,
        density=inputs.crowd_density,
    )
    if inputs.routes_for == "zas":
        run.assume("routes_in_zas", "Routes and meeting points are drawn for the ZAS. Times cover the whole flood.")
    run.assume(
        "routes_unchecked",
        "Routes know nothing of darkness or queues, nor of the fences, forest and streams that you did not give "
        "as barriers. Walk each one before it enters a plan.",
    )


def tell_of_people(inputs: EvacuationInputs, run: Run, origins: Origins, escape: Escape) -> None:
    def who(some: Array) -> Phrase | None:
        if (people := origins.people[some].sum()) >= SOMEONE:
            return phrase("{count:,.0f} people", count=people) if people >= 1.5 else phrase("one person")
        places = int((some & origins.placed).sum())
        return phrase("{count:,} starting points", count=places) if places else None

    routed, settled = escape.routes.goal >= 0, escape.routes.settled
    if (people := origins.people[escape.trapped].sum()) >= SOMEONE:
        run.alert(
            "people_trapped", "People who cannot reach safe ground before the wave: {count:,.0f}.", count=max(people, 1)
        )
    elif count := int((escape.trapped & origins.placed).sum()):
        run.alert("origins_trapped", "{count:,} starting points cannot be left before the wave.", count=count)
    elif escape.trapped.any():
        run.warn(
            "ground_trapped", "Some ground cannot be left before the wave. The census puts under one person on it."
        )
    is_late_by_alarm = escape.trapped & (escape.margin - 60 * inputs.warning_time >= escape.minimum_margin)
    if inputs.warning_time == WARNING_TIME.default and (some := who(is_late_by_alarm)):
        run.warn(
            "trapped_by_alarm_delay",
            "Too late with the assumed alarm, {minutes:g} min after the failure starts, but in time with an alarm at "
            "its start: {who}. Give the time that your warning system achieves [warning_time].",
            minutes=-inputs.warning_time,
            who=some,
        )
    if some := who(escape.status == "too_far"):
        run.alert(
            "walk_too_long",
            "More than {minutes:g} min on foot from safe ground, and so in need of transport: {who}.",
            minutes=inputs.longest_walk,
            who=some,
        )
    if some := who(settled & ~routed):
        run.alert("route_not_found", "Able to get out in time, but by no signed route: {who}.", who=some)
    if some := who(escape.island):
        run.warn("island_refuge", "Taking refuge on an island in the flood, to await rescue: {who}.", who=some)
    if some := who(routed & (escape.route_margin < COMFORT)):
        run.warn(
            "routes_tight", "With under {minutes:g} min to spare on their route: {who}.", minutes=COMFORT / 60, who=some
        )
    if some := who(routed & escape.routes.ways.shortcut):
        run.warn(
            "routes_leave_streets",
            "Sent off the streets, by a way that must be checked on foot and perhaps opened: {who}.",
            who=some,
        )
    if some := who(escape.wanted & ~settled & ~routed):
        run.warn(
            "people_scattered",
            "Spread thinly by the census over ground with no known home, and given no route: {who}.",
            who=some,
        )


def tell_of_routes(run: Run, layers: dict[str, Layer], setback: float) -> None:
    points, routes = layers["meeting_points"][1], layers["routes"][1]
    proposed = points["source"] == "proposed"
    if islands := int((points["island"] & (points["source"] != "rejected")).sum()):
        run.warn(
            "meeting_points_on_islands",
            "Meeting points on islands in the flood, from which people would need rescue: {count}.",
            count=islands,
        )
    if (near := proposed & (points["flood_distance_m"] < round(setback))).any():
        run.warn(
            "meeting_points_near_water",
            "The safe ground of these proposed points is too narrow to stand {distance:.0f} m back from the water: "
            "{names}.",
            distance=setback,
            names=some_of(points["id"][near]),
        )
    if proposed.any() and not proposed.all():
        run.warn(
            "meeting_points_added",
            "Not everyone can reach your meeting points safely, so more were proposed: {count}.",
            count=int(np.count_nonzero(proposed)),
        )
    if points["crowded"].any():
        run.warn(
            "points_crowded",
            "These meeting points may be too small for their crowd: {names}.",
            names=some_of(points["id"][points["crowded"]]),
        )
    if routes["crowded"].any():
        run.alert(
            "routes_crowded",
            "On the way to these points, people may queue for longer than they can spare: {names}.",
            names=some_of(routes["meeting_point"][routes["crowded"]]),
        )
