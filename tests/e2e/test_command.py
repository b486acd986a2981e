"""The filon command, as a shell and a terminal see it."""
import cmath
import csv
import json
import math
import os
import pty
import random
import re
import select
import shlex
import signal
import subprocess
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

from filond import FILOND, ROOT

FILON = str(Path(FILOND).with_name("filon"))
#: Minutes of work, in parts of a fraction of a second after the first ones.
LONG_SWEEP = ["abs(sin(c*x))^0.3", "0", "1", "c=1:1e4:20000:log"]


def filon(line, status=0, **options):
    command = [FILON, *shlex.split(line)]
    result = subprocess.run(command, capture_output=True, text=True, timeout=100, **options)
    assert result.returncode == status, result.stderr
    return result


def number(word):
    return complex(re.sub("i$", "j", word))


def integral(line, **options):
    value, sign, estimate, *_ = filon(line, **options).stdout.split()
    assert sign == "+/-"
    return number(value), float(estimate)


def rows(text):
    return list(csv.DictReader(text.splitlines()))


@pytest.fixture
def spectrum(tmp_path):
    """Its column k is wl^2, on [1, 2]."""
    lines = (f"{1 + j / 200},none,{(1 + j / 200)**2}\n" for j in range(201))
    (tmp_path / "spectrum.csv").write_text("wl,note,k\n" + "".join(lines))
    return tmp_path


@pytest.mark.parametrize("line, exact", [
    ("'sin(x^2)' 0 inf", math.sqrt(math.pi / 8)),
    ("'-exp(-x^2)' -inf -0", -math.sqrt(math.pi) / 2),
    ("-x -pi/2 -1", math.pi**2 / 8 - 0.5),
    ("--rtol=1e-13 -- --x 0 1", 0.5),
    ("'exp(x)' 0 1 --k -40", (cmath.exp(1 - 40j) - 1) / (1 - 40j)),
    ("'exp(-w*x)' w=2*c 0 inf 'c = 1e-9'", 5e8),
    ("--f '1e200*x' --a 0 --b 2 --max-evaluations 500", 2e200),
    ("'(x>=0.25)*x' 0 1", 15 / 32),
    ("'x*y' x=0..1 y=0..x", 1 / 8),
    ("y x=-1..1 y=-c..x c=2", -11 / 3),
    ("'cos(z)/z' z=1..i..-1..-i..1", 2j * math.pi),
    ("'exp(-t)' --over t=0..inf --k 1", 1 / (1 - 1j)),
    ("--principal 1/x -1 2", math.log(2)),
    ("x^3 0 2 --N 8", 4),
    ("--samples 0,1,4,9,16 --x 0:4:5", 64 / 3)])
def test_the_value_comes_first_and_the_estimate_covers_it(line, exact):
    value, estimate = integral(line)
    assert abs(value - exact) <= estimate + 2e-16 * abs(exact)
    assert "samples" in line or estimate <= 1e-11 * abs(exact)


def test_the_digits_follow_the_estimate_and_never_weaken_it():
    draw = random.Random(1)
    for _ in range(40):
        scale = draw.choice([-1, 1]) * 10 ** draw.uniform(-30, 30)
        line = f"'{scale!r}*exp(x)' 0 1 --N {draw.randint(5, 14)}"
        reply = json.loads(filon(f"{line} --json").stdout)
        word, _, bound = filon(line).stdout.split()
        moved = abs(Fraction(word) - Fraction(reply["value"]["re"]))
        assert moved + Fraction(reply["error_estimate"]) <= Fraction(bound) <= 1.7 * reply["error_estimate"]
        digits = len(re.sub(r"^[-0.]*|\.|e.*", "", word))
        assert abs(digits - 1 - math.log10(abs(float(word)) / float(bound))) < 1.3


def test_it_says_what_is_rigorous():
    assert filon("'exp(x)' 0 1").stdout.endswith(" (rigorous)\n")
    assert "rigorous" not in filon("'exp(x)' 0 1 --N 20").stdout


def test_a_sweep_is_csv():
    table = rows(filon("'exp(-c*x)' 0 inf c=1,2,4").stdout)
    assert list(table[0]) == ["c", "value", "error_estimate", "status", "rigorous"]
    assert [(row["c"], row["status"]) for row in table] == [(c, "converged") for c in "124"]
    assert all(abs(float(r["value"]) - 1 / int(r["c"])) <= float(r["error_estimate"]) < 1e-12 for r in table)


def test_lists_advance_together_through_the_parts_of_a_sweep():
    ends = ",".join(f"max(1,pi*{j})" for j in range(1, 34))
    line = f"'exp(-c*x)' 0 '{ends}' c=0.1:3.3:33 --k 1:1e8:33:log"
    output = filon(line).stdout
    table = rows(output)
    assert [row["c"] for row in table] == [f"{j / 10:g}" for j in range(1, 34)]
    assert [float(row["k"]) for row in table[::4]] == [10.0**j for j in range(9)]
    for j, row in enumerate(table, 1):
        rate = complex(-float(row["c"]), float(row["k"]))
        assert float(row["b"]) == pytest.approx(math.pi * j, rel=1e-15)
        assert complex(float(row["re"]), float(row["im"])) == pytest.approx(
            (cmath.exp(rate * math.pi * j) - 1) / rate, rel=1e-11, abs=0)
    assert filon(f"{line} --threads 1").stdout == output == filon(f"{line} --threads 3").stdout


def test_a_sweep_of_double_integrals():
    table = rows(filon("'x*y' x=0..c y=0..x c=1,2,3").stdout)
    assert [float(row["value"]) for row in table] == pytest.approx([1 / 8, 2, 81 / 8], rel=1e-12)


def test_a_table_from_a_file_or_a_pipe(spectrum):
    line = "--columns wl,k --kernel cauchy --alpha 1.5"
    value, estimate = integral(f"spectrum.csv {line}", cwd=spectrum)
    assert abs(value - 3) <= estimate < 1e-6
    assert integral(f"- {line}", input=(spectrum / "spectrum.csv").read_text()) == (value, estimate)
    table = rows(filon("spectrum.csv 1 1.5,2 --columns 1,3", cwd=spectrum).stdout)
    assert list(table[0]) == ["b", "value", "error_estimate"]
    assert [float(row["value"]) for row in table] == pytest.approx([19 / 24, 7 / 3], rel=1e-9)


def test_binary_files(tmp_path):
    x = np.linspace(0, 1, 101)
    np.save(tmp_path / "rows.npy", [x, x**2])
    table = rows(filon("rows.npy 0 1 --x uniform", cwd=tmp_path).stdout)
    assert [float(row["value"]) for row in table] == pytest.approx([1 / 2, 1 / 3], rel=1e-9)
    x.tofile(tmp_path / "bare")
    assert "--dtype" in filon("bare 0 1 --x uniform", 2, cwd=tmp_path).stderr
    assert integral("bare 0 1 --x uniform --dtype float64", cwd=tmp_path)[0] == pytest.approx(0.5)


def test_a_file_does_not_capture_a_formula(tmp_path):
    for name in ("x", "c", "data"):
        (tmp_path / name).write_text("0,7\n1,7\n2,7\n3,7\n")
    values = [integral(f"{line} 0 1", cwd=tmp_path)[0] for line in ("x", "c c=2", "./x", "data", "x/np.pi")]
    assert values == pytest.approx([0.5, 2, 7, 7, 0.5 / math.pi])


def test_json_is_the_daemons_reply(server):
    assert json.loads(filon("'exp(x)' 0 1 --alpha 0.3 --k 1e5 --json").stdout) == server.ask(
        "/v1/integrate?f=exp(x)&a=0&b=1&alpha=0.3&k=1e5")
    sweep = json.loads(filon("--json 'x^c' 0 1 c=1:40:40").stdout)
    assert sweep["count"] == 40 and sweep["values"]["re"] == pytest.approx([1 / n for n in range(2, 42)])
    assert json.loads(filon("4x 0 1 --json", 2).stdout) == server.send("/v1/integrate?f=4x&a=0&b=1").json


@pytest.mark.parametrize("line, output, advice", [
    ("1/x 0 1", "nan +/- inf", "diverge"), ("'sin(x)' -1 1", " +/- ", "--atol"),
    ("'exp(x)' 0 1 --rtol 1e-20", "1.71828182845904", "--rtol"), ("x^c 0 1 c=1,-1", "-1,nan,inf,", "1 of 2")])
def test_a_missed_tolerance(line, output, advice):
    result = filon(line, 1)
    assert output in result.stdout and advice in result.stderr


@pytest.mark.parametrize("line, words", [
    ("", "Usage"), ("c=1", "a formula or a file"), ("'cos(4x)' 0 1", "4*x"), ("x 0", "needs two"),
    ("x + 1 0 1", "quotes"), ("x 0..1", "x=0..1"), ("x 0 1 -k 4", "--k"), ("x 0 1 k=4", "--k"),
    ("x 0 1 c=4", "no formula has c"), ("'c*x' 0 1", "NAME=VALUE"), ("x 0 1 --rtoll 1", "'--rtol'"),
    ("x 0 1 --zzzzz", "--help"), ("x 0 1 --rtol", "needs a value"), ("x 0 1 --k --json=1", "needs a value"),
    ("x 0 1 --count 2", "no option"), ("x 0 1 --a 2", "once"), ("x 0 1 --threads 0", "1 to 256"),
    ("x 0 1 --kernel log", "--kernel none"), ("x 0 1 --dtype float64", "no file"),
    ("'c*x' 0 1 c=0:0.1:1", "not a step"), ("'c*x' 0 1 c=0:1:5:log", "cannot be 0"),
    ("'c*x' 0 1 c=0:inf:5", "finite"), ("'c*x' 0 1 c=1:2:5:lin", ":log"), ("'c*x' 0 1,2 c=1,2,3", "3 items"),
    ("'c*x' 0 1 c=1 c=2", "repeated"), ("x 0 inf --N 8", "without N"), ("x 0 1 --columns 1,2", "no file"),
    ("'x*y' x=0..1", "y=0..1"), ("x 0 1 x=0..1", "over"), ("'x*y' x=0..1 y=0..1 --k 2", "write that factor"),
    ("x x=0..", "column"), ("'exp(-t)' 0 inf", "t=0.."), ("1/x -1 2 --principal=maybe", "true or false"),
    ("--principal 'x*y' x=0..1 y=0..1", "principal needs one real variable"),
    ("missing.csv", "No such file"), ("/dev/null", "empty"), ("./", "directory"),
    ("spectrum.csv --columns wl,n", "note"), ("spectrum.csv --columns wl,k alpha=1.5", "--alpha"),
    ("spectrum.csv 0 1 --columns wl,k", "not extrapolated"), ("x 0 1 --kernel '\x1b[2J'", "?[2J")])
def test_bad_input_is_explained_in_the_commands_terms(line, words, spectrum):
    result = filon(line, 2, cwd=spectrum)
    assert words in result.stderr and not result.stdout
    assert not re.search(r"/v1|route|query|\bbody\b|\bsend\b|parameters\.", result.stderr)


def test_assumed_limits_are_stated():
    result = filon("x^2")
    assert "-1 to 1" in result.stderr and result.stdout.startswith("0.66666666666666")


def test_an_item_that_fails_is_named_and_earlier_rows_are_kept():
    result = filon("'sqrt(c-x)' 0 1 c=20:0:41", 2)
    assert "item 39, c = 0.5" in result.stderr and len(rows(result.stdout)) == 32


def test_a_result_that_cannot_be_written_is_an_error():
    with open("/dev/full", "w") as full:
        result = subprocess.run([FILON, "x", "0", "1"], stdout=full, stderr=subprocess.PIPE, text=True)
    assert result.returncode == 2 and "cannot write" in result.stderr


def read_until(terminal, pattern):
    seen = ""
    while not re.search(pattern, seen):
        assert select.select([terminal], [], [], 60)[0], seen
        seen += os.read(terminal, 4096).decode()
    return seen


def test_progress_on_a_terminal_and_ctrl_c(tmp_path):
    terminal, device = pty.openpty()
    with open(tmp_path / "out", "w") as out, subprocess.Popen(
            [FILON, *LONG_SWEEP], stdout=out, stderr=device, env=os.environ | {"TERM": "xterm"},
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)) as process:
        try:
            read_until(terminal, r"\r.*\[[-#]{20}\] \d+ of 20000")
            process.send_signal(signal.SIGINT)
            assert process.wait(30) == -signal.SIGINT
        finally:
            process.kill()
    last = read_until(terminal, "items").split("\r\x1b[K")[-1]
    os.close(terminal), os.close(device)
    table = rows((tmp_path / "out").read_text())
    assert last.startswith(f"filon: interrupted after {len(table)} of 20000")
    assert table[0]["c"] == "1" and table[-1]["status"] == "converged"


def test_the_help_and_the_manual_have_every_field(server):
    takes = server.send("/v1/integrate?zzzzzzzz=1").json["detail"].split("takes ")[1]
    options = {"--" + name.replace("_", "-") for name in takes.split(", ")} - {"--parameters"}
    text = filon("x --nonsense --help").stdout
    listed = set(re.findall(r"^  (--\S+)", text, re.MULTILINE))
    assert listed == options | {"--json", "--threads", "--version", "--help"}
    assert max(map(len, text.splitlines())) <= 80
    manual = (ROOT / "docs/filon.1").read_text().replace("\\-", "-")
    assert set(re.findall(r"--[\w-]+", manual)) == listed
    assert filon("--version").stdout.split() == ["filon", server.ask("/healthz")["version"]]


def test_the_examples_in_the_docs():
    """Digits and estimates depend on the processor, so the values are compared within 1e-11."""
    pages = "".join(page.read_text() for page in [ROOT / "README.md", *(ROOT / "docs").glob("*.md")])
    examples = re.findall(r"^\$ (?:build/)?filon (.*)\n((?:[^$`].*\n)*)", pages, re.MULTILINE)
    assert examples
    for line, shown in examples:
        got, wanted = map(re.compile(r"([-+]?\d[\d.]*(?:e[-+]\d+)?)").split, (filon(line).stdout, shown))
        assert got[::2] == wanted[::2]
        assert list(map(float, got[1::2])) == pytest.approx(list(map(float, wanted[1::2])), 1e-11, 1e-11)
