"""Nothing leaves the machine, and nothing is written outside the data folder and the temporary one."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support import writers
from tests.support.bot_api import COMMAND
from tests.support.firms import ROOT, random_rows

# Ends the process just before the library would load, so that a failure sends nothing either.
AT_LOADING = """
import os, sys
class Watch:
    def find_spec(self, name, *rest):
        if name == "onnxruntime":
            print(os.environ.get("ORT_DISABLE_TELEMETRY"), flush=True)
            os._exit(0)
sys.meta_path.insert(0, Watch())
from analytics.readers.scans import ocr
import numpy
ocr.recognise(numpy.zeros((50, 50), 'uint8'), [(5, 5, 40, 40)])
"""
WRITES = re.compile(r"O_WRONLY|O_RDWR|O_CREAT|\b(mkdir|rename|link|symlink|creat|mknod)(at2?)?\(")
needs_strace = pytest.mark.skipif(not shutil.which("strace"), reason="needs strace")


@pytest.mark.parametrize("setting", [{}, {"ORT_DISABLE_TELEMETRY": "0"}])
def test_telemetry_is_off_before_onnxruntime_loads(setting):
    run = subprocess.run([sys.executable, "-c", AT_LOADING], env=setting, cwd=ROOT, capture_output=True, text=True)
    assert run.stdout == "1\n", run.stderr


def traced(folder, command, stdin=""):
    """The output, the calls that name a peer, and the stray writes. It sees native code and child processes too."""
    data, temporary, user = (folder / name for name in ("data", "temporary", "user"))
    temporary.mkdir()
    user.mkdir()
    settings = {"ROZVAHA_HOME": data, "ROZVAHA_ARES_API": "off", "TMPDIR": temporary, "HOME": user, "PYTHONPATH": ROOT}
    settings |= {"PATH": os.environ["PATH"], "PYTHONDONTWRITEBYTECODE": "1", "ORT_DISABLE_TELEMETRY": "1"}
    trace = ["strace", "-f", "-qq", "--seccomp-bpf", "-o", folder / "trace", "-e", "trace=network,file"]
    trace += ["-e", "status=successful,failed,unavailable"]  # each call on one line, with its result
    run = subprocess.run([*trace, *command], env=settings, cwd=user, input=stdin, capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    calls = (folder / "trace").read_text().splitlines()
    caches = (user / ".cache" / "matplotlib", user / ".config" / "matplotlib", user / ".cache" / "fontconfig")
    allowed = (data, temporary, *caches, Path("/var/cache/fontconfig"), Path("/dev/null"))
    writes = [call for call in calls if WRITES.search(call) and "EEXIST" not in call]
    written = {user / path for call in writes for path in re.findall(r'"([^"]+)"', call)}
    stray = [
        path for path in written if not any(path.is_relative_to(each) or each.is_relative_to(path) for each in allowed)
    ]
    return run.stdout, [call for call in calls if re.search(r"(connect|send\w+)\(.*sa_family=AF_INET", call)], stray


@needs_strace
def test_a_scan_a_chart_and_each_report_stay_on_the_machine(tmp_path):
    parts = writers.tables([random_rows(1), random_rows(2)], writers.Style(depth=2))
    (scan := tmp_path / "scan.pdf").write_bytes(writers.as_scan(writers.as_pdf(parts)))
    steps = [f"/upload {scan}", "/sample", "/charts", "2", "/report", "2", "/report", "3", "/report", "4"]
    output, connections, stray = traced(tmp_path, [*COMMAND, "chat"], "\n".join(steps))
    assert "Načteno" in output
    assert {path.suffix for path in (tmp_path / "data" / "files").iterdir()} == {".png", ".pdf", ".xlsx", ".html"}
    assert (connections, stray) == ([], [])


@needs_strace
def test_screening_stays_on_the_machine(tmp_path):
    table, scores = ROOT / "examples" / "clients.csv", tmp_path / "temporary" / "scores.parquet"
    _, connections, stray = traced(tmp_path, [*COMMAND, "screen", table, "-o", scores])
    assert scores.exists() and (connections, stray) == ([], [])


@needs_strace
def test_the_trace_sees_a_connection_and_a_stray_file(tmp_path):
    script = "import socket; open('id', 'w'); own = socket.create_server(('127.0.0.1', 0))"
    script += "; socket.create_connection(own.getsockname())"
    _, connections, stray = traced(tmp_path, [sys.executable, "-c", script])
    assert any("connect(" in call for call in connections) and stray == [tmp_path / "user" / "id"]
