"""How long a whole command takes to refuse input that is just past each stated limit."""

import io
import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import ezdxf
import numpy as np
import openpyxl

from benchmarks._measure import CASES

LIMIT_S = 2.0
COIL, BRIEF, WIRE, DISC = (
    (CASES / f"{name}.toml").read_text()
    for name in ("helical_ground", "helical_brief", "spline_m", "planar_outline")
)
POINTS = next(line for line in WIRE.splitlines() if line.startswith("points"))
STOCK = ["wire_diameter", "outer_diameter", "free_length", "total_coils"], [1.5, 12.5, 40.5, 8]
WALK = ["time", "knee_angle", "knee_moment"], [0.01, 12.5, 30.25]


def delimited(header, row, count):
    return ",".join(header) + "\n" + (",".join(map(str, row)) + "\n") * count


def workbook(header, row, count):
    book, content = openpyxl.Workbook(write_only=True), io.BytesIO()
    sheet = book.create_sheet()
    for cells in [header, *[row] * count]:
        sheet.append(cells)
    book.save(content)
    return content.getvalue()


def drawing(fill):
    document, text = ezdxf.new(units=ezdxf.units.MM), io.StringIO()
    document.modelspace().add_circle((0, 0), 5)
    fill(document, document.modelspace())
    document.write(text)
    return text.getvalue()


def saw(count):
    """Teeth that no arc can replace."""
    corners = (40 + 0.5 * (np.arange(count) % 2)) * np.exp(2j * np.pi * np.arange(count) / count)
    return np.column_stack([corners.real, corners.imag]).tolist()


def lines(count):
    def fill(document, space):
        corners = saw(count)
        for start, end in zip(corners, corners[1:] + corners[:1], strict=True):
            space.add_line(start, end)

    return drawing(fill)


def polyline(count, bulge=0.0):
    corners = [(*corner, bulge) for corner in saw(count)]
    return drawing(lambda document, space: space.add_lwpolyline(corners, format="xyb", close=True))


def blocks(depth, copies):
    def fill(document, space):
        document.blocks.new("0_").add_line((0, 0), (1, 0))
        for level in range(1, depth + 1):
            block = document.blocks.new(f"{level}_")
            for copy in range(copies):
                block.add_blockref(f"{level - 1}_", (copy, 0))
        space.add_blockref(f"{depth}_", (0, 0))

    return drawing(fill)


def spec(text):
    return "analyse s.toml", {"s.toml": text}


def outline(content, name="o.dxf"):
    return "analyse s.toml", {"s.toml": DISC.replace("corrugated_outline.dxf", name), name: content}


def point_list(content):
    return "analyse s.toml", {"s.toml": WIRE.replace(POINTS, 'points = "p.csv"'), "p.csv": content}


def catalogue(content):
    return "design s.toml -o out", {"s.toml": f'{BRIEF}\n[search]\ncatalogue = "c"\n', "c": content}


def sweep(options, files=()):
    return f"sweep s.toml -o out {options}", {"s.toml": COIL, **dict(files)}


def gait(content, name="g"):
    return f"gait {name} --mass 70", {name: content}


def inputs():
    yield "A spec over 1 MB", spec(COIL + "#" * 1_000_001)
    yield "A spec nested 400,000 deep", spec(f"{COIL}\nx = {'[' * 400_000}{']' * 400_000}")
    yield "A unit of 900,000 characters", spec(COIL.replace("39 lbf", "39 " + "9**" * 300_000 + "9"))
    yield "101 coils", spec(COIL.replace("total_coils = 10", "total_coils = 101"))
    yield "3,000,001 unknowns", spec(f"{COIL}\n[analysis]\nmax_unknowns = 3_000_001")
    yield "70,000 points in a spec", spec(WIRE.replace(POINTS, f"points = {[[n, 0] for n in range(70_000)]}"))
    yield "A point list of 501", point_list(delimited("xy", [1, 2], 501))
    yield "A point list of 48 MB", point_list(delimited("xy", [1, 2], 12_000_000))
    yield "A point list of 48 MB, as JSON", point_list(json.dumps([[1, 2]] * 6_000_000))
    yield "An outline over 20 MB", outline("0\n" * 10_000_001)
    yield "A DXF of 50,001 lines", outline(lines(50_001))
    yield "A DXF polyline of 50,002 corners", outline(polyline(50_002))
    yield "A DXF profile of 10,002 lines", outline(lines(10_002))
    yield "A DXF profile of 49,998 lines", outline(lines(49_998))
    yield "A DXF profile of 10,002 arcs", outline(polyline(10_002, bulge=0.001))
    yield "A DXF nested 17 deep", outline(blocks(17, 1))
    yield "A DXF whose blocks make 10^12 lines", outline(blocks(12, 10))
    yield "A catalogue of 50,001", catalogue(delimited(*STOCK, 50_001))
    yield "A catalogue of 50,001, as xlsx", catalogue(workbook(*STOCK, 50_001))
    yield "A sweep of 10^12 points", sweep("--vary load.force=1:1e12:1")
    yield "A sweep of 50,001 samples", sweep("--vary load.force=1:2 --samples 50001")
    yield "A sweep table of 50,001", sweep("--table t", {"t": delimited(["load.force"], [1], 50_001)})
    yield "A gait table of 500,001 rows", gait(delimited(*WALK, 500_001))
    yield "A gait table of 500,001 rows, as xlsx", gait(workbook(*WALK, 500_001))
    yield "A gait table of 2,001 columns", gait(delimited(["x"] * 2001, [1.5] * 2001, 6000))
    yield "A C3D file over 200 MB", gait(bytes(200_000_001), "g.c3d")


def refusal(command, files):
    """The least time of three in s, and the message."""
    with tempfile.TemporaryDirectory() as folder:
        for name, content in files.items():
            Path(folder, name).write_bytes(content.encode() if isinstance(content, str) else content)
        times = []
        for _ in range(3):
            start = time.perf_counter()
            run = subprocess.run(
                [sys.executable, "-m", "springlab", *command.split()],
                cwd=folder,
                capture_output=True,
                text=True,
            )
            times.append(time.perf_counter() - start)
    assert run.returncode == 2, run.stderr
    return min(times), run.stderr.strip()


if __name__ == "__main__":
    for words, (command, files) in inputs():
        seconds, message = refusal(command, files)
        print(f"{words}: {seconds:.2f} s{', TOO SLOW' * (seconds > LIMIT_S)}\n  {message[:200]}", flush=True)
