"""An answer other than the one that was asked for."""


class RefusalError(Exception):
    """`code` is one of OSRM's, such as "InvalidQuery". The message gives the cause and a remedy."""

    def __init__(self, code: str, message: str, status: int = 400) -> None:
        super().__init__(message)
        self.code, self.status = code, status

    def as_dict(self) -> dict[str, str]:
        return {"code": self.code, "message": str(self)}


def quoted(text: object) -> str:
    """Some of a request, short and printable enough to go into a message."""
    spelt = ascii(text)
    return spelt if len(spelt) <= 60 else f"{spelt[:57]}..."
