"""read_jobs(): from a file to Jobs."""

import csv
from pathlib import Path

from paretosched.model.jobs import Jobs


def read_jobs(path: str) -> Jobs:
    """Read a CSV file whose header has the fields' own names."""
    rows = list(csv.DictReader(Path(path).read_text().splitlines()))
    texts = ("name", "agent")
    return Jobs(**{key: [r[key] if key in texts else float(r[key] or "nan") for r in rows] for key in rows[0]})
