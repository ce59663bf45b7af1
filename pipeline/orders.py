"""The labels that the groups of orders will have."""

from collections.abc import Sequence

from fuchsian.algebra.fields.field import Place
from fuchsian.algebra.fields.ideals import Ideal
from fuchsian.algebra.fields.primes import Prime
from fuchsian.algebra.search.orders import reference_algebra
from fuchsian.groups import labels


def planned_label(
    place: Place,
    ramified: Sequence[Prime],
    level: Ideal,
    order_type: int = 1,
    group: str = "norm-one",
) -> str:
    """The label of a group of a maximal or Eichler order, with no need of the order."""
    label = labels.order_label(place, ramified, level)
    if order_type > 1:
        reference = reference_algebra(place, ramified)
        label = labels.with_type(label, order_type, (reference.a, reference.b))
    return labels.with_group(label, group)
