"""Serves a run's report, and the files that it links to. It is written when it is first opened."""

import asyncio
import re
import sys
from pathlib import Path

from starlette.responses import FileResponse, PlainTextResponse, Response

from actors.lab.folders import Runs
from actors.output.run_directory import EVENTS, RESULT, SCENARIO, SERIES, SOLUTION
from actors.reports.page import PAGE

TEXTS = (EVENTS, RESULT, SCENARIO, SERIES, SOLUTION)
ENDING = "The lab is ending."
FIGURE = re.compile(r"figures/\w+\.(svg|pdf)")
# A run's folder may come from anyone, so nothing in it may run a script or call another site.
POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; object-src 'self'"


class ReportFiles:
    def __init__(self, runs: Runs) -> None:
        self._runs, self._writing = runs, asyncio.Lock()
        self._writer: asyncio.subprocess.Process | None = None
        self._is_closed = False

    def close(self) -> None:
        """End the writing of a report. Its page comes last, so none is left half done."""
        self._is_closed = True
        if self._writer and self._writer.returncode is None:
            self._writer.kill()

    async def respond(self, key: str, name: str) -> Response:
        run = self._runs.by_key(key)
        if not run or not (name == PAGE or name in TEXTS or FIGURE.fullmatch(name)):
            return PlainTextResponse("There is no such file in a report.", 404)
        if name == PAGE and (failure := await self._write(run.folder)):
            return PlainTextResponse(f"The report could not be written.\n{failure}", 409)
        path = (run.folder / name).resolve()
        if not path.is_file() or not path.is_relative_to(run.folder.resolve()):
            return PlainTextResponse("This run has no such file.", 404)
        headers = {"Content-Security-Policy": POLICY, "Cache-Control": "no-cache"}
        return FileResponse(
            path, headers=headers, media_type="text/plain" if name in TEXTS else None
        )

    async def _write(self, folder: Path) -> str:
        """Write the report if there is none, and return what went wrong."""
        async with self._writing:
            if (folder / PAGE).exists():
                return ""
            if self._is_closed:
                return ENDING
            self._writer = process = await asyncio.create_subprocess_exec(
                *[sys.executable, "-m", "actors.report", "--", str(folder)],
                stdout=asyncio.subprocess.DEVNULL,
                stderr=asyncio.subprocess.PIPE,
            )
            _, said = await process.communicate()
            reason = ENDING if self._is_closed else said.decode(errors="replace")
            return (reason or "Its process was killed.") if process.returncode else ""
