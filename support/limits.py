"""Every stated limit. docs/limits.md gives the reason for each."""

from .errors import InputError, LimitError

DEGREE = 128
CONDUCTOR = 10_000
LATTICE_DEGREE = 16  # maximal and Eichler orders, explicit bases and explicit certificates
NORMIC_DEGREE = 64
TRIANGLE_ORDER = 2000
COUNT = 10_000
EXPRESSION_LENGTH = 200_000
NESTING = 50
EXPONENT = 10_000
NUMBER_BITS = 65_536
POLYNOMIAL_BITS = 1024
RADICAL_DEGREE = 400
FACTOR_DIGITS = 56
PRIME_DIGITS = 400
LEVEL_NORM = 10**31 - 1
AREA = 1_200_000.0
OPEN_AREA = (
    50_000.0  # past it, a code over a field of which nothing more is said uses a smaller group
)
CODE_SIZE = 2**20
DEPTH = 2000
RANKED_BITS = 1024
POINT_DIGITS = 15_000
GRAPH_SIZE = 4_000_000
GRAPH_VIEW = 200_000
PRECISION_BITS = 2**19
RECORD_BYTES = 2**30
SAMPLES = 10**10
SNR_DB = 400
SNR_POINTS = 1000


def whole_number(name: str, value: object, least: int, most: int) -> int:
    """The value, if it is an integer in the range; otherwise an error that names it."""
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        raise InputError(f"{name} must be a whole number")
    number: int = value.__index__()
    if number < least:
        raise InputError(f"{name} must be at least {least}")
    if number > most:
        raise LimitError(f"{name} is past the limit of {most:,}")
    return number


def positive_number(name: str, value: object) -> float:
    """The value, if it is a finite positive number; otherwise an error that names it."""
    value = value.tolist() if hasattr(value, "tolist") else value  # a NumPy scalar
    if isinstance(value, bool) or not isinstance(value, int | float) or not 0 < value < 1e300:
        raise InputError(f"{name} must be a positive number")
    return float(value)
