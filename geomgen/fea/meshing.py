"""Curved tetrahedra from Netgen."""

from itertools import product
from typing import Any

import ngsolve
import numpy as np
from netgen.meshing import Mesh, MeshingParameters, MeshingStep, NgException, Pnt
from netgen.occ import OCCGeometry

from geomgen.errors import BuildError
from geomgen.fea.model import Model
from geomgen.shapes.curves import Floats

# Of both the shape and the displacement, so that the elements hold rigid motions exactly.
ORDER = 3
# So many elements take about 2.5 GB.
MOST_ELEMENTS = 60_000
# (elements per radius of curvature, grading, share of the finest size, thin-wall factor), in the order tried.
_ATTEMPTS = ((1.0, 0.6, 1.0, None), (1.1, 0.55, 0.7, None), (1.2, 0.5, 0.4, 0.5), (2.0, 0.3, 0.0, 1.0))


class TooFineError(BuildError):
    """The mesh would pass the limit, which is its one argument."""

    def __str__(self) -> str:
        return (
            f"its mesh needs more than {self.args[0]:,} elements, which is the limit. Leave out fine detail "
            "(small fillets, many holes), or analyse its STEP file in a general finite-element program."
        )


def make_mesh(model: Model, sizes: Floats, most_elements: int = MOST_ELEMENTS) -> Any:
    """The model's mesh, curved and warped. `sizes` are rows of (x, y, z, largest element there)."""
    for per_radius, grading, floor, thin_walls in _ATTEMPTS:
        settings = {
            "maxh": model.coarsest,
            "curvaturesafety": per_radius,
            "grading": grading,
            "closeedgefac": thin_walls,
            "optsteps3d": 1,
        }
        try:
            geometry = OCCGeometry(model.shape)
            surface = _triangles(geometry, settings, floor * model.finest, sizes)
            mesh = _tetrahedra(surface, settings, most_elements)
        except NgException:
            continue
        if mesh is not None and _fills(mesh, model.shape.mass) and _covers(mesh, geometry.faces):
            return _warped(mesh, model.warp())
    raise BuildError(
        "Netgen could not mesh it. Look for a wall that thins to nothing or two faces that barely touch, "
        "and change that size a little."
    )


def _triangles(geometry: Any, settings: dict[str, Any], finest: float, sizes: Floats) -> Any:
    """Curvature asks for no element below `finest`, or each small fillet would be fine from end to end."""
    surface = geometry.GenerateMesh(**settings, minh=finest, perfstepsend=MeshingStep.ANALYSE)
    # That floor would hold back our own sizes too, so they go in through another mesh that shares the size field.
    unbounded = Mesh()
    unbounded.SetLocalH(surface.GetLocalH(1))
    for *point, size in sizes:
        # Netgen looks up the size only where it puts a node, and would step over a lone point.
        for step in product((-0.8 * size, 0, 0.8 * size), repeat=3):
            unbounded.RestrictLocalH(Pnt(*np.add(point, step)), size)
    steps = {"perfstepsstart": MeshingStep.MESHEDGES, "perfstepsend": MeshingStep.MESHSURFACE}
    return geometry.GenerateMesh(**settings, **steps, mesh=surface)


def _tetrahedra(netgen_mesh: Any, settings: dict[str, Any], most: int) -> Any | None:
    # A hopeless mesh is refused before it is filled.
    if len(netgen_mesh.Elements2D()) > most:
        raise TooFineError(most)
    netgen_mesh.GenerateVolumeMesh(
        MeshingParameters(**{key: settings[key] for key in ("maxh", "grading", "optsteps3d")})
    )
    if netgen_mesh.ne > most:
        raise TooFineError(most)
    if not netgen_mesh.ne:
        return None
    mesh = ngsolve.Mesh(netgen_mesh)
    mesh.Curve(ORDER)
    return mesh


def _fills(mesh: Any, volume: float) -> bool:
    """Netgen can give up on a face or a solid without raising."""
    return bool(abs(ngsolve.Integrate(1, mesh, order=4) / volume - 1) < 5e-3)


def _covers(mesh: Any, faces: Any) -> bool:
    """On a groove or a fillet, elements that are too large fold when they are curved, and the face's area grows."""
    areas = np.array(ngsolve.Integrate(1, mesh, ngsolve.BND, order=6, region_wise=True))
    return bool(np.abs(areas / [face.mass for face in faces] - 1).max() < 0.05)


def _warped(mesh: Any, warp: Any | None) -> Any:
    if warp is not None:
        shift = ngsolve.GridFunction(ngsolve.VectorH1(mesh, order=ORDER))
        shift.Set(warp - ngsolve.CF((ngsolve.x, ngsolve.y, ngsolve.z)), dual=True)
        mesh.SetDeformation(shift)
    return mesh
