"""Yes-or-no questions about records: isomorphic algebras, and membership of a group.

As with cmp and grep, "no" is exit status 1.
"""

import json
from argparse import Namespace
from typing import Any

from fuchsian.algebra.fields.field import FieldElement
from fuchsian.algebra.quaternions.algebra import QuaternionAlgebra
from fuchsian.cli.terminal import print_facts, say
from fuchsian.domains.words import word_text
from fuchsian.groups.embedding import OutsideAlgebra

from .sources import one_record


def isomorphic(arguments: Namespace) -> int:
    first, second = (one_record(name, arguments) for name in arguments.records)
    maps = first.algebra.field_maps(second.algebra)
    image = next((root for root, same in maps.items() if same), None)
    strictly = None  # if it depends on how two polynomials' fields are identified
    if arguments.strict or first.field == second.field or len(set(maps.values())) < 2:
        strictly = first.algebra.is_isomorphic(second.algebra, strict=True)
    if strictly and first.field == second.field:
        image = first.field.generator
    same = bool(strictly) if arguments.strict else image is not None
    if arguments.json:
        answer = {"labels": [first.label, second.label], "isomorphic": same}
        found = None if image is None else str(image)
        say(json.dumps({**answer, "isomorphic_over_the_field": strictly, "image_of_w": found}))
    else:
        say(f"the algebras are {_verdict(first.algebra, second.algebra, image, strictly)}")
    return 0 if same else 1


def _verdict(
    first: QuaternionAlgebra,
    second: QuaternionAlgebra,
    image: FieldElement | None,
    strictly: bool | None,
) -> str:
    if image is None:
        return "not isomorphic"
    if strictly and first.field == second.field:
        return "isomorphic over the field"
    root = first.field(second.given.root.poly(image.poly))
    change = f"the second's {second.given.name} to {first.given.text(root)}"
    if first.field == second.field:
        return (
            "not isomorphic over the field, but they are isomorphic by the automorphism of the "
            f"field that takes {change}"
        )
    how = "over the field, however it is identified, as" if strictly else "only"
    return f"isomorphic {how} by an isomorphism of the fields that takes {change}"


def word(arguments: Namespace) -> int:
    record = one_record(arguments.record, arguments)
    group, given, typed = record.group, record.algebra.given, arguments.element
    is_one = len(typed) == 1 or any(word in ("+", "-") for word in typed)  # perhaps not quoted
    try:
        element = group.element(" ".join(typed) if is_one else typed)
    except OutsideAlgebra as cause:
        answer: dict[str, Any] = {"element": None, "member": False, "word": None}
        lines = [("word", f"none: {cause}")]
    else:
        letters = record.domain.word(element) if element in group else None
        answer = {"element": [str(c) for c in element.coordinates], "member": letters is not None}
        answer["word"] = letters
        verdict = "none: the element is not in the group" if letters is None else word_text(letters)
        lines = [] if group.embedding else [("algebra", given.squares())]
        lines.append(("element", group.text(element)))
        if not group.own_frame:  # or else the matrix is shown with determinant 1
            lines.append(("norm", given.text(element.norm())))
        lines.append(("word", verdict))
        if letters is not None and group.defining_names:
            answer["given_word"] = group.defining_word(element)
            lines.append(("", "= " + word_text(answer["given_word"], group.defining_names)))
    if arguments.json:
        say(json.dumps(answer))
    else:
        print_facts(lines)
    return 0 if answer["member"] else 1
