"""Small lists that are solved with no kernel, and a planner who uses the screens' routes without a browser."""

import json
from pathlib import Path

from tests.app.serving import eventually

SAMPLE = Path(__file__).parents[2] / "stored" / "work-1.paretosched"
MONDAY = """Order,Customer,Colour,Duration (h),Due,Priority
A,Halden,red,2,2026-03-02 11:00,High
B,Corvane,white,3,2026-03-02 12:00,Low
C,Halden,red,3,2026-03-02 16:00,Low
D,Tessaly,white,2,2026-03-02 14:00,High
E,Orrin,white,1,2026-03-03 12:00,Low
"""
TUESDAY = """Order,Customer,Colour,Duration (h),Due,Priority
C,Halden,red,3,2026-03-02 16:00,Low
F,Velde,red,2,2026-03-03 10:00,High
"""
SHOP = {
    "start": "2026-03-02 08:00",
    "shifts": ["Mon-Fri 08:00-16:00"],
    "holidays": ["2026-03-04"],
    "downtime": ["Mill=2026-03-02 14:00..2026-03-02 15:00"],
    "column": {"family": "Colour"},
    "skip": ["Order=E"],
    "machines": [{"Machine": "Saw", "Set up for": "red"}, {"Machine": "Mill", "Speed": "2"}],
    "changeovers": [{"from": "red", "to": "white", "time": "1 h"}, {"from": "white", "to": "red", "time": "30 min"}],
}


class Planner:
    """One tab with one piece of work."""

    def __init__(self, app, table=MONDAY, options=None, name="monday.csv"):
        self.client = app.client
        self.state = self.client.post("/work", params={"name": name}, content=table).raise_for_status().json()
        if options:
            self.set(**options).raise_for_status()

    def ask(self, method, part, content=None, **query):
        found = (self.state["found"] or {}).get("id", "")
        query = {"revision": self.state["revision"], "found": found, **query}
        reply = self.client.request(method, f"/work/{self.state['id']}/{part}", params=query, content=content)
        if method != "GET" and reply.is_success:
            self.state = reply.json() or self.state
        return reply

    def set(self, **options):
        return self.ask("PUT", "options", json.dumps(self.state["options"] | options))

    def view(self, **query):
        return self.ask("GET", "view", **query).raise_for_status().json()

    def search(self):
        """Return how the search ended."""
        self.ask("POST", "search").raise_for_status()
        ends = ("done", "failed", "cancelled")
        end = eventually(lambda: (now := self.ask("GET", "search").json())["state"] in ends and now)
        self.state = self.client.get(f"/work/{self.state['id']}").json()
        return end

    def file(self, kind):
        return self.ask("GET", f"files/{kind}").raise_for_status().content
