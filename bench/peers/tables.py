"""The raw results as Markdown."""

from collections.abc import Iterable, Sequence
from statistics import geometric_mean

from .measure import PRODUCT_RUNS, REPEAT_BELOW_SECONDS, VALUE_TOLERANCE
from .records import Record, Run
from .solvers import PEERS
from .suites import SUITES

SLOWEST_SHOWN = 10
METHOD = f"""\
Times are wall-clock solve times: starting a process, reading and building a peer's model are left
out. fairknap's is the median of {PRODUCT_RUNS} runs, or one run above {REPEAT_BELOW_SECONDS:g} s;
a peer runs once. A run that reaches the limit, fails or gives a wrong optimum counts as the limit.
Means are geometric. ">" marks a run that was stopped unfinished, and a figure that rests on one.\
"""


def render(records: list[Record], machine: dict[str, str]) -> str:
    parts = ["# fairknap beside its peers", METHOD, _table(["", ""], machine.items())]
    for suite, title in SUITES.items():
        rows = [record for record in records if record.suite == suite]
        if rows:
            raced = [record for record in rows if record.peers]
            parts += [f"## {title}", _conditions(rows)]
            parts += _beside_peers(raced) if raced else _alone(rows)
    parts += ["## Where a peer wins", _peer_wins(records)]
    parts += ["## Wrong answers and failures", _faults(records)]
    return "\n\n".join(parts) + "\n"


def _table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    if len(lines) == 2:
        return "None."
    return "\n".join("| " + " | ".join(_cell(text) for text in line) + " |" for line in lines)


def _cell(text: str) -> str:
    return " ".join(text.split()).replace("|", "\\|")


def _duration(seconds: float) -> str:
    return f"{seconds * 1000:.3g} ms" if seconds < 0.9995 else f"{seconds:.3g} s"


def _time(run: Run) -> str:
    if run.status in ("wrong", "failed"):
        return run.status
    return ("" if run.status == "proven" else "> ") + _duration(run.seconds)


def _mark(runs: Iterable[Run]) -> str:
    return "> " if any(run.status in ("stopped", "limit") for run in runs) else ""


def _mean_time(runs: list[Run]) -> str:
    return _mark(runs) + _duration(geometric_mean(run.seconds for run in runs))


def _speedup(records: list[Record], runs: list[Run]) -> str:
    pairs = zip(records, runs, strict=True)
    ratio = geometric_mean(run.seconds / record.product.seconds for record, run in pairs)
    mark = "" if _mark(record.product for record in records) else _mark(runs)
    return mark + (f"{ratio:,.0f}" if ratio >= 100 else f"{ratio:.3g}")


def _proven(runs: list[Run]) -> str:
    return f"{sum(run.status == 'proven' for run in runs)} of {len(runs)}"


def _conditions(records: list[Record]) -> str:
    threads = ", ".join(sorted({str(record.threads) for record in records}))
    limits = ", ".join(sorted({f"{record.limit:g} s" for record in records}))
    return f"Instances: {len(records)}. Threads: {threads}. Limit: {limits}."


def _beside_peers(records: list[Record]) -> list[str]:
    peers = [peer for peer in PEERS if any(peer in record.peers for record in records)]
    parts = [_summary(records, peers)]
    if any(record.group for record in records):
        parts.append(_by_group(records))
    header = ["instance", "fairknap", *(PEERS[peer].title for peer in peers), "speed-up"]
    rows = (
        [
            record.name,
            _time(record.product),
            *(_time(record.peers[peer]) if peer in record.peers else "" for peer in peers),
            _speedup([record], [record.fastest_peer()[1]]),
        ]
        for record in records
    )
    return [*parts, _table(header, rows)]


def _summary(records: list[Record], peers: list[str]) -> str:
    """Peers that lost races have no mean of their own, and count only towards the fastest."""
    columns = {
        PEERS[peer].title: [record.peers[peer] for record in records]
        for peer in peers
        if all(peer in one.peers and one.peers[peer].status != "stopped" for one in records)
    }
    if len(peers) > 1 or not columns:
        columns["the fastest peer on each"] = [record.fastest_peer()[1] for record in records]
    own = [record.product for record in records]
    rows = [["fairknap", _proven(own), _mean_time(own), ""]]
    rows += [
        [title, _proven(runs), _mean_time(runs), _speedup(records, runs)]
        for title, runs in columns.items()
    ]
    return _table(["solver", "finished", "mean time", "fairknap's speed-up"], rows)


def _by_group(records: list[Record]) -> str:
    rows = []
    for group in sorted({record.group for record in records}):
        members = [record for record in records if record.group == group]
        own = [record.product for record in members]
        best = [record.fastest_peer()[1] for record in members]
        rows.append(
            [group, _proven(own), _mean_time(own), _mean_time(best), _speedup(members, best)]
        )
    return _table(["class", "proven", "fairknap", "the fastest peer on each", "speed-up"], rows)


def _alone(records: list[Record]) -> list[str]:
    runs = [record.product for record in records]
    slowest = sorted(records, key=lambda record: -record.product.seconds)
    shown = max(SLOWEST_SHOWN, sum(run.status != "proven" for run in runs))
    total = _duration(sum(run.seconds for run in runs))
    rows = (
        [
            record.name,
            _time(record.product),
            "" if record.product.value is None else f"{record.product.value:.12g}",
            _against_known(record),
            f"{record.product.gap:.3%}" if record.product.gap else "",
        ]
        for record in slowest[:shown]
    )
    return [
        f"Proven: {_proven(runs)}, in {total} in all. The slowest:",
        _table(["instance", "time", "value", "against the best known", "gap"], rows),
    ]


def _against_known(record: Record) -> str:
    if record.product.value is None or record.best_known is None:
        return ""
    lead = record.product.value - record.best_known
    return "equal" if abs(lead) <= VALUE_TOLERANCE else f"{lead:+.6g}"


def _peer_wins(records: list[Record]) -> str:
    rows = (
        [record.name, _time(record.product), PEERS[peer].title, _time(run)]
        for record in records
        for peer, run in record.peers.items()
        if run.status == "proven" and run.seconds < record.product.seconds
    )
    return _table(["instance", "fairknap", "peer", "its time"], rows)


def _faults(records: list[Record]) -> str:
    rows = (
        [record.name, PEERS[solver].title if solver in PEERS else solver, run.status, run.note]
        for record in records
        for solver, run in {"fairknap": record.product, **record.peers}.items()
        if run.status in ("wrong", "failed")
    )
    return _table(["instance", "solver", "fault", "detail"], rows)
