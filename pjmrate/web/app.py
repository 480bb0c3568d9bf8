"""The routes, and the guard that keeps the page to this computer's own browser."""

from collections.abc import Awaitable, Callable
from pathlib import PurePath
from urllib.parse import quote, urlencode

from fastapi import FastAPI, Request, Response
from fastapi.responses import HTMLResponse, PlainTextResponse
from starlette.concurrency import run_in_threadpool

from pjmrate.api.jobs.doors import (
    MATERIALS,
    SHAPE_KINDS,
    TEMPLATES,
    Figure,
    Source,
    __version__,
    data_address,
    render,
    templates,
)
from pjmrate.errors import InputError, collecting_warnings
from pjmrate.web.cures import cures_in, previews
from pjmrate.web.forms import BadFields, Form, Setup
from pjmrate.web.views import VIEWS
from pjmrate.web.views.shown import Shown

MOST_UPLOAD_BYTES = 25_000_000
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'self'; img-src 'self' data:; style-src 'self' 'unsafe-inline'; frame-ancestors 'none'; "
        "form-action 'self'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
}
_MEDIA = {
    "pdf": "application/pdf",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "csv": "text/csv",
}
_ASSETS = {"blocks.css": "text/css", "page.css": "text/css", "page.js": "text/javascript"}


def _refusal(request: Request, port: int) -> Response | None:
    headers = request.headers
    host = headers.get("host", "")
    if host not in {
        f"{name}{suffix}"
        for name in ("127.0.0.1", "localhost")
        for suffix in (f":{port}", *([""] if port == 80 else []))
    }:
        return PlainTextResponse("This page answers only to 127.0.0.1 and localhost.", 403)
    # Another site may link here, but not fetch from here or post to it.
    embedded = (
        headers.get("sec-fetch-site", "none") not in ("none", "same-origin")
        and headers.get("sec-fetch-dest") != "document"
    )
    if headers.get("origin", f"http://{host}") != f"http://{host}" or embedded:
        return PlainTextResponse("Requests from other sites are refused.", 403)
    if request.method == "POST":
        if "transfer-encoding" in headers or not headers.get("content-length", "").isdigit():
            return PlainTextResponse("An upload must state its length.", 411)
        if int(headers["content-length"]) > MOST_UPLOAD_BYTES:
            return PlainTextResponse(
                f"Uploads are limited to {MOST_UPLOAD_BYTES // 10**6} MB. The command line takes larger files.", 413
            )
    return None


def _figures(shown: Shown) -> list[Figure]:
    return [block for block in shown.document.flattened() if isinstance(block, Figure)]


def _respond(name: str, form: Form, partial: bool) -> Response:
    wanted, figure, shown, problem = form.typed.pop("download", ""), form.typed.pop("figure", ""), None, ""
    with collecting_warnings() as doubts:
        try:
            shown = VIEWS[name].show(form)
            if shown and wanted in shown.downloads:
                _, file, make = shown.downloads[wanted]
                attachment = {"Content-Disposition": f"attachment; filename*=UTF-8''{quote(file)}"}
                return Response(
                    make(), media_type=_MEDIA.get(PurePath(file).suffix[1:], "text/plain"), headers=attachment
                )
            if shown and (drawn := {str(index): one for index, one in enumerate(_figures(shown))}.get(figure)):
                return Response(render(drawn), media_type="image/svg+xml")
        except BadFields:
            pass
        except InputError as error:
            shown, problem = None, str(error)
            named = [key for key, sources in form.files.items() if any(one.name in problem for one in sources)]
            form.errors |= dict.fromkeys([error.field] if error.field else named[:1], problem)
    query, uploads = urlencode(form.typed), VIEWS[name].uploads
    refused = problem if form.files else ""

    def picture(one: Figure) -> str:
        # A picture that the address can reproduce is fetched apart, so that the numbers never wait for it.
        return data_address(one) if form.files or not shown else f"/{name}?{query}&figure={_figures(shown).index(one)}"

    page = (
        templates()
        .get_template("page.html")
        .render(
            name=name,
            views=VIEWS,
            form=form,
            query=query,
            shown=shown,
            document=shown and shown.document.as_data(picture),
            problem=problem,
            doubts=doubts,
            cures=cures_in(shown.advice if shown else [refused]),
            previews=[one.as_data(picture) for one in previews(form, uploads, refused)] if refused else [],
            suggestions=[] if partial else [conductor.name for conductor in form.catalog.conductors],
            shapes=SHAPE_KINDS,
            materials=[material.name for material in MATERIALS.values()],
            most_upload_bytes=MOST_UPLOAD_BYTES,
            version=__version__,
        )
    )
    return HTMLResponse(page, 422 if problem or form.errors else 200)


def create_app(setup: Setup, port: int) -> FastAPI:
    app = FastAPI(docs_url=None, redoc_url=None, openapi_url=None)
    assets = {name: (TEMPLATES / name).read_bytes() for name in _ASSETS}

    @app.middleware("http")
    async def guard(request: Request, proceed: Callable[[Request], Awaitable[Response]]) -> Response:
        response = _refusal(request, port) or await proceed(request)
        response.headers.update(_HEADERS)
        return response

    @app.api_route("/{name:path}", methods=["GET", "POST"])
    async def page(request: Request, name: str) -> Response:
        if name in assets:
            return Response(assets[name], media_type=_ASSETS[name])
        if name not in VIEWS:
            return PlainTextResponse("There is no such page.", 404)
        typed, errors = dict(request.query_params), {}
        files: dict[str, list[Source]] = {}
        async with request.form(max_files=500, max_fields=200) as posted:
            for key, value in posted.multi_items():
                if isinstance(value, str):
                    typed[key] = value
                elif value.filename:
                    try:
                        files.setdefault(key, []).append(Source.of(value.filename, await value.read()))
                    except InputError as error:
                        errors[key] = str(error)
        form = Form(typed, files, setup)
        form.errors |= errors
        return await run_in_threadpool(_respond, name, form, "x-partial" in request.headers)

    return app
