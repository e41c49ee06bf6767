"""The von Mises picture: the part from the side of its peak, and from the other."""

import io
from concurrent.futures import ThreadPoolExecutor
from itertools import product

import numpy as np
from matplotlib import colormaps
from matplotlib.cm import ScalarMappable
from matplotlib.colors import ListedColormap, Normalize
from matplotlib.figure import Figure

from geomgen.fea.refine import Solved
from geomgen.report.raster import look
from geomgen.shapes.curves import Floats

_WIDTH, _PIXELS = 1500, 600_000
_COLOURS = ListedColormap(colormaps["turbo"](np.linspace(0.1, 0.94, 20))).with_extremes(over="#f4b6f0")
_LIGHT = np.array([-0.3, -0.5, -0.81])


class _Facets:
    """The skin as small flat triangles: [facet, corner, ...]."""

    def __init__(self, solved: Solved) -> None:
        skin = solved.skin
        self.corners = skin.lattice.position[skin.outer][:, skin.facets].reshape(-1, 3, 3)
        self.normals = skin.lattice.normal[skin.outer][:, skin.facets].reshape(-1, 3, 3)
        self.stresses = solved.stresses[skin.outer][:, skin.facets].reshape(-1, 3)
        self.faces = skin.face[skin.outer].repeat(len(skin.facets))

    def hide(self, point: Floats, eye: Floats) -> bool:
        """Whether any facet lies between a point and the eye."""
        corners = (self.corners - point) @ _view(eye).T
        flat = corners[..., 0] + 1j * corners[..., 1]
        turns = (flat.conj() * np.roll(flat, 1, axis=1)).imag
        around = (turns > 1e-12).all(axis=1) | (turns < -1e-12).all(axis=1)
        return bool((corners[around, :, 2].mean(axis=1) < 0).any())


def stress_picture(solved: Solved) -> bytes:
    """PNG. The colours run up to the peak; what lies above it is not judged, and is pink."""
    facets, peak = _Facets(solved), solved.peak
    eye = _eye_on(facets, peak.position, solved.skin.lattice.normal[peak.index])
    views = [_view(eye), _view(eye * [-1, 1, -1] if solved.root else -eye)]
    with ThreadPoolExecutor() as threads:
        images = list(threads.map(lambda view: _shaded(facets, view, peak.value, peak.position), views))
    tall = max(image.shape[0] / image.shape[1] for image, _ in images)
    rows, columns = (2, 1) if tall < 0.42 else (1, 2)
    figure = Figure((11, min(rows * tall * 10 / columns, 5.5) + 1.1), dpi=110, layout="constrained")
    panels = figure.subplots(rows, columns)
    for panel, (image, _) in zip(panels, images, strict=True):
        panel.imshow(image)
        panel.set_axis_off()
    spot = images[0][1]
    panels[0].plot(*spot, "o", markersize=13, markerfacecolor="none", markeredgecolor="black", markeredgewidth=1.5)
    panels[0].annotate(
        f"{peak.value:.4g} MPa",
        (spot[0], spot[1]),
        (26 if spot[0] < images[0][0].shape[1] / 2 else -86, 26 if spot[1] > images[0][0].shape[0] / 3 else -34),
        textcoords="offset points",
        bbox={"boxstyle": "round", "facecolor": "white", "edgecolor": "black"},
        arrowprops={"arrowstyle": "-", "shrinkB": 7},
    )
    scale = ScalarMappable(Normalize(0, peak.value), _COLOURS)
    label = "von Mises stress, MPa. Pink is above the peak, where stress is not judged."
    figure.colorbar(scale, ax=panels, location="bottom", shrink=0.6, aspect=40, extend="max", label=label)
    file = io.BytesIO()
    figure.savefig(file, format="png", metadata={"Software": None})
    return file.getvalue()


def _eye_on(facets: _Facets, point: Floats, normal: Floats) -> Floats:
    """A slanting direction from which a point of the surface is in sight."""
    leans = np.array([(0.6, 0.5, 0.62), (0.35, 0.85, 0.4), (0.85, 0.35, 0.4), (0.3, 0.3, 0.9), (0.1, 0.12, 0.99)])
    eyes = [(lean * signs, 0.25 * rank) for rank, lean in enumerate(leans) for signs in product((1, -1), repeat=3)]
    ranked: list[Floats] = [
        eye for eye, _ in sorted(eyes, key=lambda each: each[1] - min(each[0] @ normal, 0.5) - each[0][1] / 20)
    ]
    lifted = point + normal * np.ptp(facets.corners.reshape(-1, 3), axis=0).max() / 500
    return next((eye for eye in ranked if eye @ normal > 0.05 and not facets.hide(lifted, eye)), ranked[0])


def _view(eye: Floats) -> Floats:
    """Rows: right, down, away. +Y is up."""
    away = -eye / np.linalg.norm(eye)
    right = np.cross(away, [0, 1, 0])
    right /= np.linalg.norm(right)
    return np.array([right, np.cross(away, right), away])


def _shaded(facets: _Facets, view: Floats, top: float, mark: Floats) -> tuple[Floats, Floats]:
    """An RGB image, and where in it a point falls."""
    corners = facets.corners @ view.T
    low, span = corners.min(axis=(0, 1)), np.ptp(corners, axis=(0, 1))[:2]
    scale = min(_WIDTH / span.max(), np.sqrt(_PIXELS / span.prod()))
    width, height = (span * scale + 8).astype(int)
    corners = (corners - low) * scale + 3.513
    sight = look(corners[:, [0, 1, 2, 2]], np.zeros(len(corners), dtype=bool), width, height)

    arms = corners[sight.quads] @ [1, 1j, 0] - (sight.pixels % width + 1j * (sight.pixels // width))[:, None]
    weights = np.abs((np.roll(arms, 1, axis=1).conj() * np.roll(arms, 2, axis=1)).imag) + 1e-12
    weights /= weights.sum(axis=1, keepdims=True)
    normals = np.einsum("pc,pck->pk", weights, facets.normals[sight.quads]) @ view.T
    stresses = (weights * facets.stresses[sight.quads]).sum(axis=1)
    image = np.ones((height * width, 3))
    colours = _COLOURS(stresses / (1.001 * top))[:, :3]
    image[sight.pixels] = colours * (0.66 + 0.34 * (normals @ _LIGHT).clip(0, 1))[:, None]

    faces = np.full(height * width, -1)
    faces[sight.pixels] = facets.faces[sight.quads]
    faces, image = faces.reshape(height, width), image.reshape(height, width, 3)
    image[(faces != np.roll(faces, 1, axis=0)) | (faces != np.roll(faces, 1, axis=1))] = 0.05
    return image.astype(np.float32), ((view @ mark - low) * scale + 3.513)[:2]
