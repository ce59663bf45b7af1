"""The error family. Each error carries the exit status of the command line."""


class FuchsianError(Exception):
    """The base of every error that this package raises on purpose."""

    exit_status = 2


class InputError(FuchsianError, ValueError):
    """The input is malformed, or names something that does not exist."""


class InadmissibleError(InputError):
    """The algebra is not a division algebra that splits at exactly one real place."""


class LimitError(InputError):
    """The request is past a stated limit."""


class PrecisionError(LimitError):
    """Double precision cannot resolve the code."""


class ClaimError(FuchsianError):
    """A checked claim is false; `claim` names it."""

    exit_status = 1

    def __init__(self, claim: str, reason: str) -> None:
        super().__init__(claim, reason)
        self.claim = claim
        self.reason = reason

    def __str__(self) -> str:
        return f"the claim '{self.claim}' fails: {self.reason}"


class UndecidedError(FuchsianError):
    """A statement was neither proved nor refuted within the time or precision allowed."""

    exit_status = 3


def require(condition: object, claim: str, reason: str) -> None:
    """Raise a ClaimError unless the condition holds."""
    if not condition:
        raise ClaimError(claim, reason)


def quoted(text: object, width: int = 60) -> str:
    """Someone's text, shortened and escaped, for use in a message."""
    whole = str(text)
    return repr(whole if len(whole) <= width else whole[: width - 3] + "...")
