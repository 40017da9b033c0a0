"""Judges routes against raw OSM. It shares no code with the importer, so as to be a check on it."""

from tests.legality.raw_map import RawMap

__all__ = ["RawMap"]
