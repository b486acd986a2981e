"""What was written for release 1.0.0 works with today's build.

tests/release holds that release's header, Python client and specification, and replies that its
daemon gave. They are frozen: if a test here fails, mend the product.
"""
import json
import re
import sys

import numpy as np
import pytest

from filond import BINARY, ROOT, Daemon
from installation import shell

RELEASE = ROOT / "tests/release/1.0.0"
RECORD = json.loads((RELEASE / "record.json").read_text())
COMPILE = f"cc -Wall -Wextra -Werror {RELEASE}/program.c -o program"


@pytest.mark.library
def test_a_c_program_needs_no_recompiling(installed, tmp_path):
    shell(f"{COMPILE} -I{RELEASE} $(pkg-config --libs filon) -lm", tmp_path, **installed)
    assert "[libfilon.so.1]" in shell("readelf -d program", tmp_path)
    declared = re.findall(r"^FILON_API .*?(filon_\w+)\(", (RELEASE / "filon.h").read_text(), re.M)
    assert set(re.findall(r"filon_\w+", shell("nm -u program", tmp_path))) == set(declared)
    for rubbish in ("0", "1", "2", "0xA5A5A5A5", "0xFFFFFFFF"):  # the small ones pass for enumerators
        shell(f"./program {rubbish}", tmp_path, **installed)


@pytest.mark.library
def test_a_c_program_can_be_recompiled_and_linked_statically(installed, tmp_path):
    shell(f"{COMPILE} -static $(pkg-config --cflags --libs --static filon) -lm && ./program",
          tmp_path, **installed)


def test_the_python_client(server):
    client = shell(f"{sys.executable} -B program.py", RELEASE / "python", FILON_URL=server.url)
    assert client.startswith(str(RELEASE))


def assert_agrees(got, recorded, name=""):
    """Estimates, counts of evaluations, wording and last digits are free to change."""
    if isinstance(recorded, dict):
        assert set(got) >= set(recorded)
        for key in recorded:
            assert_agrees(got[key], recorded[key], key)
    elif isinstance(recorded, list):
        assert len(got) == len(recorded)
        for pair in zip(got, recorded):
            assert_agrees(*pair, name)
    elif name in ("detail", "version", "evaluations"):
        assert type(got) is type(recorded)
    elif name.startswith("error_estimate"):
        assert 0 <= got <= max(1000 * recorded, 1e-9)
    else:
        assert got == pytest.approx(recorded, rel=1e-10, abs=1e-13), name


@pytest.mark.parametrize("case", RECORD["exchanges"], ids=lambda case: case["target"][:40])
def test_requests(server, case):
    body = case.get("body")
    reply = server.send(case["target"], np.array(body, "<f8").tobytes() if isinstance(body, list) else body,
                        **case.get("headers", {}))
    if body == {"f": "x"}:  # the one refusal that has become a feature: no kernel is the default
        assert (case["status"], reply.status, reply.json["kernel"]) == (422, 200, "none")
        return
    assert (reply.status, reply.headers["Content-Type"]) == (case["status"], case["type"])
    assert all(name in reply.headers for name in case["has"])
    assert_agrees(np.frombuffer(reply.data, "<f8") if case["type"] == BINARY else reply.json, case["reply"])


def test_flags_and_metrics():
    with Daemon(*RECORD["flags"].split()) as daemon:
        daemon.ask("/v1/nodes?N=1")
        types = re.findall(r"^# TYPE (.*)", daemon.send("/metrics").data.decode(), re.M)
        assert set(types) >= set(RECORD["metrics"])
