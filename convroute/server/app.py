"""The ASGI application: URLs, methods and headers, and errors as OSRM's codes."""

import logging
from collections.abc import Awaitable, Callable
from typing import Any
from urllib.parse import unquote

import orjson
from starlette.requests import ClientDisconnect, Request
from starlette.responses import Response
from starlette.routing import Route, Router
from starlette.types import Receive, Scope, Send

from convroute.errors import ConvrouteError, GraphError, NoRouteError
from convroute.server import look_ups
from convroute.server.dataset import Dataset
from convroute.server.lanes import Lanes, Weight
from convroute.server.limits import MAX_BODY_BYTES, Limits
from convroute.server.osrm import parsing, services
from convroute.server.osrm.request import Request as OsrmRequest
from convroute.server.osrm.request import check
from convroute.server.osrm.values import Kind
from convroute.server.page import views
from convroute.server.queries import Options, read_query
from convroute.server.refusal import RefusalError

Handler = Callable[[Request, Dataset], Awaitable[Response]]

_METHODS = "GET, HEAD, POST, OPTIONS"
# Any site may ask, as with OSRM: web maps are served from elsewhere, and nothing here is private.
_HEADERS = [(b"access-control-allow-origin", b"*"), (b"x-content-type-options", b"nosniff")]
_PREFLIGHT_HEADERS = {
    "Access-Control-Allow-Methods": _METHODS,
    "Access-Control-Allow-Headers": "X-Requested-With, Content-Type",
}
_HEADERS_BY_STATUS = {
    405: {"Allow": _METHODS},
    413: {"Connection": "close"},
    503: {"Retry-After": "1"},
}
_MOST_INSTANT_BYTES, _MOST_LIGHT_BYTES = 10_000, 100_000  # just to read a long request takes time
_JSON = "application/json; charset=UTF-8"

_log = logging.getLogger("convroute")


class Application:
    """Assign to `dataset` to change over: requests under way keep the one that they began with."""

    def __init__(self, dataset: Dataset, limits: Limits) -> None:
        self.dataset, self._limits, self._lanes = dataset, limits, Lanes(limits.time_s)
        handlers = {
            "/": self._page,
            "/health": self._ours(look_ups.health, {}, Weight.INSTANT),
            "/find": self._ours(look_ups.find, look_ups.FIND_OPTIONS, Weight.LIGHT),
            "/isochrone": self._ours(look_ups.isochrone, look_ups.ISOCHRONE_OPTIONS, Weight.HEAVY),
            "/page/trip": self._ours(views.trip, views.TRIP_OPTIONS, Weight.LIGHT),
            "/page/roads": self._ours(views.roads, views.ROADS_OPTIONS, Weight.HEAVY),
        }
        self._router = Router(
            [Route(path, _Endpoint(self, handler)) for path, handler in handlers.items()],
            redirect_slashes=False,
            default=_Endpoint(self, self._osrm, takes_post=True),
        )

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        await self._router(scope, receive, send)

    async def _osrm(self, http: Request, dataset: Dataset) -> Response:
        url, body = _url_of(http.scope), await _body_of(http) if http.method == "POST" else None
        if (size := len(body or url)) <= _MOST_INSTANT_BYTES:
            request = self._read(url, body)
        else:
            weight = Weight.LIGHT if size <= _MOST_LIGHT_BYTES else Weight.HEAVY
            request = await self._lanes.run(lambda: self._read(url, body), weight)
        weight = services.weight_of(dataset, request)
        return await self._lanes.run(lambda: _json(services.answer(dataset, request)), weight)

    def _read(self, url: str, body: bytes | None) -> OsrmRequest:
        request = parsing.from_url(url) if body is None else parsing.from_body(url, body)
        check(request, self._limits)
        return request

    async def _page(self, http: Request, dataset: Dataset) -> Response:
        html = await self._lanes.run(lambda: views.page(dataset), Weight.LIGHT)
        return Response(html, media_type="text/html", headers={"Cache-Control": "no-cache"})

    def _ours(
        self, answer: Callable[[Dataset, Options], object], kinds: dict[str, Kind], weight: Weight
    ) -> Handler:
        async def handle(http: Request, dataset: Dataset) -> Response:
            options = read_query(http.query_params.multi_items(), kinds) if kinds else {}
            return await self._lanes.run(lambda: _json(answer(dataset, options)), weight)

        return handle


class _Endpoint:
    """What every URL has in common."""

    def __init__(self, app: Application, handler: Handler, *, takes_post: bool = False) -> None:
        self._app, self._handler = app, handler
        self._methods = ("GET", "HEAD", "POST") if takes_post else ("GET", "HEAD")

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        try:
            response = await self._respond(Request(scope, receive), self._app.dataset)
        except ClientDisconnect:
            return
        except RefusalError as refusal:
            response = _json(refusal.as_dict(), refusal.status)
        response.raw_headers += _HEADERS
        await response(scope, receive, send)

    async def _respond(self, http: Request, dataset: Dataset) -> Response:
        if http.method == "OPTIONS":
            return Response(status_code=204, headers=_PREFLIGHT_HEADERS)
        if http.method not in self._methods:
            raise RefusalError("InvalidMethod", f"Use one of {', '.join(self._methods)}.", 405)
        try:
            return await self._handler(http, dataset)
        except (RefusalError, ClientDisconnect):
            raise
        except ConvrouteError as error:
            raise RefusalError(_code_of(error), dataset.message_of(error)) from None
        except MemoryError:
            raise RefusalError("Overloaded", "The server is out of memory.", 503) from None
        except Exception:  # noqa: BLE001 (logged; the server goes on)
            _log.exception("A fault in convroute, on %.2000a", _url_of(http.scope))
            raise RefusalError("InternalError", "A fault in convroute. See its log.", 500) from None


def _code_of(error: ConvrouteError) -> str:
    if isinstance(error, NoRouteError):
        return "NoSegment" if error.reason == "no_road_near" else "NoRoute"
    # The graph has been checked, so its only fault can be that it is too old for a feature.
    return "NotImplemented" if isinstance(error, GraphError) else "InvalidValue"


def _url_of(scope: Scope) -> str:
    """As OSRM reads it: decoded as a whole, so that a `?` in a polyline may come escaped or not."""
    path: str = scope["path"]
    query = scope["query_string"]
    return f"{path}?{unquote(query.decode('latin-1'))}" if query else path


async def _body_of(http: Request) -> bytes:
    if http.headers.get("content-type", "").partition(";")[0].strip().lower() != "application/json":
        raise RefusalError("InvalidContentType", "Send Content-Type: application/json.", 415)
    body = bytearray()
    async for chunk in http.stream():
        body += chunk
        if len(body) > MAX_BODY_BYTES:
            raise RefusalError("TooBig", f"The body is over {MAX_BODY_BYTES:,} bytes.", 413)
    return bytes(body)


def _json(content: Any, status: int = 200) -> Response:
    body = orjson.dumps(content, option=orjson.OPT_SERIALIZE_NUMPY)
    return Response(body, status, _HEADERS_BY_STATUS.get(status), _JSON)
