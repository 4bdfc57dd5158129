"""Who may ask: only this computer's browser, with the token of the printed address."""

import hmac

from starlette.datastructures import MutableHeaders
from starlette.requests import Request
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from cfp.sector import Text
from cfp_app.texts import words

_OWN_NAMES = ("127.0.0.1", "localhost")
_DEFAULT_HTTP_PORT = 80
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
        "connect-src 'self'; frame-src 'self'; base-uri 'none'; form-action 'none'; "
        "frame-ancestors 'none'; require-trusted-types-for 'script'"
    ),
    "Cache-Control": "no-store",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}


class Guard:
    """Refuses a request before any route sees it, and gives every answer its protective headers."""

    def __init__(self, app: ASGIApp, token: str, port: int) -> None:
        self._app = app
        self._token = token
        self._hosts = {f"{name}:{port}" for name in _OWN_NAMES}
        if port == _DEFAULT_HTTP_PORT:
            # A browser leaves this port out of the header.
            self._hosts.update(_OWN_NAMES)
        # Cookies are shared between a host's ports, and two apps may run at once.
        self._cookie = f"cfp_{port}"

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return
        request = Request(scope)
        has_token = self._is_token(request.query_params.get("token"))
        refusal = self._find_refusal(request, has_token=has_token)

        async def send_guarded(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                for name, value in _HEADERS.items():
                    headers.setdefault(name, value)
                if has_token and not refusal:
                    cookie = f"{self._cookie}={self._token}; Path=/; HttpOnly; SameSite=Strict"
                    headers.append("Set-Cookie", cookie)
            await send(message)

        if refusal:
            response = PlainTextResponse(f"{refusal.zh}\n\n{refusal.en}\n", status_code=403)
            await response(scope, receive, send_guarded)
        else:
            await self._app(scope, receive, send_guarded)

    def _find_refusal(self, request: Request, *, has_token: bool) -> Text | None:
        host = request.headers.get("host")
        origin = request.headers.get("origin")
        if host not in self._hosts or origin not in (None, f"http://{host}"):
            return words("server.foreign")
        if has_token:
            return None
        # A page on another port of this computer is "same-site": it sends the cookie, and for a
        # picture or a link no Origin.
        if request.headers.get("sec-fetch-site", "none") not in ("none", "same-origin"):
            return words("server.foreign")
        if not self._is_token(request.cookies.get(self._cookie)):
            return words("server.no_token")
        return None

    def _is_token(self, given: str | None) -> bool:
        return hmac.compare_digest((given or "").encode(errors="replace"), self._token.encode())
