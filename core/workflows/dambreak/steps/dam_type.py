"""Shared step: record the dam type that a study assumes when none is given."""

from ....study import Dam
from ...run import Run


def record_dam_type(dam_type: str | None, run: Run, *, affects_outflow: bool = True) -> None:
    """If ``dam_type`` is None, record the earth dam as an assumption, and warn if it ``affects_outflow``."""
    if dam_type is not None:
        return
    run.record_assumed_inputs(dam_type=Dam.kind)
    if affects_outflow:
        run.warn(
            "dam_type_assumed",
            "The dam's type was not given, so an earth dam is assumed. A concrete or tailings dam fails faster, and "
            "its flood arrives sooner. Give the type [dam_type].",
        )
