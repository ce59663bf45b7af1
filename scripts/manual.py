"""The hook that gives MkDocs the pages that are not in docs/: the README, and the reference.

The reference is read from the table of commands and from the docstrings, so it cannot drift.
"""

import inspect
import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from mkdocs.structure.files import File, Files

import fuchsian
from fuchsian.cli.commands import COMMANDS
from fuchsian.support.options import Option

ROOT = Path(__file__).resolve().parents[1]


def held_objects() -> dict[str, object]:
    """One object of each class that docs/api.md lists, under every name of its class."""
    record = fuchsian.code(a=3, b=-1, size=4, objective="depth")
    group, algebra, order = record.group, record.algebra, record.order
    held = [record, fuchsian.Catalog("unmade.db", create=True), record.field, algebra.a, algebra]
    held += [algebra.ramification, algebra(1), order, order.right_ideal([2]), record.system]
    held += [fuchsian.takeuchi(e=11)[0].triple, group, group.signature, fuchsian.signature(order)]
    held += [group.domain, group.domain.presentation(), group.isometry(group.generators[0])]
    held += [group.systole(), record.word_graph, *fuchsian.hecke(group, [5])]
    held += [*fuchsian.newforms("Q", 14, primes=[3]), *fuchsian.cm(group, -4)]
    held += [record.code, fuchsian.simulate(record, snr=20, samples=10)]
    return {kind.__name__: value for value in held for kind in type(value).__mro__}


def listed_attributes() -> dict[str, list[str]]:
    rows = re.findall(r"^\| `(\w+)` \| (.*)", (ROOT / "docs/api.md").read_text("utf-8"), re.M)
    return {name: re.findall(r"\w+", listed) for name, listed in rows}


def on_config(config: Any) -> None:
    """The pages come in the order of the README's table, then any that it omits."""
    listed = re.findall(r"\]\(docs/([\w-]+\.md)\)", _readme().partition("\n## Manual")[2])
    pages = dict.fromkeys([*listed, *sorted(page.name for page in ROOT.glob("docs/*.md"))])
    config.nav = [
        {"Home": "index.md"},
        *pages,
        "CHANGELOG.md",
        "reference-commands.md",
        "reference-python.md",
    ]


def on_files(files: Files, config: Any) -> Files:
    pages = {
        "index.md": _readme().replace("](docs/", "]("),
        "CHANGELOG.md": (ROOT / "CHANGELOG.md").read_text("utf-8"),
        "reference-commands.md": "\n\n".join(_commands()),
        "reference-python.md": "\n\n".join(_python()),
    }
    for name, text in pages.items():
        files.append(File.generated(config, name, content=text))
    return files


def _readme() -> str:
    return (ROOT / "README.md").read_text("utf-8")


def _prose(text: str) -> str:
    """Plain text, in which only backticks mean anything to Markdown."""
    parts = re.split("(`[^`]*`)", text)
    parts[::2] = (
        re.sub(r"[*_|\[\\]", r"\\\g<0>", part).replace("<", "&lt;") for part in parts[::2]
    )
    return "".join(parts)


def _commands() -> Iterator[str]:
    yield "# Reference: commands"
    yield "In Python, an option is a keyword: `--max-depth 3` is `max_depth=3`."
    shared: dict[str, dict[str, Option]] = {}
    for command in COMMANDS:
        yield f"## fuchsian {command.name}"
        yield _prose(f"{command.help[0].upper()}{command.help[1:]}.")
        examples = "".join(f"fuchsian {command.name} {words}\n" for words in command.examples)
        yield f"```sh\n{examples}```"
        lines, flags = [], {}
        for option in command.options:
            if option.heading:
                shared.setdefault(option.heading, {})[option.key] = option
                flags.setdefault(option.heading, []).append(f"`{option.flag}`")
            else:
                lines.append(_option(option))
        for heading, names in flags.items():
            lines.append(f"- For [{heading}](#for-{heading.replace(' ', '-')}): {' '.join(names)}")
        yield "\n".join(lines)
    for heading, options in shared.items():
        yield f"## For {heading}"
        yield "\n".join(map(_option, options.values()))


def _option(option: Option) -> str:
    value = "|".join(option.choices) or option.placeholder or ""
    usage = value if option.positional else f"{option.flag} {value}".strip()
    default = "" if option.default is None else f" (default {option.default})"
    return f"- `{usage}{'…' * (option.nargs in ('*', '+'))}`: {_prose(option.help + default)}"


def _python() -> Iterator[str]:
    yield "# Reference: Python"
    attributes, held = listed_attributes(), held_objects()
    public = {name: getattr(fuchsian, name) for name in fuchsian.__all__}
    for name, value in sorted(public.items(), key=lambda item: inspect.isclass(item[1])):
        yield from _entry("##", f"fuchsian.{name}", value, attributes.pop(name, []))
    for name, keys in attributes.items():
        yield from _entry("##", name, type(held[name]), keys)


def _entry(level: str, name: str, value: Any, keys: Sequence[str] = ()) -> Iterator[str]:
    yield f"{level} {_prose(name)}"
    if inspect.isfunction(value):
        yield _signature(name, value)
    yield from _docstring(inspect.cleandoc(value.__doc__ or ""))
    if keys:
        yield "Attributes: " + ", ".join(f"`{key}`" for key in keys) + "."
    for key in keys:
        member = getattr(value, key, None)
        if inspect.isfunction(member) or (hasattr(member, "__get__") and member.__doc__):
            yield from _entry("###", f"{value.__name__}.{key}", member)


def _signature(name: str, call: Any) -> str:
    signature = inspect.signature(call)
    parameters = [p for p in signature.parameters.values() if p.name != "self"]
    bare = [p.replace(annotation=p.empty) for p in parameters]
    return f"`{name}{signature.replace(parameters=bare, return_annotation=signature.empty)}`"


def _docstring(text: str) -> Iterator[str]:
    for paragraph in filter(None, text.split("\n\n")):
        prose, prompt, example = paragraph.partition(">>> ")
        yield f"```\n{prose}\n```" if prose.startswith("    ") else _prose(prose)
        if prompt:
            yield f"```pycon\n{prompt}{example}\n```"
