"""Möbius maps and circular arcs, in doubles.

An edge is an arc of a circle, held as its start, a middle point and its end. Möbius maps keep
that form, so an edge is sampled only in the plane where it is drawn.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

Points = NDArray[np.complex128]
Matrices = NDArray[Any]

IDENTITY = np.eye(2)


def moebius(matrices: Matrices, points: Points | complex) -> Points:
    """Each matrix applied to each point; the result's axes are the matrices', then the points'."""
    shape = matrices.shape[:-2] + (1,) * np.ndim(points)
    a, b, c, d = (matrices[..., i, j].reshape(shape) for i in (0, 1) for j in (0, 1))
    return np.asarray((a * points + b) / (c * points + d))


def to_disc(centre: complex) -> Matrices:
    """The map from the half-plane to the unit disc that takes the centre to 0."""
    return np.array([[1, -centre], [1, -centre.conjugate()]])


@dataclass(frozen=True)
class View:
    """A map from a domain's chart to the page: a half-plane, or a disc."""

    matrix: Matrices

    @property
    def is_disc(self) -> bool:
        return np.iscomplexobj(self.matrix)

    def __call__(self, points: Points | complex, elements: Matrices = IDENTITY) -> Points:
        return moebius(self.matrix @ elements, points)

    def preimage(self, point: complex) -> complex:
        return complex(moebius(np.linalg.inv(self.matrix), point))

    def in_disc(self, centre: complex) -> "View":
        """This half-plane as a disc around one of its points."""
        return View(to_disc(centre) @ self.matrix)


def arcs(edges: Points, samples: int) -> Points:
    """Points along each edge, closest at its ends, since the middle may be far off the page.

    >>> np.abs(arcs(np.array([1, 1j, -1]), 4)).round(9).tolist()
    [1.0, 1.0, 1.0, 1.0]
    """
    start, middle, end = (edges[..., k, None] for k in range(3))
    turn = np.angle((end - middle) * (middle - start).conj())
    t = (1 - np.cos(np.linspace(0, np.pi, samples))) / 2
    share = t * np.exp(1j * turn * (t - 1)) * np.sinc(turn * t / np.pi) / np.sinc(turn / np.pi)
    return np.asarray(start + (end - start) * share)


def segments(starts: Points, ends: Points) -> Points:
    """The geodesic edges between points of the upper half-plane."""
    weights = starts.imag + ends.imag
    x = (starts.real * ends.imag + ends.real * starts.imag) / weights
    y = np.sqrt(starts.imag * ends.imag) * np.abs(starts - ends.conj()) / weights
    return np.stack([starts, x + 1j * y, ends], axis=-1)


def within(points: Points, low: complex, high: complex) -> Points:
    """The points that lie in the rectangle with these corners."""
    inside = (coordinates(points - low) >= 0) & (coordinates(high - points) >= 0)
    return points[inside.all(axis=-1)]


def coordinates(points: Points) -> NDArray[np.float64]:
    """Complex numbers as the pairs that Matplotlib takes."""
    return np.stack([points.real, points.imag], axis=-1)
