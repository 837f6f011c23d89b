"""Committees for an abcvoting profile, in the manner of `abcvoting.abcrules.compute`."""

import sys

from abcvoting.misc import CandidateSet, sorted_committees
from abcvoting.preferences import Profile

from ._election import Election
from ._errors import OptionError
from ._numbers import common_denominator, fraction_of
from ._options import Rule
from ._solve import proven_solution

__all__ = ["compute"]

_RULES: dict[str, Rule] = {
    "av": "ib",
    "cc": "diverse",
    "pav": "pav",
    "ib": "ib",
    "diverse": "diverse",
    "fair": "fair",
}


def compute(
    rule_id: str,
    profile: Profile,
    committeesize: int,
    *,
    resolute: bool = False,
    max_num_of_committees: int | None = None,
    threads: int | None = None,
    time_limit: float | None = None,
) -> list[CandidateSet]:
    """The winning committees under "av", "cc", "pav" or "fair", with the voters' weights.

    Like abcvoting's own optimising rules it returns every tied committee, up to
    `max_num_of_committees`, or a list of one if `resolute`. Raises `Refusal` at the time limit.
    """
    if rule_id not in _RULES:
        raise OptionError(f"unknown rule {rule_id!r}; the rules are {', '.join(_RULES)}")
    if not 1 <= committeesize <= profile.num_cand:
        raise OptionError(f"committeesize must be from 1 to the {profile.num_cand} candidates")
    if max_num_of_committees is not None and (resolute or max_num_of_committees < 1):
        raise OptionError("max_num_of_committees must be positive, and cannot go with resolute")
    solution = proven_solution(
        _election_of(profile),
        _RULES[rule_id],
        seats=committeesize,
        ties="one" if resolute else "all",
        max_ties=max_num_of_committees or sys.maxsize,
        threads=threads,
        time_limit=time_limit,
    )
    committees = solution.ties or [solution.selected]
    return list(sorted_committees([int(member) for member in ids] for ids in committees))


def _election_of(profile: Profile) -> Election:
    weights = [voter.weight for voter in profile]
    if not any(isinstance(weight, float) for weight in weights):
        # No rule's winners change when all weights grow alike, so thirds can be held exactly.
        fractions = [fraction_of(weight) for weight in weights]
        scale = common_denominator(fractions)
        weights = [weight * scale for weight in fractions]
    ballots = (voter.approved for voter in profile)
    return Election.from_approvals(ballots, ids=range(profile.num_cand), weights=weights)
