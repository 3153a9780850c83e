"""`python -m affixcodes.cli` runs the command line."""

from .main import main

main()
