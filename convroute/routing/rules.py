"""The routes that some options allow, for the searches that do not go through a Planner."""

from convroute.routing.engine import Kernels
from convroute.routing.options import RouteOptions
from convroute.search import phase_rules
from convroute.search.ch.hierarchy import Hierarchy
from convroute.search.phase_table import PhaseRules
from convroute.search.query import Closures


def rules_of(options: RouteOptions) -> PhaseRules:
    if options.algorithm == "fastest":
        return phase_rules.fastest()
    return phase_rules.within(options.levels, options.max_entries)


def index_for(kernels: Kernels, rules: PhaseRules, closures: Closures) -> Hierarchy | None:
    """The index knows nothing of closures, and only two sets of rules."""
    indexes = () if closures.active else (kernels.scp_index, kernels.sp_index)
    return next((index for index in indexes if index and index.rules is rules), None)
