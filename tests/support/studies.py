"""Studies on terrain in memory."""

import numpy as np

from jusante.core.study import METHODS, Course, Dam, DamBreak, Reservoir, Routing, Scenario


def flood_of(method, terrain, dam=None, volume=10e6, scenario=None, routing=None, length=None):
    """The dam stands at the origin."""
    study = DamBreak(dam or Dam(20), Reservoir(volume), scenario or Scenario(), METHODS[method], routing or Routing())
    return study.follow(terrain, Course((0, 0), None, length, study.dam.height))[1]


def codes(result):
    return {notice.code for notice in result.notices}


def held(flood):
    """m³ under the map's maxima."""
    return float(np.nansum(flood.map.depth, dtype=float)) * flood.map.grid.cell**2


def value_at(flood, name, distance):
    return np.interp(distance, flood.profile.distance_m, getattr(flood.profile, name))
