"""What several commands share: their options, and their exit statuses."""

from collections.abc import Iterator
from contextlib import contextmanager
from enum import IntEnum
from pathlib import Path
from typing import Annotated

import typer
from typer.models import OptionInfo

from geomgen.cli.terminal import show_error
from geomgen.errors import BuildError, InputError

Paths = Annotated[
    list[Path], typer.Argument(metavar="PATH", help="Parameter files, or folders of them.", readable=False)
]
OutputFolder = Annotated[
    Path, typer.Option("--output", "-o", metavar="DIR", help="Each design gets a folder in this one.", readable=False)
]
Settings = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="KEY=VALUE", help="Change a key, such as hub.length=30; KEY= takes it out."),
]
Formats = Annotated[str, typer.Option("--formats", metavar="LIST", help="Which models and drawings to write.")]
Table = Annotated[
    Path | None,
    typer.Option(
        "--table",
        metavar="FILE",
        help="A CSV or XLSX table: a design for each row, a key for each column.",
        readable=False,
    ),
]

DEFAULT_FOLDER = Path("outputs")
ALL_FORMATS = "step,stl,dxf,pdf"


def jobs_option(meaning: str) -> OptionInfo:
    option: OptionInfo = typer.Option("--jobs", "-j", metavar="N", min=1, max=256, help=meaning)
    return option


class Status(IntEnum):
    """A command exits with the highest of its designs."""

    DONE = 0
    CHECK_FAILED = 1
    BAD_INPUT = 2
    NOT_MADE = 3


def status_of(error: InputError | BuildError) -> Status:
    return Status.BAD_INPUT if isinstance(error, InputError) else Status.NOT_MADE


@contextmanager
def exiting_on_error() -> Iterator[None]:
    """End the command with the message and the status of an error raised inside."""
    try:
        yield
    except (InputError, BuildError) as error:
        show_error(error)
        raise typer.Exit(status_of(error)) from None
