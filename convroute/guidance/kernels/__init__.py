"""The compiled part of directions: judging every junction that a route passes."""
