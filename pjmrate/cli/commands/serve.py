"""The command that starts the page."""

from typing import Annotated

import typer

from pjmrate.api.jobs.doors import SETTINGS
from pjmrate.cli.options import flag
from pjmrate.cli.shared import ARRANGEMENT, Shared, with_shared


@with_shared(without=(*SETTINGS, *ARRANGEMENT, "format", "record"))
def serve(
    shared: Shared,
    port: Annotated[
        int | None, typer.Option(min=0, max=65535, metavar="N", help="Default: 8605, or any free port.")
    ] = None,
    browser: Annotated[bool, flag("--browser/--no-browser", "Open the page in the browser.")] = True,
) -> None:
    """Run the page in your browser, on this computer only. Ctrl+C stops it.

    Example: pjmrate serve --port 8605
    """
    from pjmrate.web.server import run

    run(shared.job_fields(), port, browser)
