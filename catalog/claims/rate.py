"""The certificate is that of the order's normic system, whose variety has this dimension."""

from fuchsian.algebra.rate.check import certified_dimension
from fuchsian.catalog.record.record import Record
from fuchsian.support.errors import require

from .claim import claim, compare


@claim("rate.value rate.certificate.*", when="rate")
def rate(record: Record) -> None:
    dimension = certified_dimension(record.certificate)
    if record.data["rate"]["certificate"] != record.certificate:  # it may be spelt otherwise
        compare("rate", "rate", record.data["rate"], {"certificate": record.certificate})
    require(record.data["rate"]["value"] == dimension, "rate", f"the dimension is {dimension}")
