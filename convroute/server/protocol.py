"""uvicorn's HTTP protocol, with the limit that it lacks: on the size of a request's head."""

from uvicorn.protocols.http.httptools_impl import HttpToolsProtocol

from convroute.server.limits import MAX_HEAD_BYTES


class BoundedHttpProtocol(HttpToolsProtocol):
    _head_bytes: int | None = 0  # received of the next request; None while a body is being read

    def data_received(self, data: bytes) -> None:
        if self._head_bytes is not None:
            self._head_bytes += len(data)
        super().data_received(data)
        if (self._head_bytes or 0) > MAX_HEAD_BYTES and not self.transport.is_closing():
            self.send_400_response("The URL or the headers are too long.")

    def on_headers_complete(self) -> None:
        self._head_bytes = None
        super().on_headers_complete()

    def on_message_complete(self) -> None:
        self._head_bytes = 0
        super().on_message_complete()
