"""Real algebraic numbers as people type them."""

import re
from dataclasses import dataclass

from fuchsian.algebra.expressions.numbers import with_powers_of_ten
from fuchsian.algebra.expressions.parsing import constant, parse, radicals_in
from fuchsian.algebra.fields.field import FieldElement, Place
from fuchsian.algebra.fields.radicals import Radicals, RealNumber
from fuchsian.algebra.fields.reader import ElementReader
from fuchsian.support.errors import InputError, quoted

_SINE = re.compile(r"(?<![^\W\d])sin\s*\(")


@dataclass(frozen=True)
class RealReader:
    """With a field and one of its places, a number may also use the field's variable."""

    field: ElementReader[FieldElement] | None = None
    place: Place | None = None

    def __call__(self, value: object) -> RealNumber:
        """Decimals are exact fractions, and a float is the decimal that it prints."""
        node = parse(_SINE.sub("cos(-pi/2+", with_powers_of_ten(str(value))))
        if not (names := sorted(node.variables())) and not radicals_in(node):
            return RealNumber.rational(constant(node))  # which may be of any size
        if len(roots := [self._root(name) for name in names]) > 1:
            raise InputError(f"{quoted(value)} has more than one variable")
        return Radicals(*roots).value(node)

    def _root(self, name: str) -> RealNumber:
        if self.field is None or self.place is None:
            raise InputError(
                f"the name {quoted(name)} has no value: use fractions, square roots, and sines and "
                "cosines of rational multiples of pi; a variable needs its field (--field)"
            )
        return RealNumber.embedded(self.field.variable(name), self.place)
