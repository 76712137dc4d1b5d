"""Shared step: name the options that were given and have no effect."""

from typing import Any

from ....catalog.dambreak import STEADY_OPTIONS
from ....catalog.tailings import TAILINGS_OPTIONS
from ...run import Run


def warn_of_unused(inputs: Any, run: Run) -> None:
    given = [item.name for item in TAILINGS_OPTIONS if getattr(inputs, item.name, item.default) != item.default]
    if given and inputs.dam_type != "tailings":
        run.warn(
            "tailings_options_unused",
            "The dam type [dam_type] is not tailings, so the flood is water, and these were not used: {names}.",
            names=", ".join(given),
        )


def warn_of_steady_options(inputs: Any, run: Run) -> None:
    """Name the options of the steady methods that ``inputs`` sets, for a method that routes a hydrograph."""
    names = [item.name for item in STEADY_OPTIONS if getattr(inputs, item.name, item.default) != item.default]
    if names:
        run.warn(
            "steady_options_unused",
            "Only the simplified and CIRIA methods [method] use these options, so they had no effect: {names}.",
            names=", ".join(names),
        )
