"""Nurse rostering, as Curtois and Qu (2014) define it."""

from collections.abc import Sequence
from math import gcd
from pathlib import Path

from benchmarks.encoders.encoding import Encoding

WEEK, SATURDAY = 7, 5  # every roster starts on a Monday

Rows = list[list[str]]
Day = dict[str, int]  # for each shift, whether a nurse works it


def roster(file: Path) -> Encoding:
    """The cost is the weight of the requests that are not met, and of too few or too many staff."""
    sections, encoding = _sections(file), Encoding()
    horizon, shifts = int(sections["HORIZON"][0][0]), [each[0] for each in sections["SHIFTS"]]
    works: dict[str, list[Day]] = {}
    for name, most_of_each, *limits in sections["STAFF"]:
        days = [dict(zip(shifts, encoding.new(len(shifts)), strict=True)) for _ in range(horizon)]
        works[name] = days
        most_minutes, least_minutes, *of_days = map(int, limits)
        _limit_shifts(encoding, days, sections["SHIFTS"], most_of_each)
        _limit_minutes(encoding, days, sections["SHIFTS"], least_minutes, most_minutes)
        _limit_days(encoding, [encoding.any_of(list(day.values())) for day in days], *of_days)

    for name, *days_off in sections["DAYS_OFF"]:
        for literal in (each for day in days_off for each in works[name][int(day)].values()):
            encoding.hard(-literal)
    for section, sign in (("SHIFT_ON_REQUESTS", 1), ("SHIFT_OFF_REQUESTS", -1)):
        for name, day, shift, weight in sections[section]:
            encoding.soft(int(weight), sign * works[name][int(day)][shift])
    for day, shift, *numbers in sections["COVER"]:
        wanted, under, over = map(int, numbers)
        staff = [days[int(day)][shift] for days in works.values()]
        for fewer, literal in enumerate(encoding.count(staff, max(len(staff), wanted))):
            encoding.soft(*((under, literal) if fewer < wanted else (over, -literal)))
    return encoding


def _sections(file: Path) -> dict[str, Rows]:
    sections: dict[str, Rows] = {}
    for line in map(str.strip, file.read_text().splitlines()):
        if line.startswith("SECTION_"):
            rows = sections[line.removeprefix("SECTION_")] = []
        elif line and not line.startswith("#"):
            rows.append(line.split(","))
    return sections


def _limit_shifts(encoding: Encoding, days: list[Day], shifts: Rows, most_of_each: str) -> None:
    for day, following in zip(days, [*days[1:], None], strict=True):
        encoding.at_most_one(list(day.values()))
        for shift, _, forbidden in shifts if following else ():
            for later in filter(None, forbidden.split("|")):
                encoding.hard(-day[shift], -following[later])
    for shift, most in (each.split("=") for each in most_of_each.split("|")):
        if int(most) < len(days):
            encoding.between(0, int(most), ([day[shift]] for day in days))


def _limit_minutes(
    encoding: Encoding, days: list[Day], shifts: Rows, least: int, most: int
) -> None:
    unit = gcd(*(int(minutes) for _, minutes, _ in shifts))
    lengths = {shift: int(minutes) // unit for shift, minutes, _ in shifts}
    worked = []
    for day in days:
        digits: list[int] = []
        for length in sorted(set(lengths.values())):
            so_long = encoding.any_of([day[each] for each in day if lengths[each] >= length])
            digits += [so_long] * (length - len(digits))
        worked.append(digits)
    encoding.between(-(-least // unit), most // unit, worked)


def _limit_days(
    encoding: Encoding, on: list[int], most_on: int, least_on: int, least_off: int, weekends: int
) -> None:
    for first in range(len(on) - most_on):
        encoding.hard(*(-each for each in on[first : first + most_on + 1]))
    _no_short_runs(encoding, on, least_on)
    _no_short_runs(encoding, [-each for each in on], least_off)
    worked = [[encoding.any_of(on[day : day + 2])] for day in range(SATURDAY, len(on), WEEK)]
    encoding.between(0, weekends, worked)


def _no_short_runs(encoding: Encoding, days: Sequence[int], least: int) -> None:
    """A run at either end of the roster may go on outside it, and so is never too short."""
    for length in range(1, least):
        for before in range(len(days) - length - 1):
            run = days[before + 1 : before + 1 + length]
            encoding.hard(days[before], *(-each for each in run), days[before + 1 + length])
