import doctest
import json
import math
import os
import random
import signal
import subprocess
import sysconfig
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from itertools import combinations
from pathlib import Path

import pytest

import fairknap
from fairknap import Election

INSTALLED_COMMAND = Path(sysconfig.get_path("scripts")) / "fairknap"
VALUES = {
    "ib": lambda rows: sum(map(sum, rows)),
    "diverse": lambda rows: sum(max(row, default=0) for row in rows),
    "fair": lambda rows: math.prod(1 + sum(row) for row in rows),
    "pav": lambda rows: sum(Fraction(1, k + 1) for row in rows for k in range(sum(row))),
}


@pytest.fixture(scope="module")
def endless():
    """A committee election far beyond any proof."""
    draw = random.Random(1)
    ballots = [draw.sample(range(400), 8) for _ in range(4000)]
    return Election.from_approvals(ballots, ids=range(400), budget=40)


@pytest.mark.parametrize("rule", VALUES)
def test_exact_values_match_enumeration(rule):
    draw = random.Random(rule)
    choices = [0, 1] if rule == "pav" else [0, 0, 1, 7, Fraction(5, 4)]
    for _ in range(40):
        rows = [draw.choices(choices, k=6) for _ in range(draw.randint(1, 5))] * 2
        costs, budget = draw.choices(range(5), k=6), draw.randint(0, 9)
        best = max(
            VALUES[rule]([[row[item] for item in chosen] for row in rows])
            for size in range(7)
            for chosen in combinations(range(6), size)
            if sum(costs[item] for item in chosen) <= budget
        )
        solution = fairknap.solve(Election(rows, costs, budget), rule, exact=True)
        assert (
            solution.exact_value == best == Fraction(json.loads(solution.to_json())["exact_value"])
        )
        assert isinstance(solution.exact_value, int) == (best == int(best))


def test_a_huge_nash_product_can_be_returned_and_asked_for():
    election = Election([[2, 0], [0, 1]], budget=1, weights=[20_000, 1])
    assert fairknap.solve(election).exact_value == 3**20_000
    assert fairknap.solve(election, at_least=3**20_000).answer is True
    assert fairknap.solve(election, at_least=3**20_000 + 1).answer is False


@pytest.mark.parametrize(("weight", "words"), [(0.5, "not whole"), (10**15, "digits")])
def test_a_nash_product_that_cannot_be_written_is_refused(weight, words):
    solution = fairknap.solve(Election([[1]], budget=1, weights=[weight]))
    assert solution.value == pytest.approx(weight * math.log(2))
    with pytest.raises(fairknap.Refusal, match=words):
        _ = solution.exact_value


def test_every_field_of_the_installed_commands_result_is_an_attribute(tmp_path):
    path = tmp_path / "election.json"
    Election([[1, 1, 0], [0, 0, 2]], [1, 1, 1], 2).write(path)
    command = [INSTALLED_COMMAND, "solve", path, "--json", "--ties", "all", "--at-least", "2"]
    printed = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
    solution = fairknap.solve(fairknap.read(path), ties="all", at_least=2)
    assert set(printed.pop("seconds")) == set(solution.seconds._fields)
    assert {name: getattr(solution, name) for name in printed} == printed


@pytest.mark.parametrize(
    ("options", "selected"),
    [
        ({"budget": 0.1 + 0.2}, ["1", "2"]),
        ({"seats": 1}, ["0"]),
        ({"budget": 0.5, "include": [2]}, ["1", "2"]),
        ({"budget": Fraction(1, 2), "exclude": {"0", 1}}, ["2"]),
        ({"seats": 2, "scores": [0, 1, 2.5]}, ["1", "2"]),
        ({"budget": 0.5, "utility": "approval", "algorithm": "exhaustive"}, ["1", "2"]),
        ({"budget": 0.5, "threads": 2, "memory_limit": 1 << 30, "start": [1], "gap": None}, ["0"]),
    ],
)
def test_options_reach_the_solver(options, selected):
    election = Election([[9, 2, 1]], [0.5, 0.1, 0.2])
    assert fairknap.solve(election, "ib", **options).selected == selected


@pytest.mark.parametrize(
    ("options", "error", "words"),
    [
        ({"rule": "best"}, fairknap.OptionError, "best"),
        ({"thread": 2}, TypeError, "unknown option 'thread'"),
        ({"threads": -1}, fairknap.OptionError, "threads"),
        ({"seats": 1.5}, TypeError, "seats"),
        ({"time_limit": -1}, fairknap.OptionError, "time"),
        ({"budget": "plenty"}, fairknap.OptionError, "plenty"),
        ({"include": "01"}, TypeError, "include"),
        ({"include": ["x"]}, fairknap.Refusal, "unknown id"),
    ],
)
def test_bad_options_raise_ordinary_exceptions(options, error, words):
    with pytest.raises(error, match=words):
        fairknap.solve(Election([[1, 2]], budget=1), **options)


def test_a_time_limit_gives_a_set_and_a_bound(endless):
    solution = fairknap.solve(endless, "diverse", time_limit=0.1)
    assert (solution.status, solution.stopped_by) == ("feasible", "time-limit")
    assert fairknap.evaluate(endless, solution.selected, "diverse").value == solution.value
    assert solution.value < solution.bound


def test_another_thread_runs_during_a_solve_and_can_send_ctrl_c(endless):
    # Had the solve kept the GIL or ignored the signal, it would have run to its time limit.
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    start = time.process_time()
    threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
    try:
        with pytest.raises(KeyboardInterrupt):
            fairknap.solve(endless, "diverse", time_limit=60)
    finally:
        signal.signal(signal.SIGINT, previous)
    assert time.process_time() - start < 10


def test_an_exception_from_progress_ends_a_solve(endless):
    def give_up(now):
        raise LookupError(now)

    with pytest.raises(LookupError) as raised:
        fairknap.solve(endless, "diverse", time_limit=60, progress=give_up)
    assert raised.value.args[0].value < raised.value.args[0].bound


def test_threads_share_an_election():
    election = Election([[(voter * item) % 7 for item in range(14)] for voter in range(9)])

    def chosen(seats):
        return fairknap.solve(election, seats=seats).selected

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(chosen, range(12))) == list(map(chosen, range(12)))


def test_compare_gives_the_outcomes_and_the_page():
    comparison = fairknap.compare(
        Election([[3, 3, 0], [0, 0, 1]], budget=2, names=["<a>", "b", "c"])
    )
    ib, diverse = comparison.outcomes[:2]
    assert (ib.method, ib.voters_with_nothing, diverse.voters_with_nothing) == ("ib", 1, 0)
    assert diverse.shares["ib"] == pytest.approx(4 / 6)
    assert "&#60;a&#62;" in comparison.html


def test_the_packages_own_example():
    outcome = doctest.testmod(fairknap)
    assert (outcome.failed, outcome.attempted) == (0, 4)
