"""The algorithm that builds the engine's private environment."""

from __future__ import annotations

from functools import partial
from pathlib import Path
from typing import Any

from ..core.catalog import InputError, Kind, Parameter, tr
from ..plugin import network, settings
from ..plugin.environment import Builder
from ..plugin.interpreters import Interpreter, Machine
from ..plugin.packages import Source
from .algorithm import ToolAlgorithm
from .arguments import Arguments


class SetupAlgorithm(ToolAlgorithm):
    def catalog_parameters(self) -> tuple[Parameter, ...]:
        return self.tool.own_parameters

    def read(self, parameter: Parameter, arguments: Arguments) -> Any:
        if parameter.kind is Kind.FLAG:  # qgis_process gives it as text
            return self.parameterAsBoolean(arguments.parameters, parameter.name.upper(), arguments.context)
        return super().read(parameter, arguments)

    def compute(self, _context: Any, feedback: Any) -> dict[str, Any]:
        def progress(fraction: float, text: str) -> None:
            self.report({"kind": "progress", "text": text, "fraction": fraction}, feedback)

        wheels, python = (
            Path(self.values[name]).absolute() if self.values[name] else None for name in ("wheels", "python")
        )
        source = Source(wheels, {} if wheels else network.proxy_variables(feedback.pushWarning))
        download = partial(network.download, feedback=feedback) if self.values["download"] and not python else None
        builder = Builder(
            settings.profile_folder(), source, progress, feedback.pushConsoleInfo, feedback.isCanceled, download
        )
        try:
            engine = builder.build([Interpreter(python)] if python else Machine.here().base_pythons())
        except OSError as error:
            raise InputError(
                "The profile's folder could not be written ({error}). Check that the disk has room and that no "
                "tool of Jusante is running. Nothing was changed.",
                error=str(error),
            ) from error
        progress(1.0, tr("The engine is ready. Try Plugins > Jusante > Examples."))
        return {"ENGINE": str(engine)}
