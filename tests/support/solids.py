"""Exported solids, read back by the kernel's stock reader and measured."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from OCP.Bnd import Bnd_Box
from OCP.BRep import BRep_Tool
from OCP.BRepAdaptor import BRepAdaptor_Curve, BRepAdaptor_Surface
from OCP.BRepAlgoAPI import BRepAlgoAPI_Section
from OCP.BRepBndLib import BRepBndLib
from OCP.BRepCheck import BRepCheck_Analyzer
from OCP.GCPnts import GCPnts_QuasiUniformDeflection
from OCP.gp import gp_Dir, gp_Pln, gp_Pnt
from OCP.STEPControl import STEPControl_Reader
from OCP.TopAbs import TopAbs_EDGE, TopAbs_SOLID, TopAbs_VERTEX
from OCP.TopoDS import TopoDS

from geomgen.solids.assembly import write_assembly
from geomgen.solids.files import write_step
from geomgen.solids.step_reader import read_step
from geomgen.solids.topology import children, faces, sub_shapes
from geomgen.solids.verify import kernel_volume


@dataclass
class ReadBack:
    shape: object
    name: str = ""
    matrix: object = None

    @cached_property
    def volume(self):
        return kernel_volume(self.shape, 1e-9)

    @property
    def valid(self):
        return len(sub_shapes(self.shape, TopAbs_SOLID)) == 1 and BRepCheck_Analyzer(self.shape).IsValid()

    @property
    def bounds(self):
        """(x, y, z) least, then (x, y, z) greatest."""
        box = Bnd_Box()
        BRepBndLib.AddOptimal_s(self.shape, box, False, False)
        return box.Get()

    @property
    def vertices(self):
        corners = sub_shapes(self.shape, TopAbs_VERTEX)
        return np.array([BRep_Tool.Pnt_s(TopoDS.Vertex_s(corner)).Coord() for corner in corners])

    @property
    def edges(self):
        return [TopoDS.Edge_s(edge) for edge in sub_shapes(self.shape, TopAbs_EDGE)]

    def surfaces(self, kind):
        """Adaptors of the faces of one kind: "Plane", "Cylinder", "Cone", "BSplineSurface"..."""
        adaptors = (BRepAdaptor_Surface(face) for face in faces(self.shape))
        return [surface for surface in adaptors if surface.GetType().name == f"GeomAbs_{kind}"]

    def section(self, z, tolerance=1e-3):
        """The metal at a height as a shapely region, cut by the kernel; chords stay within `tolerance`."""
        cut = BRepAlgoAPI_Section(self.shape, gp_Pln(gp_Pnt(0, 0, z), gp_Dir(0, 0, 1)))
        lines = [_polyline(TopoDS.Edge_s(edge), tolerance) for edge in sub_shapes(cut.Shape(), TopAbs_EDGE)]
        return shapely.build_area(shapely.MultiLineString(lines)) if lines else shapely.Polygon()


def _polyline(edge, tolerance):
    steps = GCPnts_QuasiUniformDeflection(BRepAdaptor_Curve(edge), tolerance)
    points = np.array([steps.Value(index).Coord()[:2] for index in range(1, steps.NbPoints() + 1)])
    # Edges that share a vertex must end on the very same point.
    ends = np.array([BRep_Tool.Pnt_s(TopoDS.Vertex_s(corner)).Coord()[:2] for corner in children(edge)])
    for index in (0, -1):
        points[index] = ends[np.argmin(np.linalg.norm(ends - points[index], axis=1))]
    return points


def read_back(path):
    reader = STEPControl_Reader()
    reader.ReadFile(str(path))
    reader.TransferRoots()
    return ReadBack(reader.OneShape(), path.stem)


def exported(part, folder):
    path = folder / f"{part.name}.step"
    write_step(part, path)
    return read_back(path)


def exported_assembly(design, folder):
    """Each instance in the design's assembly.step, at its place."""
    path = folder / "assembly.step"
    write_assembly(design.name, design.placements, path)
    return read_back_assembly(path)


def read_back_assembly(path):
    assembly = read_step(path.read_bytes())
    placed = zip(children(assembly.shape), assembly.instances, strict=True)
    return [ReadBack(shape, product.name, matrix) for shape, (product, matrix) in placed]
