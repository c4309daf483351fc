"""What all benchmarks share. Each has a docstring that states its method, and ``run()``, which yields rows."""

import importlib.util
import json
import os
import subprocess
import sys
import time
from collections.abc import Callable, Iterable
from dataclasses import asdict, dataclass
from pathlib import Path
from types import ModuleType

ROOT = Path(__file__).parent.parent
RESULTS = ROOT / "build" / "bench"

_MEMORY_PROBE = """
import gc, re
def kilobytes(field):
    return int(re.search(field + r":\\s+(\\d+)", open("/proc/self/status").read())[1])
{setup}
gc.collect()
open("/proc/self/clear_refs", "w").write("5")
before = kilobytes("VmRSS")
{work}
print((kilobytes("VmHWM") - before) * 1024 / 1e6)
"""


@dataclass(frozen=True)
class Row:
    """One line of the table. `met` is None where there is no target."""

    case: str
    ours: str
    peer: str
    result: str
    target: str = ""
    met: bool | None = None


def load_sketch(name: str) -> ModuleType | None:
    """Return a prototype from the folder in PARETOSCHED_SKETCHES, or None if that is not set."""
    if not (folder := os.environ.get("PARETOSCHED_SKETCHES")):
        return None
    spec = importlib.util.spec_from_file_location(f"{name}_sketch", Path(folder) / f"{name}.py")
    sketch = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(sketch)
    return sketch


def seconds_text(seconds: float) -> str:
    return f"{seconds * 1000:.3g} ms" if seconds < 0.9995 else f"{seconds:.3g} s"


def ratio_text(ratio: float) -> str:
    return f"{ratio:,.0f}" if ratio >= 100 else f"{ratio:.3g}"


def timed(work: Callable[[], object]) -> float:
    started = time.perf_counter()
    work()
    return time.perf_counter() - started


def median_time(work: Callable[[], object], repeats: int = 5) -> float:
    """Return the median of some runs, after one that warms up."""
    work()
    return sorted(timed(work) for _ in range(repeats))[repeats // 2]


def faster(case: str, ours: float, peer_name: str, peer: float, target: float | None = None) -> Row:
    """Return the row for "at least `target` times faster than the peer"."""
    goal = ("", None) if target is None else (f"at least {ratio_text(target)}x faster", peer / ours >= target)
    return Row(
        case, seconds_text(ours), f"{peer_name}: {seconds_text(peer)}", f"{ratio_text(peer / ours)}x faster", *goal
    )


def within(case: str, ours: float, peer_name: str, peer: float, target: float) -> Row:
    """Return the row for "at most `target` times the peer's time"."""
    goal = f"at most {ratio_text(target)}x", ours / peer <= target
    return Row(
        case, seconds_text(ours), f"{peer_name}: {seconds_text(peer)}", f"{ratio_text(ours / peer)}x its time", *goal
    )


def memory(case: str, setup: str, work: str, target: float) -> Row:
    """Return the row for the peak MB that the code `work` adds, in a new Linux process that has run `setup`."""
    probe = _MEMORY_PROBE.format(setup=setup, work=work)
    output = subprocess.run([sys.executable, "-c", probe], check=True, capture_output=True, text=True, cwd=ROOT).stdout
    used = float(output.split()[-1])
    return Row(case, f"{used:.0f} MB", "", "", f"under {target:.0f} MB", used < target)


def report(name: str, rows: Iterable[Row]) -> None:
    """Print rows as they come, and save them for the table."""
    saved = []
    for row in rows:
        verdict = {True: "met", False: "MISSED", None: ""}[row.met]
        print(" | ".join(filter(None, (row.case, row.ours, row.peer, row.result, row.target, verdict))), flush=True)
        saved.append(asdict(row) | {"met": None if row.met is None else bool(row.met)})
    RESULTS.mkdir(parents=True, exist_ok=True)
    (RESULTS / f"{name}.json").write_text(json.dumps(saved, indent=1))
