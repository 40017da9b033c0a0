"""Measure what `build --connect` does to a map's routes."""

import numpy as np

from benchmarks.trips import road_points
from benchmarks.workspace import map_parser, open_workspace
from convroute import Router, build_graph
from convroute.graph.reading import GraphFile

POINT_COUNT = 100


def main() -> None:
    space = open_workspace(map_parser("connect", __doc__).parse_args())
    points = [point.position for point in road_points(space)[:POINT_COUNT]]
    print("| Build | Pieces | Road added | Mean SCP/SP | Worst | No convenient route |")
    print("|---|--:|--:|--:|--:|--:|")
    scps_s, sps_s = [], []
    for connect in (False, True):
        path = build_graph(space.source, space.folder / "connect.convroute", connect=connect)
        router, network = Router(path), GraphFile(str(path)).facts["high_network"]
        sp_s = router.matrix(points, algorithm="fastest")
        routed = np.isfinite(sp_s) & (sp_s > 0)
        routes = (router.route(points[i], points[j], "exact") for i, j in np.argwhere(routed))
        scp_s = np.array([route.scp_s or np.inf for route in routes])
        ratios = (scp_s / sp_s[routed])[np.isfinite(scp_s)]
        print(
            f"| {'`--connect`' if connect else 'Default'} | {network['pieces']} "
            f"| {network['connector_length_m'] / 1000:.0f} km | {ratios.mean():.3f} "
            f"| {ratios.max():.2f} | {np.isinf(scp_s).mean():.1%} |"
        )
        scps_s.append(scp_s)
        sps_s.append(sp_s[routed])
    slower = (scps_s[1] > scps_s[0]) | (sps_s[1] > sps_s[0])
    print(f"\nOf {len(slower):,} trips, {slower.sum():,} have a slower SCP or SP with --connect.")


if __name__ == "__main__":
    main()
