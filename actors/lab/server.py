"""Serves the page on loopback, until a signal ends the lab and its runs."""

import html
import secrets
import signal
import socket
import threading
import webbrowser
from pathlib import Path
from tempfile import TemporaryDirectory

import uvicorn
from fastapi import FastAPI
from nicegui import app as nicegui
from nicegui import run as workers
from nicegui import ui

from actors.lab.guard import Guard
from actors.lab.page.page import Page
from actors.lab.report_files import ReportFiles
from actors.lab.state import Lab
from actors.output import terminal

SECRET_BYTES = 16
RECONNECT_SECONDS = 30.0  # of silence, after which a page is loaded anew; a busy machine is slow
CLOSING_SECONDS = 2  # that requests get to finish


class Server(uvicorn.Server):
    def __init__(self, config: uvicorn.Config, reports: ReportFiles) -> None:
        super().__init__(config)
        self._reports = reports

    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        self._reports.close()  # or a request would still be waiting for its report
        await super().shutdown(sockets)


async def serve(listener: socket.socket, lab: Lab, browse: bool) -> None:
    secret, reports = secrets.token_hex(SECRET_BYTES), ReportFiles(lab.runs)
    app = FastAPI(openapi_url=None)
    app.add_api_route(f"/{secret}/report/{{key}}/{{name:path}}", reports.respond)

    @ui.page("/", response_timeout=RECONNECT_SECONDS)
    def page(run: str = "") -> None:
        Page(lab, run)

    nicegui.on_startup(_close_process_pool)
    ui.run_with(
        app,
        title="antsat lab",
        favicon="🐜",
        language="en-US",
        mount_path=f"/{secret}",
        tailwind=False,
        binding_refresh_interval=None,
        reconnect_timeout=RECONNECT_SECONDS,
        gzip_middleware_factory=None,
        show_welcome_message=False,
    )
    config = uvicorn.Config(
        Guard(app, secret),
        log_level="error",
        proxy_headers=False,
        ws_per_message_deflate=False,  # on loopback, it would only take time from the search
        timeout_graceful_shutdown=CLOSING_SECONDS,
    )
    server = Server(config, reports)

    def end(*_: object) -> None:
        server.should_exit = True

    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        if signal.getsignal(number) != signal.SIG_IGN:  # as under nohup
            signal.signal(number, end)
    address = f"http://127.0.0.1:{listener.getsockname()[1]}/{secret}/"
    terminal.publish(address)
    terminal.say("The lab is at this address, which is for you alone. Ctrl-C ends it.")
    with TemporaryDirectory(prefix="antsat-lab-") as private:
        if browse:
            _open_browser(address, Path(private))
        try:
            await server.serve([listener])
        finally:
            if lab.launcher.is_busy:
                terminal.say("stopping the runs, which keep their best")
            await lab.launcher.close()


def _close_process_pool() -> None:
    """We use none of NiceGUI's workers, and their semaphores raise errors after a hang-up."""
    if workers.process_pool:
        workers.process_pool.shutdown()
        workers.process_pool = None


def _open_browser(address: str, private: Path) -> None:
    """Every user can read a command's arguments, so the browser gets the secret from a file."""
    link, page = html.escape(address), private / "lab.html"
    page.write_text(f'<meta http-equiv="refresh" content="0; url={link}"><a href="{link}">lab</a>')
    threading.Thread(target=webbrowser.open, args=[page.as_uri()], daemon=True).start()
