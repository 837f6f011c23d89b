import os
import time
import warnings
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from pathlib import Path
from typing import Any, Literal, Self, Unpack

from . import _core
from ._errors import InputError, OptionError
from ._matrix import Items, Matrix, approval_matrix, column_of, matrix_of, ones
from ._numbers import Number, amount_of
from ._options import Ids, PathLike, ReadOptions, converted, id_list

Costs = Collection[Number] | Mapping[Any, Number]


@dataclass(frozen=True)
class Item:
    id: str
    cost: int | Decimal
    name: str
    categories: tuple[str, ...]
    neighborhood: str
    # Whether the real election chose the item, where the file says.
    recorded: bool | None


class Election:
    """Items, a budget and weighted ballots. Immutable, and safe to share among threads."""

    _native: _core.Election
    # The file's name, and the seconds that it took to read.
    _source: tuple[bytes, float] = (b"", 0.0)

    def __init__(
        self,
        utilities: Any,
        costs: Costs | None = None,
        budget: Number | None = None,
        *,
        weights: Collection[Number] | None = None,
        ids: Ids | None = None,
        names: Iterable[str] | None = None,
        decimals: int | None = None,
    ) -> None:
        """Builds an election from a row of utilities for each voter.

        `utilities` is a NumPy array, a SciPy sparse matrix, or rows that are sequences or mappings
        from id to utility. `costs` is a sequence or a mapping from id to cost; the default is 1 for
        each item. Ids default to "0", "1" and so on. `decimals` rounds floats, as it does in files.
        """
        listed = _listed_ids(costs, ids)
        matrix = matrix_of(utilities, _positions(listed))
        items = _items(listed, matrix.width, costs, names)
        self._native = _build(False, items, matrix, weights, budget=budget, decimals=decimals)

    @classmethod
    def from_approvals(
        cls,
        ballots: Iterable[Ids],
        costs: Costs | None = None,
        budget: Number | None = None,
        *,
        weights: Collection[Number] | None = None,
        ids: Ids | None = None,
        names: Iterable[str] | None = None,
        decimals: int | None = None,
    ) -> Self:
        """Builds an election from the ids that each voter approves; `costs` or `ids` lists all."""
        listed = _listed_ids(costs, ids)
        matrix = approval_matrix(ballots, _positions(listed))
        items = _items(listed, None, costs, names)
        return cls._wrap(_build(True, items, matrix, weights, budget=budget, decimals=decimals))

    @classmethod
    def _wrap(cls, native: _core.Election, source: tuple[bytes, float] = (b"", 0.0)) -> Self:
        election = cls.__new__(cls)
        election._native, election._source = native, source
        return election

    @cached_property
    def items(self) -> tuple[Item, ...]:
        return tuple(
            Item(item_id, amount_of(cost), name, tuple(categories), neighborhood, recorded)
            for item_id, cost, name, categories, neighborhood, recorded in self._native.items()
        )

    @property
    def budget(self) -> int | Decimal | None:
        digits = self._native.budget()
        return None if digits is None else amount_of(digits)

    @property
    def voter_count(self) -> int | Decimal:
        """The summed weight of all ballots."""
        return amount_of(self._native.voter_count())

    @property
    def ballot_count(self) -> int:
        """The number of distinct ballots."""
        return self._native.ballot_count()

    @property
    def metadata(self) -> dict[str, str]:
        return dict(self._native.metadata())

    @property
    def warnings(self) -> list[str]:
        """What was noticed while reading. Every result repeats these."""
        return self._native.warnings()

    def write(
        self, path: PathLike, format: Literal["pabulib", "csv", "json"] | None = None
    ) -> None:
        """Writes the election, by default in the format of the path's extension."""
        name = format or _core.format_of(os.fsencode(path))
        if name not in ("pabulib", "csv", "json") or Path(path).suffix == ".gz":
            raise OptionError("write needs a path ending in .pb, .csv or .json, or format=")
        content, losses = self._native.write(name)
        Path(path).write_bytes(content)
        for loss in losses:
            warnings.warn(loss, stacklevel=2)

    def __repr__(self) -> str:
        return (
            f"<Election: {len(self.items)} items, {self.voter_count} voters, budget {self.budget}>"
        )

    def __getstate__(self) -> tuple[bytes, list[str], tuple[bytes, float]]:
        return self._native.write("json")[0], self.warnings, self._source

    def __setstate__(self, state: tuple[bytes, list[str], tuple[bytes, float]]) -> None:
        content, noticed, self._source = state
        self._native = _core.parse(content, "<pickle>", {"format": "json"})
        if self.warnings != noticed:
            self._native = self._native.with_warnings(noticed)


def read(path: PathLike, **options: Unpack[ReadOptions]) -> Election:
    """Reads a Pabulib, PrefLib, kplib, CSV or JSON file, gzipped or not."""
    plain = converted(options, ReadOptions.__annotations__)
    name, start = os.fsencode(path), time.perf_counter()
    if name != b"-":
        Path(path).stat()  # A missing file raises what Python's own `open` does.
    native = _core.read(name, plain)
    return Election._wrap(native, (name, time.perf_counter() - start))


def parse(content: str | bytes, name: str = "<memory>", **options: Unpack[ReadOptions]) -> Election:
    """Reads a file's content. `name` is used in messages and for its extension."""
    plain, start = converted(options, ReadOptions.__annotations__), time.perf_counter()
    if isinstance(content, str):
        content, plain["encoding"] = content.encode(), "utf-8"
    native = _core.parse(content, name, plain)
    return Election._wrap(native, (name.encode(), time.perf_counter() - start))


def _listed_ids(costs: Costs | None, ids: Ids | None) -> list[str] | None:
    if isinstance(costs, Mapping):
        if ids is not None:
            raise TypeError("costs is a mapping, whose keys are the ids, so leave out ids=")
        return id_list(costs)
    if ids is not None:
        return id_list(ids)
    return None if costs is None else id_list(range(len(costs)))


def _positions(ids: list[str] | None) -> dict[str, int] | None:
    return None if ids is None else {item_id: item for item, item_id in enumerate(ids)}


def _items(
    ids: list[str] | None, width: int | None, costs: Costs | None, names: Iterable[str] | None
) -> Items:
    ids = id_list(range(width or 0)) if ids is None else ids
    titles = [""] * len(ids) if names is None else id_list(names)
    amounts = costs.values() if isinstance(costs, Mapping) else costs
    _check_count("utilities in a row", width, len(ids), "items")
    _check_count("names", len(titles), len(ids), "items")
    if amounts is None:
        return Items(ids, titles, ones(len(ids)))
    _check_count("costs", len(amounts), len(ids), "items")
    return Items(ids, titles, column_of(amounts, "cost"))


def _build(
    approvals: bool,
    items: Items,
    matrix: Matrix,
    weights: Collection[Number] | None,
    **options: object,
) -> _core.Election:
    if isinstance(weights, Mapping):
        raise TypeError("weights must be a sequence, with a number for each ballot")
    column = ones(matrix.height) if weights is None else column_of(weights, "weight")
    _check_count("weights", len(column.codes) // 4, matrix.height, "ballots")
    try:
        return _core.build(approvals, items, matrix, column, converted(options, options))
    except InputError as error:
        if "decimal places are scaled" not in error.cause:
            raise
        raise InputError(f"{error}; round floats with decimals=") from None


def _check_count(what: str, count: int | None, wanted: int, owners: str) -> None:
    if count not in (None, wanted):
        raise InputError(f"there are {count} {what} for {wanted} {owners}")
