"""Lets only the lab's own user in.

Any user of the machine can reach a port on loopback, and any web site can make a browser call it.
So every address starts with a secret. A cookie would not do, since a browser sends that to all
ports, and thus to other users' servers.
"""

import secrets
from urllib.parse import urlsplit

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

LOOPBACK = ("127.0.0.1", "localhost", "::1")  # with any port, which SSH may have forwarded
REFUSAL = "This is antsat's lab. Open the whole address that it printed when it was last started.\n"
HEADERS = {
    "Referrer-Policy": "same-origin",  # a link must not give the secret away
    "X-Content-Type-Options": "nosniff",
    # Nothing comes from elsewhere. NiceGUI needs inline scripts, and Vue compiles templates.
    "Content-Security-Policy": (
        "default-src 'self' 'unsafe-inline' 'unsafe-eval' data:; frame-ancestors 'none'"
    ),
}


class Guard:
    def __init__(self, app: ASGIApp, secret: str) -> None:
        self._app, self._secret = app, secret.encode()

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                for name, value in HEADERS.items():
                    MutableHeaders(scope=message).setdefault(name, value)
            await send(message)

        if scope["type"] == "lifespan" or self._admits(scope):
            await self._app(scope, receive, with_headers)
        elif scope["type"] == "http":
            await PlainTextResponse(REFUSAL, 403)(scope, receive, send)
        else:
            await send({"type": "websocket.close"})

    def _admits(self, scope: Scope) -> bool:
        headers = Headers(scope=scope)
        host, first = headers.get("host", ""), scope["raw_path"].removeprefix(b"/").split(b"/")[0]
        try:
            is_local = urlsplit(f"//{host}").hostname in LOOPBACK
        except ValueError:
            return False
        is_own_page = headers.get("origin", f"http://{host}") == f"http://{host}"
        return is_local and is_own_page and secrets.compare_digest(first, self._secret)
