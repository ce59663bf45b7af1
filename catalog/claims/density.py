"""The group is Zariski dense, so its codewords have the 3n degrees of freedom of the rate."""

from fuchsian.catalog.record.record import Record
from fuchsian.groups.density import check_density

from .claim import claim, compare_whole


@claim("group.density.*", when="group")
def density(record: Record) -> None:
    certificate = record.data["group"]["density"]
    compare_whole("density", "group.density", certificate, {}, "hyperbolic primitive")
    check_density(record.generators, certificate)
