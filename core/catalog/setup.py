"""The engine's set-up. It exists only in QGIS, so it is not among ``TOOLS``."""

from ..messages import N_
from .model import Kind, Output, Parameter, Tool

SETUP = Tool(
    "setup",
    "",
    N_("Set up the engine"),
    N_(
        "Run this once. It downloads the packages that Jusante computes with into a folder of your QGIS profile, "
        "where they take about 800 MB, and compiles the models for this computer. If no Python here will do, it also "
        "downloads one into that folder. QGIS's own Python is not touched, and a set-up that fails or is cancelled "
        "changes nothing."
    ),
    (
        Parameter(
            "wheels",
            Kind.FOLDER,
            N_("Folder of wheels"),
            N_("For a computer with no internet. By default the packages are downloaded."),
            essential=True,
        ),
        Parameter(
            "python",
            Kind.FILE,
            N_("Python to build on"),
            N_("Version 3.10 to 3.14. By default QGIS's own, or another that is installed."),
        ),
        Parameter(
            "download",
            Kind.FLAG,
            N_("Download a Python if none will do"),
            N_("A fixed build of python-build-standalone, from GitHub, checked by its SHA-256."),
            default=True,
        ),
    ),
    (Output("engine", Kind.TEXT, N_("The engine's Python")),),
)
