"""Rac/Rdc of an isolated rigid conductor: exact for tubes, by a filament model for bars and angles."""

import math
from functools import lru_cache

import numpy as np

from pjmrate.conductors.shapes import Flat, Tube
from pjmrate.errors import InputError
from pjmrate.units import Array, Values

MU_0 = 4e-7 * math.pi
CELL_AT_60_HZ = 0.0025  # m: under a third of copper's skin depth
USUAL_CELLS = 2400
MOST_CELLS = 12_000


def skin_ratio(shape: Tube | Flat, resistivity: Values, frequency: Values) -> Array:
    # The floor keeps direct current finite; it gives a ratio of 1 to rounding error.
    drive = 2 * math.pi * np.maximum(frequency, 1e-6) / resistivity
    if isinstance(shape, Tube):
        return _tube_ratio(shape, drive)
    shares, inductances = _modes(shape, float(np.fmax.reduce(frequency, axis=None, initial=60.0)))
    admittance = (shares / (1 + 1j * np.multiply.outer(drive, inductances))).sum(axis=-1)
    return (1 / admittance).real


def _tube_ratio(tube: Tube, drive: Array) -> Array:
    """The Bessel solution with no field inside the bore, in scaled functions so that nothing overflows."""
    from scipy.special import ive, kve

    outer = tube.diameter / 2
    wave = np.sqrt(1j * MU_0 * drive)
    outside, inside = wave * outer, wave * max(outer - tube.thickness, outer * 1e-9)
    across = outside - inside
    bore = ive(1, inside) / kve(1, inside) * np.exp(-across - across.real)
    field = (ive(0, outside) + bore * kve(0, outside)) / (ive(1, outside) - bore * kve(1, outside))
    return (wave * field).real * tube.area / tube.perimeter


@lru_cache(maxsize=2048)
def _modes(shape: Flat, frequency: float) -> tuple[Array, Array]:
    """Each eddy-current mode's share of the area and its inductance times area."""
    x, y, width, height = _cells(shape, frequency)
    _, first, orbit = np.unique(_orbit_keys(shape, x, y), return_index=True, return_inverse=True)
    distance = np.hypot(x[first, None] - x, y[first, None] - y)
    distance[np.arange(len(first)), first] = 0.2235 * (width + height)[first]
    members = np.bincount(orbit)
    by_orbit = np.log(distance)[:, np.argsort(orbit, kind="stable")]
    coupling = -MU_0 / (2 * math.pi) * np.add.reduceat(by_orbit, np.cumsum(members) - members, axis=1) / members
    root_area = np.sqrt(np.bincount(orbit, width * height))
    inductances, vectors = np.linalg.eigh(root_area[:, None] * coupling * root_area)
    return (root_area @ vectors) ** 2 / shape.area, inductances


def _cells(shape: Flat, frequency: float) -> Array:
    """Centers and sizes of near-square cells that cover the metal."""
    finest = max(shape.thickness / 6, math.sqrt(shape.area / USUAL_CELLS))
    size = min(finest, shape.thickness / 2, CELL_AT_60_HZ * math.sqrt(60 / frequency))
    if shape.area / size**2 > MOST_CELLS:
        raise InputError(f"the section is too large to compute its skin effect at {frequency:g} Hz. Give a skin_factor.")
    cells = []
    for left, bottom, width, height in shape.rectangles:
        across, up = math.ceil(width / size - 1e-6), math.ceil(height / size - 1e-6)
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
    images = [key(across - x, y), key(x, up - y), key(across - x, up - y), key(y, x), key(up - y, across - x)]
    symmetries = [image for image in images if np.array_equal(np.sort(image), np.sort(own))]
    return np.minimum.reduce([own, *symmetries])
