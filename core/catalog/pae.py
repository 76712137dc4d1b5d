"""The draft emergency plan. It takes the parameters of the tools that it runs."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from . import plan
from .dambreak import DAMBREAK
from .model import Demo, Kind, Output, Parameter, Tool
from .paemap import PAEMAP
from .regulators import REGULATORS
from .sirens import EVACUATION, SIRENS

DOCUMENT, WORKBOOK = "pae.docx", "pae.xlsx"
# Each tool that the plan runs, under the name of its folder.
STAGES = {"study": DAMBREAK, "evacuation": EVACUATION, "sirens": SIRENS, "maps": PAEMAP}

_OWN = (
    Parameter(
        "regulator",
        Kind.CHOICE,
        "Regulator",
        "It sets the ZAS rule, the scenarios and the response levels. Check them against the rules in force.",
        default="general",
        choices={name: regulator.label for name, regulator in REGULATORS.items()},
    ),
    Parameter(
        "workbook",
        Kind.FILE,
        "Filled workbook (pae.xlsx)",
        "Contacts, duties, resources and revisions. By default the one in the output folder, or else a blank one.",
    ),
    Parameter(
        "scenarios",
        Kind.CHOICE,
        "Scenarios",
        "The plan is drawn for the envelope of all failures: the earliest arrival and the greatest depth and speed.",
        default="auto",
        choices={
            "auto": "The regulator's, and overtopping if a design flood is given",
            "sunny_day": "Sunny-day failure",
            "overtopping": "Failure by overtopping",
            "sunny_day,overtopping": "Both failures",
            "sunny_day,overtopping,design_flood": "Both failures, and the design flood without failure",
        },
    ),
    Parameter(
        "design_flow",
        Kind.NUMBER,
        "Peak of the design flood",
        "For the overtopping scenario, where its hydrograph is not known.",
        unit="m³/s",
        above=0,
        maximum=5e5,
    ),
    Parameter(
        "fmeca",
        Kind.FOLDER,
        "Failure modes",
        "The output folder of a failure-mode analysis (FMECA). Its modes join the table of emergencies.",
    ),
    Parameter(
        "document_template",
        Kind.FILE,
        "Word template",
        "A .docx with your styles, page, header and footer. The plan takes the place of a paragraph [plan], or "
        "follows its text.",
    ),
    Parameter("print_sheets", Kind.FLAG, "Print the sheets", "As PDF, which needs QGIS.", default=True),
)
_BY_REGULATOR = {"default": None, "help": "By default the regulator's."}
# How a parameter differs from that of its own tool.
_CHANGES: dict[str, dict[str, Any]] = {
    "method": {"implied_by": {}},
    "dam_type": {"help": "Without it, the plan covers an embankment, a gravity dam and an arch dam."},
    "base_flow": {"label": "Mean flow of the river", "help": "The long-term mean, as CNRH 241/2024 asks."},
    "inflow": {"label": "Design flood hydrograph"},
    "roads": {"help": "People near a road follow roads that lead out in time."},
    **dict.fromkeys(("zas_minutes", "zas_distance", "zas_rule"), _BY_REGULATOR),
}
_SET_BY_THE_PLAN = ("scenario", "light", "study", "study_layers", "evacuation", "second_study", "zones")
_ESSENTIAL = "name dem dam height volume dam_type base_flow warning_time regulator population buildings roads"


def _parameters() -> tuple[Parameter, ...]:
    """The essential ones first. Of two with one name, the earlier tool's stands."""
    found = dict.fromkeys(_ESSENTIAL.split(), _OWN[0])
    every = [*_OWN, *(item for tool in STAGES.values() for item in tool.own_parameters)]
    for name in dict.fromkeys(item.name for item in every if item.name not in _SET_BY_THE_PLAN):
        first = next(item for item in every if item.name == name)
        found[name] = replace(first, essential=name in found, **_CHANGES.get(name, {}))
    return tuple(found.values())


def _outputs_of(folder: str, names: str, hidden: str = "") -> list[Output]:
    """Some outputs of a stage, where the plan keeps them."""
    outputs = {output.name: output for output in STAGES[folder].outputs}
    return [
        replace(output, file=output.file and f"{folder}/{output.file}", visible=output.name not in hidden.split())
        for output in (outputs[name] for name in names.split())
    ]


PAE = Tool(
    "pae",
    "plan",
    "Draft emergency plan (PAE)",
    "From a dam and a DEM to a draft plan: the flood of each scenario, the ZAS and its people, escape routes, sirens, "
    "printed maps and an editable document. Fill in pae.xlsx and run it again to complete the draft.",
    _parameters(),
    (
        Output("document", Kind.FILE, "Draft plan (Word)", DOCUMENT),
        Output("owner_workbook", Kind.FILE, "Workbook to fill in", WORKBOOK),
        *_outputs_of("study", "dam_layer lower_dams_layer"),
        *_outputs_of("sirens", "sirens_layer sound", hidden="sound"),
        *_outputs_of("evacuation", "meeting_points_layer routes advance_routes trapped"),
        *_outputs_of("study", "facilities_layer zones_layer unmapped reservoir depth arrival", hidden="arrival"),
        *_outputs_of("maps", "overview atlas evacuation_sheets project kmz"),
        *_outputs_of("study", "report peak_m3s flooded_km2 zas_km population_at_risk population_zas"),
        *_outputs_of("evacuation", "people_trapped"),
        *_outputs_of("sirens", "sirens_count covered_share"),
        Output("blanks", Kind.NUMBER, "Blanks left in the draft"),
    ),
)
TOOLS = (PAE, SIRENS)

DEMOS = (
    Demo(
        "pae",
        "pae",
        {
            **plan.DEMOS[0].values,
            "method": None,
            "cell_size": 40,
            "length": 12,
            "zas_rule": None,
            "base_flow": 5,
            "warning_time": 0,
        },
    ),
)
