"""What the routes share in reading a request and sending a file."""

import re
import unicodedata

from flask import Response, current_app, request


def query() -> str:
    return request.query_string.decode(errors="replace")


def prefix() -> str:
    return str(current_app.config["URL_PREFIX"])


def site() -> str:
    """The app's full address, for use outside the app: in files and other sites' previews."""
    return request.host_url.removesuffix("/") + prefix()


def attachment(text: str, mimetype: str, name: str) -> Response:
    mark = byte_order_mark(text) if mimetype == "text/csv" else ""
    return Response(mark + text, mimetype=mimetype, headers=saved_as(name))


def byte_order_mark(text: str) -> str:
    """A byte order mark if the text is not ASCII, since Excel needs one to read such text."""
    return "" if text.isascii() else "\ufeff"


def saved_as(name: str) -> dict[str, str]:
    return {"Content-Disposition": f'attachment; filename="{name}"'}


def file_stem(name: str) -> str:
    """A name for downloads that is safe in a header and on any file system."""
    plain = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode().lower()
    return "-".join(["take-control", *re.findall("[a-z0-9]+", plain)])[:70]


def spreadsheet_text(text: str) -> str:
    """Escape text that starts like a formula, which a spreadsheet would otherwise run."""
    return re.sub(r"^(?=[=+\-@])", "'", text)
