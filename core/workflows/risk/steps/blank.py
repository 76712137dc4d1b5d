"""The template of a tool that reads one model."""

from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from ....io.folder import TEMPLATE
from ....messages import InputError
from ...inputs import ClassifyInputs, EventtreeInputs, FaulttreeInputs, FmecaInputs, ReliabilityInputs
from ...run import Run

ModelInputs = ClassifyInputs | EventtreeInputs | FaulttreeInputs | FmecaInputs | ReliabilityInputs
Model = TypeVar("Model", bound=Path | list[Path])


def model_file(
    inputs: ModelInputs, run: Run, model: Model | None, name: str, write: Callable[[Path], None]
) -> Model | None:
    """Write the template if it is asked for. None if that is all, as the parameter ``name`` is empty."""
    if inputs.template and inputs.out is None:
        raise InputError("A blank form [template] needs an output folder [out].")
    if inputs.template:
        write(run.folder / TEMPLATE)
    elif model is None:
        raise InputError("Give a file [{name}], or ask for a blank one to fill in [template].", name=name)
    return model
