"""The scripts that remake parts of the manual."""
