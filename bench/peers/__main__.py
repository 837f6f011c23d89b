"""Runs fairknap beside its peers, and writes raw.jsonl, tables.md and proven.png."""

import argparse
import json
import math
import os
import platform
import re
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import replace
from importlib import metadata
from pathlib import Path

from . import plot, tables
from .measure import Settings, measure
from .records import append_record, load_records
from .solvers import PEERS
from .suites import SUITES, Case, cases_of, quick_sample

QUICK_LIMIT = 5.0
DEFAULT_COMMAND = Path("build/release/fairknap")


def _parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="bench/peers.sh", description=__doc__)
    add = parser.add_argument
    add("data", type=Path, help="the folder with optima.csv, large.txt and the instances")
    add("--command", type=Path, default=DEFAULT_COMMAND, help="default: %(default)s")
    add("--output", type=Path, default=Path("build/peers"), help="default: %(default)s")
    add("--suites", nargs="*", choices=SUITES, default=list(SUITES), help="default: all")
    add("--peers", nargs="*", choices=PEERS, default=list(PEERS), help="default: all")
    add("--match", default="", help="only the instances whose names match this regular expression")
    add("--threads", type=int, default=1, help="for every solver; default: %(default)s")
    add("--jobs", type=int, default=1, help="instances at a time; default: %(default)s")
    add("--limit", type=float, help="seconds for each run; default: 30 beside peers")
    add("--race", action="store_true", help="stop a peer once another has been faster")
    add(
        "--enough",
        type=float,
        default=math.inf,
        metavar="RATIO",
        help="race, and also stop a peer once it is this many times slower than fairknap",
    )
    add("--quick", action="store_true", help="three instances of each suite, raced for 5 s")
    add("--resume", action="store_true", help="skip the instances already in the output")
    arguments = parser.parse_args()
    if not (arguments.data / "optima.csv").is_file():
        parser.error(f"{arguments.data} has no optima.csv")
    if not arguments.command.is_file():
        parser.error(f"{arguments.command} does not exist; build it, or give --command")
    if min(arguments.threads, arguments.jobs, arguments.enough) <= 0:
        parser.error("--threads, --jobs and --enough must be positive")
    if arguments.limit is not None and arguments.limit <= 0:
        parser.error("--limit must be positive")
    return arguments


def _chosen_cases(arguments: argparse.Namespace, scratch: Path) -> list[Case]:
    chosen: list[Case] = []
    limit = arguments.limit or (QUICK_LIMIT if arguments.quick else None)
    for suite in arguments.suites:
        cases = cases_of(suite, arguments.data.resolve(), scratch)
        cases = [case for case in cases if re.search(arguments.match, case.name)]
        for case in quick_sample(cases) if arguments.quick else cases:
            peers = tuple(peer for peer in case.peers if peer in arguments.peers)
            chosen.append(replace(case, peers=peers, limit=limit or case.limit))
    return chosen


def _describe_machine(command: Path) -> dict[str, str]:
    version = subprocess.run([command, "--version"], capture_output=True, text=True, check=True)
    cpu_info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", cpu_info.read_text() if cpu_info.exists() else "")
    packages = sorted({peer.package for peer in PEERS.values()})
    return {
        "processor": f"{model[1] if model else platform.machine()}, {os.cpu_count()} logical cores",
        "system": f"{platform.system()}, Python {platform.python_version()}",
        "fairknap": version.stdout.strip(),
        "peers": ", ".join(f"{package} {metadata.version(package)}" for package in packages),
    }


def _run(cases: list[Case], arguments: argparse.Namespace, raw: Path) -> None:
    race = arguments.race or arguments.quick or arguments.enough < math.inf
    settings = Settings(arguments.command.resolve(), arguments.threads, race, arguments.enough)
    pool = ThreadPoolExecutor(arguments.jobs)
    try:
        futures = [pool.submit(measure, case, settings) for case in cases]
        for count, future in enumerate(as_completed(futures), start=1):
            record = future.result()
            append_record(raw, record)
            runs = {"fairknap": record.product, **record.peers}
            times = ", ".join(
                f"{name} {run.status} {run.seconds:.3g}" for name, run in runs.items()
            )
            print(f"[{count}/{len(cases)}] {record.name}: {times}", file=sys.stderr)
    finally:
        pool.shutdown(cancel_futures=True)


def main() -> int:
    arguments = _parse_arguments()
    output: Path = arguments.output
    output.mkdir(parents=True, exist_ok=True)
    raw, machine = output / "raw.jsonl", output / "machine.json"
    if arguments.suites or not machine.exists():
        machine.write_text(json.dumps(_describe_machine(arguments.command.resolve()), indent=1))
    done = {(one.suite, one.name) for one in load_records(raw)} if arguments.resume else set()
    try:
        with tempfile.TemporaryDirectory() as scratch:
            cases = _chosen_cases(arguments, Path(scratch))
            _run([case for case in cases if (case.suite, case.name) not in done], arguments, raw)
    finally:
        records = load_records(raw)
        text = tables.render(records, json.loads(machine.read_text()))
        (output / "tables.md").write_text(text, encoding="utf-8")
        plot.draw(records, output / "proven.png")
        print(f"Wrote {output / 'tables.md'}", file=sys.stderr)
    return int(any(record.product.status in ("wrong", "failed") for record in records))


if __name__ == "__main__":
    sys.exit(main())
