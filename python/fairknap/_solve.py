from collections.abc import Callable
from typing import Any, Unpack

from . import _core
from ._election import Election
from ._errors import Refusal
from ._options import Ids, Options, Rule, converted, id_list
from ._results import Comparison, Evaluation, Progress, Solution

_VALUATION_OPTIONS = ("utility", "scores", "budget", "seats", "exact")


def solve(
    election: Election,
    rule: Rule = "fair",
    *,
    progress: Callable[[Progress], object] | None = None,
    **options: Unpack[Options],
) -> Solution:
    """The best affordable set. A limit is no error, and gives the best set found so far.

    Other Python threads run meanwhile, and Ctrl-C raises `KeyboardInterrupt` at once. `progress`
    is called on this thread, up to ten times a second; an exception from it ends the solve.
    """
    plain = converted(options, Options.__annotations__)
    report = None if progress is None else lambda *figures: progress(Progress(*figures))
    return Solution._parse(*_core.solve(_native(election), election._source, rule, plain, report))


def evaluate(
    election: Election, selected: Ids, rule: Rule = "fair", **options: Unpack[Options]
) -> Evaluation:
    """The cost and value of a set. It takes `utility`, `scores`, `budget`, `seats` and `exact`."""
    plain = converted(options, _VALUATION_OPTIONS)
    ids = id_list(selected)
    return Evaluation._parse(*_core.evaluate(_native(election), election._source, rule, plain, ids))


def compare(election: Election, **options: Unpack[Options]) -> Comparison:
    """Sets "ib", "diverse" and "fair" beside greedy-by-votes and the recorded outcome."""
    plain = converted(options, Options.__annotations__)
    return Comparison._parse(*_core.compare(_native(election), election._source, plain))


def proven_solution(election: Election, rule: Rule, **options: Any) -> Solution:
    """For the adapters, whose results have no place to say that a limit cut the work short."""
    solution = solve(election, rule, **options)
    if solution.stopped_by is not None:
        raise Refusal(f"the solve was stopped by {solution.stopped_by} before its proof was done")
    return solution


def _native(election: Election) -> _core.Election:
    if not isinstance(election, Election):
        raise TypeError(f"needs an Election, as from fairknap.read, not {type(election).__name__}")
    return election._native
