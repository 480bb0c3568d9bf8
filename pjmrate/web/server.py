"""Starts the page on the loopback address."""

import socket
import threading
import webbrowser
from collections.abc import Mapping
from typing import Any

import uvicorn

from pjmrate.errors import InputError
from pjmrate.web.app import create_app
from pjmrate.web.forms import Setup

USUAL_PORT = 8605  # fixed, so that saved links keep working


def _listen(port: int | None) -> socket.socket:
    try:
        return socket.create_server(("127.0.0.1", USUAL_PORT if port is None else port))
    except OSError as error:
        if port is None:
            return _listen(0)
        raise InputError(f"--port: cannot listen on {port} ({error.strerror}). Choose another.") from None


def run(job_fields: Mapping[str, Any], port: int | None, browser: bool) -> None:
    setup = Setup(job_fields)
    with _listen(port) as listener:
        listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        port = listener.getsockname()[1]
        address = f"http://127.0.0.1:{port}/"
        server = uvicorn.Server(uvicorn.Config(create_app(setup, port), log_level="warning"))
        print(f"pjmrate is at {address} (Ctrl+C stops it)", flush=True)
        if browser:
            threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
        server.run([listener])
