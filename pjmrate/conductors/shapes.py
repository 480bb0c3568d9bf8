"""Cross-sections, in meters. A shape supplies geometry only; the heat balance does the rest."""

import math
from dataclasses import dataclass
from typing import ClassVar, NamedTuple, TypeAlias


class Faces(NamedTuple):
    """Flat faces of one size across the section. A face that looks down counts half in still air."""

    number: float
    size: float


class Rectangle(NamedTuple):
    x: float
    y: float
    width: float
    height: float


@dataclass(frozen=True)
class Round:
    diameter: float
    slots: ClassVar[float] = 0.0

    @property
    def box(self) -> tuple[float, float]:
        return self.diameter, self.diameter

    @property
    def perimeter(self) -> float:
        return math.pi * self.diameter


@dataclass(frozen=True)
class Tube(Round):
    thickness: float
    kind: ClassVar[str] = "tube"

    @property
    def area(self) -> float:
        return math.pi * self.thickness * (self.diameter - self.thickness)


@dataclass(frozen=True)
class Strand(Round):
    strand_diameter: float | None = None
    core_diameter: float = 0.0
    kind: ClassVar[str] = "strand"

    @property
    def area(self) -> float:
        """The whole circle, air between the wires included."""
        return math.pi * self.diameter**2 / 4

    @property
    def solid(self) -> bool:
        return self.strand_diameter is not None and self.strand_diameter > 0.99 * self.diameter


@dataclass(frozen=True)
class Bars:
    """One to four bars side by side on edge, or stacked lying flat."""

    width: float
    thickness: float
    count: int
    gap: float
    flat: bool = False
    kind: ClassVar[str] = "bar"

    @property
    def area(self) -> float:
        return self.count * self.width * self.thickness

    @property
    def box(self) -> tuple[float, float]:
        stack = self.count * self.thickness + (self.count - 1) * self.gap
        return (self.width, stack) if self.flat else (stack, self.width)

    @property
    def perimeter(self) -> float:
        return 2 * (self.width + self.count * self.thickness)

    @property
    def slots(self) -> float:
        return 2 * (self.count - 1) * self.gap

    @property
    def faces_in_wind(self) -> tuple[Faces, ...]:
        return Faces(2, self.width), Faces(2 * self.count, self.thickness)

    @property
    def faces_in_still_air(self) -> tuple[Faces, ...]:
        wide, narrow = (1.5, 2.0) if self.flat else (2.0, 1.5)
        return Faces(wide, self.width), Faces(narrow * self.count, self.thickness)

    @property
    def shielded_faces(self) -> tuple[Faces, ...]:
        """Equation 5 of the PJM guide for bars on edge. Lying flat, one face of each gap looks down."""
        return (Faces((1.5 if self.flat else 2.0) * (self.count - 1), self.width),)

    @property
    def rectangles(self) -> tuple[Rectangle, ...]:
        offsets = [index * (self.thickness + self.gap) for index in range(self.count)]
        if self.flat:
            return tuple(Rectangle(0, offset, self.width, self.thickness) for offset in offsets)
        return tuple(Rectangle(offset, 0, self.thickness, self.width) for offset in offsets)


@dataclass(frozen=True)
class Angles:
    """One equal-legged angle, or two that face each other to form a box."""

    width: float
    thickness: float
    count: int
    gap: float
    kind: ClassVar[str] = "angle"

    @property
    def area(self) -> float:
        return self.count * self.thickness * (2 * self.width - self.thickness)

    @property
    def box(self) -> tuple[float, float]:
        side = self.width + (self.count - 1) * (self.thickness + self.gap / math.sqrt(2))
        return side, side

    @property
    def perimeter(self) -> float:
        return 4 * self.width

    @property
    def slots(self) -> float:
        return 2 * (self.count - 1) * self.gap

    @property
    def faces_in_wind(self) -> tuple[Faces, ...]:
        return (Faces(4, self.width),)

    @property
    def faces_in_still_air(self) -> tuple[Faces, ...]:
        return (Faces(3.5, self.width),)

    @property
    def shielded_faces(self) -> tuple[Faces, ...]:
        """Equation 7 of the PJM guide."""
        return (Faces(3.5 * (self.count - 1), self.width),)

    @property
    def rectangles(self) -> tuple[Rectangle, ...]:
        t, rest, side = self.thickness, self.width - self.thickness, self.box[0]
        first = Rectangle(0, 0, t, t), Rectangle(t, 0, rest, t), Rectangle(0, t, t, rest)
        turned = tuple(Rectangle(side - x - width, side - y - height, width, height) for x, y, width, height in first)
        return first if self.count == 1 else first + turned


Flat: TypeAlias = Bars | Angles
Shape: TypeAlias = Tube | Strand | Bars | Angles
SHAPE_KINDS = (Tube.kind, Bars.kind, Angles.kind, Strand.kind)
