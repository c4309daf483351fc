"""Run the benchmarks, each in a process of its own, and write docs/researchers/benchmarks.md.

With names, as in ``python -m benchmarks two_machines``, only those run, and the others keep their rows in results/.
``--table`` runs none.
"""

import ast
import os
import subprocess
import sys

from benchmarks import saved
from benchmarks.harness import ROOT

TITLES = {
    "two_machines": "Two machines",
    "sum_max": "Sum against maximum",
    "heads_tails": "Heads and tails",
    "kacem_kellerer": "The schemes of Kacem and Kellerer",
    "two_agents": "Two agents",
    "special": "Special cases",
    "general": "General problems",
    "priced_network": "The priced network",
    "shops": "Shops",
    "steps": "Orders with steps",
    "sensible_plans": "Sensible plans",
    "start_up": "Start-up",
    "reading": "Reading",
    "reports": "Reports",
    "batch": "Batches",
    "app": "The app",
}

INTRODUCTION = """\
# Benchmarks

`make bench` runs everything below and writes this page. `python -m benchmarks NAME` runs one part, and takes the other
rows from `benchmarks/results/`. Rows on public instances need their folder in `PARETOSCHED_DATA`; without it they
stay as they were saved.

- Both sides of a ratio are measured in one run, on one machine. Times exclude one-off compilation.
- A time is a median unless its method says otherwise. The brackets give the least and the greatest, and the count.
- **Points** is the size of our front. **Cores** is what each side may use; some of our methods use only one.
- A peer that was stopped counts with the time that it had, and its ratio is a lower bound.
"""
COLUMNS = ("Case", "Points", "Cores", "paretosched", "Peer", "Result", "Target", "Met", "Run")


def table(header, rows) -> list[str]:
    lines = [header, ["---"] * len(header), *rows]
    return [f"| {' | '.join(str(cell).replace('|', '&#124;') for cell in line)} |" for line in lines]


def page() -> str:
    rows = {name: saved.load(name) for name in TITLES}
    runs = sorted({run for measured in rows.values() for _, run in measured})
    targets = [(name, row) for name in TITLES for row, _ in rows[name] if row.met is not None]
    missed = [f"- {TITLES[name]}, {row.case}: {row.target}" for name, row in targets if not row.met]
    lines = [INTRODUCTION, f"{len(targets) - len(missed)} of {len(targets)} targets are met."]
    if missed:
        lines += ["These are missed:", "", *missed]
    lines += ["", "## Runs", ""]
    lines += table(("Run", "Date", "Commit", "Hardware", "Versions"), [(n, *run) for n, run in enumerate(runs, 1)])
    for name, title in TITLES.items():
        cells = []
        for row, run in rows[name]:
            met = {True: "yes", False: "**no**", None: ""}[row.met]
            origin = f"[{runs.index(run) + 1}](#runs): {run.date.split()[0]}, {run.commit}"
            cells.append((row.case, row.points, row.cores, row.ours, row.peer, row.result, row.target, met, origin))
        method = ast.get_docstring(ast.parse((ROOT / "benchmarks" / f"{name}.py").read_text()))
        lines += ["", f"## {title}", "", f"`python -m benchmarks {name}`", "", method, ""]
        lines += table(COLUMNS, cells) if cells else ["No rows are saved."]
    return "\n".join(lines) + "\n"


def main(names: list[str]) -> None:
    if unknown := set(names) - {*TITLES, "--table"}:
        sys.exit(f"Unknown: {', '.join(sorted(unknown))}. The benchmarks are {', '.join(TITLES)}.")
    environment = os.environ | {saved.STARTED: saved.now()}
    for name in [] if "--table" in names else names or TITLES:
        print(f"== {TITLES[name]}", flush=True)
        subprocess.run([sys.executable, "-m", f"benchmarks.{name}"], check=True, cwd=ROOT, env=environment)
    (ROOT / "docs" / "researchers" / "benchmarks.md").write_text(page())


if __name__ == "__main__":
    main(sys.argv[1:])
