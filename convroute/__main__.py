"""`python -m convroute`."""

from convroute.cli.main import main

main()
