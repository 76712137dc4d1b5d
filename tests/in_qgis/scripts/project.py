"""Open the printed maps' project, and print what a test needs to know of it as JSON."""

import json
import sys
import tempfile
from pathlib import Path

from qgis import core
from session import finish

project = core.QgsProject.instance()
assert project.read(sys.argv[1])
layouts = {}
for layout in project.layoutManager().printLayouts():
    atlas, main, frames, scales, labels = layout.atlas(), layout.itemById("map"), [], [], []
    atlas.beginRender()
    for number in range(max(atlas.count(), 1)):
        atlas.seekTo(number)
        frames.append(main.extent().asWktPolygon())
        scales.append(main.scale())
        if "labels" in sys.argv:  # where QGIS really draws them
            exporter = core.QgsLayoutExporter(layout)
            settings = exporter.ImageExportSettings()
            settings.dpi = 100
            exporter.exportToImage(f"{tempfile.mkdtemp(dir=Path.home())}/sheet.png", settings)
            drawn = exporter.labelingResults()[main.uuid()].labelsWithinRect(main.extent())
            labels.append([(label.labelText, label.labelGeometry.asWkt()) for label in drawn])
    kinds = sorted({type(item).__name__ for item in layout.items()})
    layouts[layout.name()] = {
        "scales": scales,
        "frames": frames,
        "labels": labels,
        "items": kinds,
        "layers": len(main.layers()),
    }
layers = {layer.source(): layer.isValid() for layer in project.mapLayers().values()}
print(json.dumps({"layouts": layouts, "layers": layers}))
finish()
