"""Rac/Rdc of an isolated rigid conductor, from coupled filaments: rings in a tube, cells in a bar or angle."""

import math
import threading
from functools import lru_cache

import numpy as np

from pjmrate.conductors.shapes import Flat, Tube
from pjmrate.errors import InputError
from pjmrate.units import Array, Values

MU_0 = 4e-7 * math.pi
CELL_AT_60_HZ = 0.0085  # m, before it is split: less than copper's skin depth
USUAL_CELLS = 2400
MOST_CELLS = 12_000
_PATTERNS = 30  # with all of a mesh's hundreds, no ratio in the catalog moves by 1e-9
_FINDING_MODES = threading.Lock()  # so that threads wait for one decomposition, and do not each make their own


def skin_ratio(shape: Tube | Flat, resistivity: Values, frequency: Values) -> Array:
    with _FINDING_MODES:
        shares, inductances = _modes(shape, float(np.fmax.reduce(frequency, axis=None, initial=60.0)))
    drive = 2 * math.pi * frequency / resistivity
    admittance = (shares / (1 + 1j * np.multiply.outer(drive, inductances))).sum(axis=-1)
    return (1 / admittance).real


@lru_cache(maxsize=2048)
def _modes(shape: Tube | Flat, frequency: float) -> tuple[Array, Array]:
    """Each eddy-current mode's share of the area and its inductance times area. They serve every temperature."""
    size = CELL_AT_60_HZ * math.sqrt(60 / frequency)
    if isinstance(shape, Tube):
        return _decomposed(*_rings(shape, size))
    # A mesh's error falls with the square of its cell, so two meshes extrapolate to a far finer one (Richardson).
    coarse, fine = (_decomposed(*_filaments(shape, size, split)) for split in (1, 2))
    return np.append(-coarse[0] / 3, 4 * fine[0] / 3), np.append(coarse[1], fine[1])


def _decomposed(areas: Array, log_distances: Array) -> tuple[Array, Array]:
    root_area = np.sqrt(areas)
    coupling = -MU_0 / (2 * math.pi) * root_area[:, None] * log_distances * root_area
    inductances, vectors = np.linalg.eigh(_as_driven(coupling, root_area))
    return vectors[0] ** 2, inductances


def _as_driven(coupling: Array, drive: Array) -> Array:
    """The coupling among the few patterns of current that this drive excites, the drive itself first (Lanczos)."""
    patterns = np.empty((min(_PATTERNS, len(drive)), len(drive)))
    images, following = np.empty_like(patterns), drive
    for count in range(len(patterns)):
        patterns[count] = following / np.linalg.norm(following)
        following = images[count] = coupling @ patterns[count]
        for _ in range(2):  # Once leaves too much rounding error.
            following = following - patterns[: count + 1] @ following @ patterns[: count + 1]
    return patterns @ images.T


def _rings(tube: Tube, size: float) -> tuple[Array, Array]:
    """Areas of thin rings, and the mean log distance between each two. This converges on the Bessel solution."""
    count = min(max(60, math.ceil(65 * tube.thickness / size)), 1500)
    step = tube.thickness / count
    radii = tube.diameter / 2 - (np.arange(count) + 0.5) * step
    return 2 * math.pi * radii * step, np.log(np.maximum.outer(radii, radii)) + np.diag(step / (6 * radii))


def _filaments(shape: Flat, size: float, split: int) -> tuple[Array, Array]:
    """The same for groups of cells that the section's symmetry makes alike."""
    x, y, width, height = _cells(shape, size, split)
    keys = _orbit_keys(shape, x, y)
    order = np.argsort(keys, kind="stable")
    x, y, width, height = x[order], y[order], width[order], height[order]
    _, first, members = np.unique(keys[order], return_index=True, return_counts=True)
    squared_distance = (x[first, None] - x) ** 2 + (y[first, None] - y) ** 2
    squared_distance[np.arange(len(first)), first] = (0.2235 * (width + height)[first]) ** 2
    log_distances = np.add.reduceat(np.log(squared_distance), first, axis=1) / (2 * members)
    return np.add.reduceat(width * height, first), log_distances


def _cells(shape: Flat, largest: float, split: int) -> Array:
    """Centers and sizes of near-square cells that cover the metal, each cut in `split` both ways."""
    # Cells stay square by fitting a whole number of them across the thickness.
    layers = min(3, max(1, int(shape.thickness / math.sqrt(4 * shape.area / USUAL_CELLS))))
    size = shape.thickness / max(layers, math.ceil(shape.thickness / largest))
    if 4 * shape.area / size**2 > MOST_CELLS:
        raise InputError("the section is too large for its skin effect to be computed at this frequency.")
    cells = []
    for left, bottom, width, height in shape.rectangles:
        across, up = (split * math.ceil(side / size - 1e-6) for side in (width, height))
        x, y = np.meshgrid((np.arange(across) + 0.5) * width / across, (np.arange(up) + 0.5) * height / up)
        sizes = np.full(x.size, width / across), np.full(x.size, height / up)
        cells.append(np.stack([left + x.ravel(), bottom + y.ravel(), *sizes]))
    return np.concatenate(cells, axis=1)


def _orbit_keys(shape: Flat, x: Array, y: Array) -> Array:
    """A key shared by cells that the section's symmetry maps onto each other, and so carry equal current."""
    across, up = shape.box

    def key(px: Array, py: Array) -> Array:
        # The odd offset keeps mirrored centers off the rounding boundary.
        return np.floor(px * 1e5 + 0.3183) * 1e6 + np.floor(py * 1e5 + 0.3183)

    own = key(x, y)
    mirrored = [(px, py) for px in (x, across - x) for py in (y, up - y)]
    images = [key(px, py) for px, py in mirrored] + [key(py, px) for px, py in mirrored]
    symmetries = [image for image in images if np.array_equal(np.sort(image), np.sort(own))]
    return np.minimum.reduce(symmetries)
