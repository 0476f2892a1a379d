"""Makes a movie of a run's changing mesh with ParaView. The set u <= 0 is orange.

Usage: xvfb-run -a -s -noreset pvbatch scripts/render_mesh.py FOLDER MOVIE.gif
"""

import argparse
import tempfile
from pathlib import Path
from typing import Any

from paraview import simple
from PIL import Image

SIZE = (720, 560)
MILLISECONDS_PER_FRAME = 200
INSIDE, OUTSIDE, EDGES = [1, 0.6, 0.15], [0.85, 0.88, 0.92], [0.15, 0.15, 0.2]


def view_of(series: Any) -> Any:
    view = simple.CreateRenderView()
    view.UseColorPaletteForBackground = 0
    view.Background = [1, 1, 1]
    view.OrientationAxesVisibility = 0
    signs = simple.Calculator(Input=simple.ExtractSurface(Input=series), ResultArrayName="outside")
    signs.Function = "if(u > 0, 1, 0)"
    shown = simple.Show(signs, view)
    shown.SetRepresentationType("Surface With Edges")
    shown.EdgeColor = EDGES
    shown.Ambient, shown.Diffuse = 0.45, 0.6
    simple.ColorBy(shown, ("POINTS", "outside"))
    colours = simple.GetColorTransferFunction("outside")
    colours.AutomaticRescaleRangeMode = "Never"
    colours.ColorSpace = "RGB"
    colours.RGBPoints = [0, *INSIDE, 1, *OUTSIDE]

    bounds = signs.GetDataInformation().GetBounds()
    is_flat = bounds[5] == bounds[4]
    view.CameraFocalPoint = [0, 0, 0]
    view.CameraPosition = [0, 0, 1] if is_flat else [1.1, -1.6, 1.3]
    view.CameraViewUp = [0, 1, 0] if is_flat else [0, 0, 1]
    simple.ResetCamera(view)
    view.GetActiveCamera().Zoom(1.12)
    return view


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("movie", type=Path)
    arguments = parser.parse_args()

    series = simple.OpenDataFile(str(arguments.folder / "solution.pvd"))
    simple.GetAnimationScene().UpdateAnimationUsingDataTimeSteps()
    with tempfile.TemporaryDirectory() as folder:
        # Edges are a pixel wide, and twice the size makes them finer.
        twice = [2 * side for side in SIZE]
        simple.SaveAnimation(f"{folder}/frame.png", view_of(series), ImageResolution=twice)
        files = sorted(Path(folder).iterdir())
        frames = [Image.open(file).convert("RGB").reduce(2) for file in files]
    # One palette lets the format store only what changes from frame to frame.
    palette = frames[len(frames) // 2].quantize(32)
    first, *rest = (frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames)
    first.save(
        arguments.movie, save_all=True, append_images=rest, duration=MILLISECONDS_PER_FRAME, loop=0
    )


if __name__ == "__main__":
    main()
