"""A document as a PDF and as one self-contained web page. Names from users are only ever data to the templates."""

import base64
import json
import tempfile
from pathlib import Path

from bot.reports.blocks import Document

_HERE = Path(__file__).parent


def pdf(document: Document) -> bytes:
    import matplotlib
    import typst

    files = {f"{name}.png": data for name, data in document.pictures.items()}
    content = json.dumps(document._replace(pictures={})._asdict())
    files |= {"main.typ": (_HERE / "report.typ").read_bytes(), "report.json": content.encode()}
    # The font that the charts use, so that the pages look the same on every machine.
    fonts = [str(Path(matplotlib.get_data_path()) / "fonts" / "ttf")]
    with tempfile.TemporaryDirectory() as folder:
        for name, data in files.items():
            Path(folder, name).write_bytes(data)
        return typst.compile(str(Path(folder, "main.typ")), font_paths=fonts, ignore_system_fonts=True)


def html(document: Document) -> bytes:
    import jinja2

    template = jinja2.Template((_HERE / "report.html").read_text("utf-8"), autoescape=True, trim_blocks=True)
    embedded = {name: base64.b64encode(data).decode() for name, data in document.pictures.items()}
    return str(template.render(document._asdict(), pictures=embedded)).encode()
