import gzip
import pickle
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from scipy import sparse

import fairknap
from fairknap import Election, InputError

ROWS = [[5, 3, 0], [0, 2, 4], [0, 2, 4], [0, 0, 0]]
COSTS = [2, 1, 1]
PABULIB = """META
key;value
description;Łąka
budget;10.5
num_votes;4
vote_type;{}
PROJECTS
project_id;cost;name;category;selected
a;6;Park;green,sport;1
b;4.5;Pool;;0
c;5;Lights;;0
VOTES
voter_id;{}
"""
BALLOTS = {
    "approval": "vote\n1;a,b\n2;c\n3;c",
    "ordinal": "vote\n1;b,a\n2;c\n3;c,a,b",
    "cumulative": "vote;points\n1;a,b;0.5,2\n2;c;1\n3;c;1",
}
APPROVALS = PABULIB.format("approval", BALLOTS["approval"])


def value_of(election, ids, rule="ib"):
    return fairknap.evaluate(election, ids, rule).exact_value


@pytest.mark.parametrize(
    "utilities",
    [
        ROWS,
        tuple(map(tuple, ROWS)),
        [np.array(row) for row in ROWS],
        [{0: 5, 1: 3}, {"1": 2, "2": 4}, {2: 4, 1: 2}, {}],
        np.array(ROWS, dtype=np.uint8),
        np.array(ROWS, dtype=object),
        np.asfortranarray(ROWS, dtype=np.float32),
        np.ma.masked_equal([[5, 3, 9], [9, 2, 4], [0, 2, 4], [9, 9, 9]], 9),
        sparse.csr_array(ROWS),
        sparse.csc_matrix(ROWS).todense(),
        sparse.lil_matrix(ROWS),
        sparse.coo_array(([2, 3, 3, 2, 4, 2, 4], ([0, 0, 0, 1, 1, 2, 2], [0, 0, 1, 1, 2, 1, 2]))),
    ],
)
def test_every_kind_of_matrix_gives_the_same_election(utilities):
    solution = fairknap.solve(Election(utilities, np.array(COSTS), 2))
    assert (solution.selected, solution.exact_value) == (["1", "2"], 4 * 7 * 7)


def test_approvals_with_ids_weights_and_names():
    election = Election.from_approvals(
        [{"park"}, ["pool", "park"], ["park"]],
        {"park": Decimal("1.5"), "pool": 2},
        "3.5",
        weights=[2, 0.5, Fraction(1, 4)],
        names=["The park", "The pool"],
    )
    assert (election.voter_count, election.ballot_count) == (Decimal("2.75"), 2)
    assert election.items[0] == fairknap.Item("park", Decimal("1.5"), "The park", (), "", None)
    assert value_of(election, ["park", "pool"]) == Fraction(13, 4)
    assert value_of(Election(np.array([[True, False], [True, True]]), budget=1), [0]) == 2


@pytest.mark.parametrize(
    ("number", "exact"),
    [
        (0.1, "0.1"),
        (np.float32(0.1), "0.1"),
        (1e-7, "1e-7"),
        (1e17, "1e17"),
        (1.234, "1.234"),
        (0.1 + 0.2, "0.3"),
        (Decimal("0.30000000000000004"), "0.30000000000000004"),
        (Fraction(30000000000000004, 10**17), "0.30000000000000004"),
        (2**53 + 1, "9007199254740993"),
    ],
)
def test_floats_read_as_they_print_and_other_numbers_stay_exact(number, exact):
    for rows in ([[number]], np.array([[number]])):
        assert value_of(Election(rows, budget=1), [0]) == Fraction(exact)


def test_noise_and_rounding_are_reported():
    assert "noise" in Election([[0.1 + 0.2]]).warnings[0]
    rounded = Election([[2 / 3]], budget=1, decimals=3)
    assert value_of(rounded, [0]) == Fraction("0.667")
    assert "rounded" in fairknap.solve(rounded).warnings[0]


@pytest.mark.parametrize(
    ("build", "error", "words"),
    [
        (lambda: Election([[Fraction(1, 3)]]), InputError, "1/3 has no exact form"),
        (lambda: Election([[1]], weights=[Fraction(1, 3)]), InputError, "weight 1/3"),
        (lambda: Election(np.random.default_rng(1).random((99, 9))), InputError, "decimals"),
        (lambda: Election(np.array([[np.nan]])), InputError, "not a finite"),
        (lambda: Election([[-1]]), InputError, "negative"),
        (lambda: Election([[1]], [-0.5]), InputError, "negative"),
        (lambda: Election([[10**30]]), InputError, "1000000"),
        (lambda: Election([[None]]), TypeError, "not a number"),
        (lambda: Election([[1, 2], [1]]), InputError, "row 1 has 1"),
        (lambda: Election([[1, 2]], [1]), InputError, "2 utilities in a row for 1 items"),
        (lambda: Election([[1]], weights=[1, 2]), InputError, "2 weights for 1"),
        (lambda: Election([[1, 1]], ids="aa"), TypeError, "single text"),
        (lambda: Election([[1, 1]], ids=[1, "1"]), InputError, '"1"'),
        (lambda: Election(np.ones(3)), InputError, "shape"),
        (lambda: Election([[1, 1]], np.ones((2, 2))), InputError, "costs must have one dimension"),
        (lambda: Election([{0, 1}]), TypeError, "from_approvals"),
        (lambda: Election.from_approvals([[2]], [1, 1]), InputError, "unknown id '2'"),
        (lambda: Election.from_approvals([[1, 0, 1]], [1, 1, 1]), InputError, "twice"),
        (lambda: Election.from_approvals([[0]]), InputError, "costs= or ids="),
    ],
)
def test_bad_elections_are_refused_with_the_cause(build, error, words):
    with pytest.raises(error, match=words):
        build()


def test_reading_and_writing_files(tmp_path):
    path = tmp_path / "łąka.pb.gz"
    path.write_bytes(gzip.compress(APPROVALS.encode("cp1250")))
    election = fairknap.read(path, encoding="windows-1250")
    assert (election.metadata["description"], election.budget) == ("Łąka", Decimal("10.5"))
    assert election.items[0] == fairknap.Item("a", 6, "Park", ("green", "sport"), "", True)
    assert fairknap.solve(election).file == str(path)
    election.write(tmp_path / "copy.json")
    assert fairknap.read(tmp_path / "copy.json").items == election.items
    with pytest.raises(fairknap.OptionError):
        election.write(tmp_path / "copy.docx")
    with pytest.raises(FileNotFoundError):
        fairknap.read(tmp_path / "absent.pb")


def test_a_bad_file_names_its_line_even_after_pickling():
    with pytest.raises(ValueError, match=r"town\.pb:10: ") as raised:
        fairknap.parse(APPROVALS.replace("4.5", "much"), "town.pb")
    error = pickle.loads(pickle.dumps(raised.value))
    assert (type(error), error.file, error.line) == (InputError, "town.pb", 10)
    assert "much" in error.cause


@pytest.mark.parametrize("kind", BALLOTS)
def test_elections_and_results_pickle(kind):
    election = fairknap.parse(PABULIB.format(kind, BALLOTS[kind]))
    copy = pickle.loads(pickle.dumps(election))
    assert election.warnings
    for name in ("items", "budget", "voter_count", "metadata", "warnings"):
        assert getattr(copy, name) == getattr(election, name)
    for result in (fairknap.solve, fairknap.compare):
        assert pickle.loads(pickle.dumps(result(election))) == result(copy)
    solution = pickle.loads(pickle.dumps(fairknap.solve(election)))
    assert solution.exact_value == fairknap.solve(copy).exact_value
