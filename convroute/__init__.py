"""Convenient car routes on OpenStreetMap: local roads, one stretch of motorway, local roads."""
