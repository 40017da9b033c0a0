"""The errors that convroute raises. A message gives the cause, then the remedy."""


class ConvrouteError(Exception):
    """The base of every error that convroute raises."""


class UsageError(ConvrouteError, ValueError):
    """An argument is malformed, past a limit, or contradicts another."""


class InputError(ConvrouteError):
    """A map, list or area file cannot be read."""


class GraphError(ConvrouteError):
    """A graph file is missing, damaged, foreign or from a newer release."""


class OutputError(ConvrouteError):
    """A file cannot be written."""


class NoRouteError(ConvrouteError):
    """No route joins the places, or no road lies near one of them.

    `reason` is "no_road_near", "not_connected", "avoided" or "not_convenient"; or None where the
    error stands for several trips.
    """

    def __init__(self, message: str = "", reason: str | None = None) -> None:
        super().__init__(message)
        self.reason = reason
