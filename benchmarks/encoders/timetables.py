"""Curriculum-based course timetabling, with the costs of the competition ITC 2007."""

from collections import defaultdict
from pathlib import Path
from typing import NamedTuple

from benchmarks.encoders.encoding import Encoding

PER_MISSING_DAY, PER_ISOLATED_LECTURE = 5, 2  # a student without a seat, or a further room, costs 1


class Course(NamedTuple):
    teacher: str
    lectures: int
    days: int  # over which its lectures should be spread, at least
    students: int


def timetable(file: Path) -> Encoding:
    header, sections = _read(file)
    per_day = int(header["Periods_per_day"])
    periods = int(header["Days"]) * per_day
    days = [slice(first, first + per_day) for first in range(0, periods, per_day)]
    courses = {each[0]: Course(each[1], *map(int, each[2:])) for each in sections["COURSES"]}
    curricula = [each[2:] for each in sections["CURRICULA"]]

    encoding, teachers = Encoding(), defaultdict(list)
    meets = {name: encoding.new(periods) for name in courses}
    for name, course in courses.items():
        teachers[course.teacher].append(name)
        encoding.between(course.lectures, course.lectures, ([each] for each in meets[name]))
        used = [encoding.any_of(meets[name][day]) for day in days]
        for literal in encoding.count(used, course.days):
            encoding.soft(PER_MISSING_DAY, literal)
    for name, day, period in sections["UNAVAILABILITY_CONSTRAINTS"]:
        encoding.hard(-meets[name][int(day) * per_day + int(period)])
    for group in [*teachers.values(), *curricula]:
        for period in range(periods):
            encoding.at_most_one([meets[name][period] for name in group])
    for group in curricula:
        busy = [encoding.any_of([meets[name][at] for name in group]) for at in range(periods)]
        for day in (busy[each] for each in days):
            for at, literal in enumerate(day):
                beside = [*day[max(at - 1, 0) : at], *day[at + 1 : at + 2]]
                encoding.soft(PER_ISOLATED_LECTURE, -literal, *beside)
    _assign_rooms(encoding, courses, meets, [int(seats) for _, seats in sections["ROOMS"]])
    return encoding


def _assign_rooms(
    encoding: Encoding, courses: dict[str, Course], meets: dict[str, list[int]], seats: list[int]
) -> None:
    occupants = defaultdict(list)
    for name, course in courses.items():
        uses = encoding.new(len(seats))
        for literal in encoding.count(uses, min(course.lectures, len(seats)))[1:]:
            encoding.soft(1, -literal)
        for period, literal in enumerate(meets[name]):
            is_in = encoding.new(len(seats))
            encoding.hard(-literal, *is_in)
            for room, here in enumerate(is_in):
                encoding.hard(-here, literal)
                encoding.hard(-here, uses[room])
                encoding.soft(max(course.students - seats[room], 0), -here)
                occupants[period, room].append(here)
    for literals in occupants.values():
        encoding.at_most_one(literals)


def _read(file: Path) -> tuple[dict[str, str], dict[str, list[list[str]]]]:
    """Return the header's values, and the rows of each section."""
    header: dict[str, str] = {}
    sections: dict[str, list[list[str]]] = {}
    for first, *rest in filter(None, map(str.split, file.read_text().splitlines())):
        if first.endswith(":") and rest:
            header[first[:-1]] = rest[0]
        elif first.endswith(":"):
            rows = sections[first[:-1]] = []
        elif rest:
            rows.append([first, *rest])
    return header, sections
