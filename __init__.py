"""Fuchsian codes with arbitrarily high code rates.

The names in `__all__` are the public interface, and docs/api.md describes them. The subpackages
are private. Everything is imported when it is first used, so that the command starts quickly.
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING, Any

__version__ = "0.3.0"

_HOMES = {
    "support.errors": "FuchsianError InputError InadmissibleError LimitError PrecisionError "
    "ClaimError UndecidedError",
    "pipeline.calls": "algebras rate group code build",
    "pipeline.takeuchi": "takeuchi",
    "pipeline.uses": "load load_all verify export",
    "pipeline.transfer": "encode decode",
    "pipeline.simulation": "simulate",
    "pipeline.paper.figures": "paper",
    "algebra.fields.field": "Field",
    "algebra.quaternions.algebra": "QuaternionAlgebra",
    "algebra.orders.order": "Order",
    "groups.group": "Group",
    "domains.domain": "Domain",
    "codes.codebooks.code": "Code",
    "catalog.record.record": "Record",
    "catalog.record.shape": "schema",
    "catalog.store.catalog": "Catalog",
    "pipeline.sweep.run": "sweep",
    "pipeline.signature": "signature",
    "pipeline.forms": "cm hecke newforms",
    "forms.newforms": "Newform",
    "domains.proofs.discreteness": "NotDiscreteError",
    "plots": "plot",
}
__all__ = [
    "Catalog", "ClaimError", "Code", "Domain", "Field", "FuchsianError", "Group",
    "InadmissibleError", "InputError", "LimitError", "Newform", "NotDiscreteError", "Order",
    "PrecisionError", "QuaternionAlgebra", "Record", "UndecidedError", "algebras", "build", "cm",
    "code", "decode", "encode", "export", "group", "hecke", "load", "load_all", "newforms", "paper",
    "plot", "rate", "schema", "signature", "simulate", "sweep", "takeuchi", "verify",
]  # fmt: skip

if TYPE_CHECKING:
    from .algebra.fields.field import Field
    from .algebra.orders.order import Order
    from .algebra.quaternions.algebra import QuaternionAlgebra
    from .catalog.record.record import Record
    from .catalog.record.shape import schema
    from .catalog.store.catalog import Catalog
    from .codes.codebooks.code import Code
    from .domains.domain import Domain
    from .domains.proofs.discreteness import NotDiscreteError
    from .forms.newforms import Newform
    from .groups.group import Group
    from .pipeline.calls import algebras, build, code, group, rate
    from .pipeline.forms import cm, hecke, newforms
    from .pipeline.paper.figures import paper
    from .pipeline.signature import signature
    from .pipeline.simulation import simulate
    from .pipeline.sweep.run import sweep
    from .pipeline.takeuchi import takeuchi
    from .pipeline.transfer import decode, encode
    from .pipeline.uses import export, load, load_all, verify
    from .plots import plot
    from .support.errors import (
        ClaimError,
        FuchsianError,
        InadmissibleError,
        InputError,
        LimitError,
        PrecisionError,
        UndecidedError,
    )


def __getattr__(name: str) -> Any:
    for module, names in _HOMES.items():
        if name in names.split():
            return getattr(_import_module(f".{module}", __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__all__)
