"""`python -m affixcodes` runs the command line."""

from affixcodes.cli.main import main  # pyright: ignore[reportMissingImports]

main()
