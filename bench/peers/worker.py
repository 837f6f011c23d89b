"""Runs one peer on one instance, in a process of its own that ends itself at the time limit."""

import json
import os
import pickle
import resource
import signal
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

from .problem import Problem
from .solvers import PEERS, prepare_pabutools_reader

MEMORY_LIMIT = 8 << 30


@dataclass(frozen=True)
class Job:
    peer: str
    # A path asks the peer to read that file and solve nothing.
    subject: Problem | Path
    rule: str
    threads: int
    limit: float


@dataclass(frozen=True)
class Answer:
    seconds: float
    chosen: list[int]


class PeerError(Exception):
    """The peer crashed, or ended without an optimum."""


def run_job(job: Job) -> Answer | None:
    """The peer's answer, or None if the limit came first."""
    done = subprocess.run(
        [sys.executable, "-m", __name__],
        input=pickle.dumps(job),
        capture_output=True,
        cwd=Path(__file__).parent.parent,
        env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
        check=False,
    )
    if done.returncode == -signal.SIGALRM:
        return None
    if done.returncode != 0:
        lines = done.stderr.decode(errors="replace").strip().splitlines()
        raise PeerError(lines[-1] if lines else f"exit status {done.returncode}")
    return Answer(**json.loads(done.stdout.splitlines()[-1]))


def _work(job: Job) -> None:
    resource.setrlimit(resource.RLIMIT_DATA, (MEMORY_LIMIT, MEMORY_LIMIT))
    if isinstance(job.subject, Path):
        solve = prepare_pabutools_reader(job.subject)
    else:
        solve = PEERS[job.peer].prepare(job.subject, job.rule, job.threads)
    # The alarm's default action ends the process even deep inside a solver's native code.
    signal.setitimer(signal.ITIMER_REAL, job.limit)
    start = time.perf_counter()
    chosen = solve()
    seconds = time.perf_counter() - start
    signal.setitimer(signal.ITIMER_REAL, 0)
    if chosen is None:
        sys.exit("it ended without an optimum")
    print("\n" + json.dumps({"seconds": seconds, "chosen": chosen}), flush=True)


if __name__ == "__main__":
    _work(pickle.load(sys.stdin.buffer))
