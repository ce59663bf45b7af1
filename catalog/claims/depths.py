"""Each word is the path that point reduction takes on its codeword, and gives its element."""

from fuchsian.catalog.record.record import Record
from fuchsian.catalog.record.values import quaternion
from fuchsian.support.errors import require

from .claim import claim


@claim("code.words code.elements code.depth choices.max_depth", when="code")
def depths(record: Record) -> None:
    from fuchsian.codes.codebooks.listed import ListedCode

    code = record.code
    if isinstance(code, ListedCode):
        code.measured  # noqa: B018 (it proves the paths)
        for k, own in code.element_texts() if code.is_stored else ():
            stored = record.data["code"]["elements"][k]
            if stored != own:  # it may be spelt in another way
                same = quaternion(record.algebra, stored) == quaternion(record.algebra, own)
                require(same, "depths", "an element is not the product of its word")
    require(record.data["code"]["depth"] == code.depth, "depths", f"the depth is {code.depth}")
    bound = record.data["choices"].get("max_depth", code.depth)
    require(code.depth <= bound, "depths", "the depth is past the chosen bound")
