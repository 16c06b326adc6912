"""The `lasso` command."""

import gc
import io
import os
import sys
from collections.abc import Sequence

import click

from solver.cli.commands import lasso
from solver.errors import InputError


def main(arguments: Sequence[str] | None = None) -> int:
    """0 for a feasible plan that serves everyone, 1 for another plan, 2 for bad input."""
    # The libraries' objects live to the end, and scanning them again and again takes a second.
    gc.freeze()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # JSON in a pipe is UTF-8 on every system, and no name may crash an old terminal.
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="replace")
    try:
        return int(lasso.main(arguments, prog_name="lasso", standalone_mode=False) or 0)
    except InputError as error:
        click.echo(str(error), err=True)
    except click.exceptions.NoArgsIsHelpError as error:
        click.echo(error.format_message(), err=True)
    except click.UsageError as error:
        command = error.ctx.command_path if error.ctx else "lasso"
        click.echo(f"{error.format_message()} See: {command} --help", err=True)
    except click.Abort:
        return 130
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    return 2
