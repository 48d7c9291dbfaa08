"""One chart as a file: an image, or its table."""

import csv
import io
import re
from collections.abc import Callable
from functools import partial

from flask import Blueprint, Response
from pydantic import Field

from components.routes import publishing
from components.routes.publishing import ChartOptions
from components.routes.responses import attachment, file_stem, query, saved_as, spreadsheet_text
from components.server.work import compute_once
from components.view import fields_in, parameters
from simulator import InputError
from simulator.branching.cost import Cost
from simulator.figures import image

images = Blueprint("images", __name__)


class ImageOptions(ChartOptions):
    """The query parameters of a chart as an image, with its size in pixels."""

    width: int = Field(image.WIDTH, ge=300, le=3000)
    height: int = Field(image.HEIGHT, ge=200, le=3000)


@images.get("/chart.svg", defaults={"kind": "svg"})
@images.get("/chart.png", defaults={"kind": "png"})
def picture(kind: str) -> Response:
    given = fields_in(ImageOptions, parameters(query()))
    if given.get("height") in ("0", "1"):  # As in an embed's address, where it is a switch.
        del given["height"]
    options = ImageOptions.parse(given)

    def draw() -> Callable[[], Response]:
        chart = publishing.publication(options, query())
        arguments = chart, options.theme, options.width, options.height
        headers = saved_as(f"{file_stem(chart.file_name)}.{kind}") if options.download else {}
        if kind == "svg":
            return lambda: Response(image.as_svg(*arguments), 200, headers, "image/svg+xml")
        megapixels = options.width * options.height / 1e6
        cost = Cost(0.5 + megapixels, 30 + 15 * megapixels)
        png = compute_once(f"png {arguments}", partial(image.as_png, *arguments), cost)
        return lambda: Response(png, 200, headers, "image/png")

    return publishing.cacheable(options, draw)


@images.get("/chart.csv")
def numbers() -> Response:
    options = ChartOptions.parse(fields_in(ChartOptions, parameters(query())))

    def write() -> Callable[[], Response]:
        chart, text = publishing.publication(options, query()), io.StringIO()
        rows = (
            [_cell(str(cell)) for cell in row] for row in [chart.table.columns, *chart.table.rows]
        )
        csv.writer(text, lineterminator="\n").writerows(rows)
        return partial(attachment, text.getvalue(), "text/csv", f"{file_stem(chart.file_name)}.csv")

    return publishing.cacheable(options, write)


@images.errorhandler(InputError)
def explain(error: InputError) -> Response:
    return publishing.refusal(error, f"This chart cannot be made: {error}.\n", "text/plain")


def _cell(text: str) -> str:
    is_number = re.fullmatch(r"-?\d{1,3}(,\d{3})*(\.\d+)?", text)
    return text.replace(",", "") if is_number else spreadsheet_text(text)
