"""The grammar of an expression: from normalised text to a tree, by a whitelist of tokens."""

import re
from dataclasses import dataclass
from typing import Any

from fuchsian.support import limits
from fuchsian.support.errors import InputError, LimitError, quoted

_TOKEN = re.compile(
    r"\s*(?:([0-9]+\.?[0-9]*|\.[0-9]+)"
    r"|\\?((?i:sqrt)|frac|cos|_a\b|[^\W\d_](?:(?!sqrt)\w)*)|([-+*/^(),]))"
)
_FUNCTIONS = ("sqrt", "frac", "cos", "mod")


@dataclass(frozen=True)
class Node:
    """An operation and its operands, or a leaf: a number or a name."""

    kind: str
    operands: tuple["Node", ...] = ()
    text: str = ""

    def find(self, kind: str) -> list["Node"]:
        found = [node for operand in self.operands for node in operand.find(kind)]
        return [self, *found] if self.kind == kind else found

    def variables(self) -> set[str]:
        return {node.text for node in self.find("name")} - {"pi"}


class Parser:
    def __init__(self, text: str) -> None:
        self.text, self.depth = text, 0
        self.tokens: list[tuple[str, str]] = []
        position = 0
        while position < len(text):
            match = _TOKEN.match(text, position)
            if match is None:
                raise self.error(f"unexpected character {quoted(text[position:].lstrip()[0])}")
            number, name, sign = match.groups()
            if number:
                self.tokens.append(("number", number))
            elif name:
                kind = name.lower() if name.lower() in _FUNCTIONS else "name"
                self.tokens.append((kind, "pi" if name in ("Pi", "PI") else name))
            else:
                self.tokens.append((sign, sign))
            position = match.end()
        self.tokens = [("end", ""), *reversed(self.tokens)]

    def error(self, cause: str) -> InputError:
        return InputError(f"cannot read {quoted(self.text)}: {cause}")

    def peek(self) -> str:
        return self.tokens[-1][0]

    def whole(self) -> Node:
        node = self.sum()
        if self.peek() != "end":
            raise self.error(f"unexpected {quoted(self.tokens[-1][1])}")
        return node

    def sum(self) -> Node:
        terms = [self.product()]
        while self.peek() in ("+", "-"):
            terms.append(self.product())
        return Node("sum", tuple(terms)) if len(terms) > 1 else terms[0]

    def product(self) -> Node:
        factors = [self.signed()]
        while self.peek() in ("*", "/", "(", "name", *_FUNCTIONS):
            operator = self.tokens.pop()[0] if self.peek() in ("*", "/") else "*"
            factor = self.signed()
            factors.append(Node("inverse", (factor,)) if operator == "/" else factor)
        return Node("product", tuple(factors)) if len(factors) > 1 else factors[0]

    def signed(self) -> Node:
        negative = False
        while self.peek() in ("+", "-"):
            negative ^= self.tokens.pop()[0] == "-"
        node = self.atom()
        if self.peek() == "^":
            self.tokens.pop()
            node = Node("power", (node, self.nested(self.signed)))
        return Node("negative", (node,)) if negative else node

    def nested(self, rule: Any) -> Node:
        self.depth += 1
        if self.depth > limits.NESTING:
            raise LimitError(f"an expression is limited to {limits.NESTING} levels of nesting")
        node: Node = rule()
        self.depth -= 1
        return node

    def atom(self) -> Node:
        kind, text = self.tokens.pop()
        if kind in ("number", "name"):
            return Node(kind, text=text)
        if kind in ("sqrt", "cos"):
            return Node(kind, (self.nested(self.atom),))
        if kind == "frac":
            top, bottom = self.nested(self.atom), self.nested(self.atom)
            return Node("product", (top, Node("inverse", (bottom,))))
        if kind == "mod" and self.tokens.pop()[0] == "(":  # gp's Mod(value, modulus)
            return Node(kind, (self.until(","), self.until(")")))
        if kind != "(":
            raise self.error("it ends too soon" if kind == "end" else f"unexpected {quoted(text)}")
        return self.until(")")

    def until(self, closing: str) -> Node:
        node = self.nested(self.sum)
        kind, text = self.tokens.pop()
        if kind != closing:
            raise self.error(f"unexpected {quoted(text)}" if text else "a bracket is not closed")
        return node
