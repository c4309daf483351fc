"""From a corner to a question, and from the answer to what it excludes."""

import numpy as np

from paretosched.model.arrays import Array, Ints
from paretosched.solvers.base.budget import Budget
from paretosched.solvers.base.findings import Corner, Findings, moved
from paretosched.solvers.base.latest_ends import largest_value, latest_ends
from paretosched.solvers.priced_network import PRICED_NETWORK
from paretosched.solvers.priced_network.answer import Answer
from paretosched.solvers.priced_network.corners import Opening, lowered
from paretosched.solvers.priced_network.grid import Grid
from paretosched.solvers.priced_network.guesses import first_metric, first_prices
from paretosched.solvers.priced_network.question import Blend, Question
from paretosched.solvers.priced_network.two_sums import below_line, facing_slopes


class Asker:
    """It remembers each answer's prices, which suit the corners near it."""

    def __init__(self, findings: Findings, step: int) -> None:
        self.findings, self.instance = findings, findings.instance
        self.grid = Grid(self.instance, step)
        self._sums = sum(objective.is_sum for objective in self.instance.objectives)
        self._prices: dict[float, list[Array]] = {}
        self._cheapest_known: set[tuple[float, ...]] = set()

    def ask(self, opening: Opening, left: float, budget: Budget) -> tuple[Corner, Question, list[Array]]:
        """Return the corner in question, the question and its first prices. So much of the gap may be left."""
        findings, corner = self.findings, opening.corner
        modest = lowered(findings, corner, left)
        if findings.is_excluded(modest):  # The gap is too fine for floats to split.
            modest = corner
        target = (*corner[: self._sums], *modest[self._sums :])
        latest = latest_ends(findings, target, budget)
        limited = [position for position in range(self._sums) if corner[position] != findings.unlimited[position]]
        by_cost = False
        if len(limited) == 2:
            blend, most, by_cost = self._blend_two(corner, modest)
            target, enough = modest, blend.cost([int(value) - 1 for value in modest])
        elif limited:
            blend = Blend.of_one(limited[0], int(corner[limited[0]]) - 1)
            most, enough = (blend.cost([int(each[limited[0]]) - 1]) for each in (corner, modest))
        else:
            largest = largest_value(self.instance, 0, max(0, int(latest.max())))
            blend = Blend.of_one(0, largest)
            most = enough = blend.cost([largest])
        end = self._ends_near(opening, latest)[self.grid.jobs]
        model = self.grid.model(blend, latest, by_cost=by_cost)
        question = Question(model, blend, most, enough, first_metric(self.grid.instance, end), self.grid.is_exact)
        if not self._prices:
            return target, question, [first_prices(self.grid.instance, blend, end, latest[self.grid.jobs])]
        nearest = min(self._prices, key=lambda position: abs(position - opening.position))
        return target, question, [prices * self._scale(blend) for prices in self._prices[nearest]]

    def _blend_two(self, corner: Corner, modest: Corner) -> tuple[Blend, int, bool]:
        """Return a blend, the highest cost to look into, and whether to seek only the least cost.

        The cheapest schedule is much easier to prove than all up to a corner, so that comes first.
        """
        inside = [int(value) - 1 for value in corner]
        slopes = facing_slopes(self.findings.values, corner)
        blend = Blend.of_two(slopes, inside)
        least = min(map(blend.cost, self.findings.points))
        is_new = slopes not in self._cheapest_known
        if least <= blend.cost(inside) and (is_new or not self.grid.is_exact):
            self._cheapest_known.add(slopes)
            return blend, least - 1, True
        # A known point that rounding makes cheap enough would end each search for the least cost in the same place.
        is_below_hull = blend.cost([int(value) - 1 for value in modest]) < least - blend.rounding(self.instance.n)
        return blend, blend.cost(inside), is_below_hull or not self.grid.is_exact

    def _ends_near(self, opening: Opening, latest: Ints) -> Ints:
        findings = self.findings
        if not len(findings):
            ends: Ints = np.maximum(latest, self.instance.p)
            return ends
        row = min(int(findings.values[0].searchsorted(opening.position)), len(findings) - 1)
        return self.instance.blocks(*findings.plan(row)).end

    def _scale(self, blend: Blend) -> float:
        """Return what turns remembered prices into a question's. Blends of two sums are all of one scale already."""
        return blend.weights[0] / 2 ** blend.shifts[0] if self._sums == 1 else 1.0

    def record(self, opening: Opening, target: Corner, answer: Answer, prices: list[Array]) -> None:
        findings, blend, covered = self.findings, answer.question.blend, answer.covered
        for plan in answer.plans:
            findings.add_plan(plan, PRICED_NETWORK)
        if len(blend.positions) == 1:
            position = blend.positions[0]
            least = target[position] if covered >= answer.question.most else int(blend.least_above(covered))
            found = [self.instance.evaluate_plan(*plan)[position] for plan in answer.plans]
            findings.exclude(moved(target, position, min([least, *found])), PRICED_NETWORK)
        elif covered >= 0:
            findings.exclude_all(below_line(findings, blend, covered, target), PRICED_NETWORK)
        # Where there may be no schedule at all, the prices can run away.
        if self._sums == 2 or target[0] != findings.unlimited[0]:
            self._prices[opening.position] = [each / self._scale(blend) for each in prices]
