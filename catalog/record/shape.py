"""The shape of a record's JSON."""

import json
from collections.abc import Callable
from copy import deepcopy
from functools import cache
from importlib import resources
from typing import Any

from fuchsian.codes.options import STORED
from fuchsian.groups.kinds import KINDS
from fuchsian.support.errors import InputError, quoted

from .rounding import CAUSE
from .sections import SECTIONS

FORMAT = 2


def schema() -> dict[str, Any]:
    """The JSON Schema (draft 7) of a record.

    >>> schema()["required"]
    ['format', 'label', 'choices', 'field', 'algebra']
    """
    whole, code = (
        json.loads(resources.files(__package__).joinpath(name).read_text("utf-8"))
        for name in ("schema.json", "code.schema.json")
    )
    sections = whole["properties"]
    sections["code"] = code
    sections["choices"]["properties"] |= deepcopy(STORED)
    sections["group"]["properties"]["kind"] = {"enum": list(KINDS)}
    whole["dependencies"] = {name: list(s.needs) for name, s in SECTIONS.items() if s.needs}
    return dict(whole)


@cache
def _validator() -> Callable[[Any], Any]:
    import fastjsonschema

    whole = schema()
    validate: Callable[[Any], Any] = fastjsonschema.compile(_spelt_out(whole, whole["definitions"]))
    return validate


def _spelt_out(part: Any, definitions: dict[str, Any]) -> Any:
    """With no references to small definitions, which cost twenty times as much as their checks."""
    if isinstance(part, list):
        return [_spelt_out(item, definitions) for item in part]
    if not isinstance(part, dict):
        return part
    if (name := part.get("$ref", "").rpartition("/")[2]) not in ("", "domain"):
        return _spelt_out(definitions[name], definitions)
    return {key: _spelt_out(item, definitions) for key, item in part.items()}


def check_shape(data: Any) -> None:
    if not isinstance(data, dict) or type(data.get("format")) is not int:
        raise InputError("this is not a record: it is not a JSON object with a format number")
    if data["format"] > FORMAT:
        raise InputError(
            f"the record has format {quoted(data['format'])}; upgrade fuchsian to read it"
        )
    try:
        _validator()(data)
    except ValueError as error:
        cause = str(error).removeprefix("data.")[:200]
        if vars(error).get("value", 0) is None and cause.endswith("integer or string"):
            cause += f"; {CAUSE}"  # JavaScript writes null for an integer past 10^308
        raise InputError(f"the record is malformed: {cause}") from None
