"""The codes of the paper's Tables 3 and 4. a, b and g are α, β and γ; a capital is an inverse."""

import math

from fuchsian.algebra.quaternions.algebra import Quaternion
from fuchsian.groups.group import Group
from fuchsian.support.errors import InputError

TABLE_4 = {
    "T1": ["aaaa", "aag", "aabb", "agAg", "aaagA", "aabgB", "agbgBA", "aaabgBA"],
    "T2": ["aa", "aaaa", "aag", "aabb", "agA", "aga", "agAbb", "aaabgBA"],
    "T3": ["aa", "aaaa", "aag", "aaagA", "aabgB", "agAbb", "agbAB", "aaabgBA"],
    "T4": ["aa", "aaaa", "aag", "aga", "aaagA", "gbgB", "agAbb", "aaabgBA"],
    "T5": ["aa", "aaaa", "aag", "agA", "aaagA", "agAbb", "agAg", "bgBaa"],
    "T6": ["aa", "aaaa", "aag", "agA", "aaagA", "agAg", "aabgB", "aaabgBA"],
    "T7": ["aa", "aaaa", "agA", "aag", "agAg", "aaagA", "aabgB", "aaabgBA"],
}
TABLE_3 = {name: ["", "aa"] if name == "T5" else ["aa", "agA"] for name in TABLE_4}


def printed_elements(group: Group, size: int) -> list[Quaternion]:
    words = {4: TABLE_3, 16: TABLE_4}.get(size, {}).get(group.facts().get("alias", ""))
    if words is None:
        raise InputError("the paper prints codes of 4 and of 16 points, for --takeuchi T1 to T7")
    letters = {name[0]: element for name, element in group.names.items()}
    letters |= {letter.upper(): element.conjugate() for letter, element in letters.items()}
    return [math.prod(map(letters.__getitem__, word), start=group.algebra(1)) for word in words]
