"""The `affixcodes` command line: commands, file readers and terminal output."""
