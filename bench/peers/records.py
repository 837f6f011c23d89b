"""The raw results: one JSON line for each instance, with every solver's run on it."""

import json
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Literal

# `stopped` lost a race before the limit; `wrong` called a set optimal that is not.
Status = Literal["proven", "limit", "stopped", "wrong", "failed"]


@dataclass(frozen=True)
class Run:
    status: Status
    # The limit unless proven or stopped.
    seconds: float
    value: float | None = None
    gap: float | None = None
    note: str = ""


@dataclass(frozen=True)
class Record:
    suite: str
    group: str
    name: str
    threads: int
    limit: float
    best_known: float | None
    product: Run
    peers: dict[str, Run] = field(default_factory=dict)

    def fastest_peer(self) -> tuple[str, Run]:
        """If that run was `stopped`, its time is only a lower bound on the fastest peer's."""
        return min(self.peers.items(), key=lambda run: (run[1].seconds, run[1].status != "proven"))


def append_record(path: Path, record: Record) -> None:
    with path.open("a", encoding="utf-8") as file:
        file.write(json.dumps(asdict(record)) + "\n")


def load_records(path: Path) -> list[Record]:
    """The latest record of each instance."""
    latest: dict[tuple[str, str], Record] = {}
    for line in path.read_text(encoding="utf-8").splitlines() if path.exists() else ():
        fields = json.loads(line)
        fields["product"] = Run(**fields["product"])
        fields["peers"] = {peer: Run(**run) for peer, run in fields["peers"].items()}
        latest[fields["suite"], fields["name"]] = Record(**fields)
    return [latest[key] for key in sorted(latest)]
