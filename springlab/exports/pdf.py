"""Sheets of lines and text as a PDF."""

import warnings
from pathlib import Path

import numpy as np
from matplotlib import rc_context
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch
from matplotlib.path import Path as Outline

from springlab.arrays import xy
from springlab.exports.sketch import EDGE, Layout

_POINTS_PER_MM = 72 / 25.4
_ALIGN = {"start": "left", "middle": "center", "end": "right"}


def write_pdf(path: Path, title: str, sheets: list[Layout], size_mm: complex) -> None:
    # Users' text is never read as mathematics, and a glyph that the font lacks is no reason to stop.
    with rc_context({"text.parse_math": False, "pdf.fonttype": 42}), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")
        with PdfPages(path, metadata={"Title": title, "Creator": "springlab"}) as pdf:
            for sheet in sheets:
                pdf.savefig(_figure(sheet, size_mm))


def _figure(sheet: Layout, size_mm: complex) -> Figure:
    page = Figure(figsize=(size_mm.real / 25.4, size_mm.imag / 25.4))
    axes = page.add_axes((0, 0, 1, 1), xlim=(0, size_mm.real), ylim=(0, size_mm.imag))
    axes.set_axis_off()
    for lines, pen in sheet.lines:
        parts = [Outline(xy(np.append(line, line[0]) if pen.fill else line)) for line in lines]
        style = (0, tuple(dash / pen.width_mm for dash in pen.dashes)) if pen.dashes else "solid"
        width = pen.width_mm * _POINTS_PER_MM
        outline = Outline.make_compound_path(*parts)
        axes.add_artist(PathPatch(outline, fc=pen.fill or "none", ec=pen.colour, lw=width, ls=style))
    for text in sheet.texts:
        axes.text(
            text.at.real, text.at.imag, text.words, size=text.height_mm * _POINTS_PER_MM, color=EDGE.colour,
            ha=_ALIGN[text.anchor], rotation=text.angle_deg, rotation_mode="anchor",
            weight="bold" if text.bold else "normal",
        )  # fmt: skip
    return page
