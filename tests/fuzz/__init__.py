"""Fuzz targets for atheris, each run as `python -m tests.fuzz.NAME`."""
