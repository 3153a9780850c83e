"""The command line, in this process and as a real one."""

import json
import subprocess
import sys

from click.testing import CliRunner

from affixcodes.cli.main import affixcodes

COMMAND = [sys.executable, "-m", "affixcodes.cli"]


def run(*args, status=0, stdin=None):
    result = CliRunner().invoke(affixcodes, [*map(str, args)], input=stdin, catch_exceptions=False)
    assert result.exit_code == status, result.output
    return result


def run_json(*args, status=0, stdin=None):
    return json.loads(run(*args, "--json", status=status, stdin=stdin).stdout)


def start(*args, **options):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    return subprocess.Popen([*COMMAND, *map(str, args)], **(pipes | options))
