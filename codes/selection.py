"""From a request to a code and its word graph."""

from contextlib import suppress
from dataclasses import replace
from importlib import import_module

import numpy as np

from fuchsian.domains.graphs.growth import Ball
from fuchsian.domains.graphs.word_graph import WordGraph
from fuchsian.support.errors import InputError
from fuchsian.support.progress import note

from .codebooks.code import Code
from .codebooks.listed import ListedCode
from .codebooks.ranked import RankedCode
from .objectives import OBJECTIVES
from .orbit.paths import reduced
from .search.pool import LEAST_BALL
from .search.request import Choice, Request
from .specification import Specification


def select(request: Request) -> tuple[Code, WordGraph]:
    spec, start = request.spec, request.start
    if spec.is_ranked:
        ranked = _within_depth(RankedCode(start, request.group, spec.size), spec)
        return ranked, Ball(start.domain, spec.graph_size or 161).graph(1j)
    choice = _thoroughly(request) if spec.thorough else _chosen(request)
    graph, choice = _graph(choice, spec), choice._replace(ball=None)  # which frees much memory
    cloud = reduced(choice.placement, choice.words)
    decoder = OBJECTIVES[spec.objective].decoder
    labels = None if choice.labels is None else choice.labels.tolist()
    code = ListedCode.of(cloud, request.group, labels, decoder)
    return _within_depth(code, spec), graph


def _graph(choice: Choice, spec: Specification) -> WordGraph:
    ball, graph = choice.ball, choice.graph
    if ball is None or (spec.graph_size or 0) > len(ball):
        ball, graph = Ball(choice.placement.domain, spec.graph_size or LEAST_BALL), None
    return graph or ball.graph(choice.placement.doubles[0])


def _within_depth(code: Code, spec: Specification) -> Code:
    if spec.max_depth is not None and code.depth > spec.max_depth:
        raise InputError(
            f"depth {spec.max_depth} cannot supply that code, which needs {code.depth}"
        )
    return code


def _choose(objective: str, request: Request) -> Choice | None:
    choice: Choice | None = import_module(f".objectives.{objective}", __package__).choose(request)
    return choice


@np.errstate(all="ignore")
def _chosen(request: Request) -> Choice:
    spec = request.spec
    choice = _choose(spec.objective, request)
    falls_back = OBJECTIVES[spec.objective].searches and request.mirror.is_paired
    if choice is None and falls_back and (choice := _choose("depth", request)):
        note("the search in doubles found no code, so the shallowest elements are taken")
    if choice is None:
        cause = "within the bounds" if spec.is_bounded else "that doubles can tell apart"
        raise InputError(f"no {spec.size} points were found {cause}")
    return choice


def _thoroughly(request: Request) -> Choice:
    """The best code of several searches: one with no depth bound, and one under each small bound.

    The bounds go up to one past the depth of the first code. The user's own bound only shortens
    this list, so a looser bound never gives a worse code.
    """
    most, found, deepest = request.spec.max_depth, [], 0

    def attempt(bound: int | None) -> None:
        with suppress(InputError):
            spec = Specification(request.spec.values | {"max_depth": bound})
            found.append(_chosen(replace(request, spec=spec)))

    attempt(None)
    if found:
        deepest = max(map(len, reduced(found[0].placement, found[0].words).paths))
        if most is not None and deepest > most:
            found.clear()
    for bound in range(deepest + 2 if most is None else min(most + 1, deepest + 2)):
        attempt(bound)
    return max(found, key=lambda choice: np.float32(choice.merit)) if found else _chosen(request)
