"""The adapter that makes a Processing algorithm of a tool."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from qgis.core import QgsApplication, QgsProcessingAlgorithm, QgsProcessingException

from ..core.catalog import (
    GROUPS,
    LANGUAGE,
    InputError,
    Kind,
    Parameter,
    Tool,
    language_for,
    tr,
    use_language,
)
from ..core.catalog.notice_log import group_notices, is_deferred
from ..plugin import compat, network, settings
from ..plugin.children import Cancelled, CancelledError
from ..plugin.engine import Event, run_engine
from .arguments import Arguments, with_crs
from .copies import keep_copies
from .definitions import output_definition, parameter_definitions
from .loading import announce, in_main_thread, is_intermediate, load_on_completion, output_sources
from .manual import help_url
from .presets import remember
from .topics import by_topic, is_advanced
from .wording import help_text, with_labels


def shown(text: str) -> str:
    """Catalog text in the language of QGIS's interface."""
    with use_language(settings.interface_language()):
        return tr(text)


def _on_desktop() -> bool:
    return bool(QgsApplication.platform() == "desktop")


class ToolAlgorithm(QgsProcessingAlgorithm):
    def __init__(self, tool: Tool) -> None:
        super().__init__()
        self.tool = tool
        self.values: dict[str, Any] = {}
        self.loads = True
        self.stage = ""
        self.notices: list[tuple[str, str]] = []  # levels and texts, held until the run ends
        self.result: dict[str, Any] = {}

    def createInstance(self) -> ToolAlgorithm:
        return type(self)(self.tool)

    def name(self) -> str:
        return self.tool.name

    def displayName(self) -> str:
        return shown(self.tool.label)

    def groupId(self) -> str:
        return self.tool.group

    def group(self) -> str:
        return shown(GROUPS[self.tool.group]) if self.tool.group else ""

    def shortHelpString(self) -> str:
        """The panel beside the fields. An advanced field's help is its tooltip."""
        main = [item for item in self.tool.own_parameters if item.help and not is_advanced(item)]
        with use_language(settings.interface_language()):
            line = "<b>{}</b>: {}" if _on_desktop() else "{}: {}"
            lines = [line.format(tr(item.label), help_text(item.help)) for item in main]
            return "\n".join([help_text(self.tool.help), *lines])

    def helpUrl(self) -> str:
        return help_url(self.tool.name)

    def createCustomParametersWidget(self, parent: Any = None) -> Any:
        if compat.algorithm_dialog() is None:
            return None
        from .dialog import ToolDialog  # widgets exist only on the desktop

        return ToolDialog(self.create(), parent)

    def icon(self) -> Any:
        return self.provider().icon() if self.provider() else super().icon()

    def catalog_parameters(self) -> tuple[Parameter, ...]:
        return self.tool.parameters

    def initAlgorithm(self, _configuration: Any = None) -> None:
        with use_language(settings.interface_language()):
            for parameter, topic in by_topic(self.catalog_parameters()):
                for definition in parameter_definitions(parameter, topic):
                    self.addParameter(definition)
            for output in self.tool.outputs:
                self.addOutput(output_definition(output, self.tool))

    def preprocessParameters(self, parameters: dict[str, Any]) -> dict[str, Any]:
        """A dialog's values, as the history will keep them."""
        points = {item.name.upper() for item in self.tool.own_parameters if item.kind is Kind.POINT}
        return {name: with_crs(value) if name in points else value for name, value in parameters.items()}

    def checkParameterValues(self, _parameters: dict[str, Any], _context: Any) -> tuple[bool, str]:
        """Leave it to the engine, which also takes named choices, folders and zipped tiles, and says more."""
        return True, ""

    def prepareAlgorithm(self, parameters: dict[str, Any], context: Any, feedback: Any) -> bool:
        """Layers are read here, in their own thread."""
        arguments = Arguments(self, parameters, context, feedback)
        with self._speaking(settings.interface_language()):
            self.values = {parameter.name: self.read(parameter, arguments) for parameter in self.catalog_parameters()}
        self.loads = not is_intermediate(parameters.get("OUT"), context)
        return True

    def read(self, parameter: Parameter, arguments: Arguments) -> Any:
        return arguments.value(parameter)

    def processAlgorithm(self, _parameters: dict[str, Any], context: Any, feedback: Any) -> dict[str, Any]:
        with self._speaking(language_for(str(self.values.get(LANGUAGE.name, settings.interface_language())))):
            try:
                return self.compute(context, feedback)
            except CancelledError:
                feedback.pushInfo(tr("Cancelled. Earlier results are intact."))
                return {}

    def compute(self, context: Any, feedback: Any) -> dict[str, Any]:
        cancelled = self.watch(feedback)
        files: list[str] = []
        try:
            outcome = run_engine(
                settings.engine(feedback.pushInfo, cancelled),
                self.tool.name,
                self.values,
                lambda event: self.report(event, feedback),
                cancelled,
                {**network.proxy_variables(feedback.pushInfo), **settings.download_variables()},
            )
            files = outcome["result"]["files"]
        finally:
            self._show_notices(files, feedback)
        if outcome["failure"]:
            if not _on_desktop():  # a script must learn of it from the exit status
                raise InputError(outcome["failure"])
            feedback.reportError(outcome["failure"])
        self.result = outcome["result"]
        keep_copies(self.result, feedback)
        return self._outputs(self.result, context)

    def postProcessAlgorithm(self, context: Any, _feedback: Any) -> dict[str, Any]:
        if self.result and self.loads:
            if context.project() is not None and in_main_thread():
                remember(context.project(), Path(self.result["out"]))
            with use_language(settings.interface_language()):
                announce(self.tool, self.result)
        return {}  # which keeps the outputs

    def watch(self, feedback: Any) -> Cancelled:
        return feedback.isCanceled

    def report(self, event: Event, feedback: Any) -> None:
        if event["kind"] == "progress":
            feedback.setProgress(100 * event["fraction"])
            if event["text"] != self.stage:
                self.stage = event["text"]
                feedback.setProgressText(event["text"])
        elif is_deferred(event.get("level", ""), event.get("code", "")):
            self.notices.append((event["level"], self._worded(event["text"])))
        elif event["kind"] == "warning":
            feedback.pushWarning(self._worded(event["text"]))
        else:
            feedback.pushInfo(self._worded(event["text"]))

    def _show_notices(self, files: list[str], feedback: Any) -> None:
        critical, warnings, notes = group_notices(self.notices, files)
        self.notices = []
        # qgis_process prints errors to another stream, where they would lose their order.
        show_critical = feedback.reportError if _on_desktop() else feedback.pushWarning
        for show, lines in ((show_critical, critical), (feedback.pushWarning, warnings), (feedback.pushInfo, notes)):
            for line in lines:
                show(line)

    def _outputs(self, result: dict[str, Any], context: Any) -> dict[str, Any]:
        outputs: dict[str, Any] = {"OUT": result["out"]}
        sources = output_sources(self.tool, result, Path(result["out"]))
        outputs |= {output.name.upper(): result.get(output.name) for output in self.tool.outputs if not output.file}
        if self.loads:
            load_on_completion(context, self.tool, result)
        return outputs | {output.name.upper(): source for output, source in sources}

    def _worded(self, message: str) -> str:
        """In QGIS's window, with the labels of the fields; a script has their names."""
        if not _on_desktop():
            return message
        with use_language(settings.interface_language()):
            return with_labels(message, self.tool)

    @contextmanager
    def _speaking(self, language: str) -> Iterator[None]:
        """Use a language, and show a user's mistake without a traceback."""
        try:
            with use_language(language):
                yield
        except InputError as error:
            raise QgsProcessingException(self._worded(str(error))) from None
