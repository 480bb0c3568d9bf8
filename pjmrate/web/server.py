"""Starts the page on the loopback address."""

import socket
import threading
import webbrowser

import uvicorn

from pjmrate.assumptions.profile import Profile
from pjmrate.conductors.catalog import Catalog
from pjmrate.errors import InputError
from pjmrate.web.app import create_app

USUAL_PORT = 8605  # fixed, so that saved links keep working


def _listen(port: int | None) -> socket.socket:
    try:
        return socket.create_server(("127.0.0.1", USUAL_PORT if port is None else port))
    except OSError as error:
        if port is None:
            return _listen(0)
        raise InputError(f"--port: cannot listen on {port} ({error.strerror}). Choose another.") from None


def run(catalog: Catalog, profile: Profile, port: int | None, browser: bool) -> None:
    with _listen(port) as listener:
        listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        port = listener.getsockname()[1]
        address = f"http://127.0.0.1:{port}/"
        server = uvicorn.Server(uvicorn.Config(create_app(catalog, profile, port), log_level="warning"))
        print(f"pjmrate is at {address} (Ctrl+C stops it)", flush=True)
        if browser:
            threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
        server.run([listener])
