"""The lab's command and its server, with no browser."""

import os
import signal
import socket
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPConnection
from pathlib import Path
from urllib.parse import urlsplit

import psutil
import pytest

from actors.lab.folders import Run
from tests.support.commands import TIMEOUT, alive, command, execute, started, wait_for
from tests.support.lab import lab
from tests.support.scenarios import run_here, small

WEBSOCKET = {
    "Connection": "Upgrade",
    "Upgrade": "websocket",
    "Sec-WebSocket-Version": "13",
    "Sec-WebSocket-Key": "AAAAAAAAAAAAAAAAAAAAAA==",
}
SOCKET = "_nicegui_ws/socket.io/?EIO=4&transport="


def get(address, path, **headers):
    """Ask for a path as it is written. One that starts with a slash lacks the secret."""
    parts = urlsplit(address)
    connection = HTTPConnection(parts.netloc, timeout=TIMEOUT)
    connection.request("GET", path if path.startswith("/") else parts.path + path, headers=headers)
    response = connection.getresponse()
    response.body = b"" if response.status == 101 else response.read()
    connection.close()
    return response


@pytest.fixture(scope="module")
def served(tmp_path_factory):
    runs = tmp_path_factory.mktemp("runs")
    run_here(small(), out=runs / "one")
    with lab(runs, cwd=runs) as server:
        yield server.address, runs / "one", f"report/{Run(runs / 'one').key}"


@pytest.mark.quick
def test_it_serves_its_page_on_loopback_until_it_is_ended():
    with lab() as server:
        assert b"antsat lab" in get(server.address, "").body
        own = psutil.Process(server.process.pid)
        listening = own.net_connections() if psutil.version_info >= (6,) else own.connections()
        assert {each.laddr.ip for each in listening} == {"127.0.0.1"}
        server.process.send_signal(signal.SIGINT)
        out, said = server.process.communicate(timeout=TIMEOUT)
    assert (server.process.returncode, out, len(said.splitlines())) == (0, "", 1)
    assert not list(Path().iterdir())


def test_nothing_is_served_without_the_secret(served):
    address, _, report = served
    secret = urlsplit(address).path.strip("/")
    for start in ("/", f"/{secret[:-1]}/", f"/{secret}x/", "/%ff/", "//"):
        for path in ("", f"{report}/result.json", f"{SOCKET}polling"):
            response = get(address, start + path)
            assert response.status == 403 and secret.encode() not in response.body
        assert get(address, f"{start}{SOCKET}websocket", **WEBSOCKET).status == 403
    assert get(address, f"{SOCKET}websocket", **WEBSOCKET).status == 101


def test_nothing_is_served_to_another_sites_page(served):
    address, _, report = served
    for headers in (
        {"Origin": "http://127.0.0.1:1"},
        {"Origin": "null"},
        {"Host": "lab.invalid"},
        {"Host": "["},
    ):
        assert get(address, f"{report}/result.json", **headers).status in (400, 403)
        assert get(address, f"{SOCKET}websocket", **WEBSOCKET, **headers).status in (400, 403)
    forwarded = get(address, "", Host="localhost:9", Origin="http://localhost:9")
    assert forwarded.status == 200 and not forwarded.getheader("Set-Cookie")
    assert "frame-ancestors 'none'" in forwarded.getheader("Content-Security-Policy")


def test_a_report_is_written_when_it_is_opened_and_may_run_no_script(served):
    address, folder, report = served
    page = get(address, f"{report}/report.html")
    assert page.body == (folder / "report.html").read_bytes()
    assert page.getheader("Content-Security-Policy").startswith("default-src 'none'")
    assert get(address, f"{report}/figures/convergence.pdf").body.startswith(b"%PDF")


def test_ending_the_lab_ends_the_writing_of_a_report():
    def writers():
        children = psutil.Process(server.process.pid).children()
        return [each for each in children if "actors.report" in each.cmdline()]

    run_here(small(), out=Path("run"))
    with lab("run") as server, ThreadPoolExecutor() as pool:
        asked = pool.submit(get, server.address, f"report/{Run(Path('run')).key}/report.html")
        (writer,) = wait_for(writers)
        writer.suspend()
        server.process.terminate()
        _, said = server.process.communicate(timeout=TIMEOUT)
    assert b"The lab is ending" in asked.result().body
    assert len(said.splitlines()) == 1 and not alive(writer.pid)


def test_only_a_reports_own_files_are_served(served, tmp_path):
    address, folder, report = served
    (tmp_path / "private").write_text("private")
    (folder / "notes.txt").write_text("private")
    (folder / "series.json").symlink_to(tmp_path / "private")
    names = (
        "notes.txt",
        "series.json",
        "figures/../notes.txt",
        "%2e%2e/one/notes.txt",
        f"/{tmp_path}/private",
    )
    assert {get(address, f"{report}/{name}").status for name in names} == {404}
    assert get(address, f"{report}/solution.txt").body.startswith(b"s SATISFIABLE")


def test_the_browser_gets_the_secret_from_a_file_that_is_the_users_alone():
    Path("browser").write_text('#!/bin/sh\necho "$1" > asked.new; mv asked.new asked\n')
    Path("browser").chmod(0o755)
    with started(command("lab"), env=os.environ | {"BROWSER": "./browser"}) as process:
        wait_for(Path("asked").exists)
        page = Path(Path("asked").read_text().strip().removeprefix("file://"))
        assert process.stdout.readline().strip() in page.read_text()
        assert page.parent.stat().st_mode & 0o077 == 0
        process.terminate()
        process.wait(TIMEOUT)
    assert not page.exists()


@pytest.mark.parametrize(
    ("arguments", "fault"),
    [
        (["nowhere"], "nowhere: there is no such folder"),
        (["study/study.json"], "this is a file"),
        (["study"], "use python -m actors.report"),
        (["--port", "70000"], "from 0 to 65535"),
        (["--port", "taken"], "Address already in use"),
        (["--plugin", "no.py"], "cannot read the plugin"),
    ],
)
def test_bad_arguments_get_one_line(arguments, fault):
    Path("study").mkdir()
    Path("study/study.json").write_text("{}")
    with socket.create_server(("127.0.0.1", 0)) as taken:
        words = [taken.getsockname()[1] if each == "taken" else each for each in arguments]
        process = execute("lab", "--no-browser", *words)
    assert (process.returncode, process.stdout) == (2, "")
    assert fault in process.stderr and len(process.stderr.splitlines()) == 1


def test_without_the_extra_it_says_what_to_install():
    hidden = "sys.modules.update(dict.fromkeys(['nicegui', 'starlette', 'uvicorn', 'fastapi']))"
    script = f"import sys; {hidden}; from actors.__main__ import main; main()"
    words = [sys.executable, "-c", script, "lab"]
    process = subprocess.run(words, capture_output=True, text=True, timeout=TIMEOUT)
    assert process.returncode == 2 and "pip install -e '.[lab]'" in process.stderr
