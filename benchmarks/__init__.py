"""Measurements of convroute beside other routers. Start with `python -m benchmarks.run -h`."""
