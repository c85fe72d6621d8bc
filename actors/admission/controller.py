"""Admission control: decides one request after another, and keeps the accepted connections."""

from collections.abc import Callable
from contextlib import suppress
from time import monotonic

from actors.admission.budget import Budget, OutOfTime
from actors.admission.decision import BUDGET, NO_ROOM, NO_ROUTE, Decision
from actors.admission.settings import Settings
from actors.admission.solver import ModelSolver
from actors.failures import Warn
from core.admission.network import Network, Request
from core.admission.rerouting import NEW, Plan, Rerouting
from core.admission.reservations import Reservations
from core.admission.routing import BestRoutes


class Controller:
    def __init__(
        self,
        network: Network,
        settings: Settings,
        warn: Warn,
        interrupted: Callable[[], bool] = lambda: False,
    ) -> None:
        self.held, self._best_routes = Reservations(network), BestRoutes(network)
        self._settings, self._warn, self._interrupted = settings, warn, interrupted

    @property
    def routes(self) -> dict[str, list[str]]:
        pairs = zip(self.held.requests, self.held.routes, strict=True)
        return {request.id: list(route) for request, route in pairs}

    def decide(self, request: Request) -> Decision:
        began, settings = monotonic(), self._settings
        budget = Budget(settings.seconds, settings.work, self._interrupted)
        plan: Plan | str = NO_ROOM
        profile = self.held.profile(request.start, request.end)
        if route := self.held.direct_route(request, profile):
            plan = {NEW: route}
        elif not (shortest := self.held.route_if_empty(request)):
            plan = NO_ROUTE
        elif settings.rerouting:
            plan = BUDGET
            with suppress(OutOfTime):
                given = (self.held, self._best_routes, request, profile, shortest, budget.poll)
                plan = self._reroute(Rerouting(*given), budget)
        if isinstance(plan, str):
            return Decision(request.id, None, reason=plan, seconds=monotonic() - began)
        route = plan.pop(NEW)
        self.held.move(plan)
        self.held.add(request, route)
        moved = {self.held.requests[number].id: list(plan[number]) for number in sorted(plan)}
        return Decision(request.id, list(route), moved, seconds=monotonic() - began)

    def _reroute(self, rerouting: Rerouting, budget: Budget) -> Plan | str:
        solver = ModelSolver(self._settings.scenario, budget, self._warn)
        for route in rerouting.routes:
            if plan := rerouting.by_moving(rerouting.conflicts(route), route, solver.briefly):
                return plan
        plan = rerouting.by_moving_any(solver.thoroughly)
        return plan or (NO_ROOM if solver.proved else BUDGET)
