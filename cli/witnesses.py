"""Prints a witness, as `verify/display.py` lays it out."""

from collections.abc import Mapping
from typing import Any

import click

from .terminal import print_fields, print_table


def print_witness(witness: Mapping[str, Any]) -> None:
    """Its plain fields, then the masses of its words and its readout, size by size."""
    from ..verify.display import mass_table, witness_fields

    print_fields(witness_fields(witness))
    if table := mass_table(witness):
        click.echo()
        if table.rows:
            print_table(table.columns, table.rows)
        if table.footer:
            click.echo(table.footer)
