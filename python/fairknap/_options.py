"""The keyword options, which are the command's flags with underscores for hyphens."""

import operator
import os
from collections.abc import Callable, Iterable, Mapping
from typing import Any, Literal, TypedDict

from ._errors import OptionError
from ._numbers import MOST_PLACES, Digits, Number, digits_of, fraction_digits

Rule = Literal["fair", "diverse", "ib", "pav"]
PathLike = str | os.PathLike[str]
# An id is text; any other object stands for its `str`.
Ids = Iterable[object]


class Options(TypedDict, total=False):
    """The question to ask, and the resources for answering it. None leaves the default."""

    utility: Literal["approval", "points", "rank", "borda", "cost"] | None
    scores: Iterable[Number] | None
    budget: Number | None
    seats: int | None
    include: Ids | None
    exclude: Ids | None
    apply_threshold: bool | None
    algorithm: str | None
    at_least: Number | None
    ties: Literal["one", "cheapest", "all"] | None
    max_ties: int | None
    start: Ids | None
    exact: bool | None
    threads: int | None
    time_limit: float | None
    memory_limit: int | None
    gap: float | None


class ReadOptions(TypedDict, total=False):
    format: Literal["pabulib", "preflib", "kplib", "csv", "json"] | None
    encoding: str | None
    decimal_mark: Literal[".", ","] | None
    decimals: int | None
    items: PathLike | None


def id_list(ids: Ids) -> list[str]:
    if isinstance(ids, str | bytes):
        raise TypeError(f"needs a collection of ids, not the single text {ids!r}")
    return [str(item_id) for item_id in ids]


def _whole(most: int) -> Callable[[Any], int]:
    def convert(number: Any) -> int:
        if not 0 <= operator.index(number) <= most:
            raise ValueError(f"needs a whole number from 0 to {most}, not {number}")
        return operator.index(number)

    return convert


def _text(name: Any) -> str:
    if not isinstance(name, str):
        raise TypeError(f"needs a string, not {name!r}")
    return name


def _scores(scores: Any) -> list[Digits]:
    if isinstance(scores, str):
        raise TypeError(f"needs a sequence of numbers, not the text {scores!r}")
    return [digits_of(score, "score") for score in scores]


_CONVERTERS: dict[str, Callable[[Any], object]] = {
    **dict.fromkeys(("utility", "algorithm", "ties", "format", "encoding", "decimal_mark"), _text),
    **dict.fromkeys(("include", "exclude", "start"), id_list),
    **dict.fromkeys(("apply_threshold", "exact"), bool),
    **dict.fromkeys(("time_limit", "gap"), float),
    **dict.fromkeys(("seats", "max_ties", "memory_limit"), _whole(2**63 - 1)),
    "threads": _whole(4096),
    "decimals": _whole(MOST_PLACES),
    "budget": lambda budget: digits_of(budget, "budget"),
    "scores": _scores,
    "at_least": lambda value: value if isinstance(value, str) else fraction_digits(value),
    "items": os.fsencode,
}


def converted(options: Mapping[str, object], known: Iterable[str]) -> dict[str, object]:
    """The options as plain values, in the forms that `_core` reads."""
    if unknown := sorted(options.keys() - set(known)):
        raise TypeError(f"unknown option {unknown[0]!r}; the options are {', '.join(known)}")
    plain = {}
    for name, value in options.items():
        try:
            if value is not None:
                plain[name] = _CONVERTERS[name](value)
        except TypeError as error:
            raise TypeError(f"{name}: {error}") from None
        except ValueError as error:
            raise OptionError(f"{name}: {error}") from None
    return plain
