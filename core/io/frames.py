"""Pass pandas objects to the readers of files, so that both get the same checks."""

import re
import sys
from pathlib import Path
from typing import Any

from ..messages import InputError


def is_frame(value: Any) -> bool:
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(value, pandas.DataFrame | pandas.Series)


def save_frame(frame: Any, folder: Path, name: str) -> Path:
    """A GeoPackage if it has geometry, else a CSV. An index with a name, or of dates, becomes a column."""
    import geopandas
    import pandas

    from .vectors import write_layer

    if isinstance(frame, pandas.Series):
        frame = frame.to_frame(frame.name or ("geometry" if isinstance(frame, geopandas.GeoSeries) else "value"))
    if isinstance(frame.index, pandas.DatetimeIndex) and frame.index.name is None:
        frame = frame.rename_axis("date")
    if any(level is not None and level not in frame.columns for level in frame.index.names):
        frame = frame.reset_index()
    if frame.empty:
        raise InputError("{file} has no rows of data.", file=f"[{name}]")
    if not (isinstance(frame, geopandas.GeoDataFrame) and frame.active_geometry_name):
        frame.to_csv(folder / f"{name}.csv", index=False, float_format=_unambiguous)
        return folder / f"{name}.csv"
    columns = {str(key): frame[key].to_numpy() for key in frame.columns if frame[key].dtype != "geometry"}
    write_layer(folder / f"{name}.gpkg", name, frame.geometry.to_numpy(), frame.crs and frame.crs.to_wkt(), columns)
    return folder / f"{name}.gpkg"


def _unambiguous(number: float) -> str:
    """1.234 could be read as thousands, and 1.2340 cannot."""
    return re.sub(r"(\.\d{3})$", r"\g<1>0", str(int(number) if float(number).is_integer() else float(number)))
