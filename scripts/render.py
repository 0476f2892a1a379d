"""Renders a run's first and last frame with ParaView, side by side, or its only frame.

Usage: xvfb-run -a -s -noreset pvbatch scripts/render.py FOLDER PICTURE.png [--height SCALE]

A name that ends in .ogv gives a movie of all frames. A flat picture shows the level u = 0 in white,
and a run's trajectories in red on its last frame. Without -noreset, the X server may drop ParaView
between two of its connections.
"""

import argparse
import sys
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from paraview import simple

PANEL = (640, 520)
BLACK = [0, 0, 0]
# A mask of the edges of an axes grid.
LOWER_X_AND_Y = 0b11


def open_finite(path: Path) -> Any:
    """The cells in which u is finite. ParaView aborts on an infinite range."""
    data = simple.Threshold(Input=simple.OpenDataFile(str(path)), Scalars=["POINTS", "u"])
    data.LowerThreshold, data.UpperThreshold = -sys.float_info.max, sys.float_info.max
    data.UpdatePipeline()
    return data


def first_and_last(folder: Path) -> list[tuple[Any, str]]:
    listed = list(ElementTree.parse(folder / "solution.pvd").iter("DataSet"))
    frames = []
    for entry in listed[:: max(len(listed) - 1, 1)]:
        frame = open_finite(folder / entry.attrib["file"])
        frames.append((frame, f"t = {float(entry.attrib['timestep']):g}" if listed[1:] else ""))
    return frames


def add_axes(view: Any, names: str) -> None:
    axes = view.AxesGrid
    axes.Visibility = 1
    axes.GridColor = BLACK
    for axis, name in zip("XYZ", names, strict=False):
        setattr(axes, f"{axis}Title", f"   {name}   ")
        for part in ("Title", "Label"):
            setattr(axes, f"{axis}{part}Color", BLACK)
            setattr(axes, f"{axis}{part}FontSize", 16)


def add_colour_bar(shown: Any, view: Any) -> None:
    shown.SetScalarBarVisibility(view, True)
    bar = simple.GetScalarBar(simple.GetColorTransferFunction("u"), view)
    bar.Title, bar.ComponentTitle = "u", ""
    bar.TitleColor = bar.LabelColor = BLACK
    bar.TitleFontSize = bar.LabelFontSize = 18
    bar.AddRangeLabels = 0
    bar.HorizontalTitle = 1
    bar.WindowLocation = "Any Location"
    bar.Position = [0.89, 0.2]
    bar.ScalarBarLength = 0.6


def draw(frame: Any, caption: str, height: float) -> Any:
    view = simple.CreateRenderView()
    view.UseColorPaletteForBackground = 0
    view.Background = [1, 1, 1]
    view.OrientationAxesVisibility = 0
    lower, upper = frame.PointData["u"].GetRange()
    bounds = frame.GetDataInformation().GetBounds()
    oblique = height != 0 or bounds[5] > bounds[4]
    skin = simple.ExtractSurface(Input=frame)
    surface = simple.WarpByScalar(Input=skin, Scalars=["POINTS", "u"], ScaleFactor=height)
    shown = simple.Show(surface, view)
    simple.ColorBy(shown, ("POINTS", "u"))
    shown.Ambient = 0.1

    levels = [lower + (upper - lower) * (k + 0.5) / 16 for k in range(16)]
    contours = simple.Contour(Input=surface, ContourBy=["POINTS", "u"], Isosurfaces=levels)
    lines = simple.Show(contours, view)
    lines.LineWidth = 1.6
    lines.ColorArrayName = ["POINTS", ""]
    lines.AmbientColor = lines.DiffuseColor = [0.1, 0.1, 0.1]

    label = simple.Show(simple.Text(Text=caption), view)
    label.Color = BLACK
    label.FontSize = 20
    view.CameraFocalPoint = [0, 0, 0]
    view.CameraPosition = [0.9, -1.6, 1.5] if oblique else [0, 0, 1]
    view.CameraViewUp = [0, 0, 1] if oblique else [0, 1, 0]
    simple.ResetCamera(view)
    # A wide domain must leave room for the colour bar.
    is_wide = bounds[1] - bounds[0] > 1.25 * (bounds[3] - bounds[2])
    view.GetActiveCamera().Zoom(0.9 if oblique or is_wide else 1.08)
    add_axes(view, "xyu" if height else "xyz")
    view.AxesGrid.DataScale = [1, 1, height or 1]
    if not oblique:
        # The lines that float above a flat picture must not give its axes a depth.
        view.AxesGrid.UseCustomBounds = 1
        view.AxesGrid.CustomBounds = bounds
        view.AxesGrid.AxesToLabel = LOWER_X_AND_Y
    add_colour_bar(shown, view)
    return view


def add_line(source: Any, view: Any, colour: list[float]) -> None:
    shown = simple.Show(source, view)
    shown.LineWidth = 4
    shown.ColorArrayName = ["POINTS", ""]
    shown.AmbientColor = shown.DiffuseColor = colour
    shown.Position = [0, 0, 1e-3]


def add_front(frame: Any, view: Any) -> None:
    add_line(simple.Contour(Input=frame, ContourBy=["POINTS", "u"], Isosurfaces=[0]), view, [1] * 3)


def set_colours(frames: list[tuple[Any, str]]) -> None:
    ranges = [frame.PointData["u"].GetRange() for frame, _ in frames]
    colours = simple.GetColorTransferFunction("u")
    colours.ApplyPreset("Viridis (matplotlib)", True)
    colours.RescaleTransferFunction(min(r[0] for r in ranges), max(r[1] for r in ranges))


def save_movie(folder: Path, name: str, height: float) -> None:
    series = open_finite(folder / "solution.pvd")
    simple.GetAnimationScene().UpdateAnimationUsingDataTimeSteps()
    view = draw(series, "", height)
    if height == 0:
        add_front(series, view)
    set_colours(first_and_last(folder))
    simple.SaveAnimation(name, view, ImageResolution=PANEL, FrameRate=10)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("picture")
    parser.add_argument("--height", type=float, default=0, help="draw u as a height, times this")
    arguments = parser.parse_args()

    if arguments.picture.endswith(".ogv"):
        save_movie(arguments.folder, arguments.picture, arguments.height)
        return

    frames = first_and_last(arguments.folder)
    views = [draw(frame, caption, arguments.height) for frame, caption in frames]
    if arguments.height == 0:
        for (frame, _), view in zip(frames, views, strict=True):
            add_front(frame, view)
    if (paths := arguments.folder / "trajectories.vtu").exists():
        add_line(simple.OpenDataFile(str(paths)), views[-1], [0.9, 0.1, 0.1])
    set_colours(frames)

    layout = simple.CreateLayout()
    if len(views) == 2:
        layout.SplitHorizontal(0, 0.5)
    for place, view in enumerate(views, start=len(views) - 1):
        layout.AssignView(place, view)
    layout.SetSize(len(views) * PANEL[0], PANEL[1])
    simple.SaveScreenshot(arguments.picture, layout, SeparatorWidth=0)


if __name__ == "__main__":
    main()
