"""Each tool's checked values as a frozen class, such as ``DambreakInputs``. ``inputs.pyi`` gives their types."""

from dataclasses import make_dataclass
from functools import cache

from ..catalog import ENGINE_TOOLS


@cache
def class_for(tool: str) -> type:
    fields = [parameter.name for parameter in ENGINE_TOOLS[tool].parameters]
    namespace = {"__module__": __name__, "__doc__": f"The checked values of ``{tool}``."}
    return make_dataclass(f"{tool.capitalize()}Inputs", fields, frozen=True, eq=False, namespace=namespace)


def __getattr__(name: str) -> type:
    if (tool := name.removesuffix("Inputs").lower()) not in ENGINE_TOOLS:
        raise AttributeError(name)
    return class_for(tool)
