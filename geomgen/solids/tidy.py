"""Puts what booleans leave into a form that every STEP reader takes."""

import numpy as np
from OCP.BRepAdaptor import BRepAdaptor_Curve
from OCP.BRepTools import BRepTools_WireExplorer
from OCP.GeomAbs import GeomAbs_Hyperbola, GeomAbs_Parabola
from OCP.ShapeCustom import ShapeCustom
from OCP.TopAbs import TopAbs_EDGE, TopAbs_FORWARD
from OCP.TopoDS import TopoDS

from geomgen.shapes.curves import Floats, Points, fit_curves
from geomgen.solids.topology import BUILDER, EXACT, Shape, children, closed_solid, faces, risen_curve, sub_shapes, wire


def tidied(solid: Shape) -> Shape:
    solid = ShapeCustom.DirectFaces_s(solid)
    for edge in sub_shapes(solid, TopAbs_EDGE):
        _spline_if_open_conic(TopoDS.Edge_s(edge))
    return closed_solid(map(_in_order, faces(solid)))


def _spline_if_open_conic(edge: Shape) -> None:
    """A keyway's wall cuts a chamfer in a hyperbola, for which Parasolid has no type."""
    conic = BRepAdaptor_Curve(edge)
    if conic.GetType() not in (GeomAbs_Hyperbola, GeomAbs_Parabola):
        return
    first, last = conic.FirstParameter(), conic.LastParameter()

    def along(fractions: Floats) -> list[Points]:
        x, y, z = np.array([conic.Value(first + (last - first) * step).Coord() for step in fractions]).T
        return [x + 1j * y, z + 0j]

    plan, rise = fit_curves(along, EXACT / 4)
    BUILDER.UpdateEdge(edge, risen_curve(plan, rise, first, last), EXACT)


def _in_order(face: Shape) -> Shape:
    """The face with each loop's edges end to end.

    Booleans leave them in any order. On a fillet the STEP writer may then guess the loop's sense wrongly.
    """
    forward = TopoDS.Face_s(face.Oriented(TopAbs_FORWARD))
    ordered = forward.EmptyCopied()
    for loop in children(forward):
        walk, edges = BRepTools_WireExplorer(TopoDS.Wire_s(loop), forward), []
        while walk.More():
            edges.append(walk.Current())
            walk.Next()
        BUILDER.Add(ordered, wire(edges))
    return ordered.Oriented(face.Orientation())
