"""Writes a mesh and its fields in the forms that VTK and meshio have, into the working folder.

The mesh is the argument. Its point fields are s = 1 + 2x + 3y + 4z and v = (s, 2s, -2s), and its
cell fields are c, which is 2 where x < 1 and 5 beyond, and a tensor t of c (1, 2, ..., 9).
"""

import sys

import meshio
import numpy as np
from vtkmodules import vtkIOLegacy, vtkIOXML
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy
from vtkmodules.vtkCommonDataModel import vtkImageData, vtkUnstructuredGrid
from vtkmodules.vtkFiltersCore import vtkAppendFilter
from vtkmodules.vtkFiltersSources import vtkCellTypeSource, vtkPlaneSource


def write(writer, data, name, **settings):
    writer.SetInputData(data)
    writer.SetFileName(name)
    for setting, value in settings.items():
        getattr(writer, "Set" + setting)(value)
    assert writer.Write()


def add_field(data, name, function):
    array = numpy_to_vtk(function(*vtk_to_numpy(data.GetPoints().GetData()).T), deep=True)
    array.SetName(name)
    data.GetPointData().AddArray(array)


given = meshio.read(sys.argv[1])
s = 1 + given.points @ [2, 3, 4]
c = [np.where(given.points[block.data, 0].mean(axis=1) < 1, 2.0, 5.0) for block in given.cells]
mesh = meshio.Mesh(
    given.points,
    given.cells,
    {"s": s, "v": np.outer(s, [1, 2, -2])},
    {
        "c": c,
        "t": [np.outer(part, np.arange(1, 10)) for part in c],
        "gmsh:physical": given.cell_data["gmsh:physical"],
    },
)
mesh.write("meshio.vtu")
mesh.write("meshio-lzma.vtu", compression="lzma")
mesh.write("meshio-plain.vtu", compression=None)
mesh.write("meshio-text.vtu", binary=False)
for version in ("4.2", "5.1"):
    meshio.vtk.write(f"meshio-{version}.vtk", mesh, fmt_version=version)
    meshio.vtk.write(f"meshio-{version}-text.vtk", mesh, fmt_version=version, binary=False)

reader = vtkIOXML.vtkXMLUnstructuredGridReader()
reader.SetFileName("meshio.vtu")
reader.Update()
grid = reader.GetOutput()
for name, settings in {
    "default": {},
    "raw": {"EncodeAppendedData": False},
    "raw-plain": {"EncodeAppendedData": False, "CompressorType": 0},
    "plain": {"CompressorType": 0},
    "lz4": {"CompressorType": 2, "BlockSize": 256},
    "lzma": {"CompressorType": 3, "DataMode": 1},
    "big": {"ByteOrder": 0, "HeaderType": 64, "EncodeAppendedData": False},
    "text": {"DataMode": 0},
    "pieces": {"NumberOfPieces": 2},
}.items():
    write(vtkIOXML.vtkXMLUnstructuredGridWriter(), grid, f"vtk-{name}.vtu", **settings)
grid.GetPointData().SetActiveScalars("s")
grid.GetPointData().SetActiveVectors("v")
grid.GetCellData().SetActiveTensors("t")
for version in (42, 51):
    for kind in (1, 2):
        name = f"vtk-{version}-{kind}.vtk"
        write(
            vtkIOLegacy.vtkUnstructuredGridWriter(), grid, name, FileVersion=version, FileType=kind
        )

# These cover the unit square or cube, and their field is q = x^2 + y^2 + z^2.
for cell_type, order in [
    (21, 2),
    (22, 2),
    (24, 2),
    (68, 4),
    (69, 4),
    (70, 4),
    (71, 4),
    (72, 4),
    (73, 4),
]:
    source = vtkCellTypeSource()
    source.SetCellType(cell_type)
    source.SetCellOrder(order)
    source.SetOutputPrecision(1)
    source.Update()
    add_field(source.GetOutput(), "q", lambda x, y, z: x * x + y * y + z * z)
    write(vtkIOXML.vtkXMLUnstructuredGridWriter(), source.GetOutput(), f"type-{cell_type}.vtu")
for name, layers in (("pixels", 1), ("voxels", 3)):
    image = vtkImageData()
    image.SetDimensions(3, 3, layers)
    image.SetSpacing(0.5, 0.5, 0.5)
    append = vtkAppendFilter()
    append.AddInputData(image)
    append.Update()
    add_field(append.GetOutput(), "q", lambda x, y, z: x * x + y * y + z * z)
    write(vtkIOXML.vtkXMLUnstructuredGridWriter(), append.GetOutput(), f"type-{name}.vtu")
plane = vtkPlaneSource()
plane.SetCenter(0.5, 0.5, 0)
plane.SetResolution(2, 2)
plane.Update()
add_field(plane.GetOutput(), "q", lambda x, y, z: x * x + y * y + z * z)
write(vtkIOLegacy.vtkPolyDataWriter(), plane.GetOutput(), "type-polygons.vtk")

write(vtkIOXML.vtkXMLUnstructuredGridWriter(), vtkUnstructuredGrid(), "empty.vtu")
write(vtkIOXML.vtkXMLImageDataWriter(), image, "image.vtu")
write(vtkIOLegacy.vtkStructuredPointsWriter(), image, "image.vtk")
