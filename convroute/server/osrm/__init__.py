"""OSRM's HTTP API, version 1: its requests, its services and its result objects."""
