"""On tiny problems, RC2's optimum of each encoding is the one that trying everything finds."""

import random
import sys
from collections import Counter
from itertools import combinations, groupby, pairwise, product
from pathlib import Path

import pytest

from benchmarks.encoders import covers, graphs
from benchmarks.encoders.__main__ import main
from benchmarks.encoders.pesp import pesp
from benchmarks.encoders.rosters import roster
from benchmarks.encoders.timetables import timetable
from tests.support.oracles import as_plain


@pytest.fixture(params=range(8))
def rng(request):
    return random.Random(request.param)


def saved(rows, name="data", between=" "):
    Path(name).write_text("".join(between.join(map(str, row)) + "\r\n" for row in rows))
    return Path(name)


def optimum(encoding):
    return as_plain(encoding.clauses()).rc2()


def least(costs):
    return min((each for each in costs if each is not None), default=None)


def test_maxcut(rng):
    edges = [(*pair, rng.choice((-2, 1, 3))) for pair in combinations(range(1, 7), 2)]
    cuts = (sum(w for a, b, w in edges if s[a] != s[b]) for s in product((0, 1), repeat=7))
    positive = sum(max(w, 0) for *_, w in edges)
    assert optimum(graphs.maxcut(saved([(6, len(edges)), *edges]))) == positive - max(cuts)


def test_colouring(rng):
    edges = rng.sample(list(combinations(range(5), 2)), 6)
    weights = [rng.randint(1, 9) for _ in range(5)]
    saved([[each] for each in weights], "data.w")
    file = saved([["c a graph"], ["p edge 5 6"], *(("e", a + 1, b + 1) for a, b in edges)])
    encoding = graphs.colouring(file)
    colours = len(as_plain(encoding.clauses()).hard[0])
    assert optimum(encoding) == min(
        sum(max(w for w, c in zip(weights, given, strict=True) if c == k) for k in set(given))
        for given in product(range(colours), repeat=5)
        if all(given[a] != given[b] for a, b in edges)
    )


def test_covers(rng):
    costs, rows = [rng.randint(1, 9) for _ in range(7)], [rng.sample(range(7), 2) for _ in range(6)]
    columns = [(costs[c], [r for r in range(6) if c in rows[r]]) for c in range(7)]
    choices = (each for size in range(8) for each in combinations(range(7), size))
    best = min(sum(costs[c] for c in s) for s in choices if all(set(r) & set(s) for r in rows))
    forms = {
        covers.by_rows: [costs, *([2, a + 1, b + 1] for a, b in rows)],
        covers.by_columns: [[cost, len(own), *(r + 1 for r in own)] for cost, own in columns],
        covers.by_lines: [[cost, *own] for cost, own in columns],
    }
    assert [optimum(encode(saved([(6, 7), *form]))) for encode, form in forms.items()] == [best] * 3


def test_pesp(rng):
    pairs = rng.sample(list(combinations(range(4), 2)), 5)
    activities = [
        (*rng.sample(pair, 2), low := rng.randrange(9), low + rng.randrange(8), rng.randrange(5))
        for pair in pairs
    ]

    def cost(times):
        total = 0
        for start, end, low, high, weight in activities:
            if (slack := (times[end] - times[start] - low) % 7) > high - low:
                return None
            total += weight * max(step for step in (0, 1, 3) if step <= slack)
        return total

    file = saved([["# activities"], *((n, *each) for n, each in enumerate(activities))], "f", "; ")
    assert optimum(pesp(file, 7, (1, 3))) == least(map(cost, product(range(7), repeat=4)))


def test_roster(rng):
    minutes = {"E": 480, "L": 600, "-": 0}
    staff = {name: (rng.randint(1, 3), rng.randint(0, 1), rng.randrange(7)) for name in "AB"}
    wishes = [
        [(rng.choice("AB"), rng.randrange(7), rng.choice("EL"), rng.randint(1, 3)) for _ in "123"]
        for _ in ("on", "off")
    ]
    cover = [(day, shift, rng.randrange(4), 10, 2) for day in range(7) for shift in "EL"]

    def is_allowed(days, most_late, weekends, day_off):
        runs = [(on, len(list(run))) for on, run in groupby(each != "-" for each in days)]
        return (
            days[day_off] == "-"
            and days.count("L") <= most_late
            and ("L", "E") not in pairwise(days)
            and 1400 <= sum(map(minutes.get, days)) <= 2200
            and all(length <= 3 for on, length in runs if on)
            and all(length >= 2 for _, length in runs[1:-1])
            and (days[5:] != ("-", "-")) <= weekends
        )

    def cost(plans):
        on, off = ([(plans[n == "B"][day] == s, w) for n, day, s, w in each] for each in wishes)
        spare = [sum(plan[day] == s for plan in plans) - wanted for day, s, wanted, *_ in cover]
        unmet = sum(w for works, w in on if not works) + sum(w for works, w in off if works)
        return unmet + sum(max(2 * each, -10 * each) for each in spare)

    sections = {
        "HORIZON": [[7]],
        "SHIFTS": [("E", 480, ""), ("L", 600, "E")],
        "STAFF": [(n, f"E=7|L={s[0]}", 2200, 1400, 3, 2, 2, s[1]) for n, s in staff.items()],
        "DAYS_OFF": [(name, each[2]) for name, each in staff.items()],
        "SHIFT_ON_REQUESTS": wishes[0],
        "SHIFT_OFF_REQUESTS": wishes[1],
        "COVER": cover,
    }
    rows = [row for name in sections for row in ([f"SECTION_{name}"], ["# a"], *sections[name], [])]
    plans = [[d for d in product("EL-", repeat=7) if is_allowed(d, *s)] for s in staff.values()]
    assert optimum(roster(saved(rows, between=","))) == least(map(cost, product(*plans)))


def test_timetable(rng):
    courses = [(rng.choice("ttu"), n, rng.randint(1, 3), rng.randint(8, 14)) for n in (2, 2, 1)]
    curricula, seats = [rng.sample(range(3), 2), [rng.randrange(3)]], (10, 12)
    barred = [(rng.randrange(3), rng.randrange(6)) for _ in range(7)]

    def cost(plans):
        when = [[period for period, _ in plan] for plan in plans]
        busy = [[period for c in group for period in when[c]] for group in curricula]
        taught = [(courses[c][0], period) for c in range(3) for period in when[c]]
        for uses in ([slot for plan in plans for slot in plan], taught, *busy):
            if max(Counter(uses).values()) > 1:
                return None
        total = 0
        for (_, _, days, students), plan in zip(courses, plans, strict=True):
            total += sum(max(students - seats[room], 0) for _, room in plan)
            total += 5 * max(days - len({period // 3 for period, _ in plan}), 0)
            total += len({room for _, room in plan}) - 1
        for own in busy:
            total += 2 * sum(
                not any(abs(p - q) == 1 and p // 3 == q // 3 for q in own) for p in own
            )
        return total

    rows = [["Name: tiny"], ["Days: 2"], ["Periods_per_day: 3"], [], ["COURSES:"]]
    rows += [*((c, *each) for c, each in enumerate(courses)), ["ROOMS:"], *enumerate(seats)]
    rows += [["CURRICULA:"], *(("q", len(each), *each) for each in curricula)]
    rows += [["UNAVAILABILITY_CONSTRAINTS:"], *((c, *divmod(p, 3)) for c, p in barred), ["END."]]
    slots = [[(p, r) for p in range(6) for r in (0, 1) if (c, p) not in barred] for c in range(3)]
    plans = [combinations(slots[c], courses[c][1]) for c in range(3)]
    assert optimum(timetable(saved(rows))) == least(map(cost, product(*plans)))


def test_the_command_writes_what_it_can_and_says_where_the_rest_is(monkeypatch):
    saved([(2, 1), (1, 2, 1)], "G22.txt")
    saved([["e 1 2"]], "wap06a.col")
    monkeypatch.setattr(sys, "argv", ["encoders", ".", "out"])
    with pytest.raises(SystemExit, match=r"needs original_graphs/wap06a\.col\.w from github"):
        main()
    assert Path("out/maxcut-G22.wcnf").read_text() == "p wcnf 2 2 3\n1 1 2 0\n1 -1 -2 0\n"
