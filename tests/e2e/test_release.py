"""What was written for a release works with today's build.

tests/release holds each release's header, Python package and specification, and replies that its
daemon gave. They are frozen: if a test here fails, mend the product.
"""
import base64
import json
import re
import runpy
import sys

import numpy as np
import pytest

from filond import BINARY, ROOT, Daemon
from installation import shell

RELEASES = sorted(path.parent for path in (ROOT / "tests/release").glob("*/record.json"))
RECORDS = {release: json.loads((release / "record.json").read_text()) for release in RELEASES}

each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)


def compiler(release):
    return f"cc -Wall -Wextra -Werror {release}/program.c -o program"


def functions_of(release):
    return set(re.findall(r"^FILON_API .*?(filon_\w+)\(", (release / "filon.h").read_text(), re.M))


@pytest.mark.library
@each_release
def test_a_c_program_needs_no_recompiling(release, installed, tmp_path):
    shell(f"{compiler(release)} -I{release} $(pkg-config --libs filon) -lm", tmp_path, **installed)
    assert "[libfilon.so.1]" in shell("readelf -d program", tmp_path)
    added = functions_of(release).difference(*map(functions_of, RELEASES[:RELEASES.index(release)]))
    assert added and added <= set(re.findall(r"filon_\w+", shell("nm -u program", tmp_path)))
    for rubbish in ("0", "1", "2", "0xA5A5A5A5", "0xFFFFFFFF"):  # the small ones pass for enumerators
        shell(f"./program {rubbish}", tmp_path, **installed)


@pytest.mark.library
@each_release
def test_a_c_program_can_be_recompiled_and_linked_statically(release, installed, tmp_path):
    shell(f"{compiler(release)} -static $(pkg-config --cflags --libs --static filon) -lm && ./program",
          tmp_path, **installed)


@each_release
def test_the_python_client(release, server):
    client = shell(f"{sys.executable} -B program.py", release / "python", FILON_URL=server.url,
                   DAEMON=server.url)
    assert client.startswith(str(release))


def test_a_script_for_release_1_1_0_with_todays_package(server, either_way, monkeypatch):
    monkeypatch.setenv("DAEMON", server.url)
    assert runpy.run_path(ROOT / "tests/release/1.1.0/python/program.py")["filon"].has_engine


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
    elif name in ("detail", "version", "evaluations", "warnings"):
        assert type(got) is type(recorded)
    elif name.startswith("error_estimate"):
        assert 0 <= got <= max(1000 * recorded, 1e-9)
    else:
        assert got == pytest.approx(recorded, rel=1e-10, abs=1e-13), name


def body_of(case):
    if "base64" in case:
        return base64.b64decode(case["base64"])
    body = case.get("body")
    return np.array(body, "<f8").tobytes() if isinstance(body, list) else body


@pytest.mark.parametrize("case", [pytest.param(case, id=f"{release.name} {case['target'][:40]}")
                                  for release in RELEASES for case in RECORDS[release]["exchanges"]])
def test_requests(server, case):
    body = body_of(case)
    reply = server.send(case["target"], body, **case.get("headers", {}))
    if body == {"f": "x"}:  # the one refusal that has become a feature: no kernel is the default
        assert (case["status"], reply.status, reply.json["kernel"]) == (422, 200, "none")
        return
    assert (reply.status, reply.headers["Content-Type"]) == (case["status"], case["type"])
    assert all(name in reply.headers for name in case["has"])
    got, recorded = np.frombuffer(reply.data, "<f8") if case["type"] == BINARY else reply.json, case["reply"]
    if case["type"] == BINARY and case["target"].startswith("/v1/batch/integrate"):
        got, recorded = ({"values": list(doubles[:len(doubles) // 3 * 2]),
                          "error_estimates": list(doubles[len(doubles) // 3 * 2:])}
                         for doubles in (got, recorded))
    assert_agrees(got, recorded)


@each_release
def test_flags_and_metrics(release, tmp_path):
    token, bearer = tmp_path / "token", {"Authorization": "Bearer s3cret-token"}
    token.write_text("s3cret-token")
    with Daemon(*RECORDS[release]["flags"].replace("TOKEN", str(token)).split()) as daemon:
        daemon.ask("/v1/nodes?N=1", **bearer)
        types = re.findall(r"^# TYPE (.*)", daemon.send("/metrics", **bearer).data.decode(), re.M)
        assert set(types) >= set(RECORDS[release]["metrics"])
