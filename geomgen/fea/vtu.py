"""The last mesh and its fields as a VTK unstructured grid, for ParaView."""

from typing import Any

import ngsolve
import numpy as np
from vtkmodules.util.numpy_support import numpy_to_vtk, numpy_to_vtkIdTypeArray
from vtkmodules.vtkCommonCore import vtkPoints
from vtkmodules.vtkCommonDataModel import VTK_QUADRATIC_TETRA, vtkCellArray, vtkUnstructuredGrid
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader, vtkXMLUnstructuredGridWriter

from geomgen.errors import BuildError
from geomgen.fea.refine import Solved
from geomgen.fea.skin import Integers

_FIELDS = ("displacement", "stress", "von_mises")
_CORNERS = np.array([(1, 0, 0), (0, 1, 0), (0, 0, 1), (0, 0, 0)])
# VTK's ten nodes, each midway between two of Netgen's corners. Netgen's own order would give a negative volume.
_NODES = np.array([(0, 0), (2, 2), (1, 1), (3, 3), (0, 2), (2, 1), (1, 0), (0, 3), (2, 3), (1, 3)])


def vtu_bytes(solved: Solved) -> bytes:
    """Quadratic tetrahedra in the part's frame, with displacement in mm and stresses in MPa. It is read back."""
    writer = vtkXMLUnstructuredGridWriter()
    writer.SetInputData(_grid(solved))
    writer.WriteToOutputStringOn()
    writer.Write()
    text: str = writer.GetOutputString()

    reader = vtkXMLUnstructuredGridReader()
    reader.ReadFromInputStringOn()
    reader.SetInputString(text)
    reader.Update()
    grid = reader.GetOutput()
    if grid.GetNumberOfCells() != solved.skin.mesh.ne or not all(map(grid.GetPointData().HasArray, _FIELDS)):
        raise BuildError("its VTU file did not read back whole.")
    return text.encode("ascii")


def _grid(solved: Solved) -> vtkUnstructuredGrid:
    nodes, numbers = _shared_nodes(solved.skin.mesh)
    points, cells, grid = vtkPoints(), vtkCellArray(), vtkUnstructuredGrid()
    points.SetData(_array(ngsolve.CF((ngsolve.x, ngsolve.y, ngsolve.z)), nodes, "Points"))
    cells.SetData(len(_NODES), numpy_to_vtkIdTypeArray(numbers, deep=True))
    grid.SetPoints(points)
    grid.SetCells(VTK_QUADRATIC_TETRA, cells)
    for name in _FIELDS:
        grid.GetPointData().AddArray(_array(getattr(solved.solution, name), nodes, name))
    grid.GetPointData().SetActiveScalars("von_mises")
    return grid


def _shared_nodes(mesh: Any) -> tuple[Any, Integers]:
    """Each node once, as a point of the mesh; then the numbers of each element's ten."""
    ends = np.sort(mesh.ngmesh.Elements3D().NumPy()["nodes"].astype(np.int64)[:, _NODES], axis=-1)
    _, first, numbers = np.unique((ends @ [mesh.nv + 1, 1]).ravel(), return_index=True, return_inverse=True)
    rule = ngsolve.IntegrationRule([tuple(node) for node in _CORNERS[_NODES].mean(axis=1)], [1.0] * len(_NODES))
    return mesh.MapToAllElements(rule, ngsolve.VOL)[first], numbers


def _array(field: Any, nodes: Any, name: str) -> Any:
    array = numpy_to_vtk(field(nodes), deep=True)
    array.SetName(name)
    return array
