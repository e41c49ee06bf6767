"""Linear elastic statics of one mesh, prepared once for any number of loads. mm, N and MPa."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import Any

import ngsolve
import numpy as np
from ngsolve import CF, Grad, GridFunction, Id, InnerProduct, Sym, Trace
from ngsolve.krylovspace import CGSolver

from geomgen.errors import BuildError
from geomgen.fea.meshing import ORDER
from geomgen.fea.model import Supports
from geomgen.fea.skin import Mask, Skin
from geomgen.shapes.curves import Floats
from geomgen.standards.materials import Material

# ParaView's order for a symmetric tensor.
_COMPONENTS = ((0, 0), (1, 1), (2, 2), (0, 1), (1, 2), (0, 2))
# Past this many unknowns, iterating is faster than factorising.
_MOST_DIRECT = 40_000
# In a bulky solid, the second order of more elements than this would take gigabytes to factorise.
_MOST_SECOND_ORDER = 20_000
_RESIDUAL, _MOST_ITERATIONS = 1e-4, 1500


@dataclass(frozen=True)
class Solution:
    """NGSolve fields, and the wrench of all supports. `stress` is xx, yy, zz, xy, yz, xz, averaged between elements."""

    displacement: Any
    stress: Any
    reaction: Floats

    @property
    def von_mises(self) -> Any:
        xx, yy, zz, xy, yz, xz = (self.stress[index] for index in range(6))
        direct = (xx - yy) * (xx - yy) + (yy - zz) * (yy - zz) + (zz - xx) * (zz - xx)
        return ngsolve.sqrt(direct / 2 + 3 * (xy * xy + yz * yz + xz * xz))


def greatest_tension(stress: Floats) -> Floats:
    """The first principal stress, from rows of six components."""
    return np.asarray(np.linalg.eigvalsh(stress[..., [[0, 3, 5], [3, 1, 4], [5, 4, 2]]])[..., -1])


class Elastic:
    """K u = f + C r, where the supports' reactions C r do no work: Cᵀ u = 0.

    With nothing fixed, K is singular. It is then pinned at three points, and the solution moved rigidly (R a)
    until the supports are still; Rᵀ (f + C r) = 0 leaves the pins with no load.
    """

    def __init__(self, skin: Skin, material: Material, supports: Supports) -> None:
        self._skin, self._material = skin, material
        self._space = ngsolve.VectorH1(skin.mesh, order=ORDER)
        self.unknowns: int = self._space.ndof
        trial, test = self._space.TnT()
        form = ngsolve.BilinearForm(self._space, symmetric=True, symmetric_storage=True)
        form += InnerProduct(self._stress(trial), Sym(Grad(test))).Compile() * ngsolve.dx
        self._stiffness = form.Assemble().mat
        self._rigid = self._rigid_motions()
        floats = not supports.fixed.any()
        self._held = self._pins() if floats else self._unknowns_on(supports)
        self._free_motions = self._rigid if floats else self._rigid[:0]
        self._inverse = self._factorised(~self._held) if self.unknowns <= _MOST_DIRECT else self._iterative()
        self._reactions = np.array([self._forces(each) for each in supports.reactions]).reshape(-1, self.unknowns)

    def solve(self, tractions: Floats) -> Solution:
        forces, reactions, motions = self._forces(tractions), self._reactions, self._free_motions
        # Statics gives as many reactions as there are free motions; each one more takes a solve of its own.
        coupling = motions @ reactions.T
        static = np.linalg.lstsq(coupling, -motions @ forces)[0]
        redundant = np.linalg.svd(coupling)[2][len(motions) :]
        values = self._times(self._inverse, forces + static @ reactions)
        modes = np.array([*(self._times(self._inverse, each) for each in redundant @ reactions), *motions])
        modes = modes.reshape(reactions.shape)
        amounts = np.linalg.solve(reactions @ modes.T, -reactions @ values)
        values += amounts @ modes

        # The reactions are read back from the solution, so that a load on a pin or a residual shows as imbalance.
        supporting = reactions.any(axis=0) | (self._held & (not len(motions)))
        supported = np.where(supporting, self._times(self._stiffness, values) - forces, 0)
        displacement = GridFunction(self._space)
        displacement.vec.FV().NumPy()[:] = values
        tensor = self._stress(displacement)
        stress = GridFunction(ngsolve.H1(self._skin.mesh, order=ORDER - 1, dim=6))
        stress.Set(CF(tuple(tensor[index] for index in _COMPONENTS)).Compile())
        return Solution(displacement, stress, self._rigid @ supported)

    def _factorised(self, free: Mask) -> Any:
        return self._stiffness.Inverse(ngsolve.BitArray(free.tolist()), inverse="sparsecholesky")

    def _iterative(self) -> Any:
        """Conjugate gradients, with the unknowns of low order solved exactly: far less memory."""
        mesh, count = self._skin.mesh, self.unknowns // 3
        low = np.arange(count) < mesh.nv
        low[mesh.nv : mesh.nv + (ORDER - 1) * mesh.nedge : ORDER - 1] = mesh.ne <= _MOST_SECOND_ORDER
        # Both only read the matrix, and each sums in its own order, so the result is the same on every run.
        with ThreadPoolExecutor(1) as thread:
            exact = thread.submit(self._factorised, np.tile(low, 3) & ~self._held)
            smoother = self._smoother()
        return CGSolver(self._stiffness, exact.result() + smoother, tol=_RESIDUAL, maxiter=_MOST_ITERATIONS)

    def _smoother(self) -> Any:
        """Solves the unknowns round each edge together, which copes with the thin elements along small fillets."""
        # NGSolve leaves out of its patches whatever the space does not call free.
        free = self._space.FreeDofs()
        for unknown in np.flatnonzero(self._held).tolist():
            free.Clear(unknown)
        return self._stiffness.CreateBlockSmoother(self._space.CreateSmoothingBlocks(blocktype="edgepatch"))

    def _stress(self, displacement: Any) -> Any:
        """Hooke's law: sigma = 2 G (epsilon + nu / (1 - 2 nu) tr(epsilon) I)."""
        strain, nu = Sym(Grad(displacement)), self._material.poisson_ratio
        return 2 * self._material.shear_modulus * (strain + nu / (1 - 2 * nu) * Trace(strain) * Id(3))

    def _forces(self, tractions: Floats) -> Floats:
        space = self._skin.load_space
        field = GridFunction(space**3)
        field.vec.FV().NumPy()[:] = tractions.reshape(-1, 3).T.ravel()
        loaded = ngsolve.BitArray(tractions.any(axis=(1, 2)).tolist())
        surface = ngsolve.ds(intrules=space.GetIntegrationRules(), definedonelements=loaded)
        form = ngsolve.LinearForm(self._space)
        form += field * self._space.TestFunction() * surface
        return np.array(form.Assemble().vec.FV().NumPy())

    def _times(self, operator: Any, values: Floats) -> Floats:
        vector, product = self._stiffness.CreateColVector(), self._stiffness.CreateColVector()
        vector.FV().NumPy()[:] = values
        product.data = operator * vector
        if isinstance(operator, CGSolver) and operator.iterations >= _MOST_ITERATIONS:
            raise BuildError("its equations did not converge. Look for a wall that thins to nothing.")
        return np.array(product.FV().NumPy())

    def _rigid_motions(self) -> Floats:
        """Unit shifts along X, Y and Z, then unit turns about them, as rows of unknowns."""
        # One scalar space with three values has the same unknowns, and is far quicker to project on.
        identity = GridFunction(ngsolve.H1(self._skin.mesh, order=ORDER, dim=3))
        identity.Set(CF((ngsolve.x, ngsolve.y, ngsolve.z)), dual=True)
        position = np.array(identity.vec.FV().NumPy()).reshape(-1, 3).T
        # The basis is hierarchical: a constant lives on the vertices alone, and they come first.
        one = np.arange(position.shape[1]) < self._skin.mesh.nv
        shifts = [np.outer(axis, one) for axis in np.eye(3)]
        return np.array([*shifts, *(np.cross(axis, position, axisb=0, axisc=0) for axis in np.eye(3))]).reshape(6, -1)

    def _pins(self) -> Mask:
        """Six vertex unknowns that stop all rigid motion, each the least like those before it."""
        motions, held = self._rigid.copy(), np.zeros(self.unknowns, dtype=bool)
        motions.reshape(6, 3, -1)[..., self._skin.mesh.nv :] = 0
        for _ in range(6):
            pin = np.linalg.norm(motions, axis=0).argmax()
            direction = motions[:, pin] / np.linalg.norm(motions[:, pin])
            motions -= np.outer(direction, direction @ motions)
            held[pin] = True
        return held

    def _unknowns_on(self, supports: Supports) -> Mask:
        held = np.zeros(self.unknowns, dtype=bool)
        for triangle in np.flatnonzero(supports.fixed):
            held[list(self._space.GetDofNrs(ngsolve.ElementId(ngsolve.BND, int(triangle))))] = True
        return held
