"""Directions: manoeuvres, and their wording."""
