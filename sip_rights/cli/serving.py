"""Declares the command `serve`, which starts the desk (the staff's web interface to an output folder).

Its help is in base/texts/phrases-help-desk.toml.
"""

from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from sip_rights.base.settings import Settings
from sip_rights.cli import options
from sip_rights.cli.program import command, run_with


@command("serve out", "serve out --port 8734 --secret-file desk.secret --user-header X-Remote-User")
def serve(
    context: typer.Context,
    folder: Annotated[Path, typer.Argument(metavar="DIR")],
    port: Annotated[int, options.option("--port", "N")] = 0,
    secret_file: Annotated[Path | None, options.option("--secret-file", "FILE")] = None,
    user_header: Annotated[str, options.option("--user-header", "NAME")] = "",
    lang: options.Lang = None,
    config: options.Config = None,
) -> None:
    def work(settings: Settings) -> int:
        # Imported late, so that the other commands start without loading Flask.
        from sip_rights.desk import server

        settings, announce = settings.replace(out=folder).anchored(Path.cwd()), partial(print, flush=True)
        server.serve(settings, announce, port=port, secret_file=secret_file, user_header=user_header)
        return 0

    run_with(context, work, service=True)
