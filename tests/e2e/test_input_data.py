"""Measured data: samples with x, files as bodies, and gzip."""
import gzip
import io
import json

import numpy as np
import pytest
from scipy.interpolate import CubicSpline

from filond import BINARY, ROOT
from values import as_complex, as_parts, assert_close

INTEGRATE, BATCH = "/v1/integrate", "/v1/batch/integrate"
X, Y = [0.5, 1, 1.25, 2], [3, -0.125, 1e-7, 250]
TABLE = {"alpha": 0.7, "k": 9, "x": X, "samples": Y}
QUERY = "?alpha=0.7&k=9"
FILES = ROOT / "tests/tables"
TYPES = ["text/csv", "application/x-www-form-urlencoded", BINARY]


def npy(array):
    file = io.BytesIO()
    np.save(file, array)
    return file.getvalue()


@pytest.mark.parametrize("count", [2, 3, 4, 5, 200])
def test_the_spline_is_scipys(server, count):
    rng = np.random.default_rng(count)
    x, y = np.cumsum(rng.uniform(0.1, 1, count)), rng.normal(size=count) + 1j * rng.normal(size=count)
    b = np.linspace(x[0], x[-1], 7)
    reply = server.ask(BATCH, {"kernel": "none", "x": x[::-1].tolist(), "samples": as_parts(y[::-1]),
                               "b": b.tolist()})
    assert_close(as_complex(reply["values"]), CubicSpline(x, y).antiderivative()(b), 1e-12)


@pytest.mark.parametrize("path", [INTEGRATE, BATCH])
def test_samples_with_x_need_no_kernel(server, path):
    for query, body in [("?k=2", {"x": X, "samples": Y}), ("?x=uniform", npy(np.array(Y))),
                        ("?k=2", b"0,1.5\n1,2\n")]:
        assert server.ask(path + query, body) == server.ask(path + query + "&kernel=none", body) | {
            "kernel": "none"}
    assert "kernel" not in server.ask(path, TABLE)
    assert server.refusal(path, {"samples": Y})[:2] == (422, "alpha")


def test_kramers_kronig(server):
    x, alpha = np.linspace(-1, 1, 2001), np.linspace(-0.9, 0.9, 1801)
    reply = server.ask(BATCH, {"kernel": "cauchy", "alpha": alpha.tolist(), "x": "uniform",
                               "samples": (1 / (1 + x ** 2)).tolist()})
    exact = (np.log((1 - alpha) / (1 + alpha)) - alpha * np.pi / 2) / (1 + alpha ** 2)
    assert np.all(abs(as_complex(reply["values"]) - exact) <= reply["error_estimates"])
    assert max(reply["error_estimates"]) < 1e-10


def test_rows_go_in_parts(server):
    rows = np.arange(1.0, 41)[:, None] * np.ones(40000)
    reply = server.ask(BATCH + "?kernel=none&x=uniform&a=0&b=" + ",".join(map(str, range(1, 41))), npy(rows))
    assert_close(as_complex(reply["values"]), np.arange(1.0, 41) ** 2, 1e-11)


@pytest.mark.parametrize("kind", TYPES)
def test_files_as_tools_save_them(server, kind):
    z = np.array(Y) + 1j * np.array(X)
    clean = {"real": ("", TABLE), "complex": ("", TABLE | {"samples": as_parts(z)}),
             "samples": ("&x=uniform", TABLE | {"x": "uniform"})}
    for path in FILES.glob("*-*"):
        name = path.name.split("-")[0]
        if name == "error":
            status, _, detail = server.refusal(INTEGRATE + QUERY, path.read_bytes(), Content_Type=kind)
            assert (status, detail[:4]) in [(422, "row "), (415, "the ")], path.name
        else:
            got = server.ask(INTEGRATE + QUERY + clean[name][0], path.read_bytes(), Content_Type=kind)
            assert got == server.ask(INTEGRATE, clean[name][1]), path.name


@pytest.mark.parametrize("query, body", [
    ("&N=2", b"1\n2\n-3\n"), ("&N=2", b"re,im\n1,0\n2,0\n-3,0\n"), ("", npy(np.array([1, 2, -3], ">i2"))),
    ("", npy(np.array([[1, 2, -3]], "c8"))), ("&samples=1+0i,2,(-3-0j)", None),
    ("", {"samples": ["1+0i", "2", "(-3+0j)"], "N": [], "x": [], "order": {}, "f": []}),
], ids=lambda value: ascii(value)[:30])
def test_samples_at_the_nodes(server, query, body):
    got = server.ask(INTEGRATE + QUERY + query, body)
    clean = server.ask(INTEGRATE + QUERY, {"samples": [1, 2, -3]})
    assert_close(as_complex(got["value"]), as_complex(clean["value"]), 1e-15)


def test_doubles_without_control_characters_are_not_text(server):
    for number in (0.1, 1.2, 1 / 3):
        reply = server.ask(INTEGRATE + "?kernel=none", np.full(99, number).tobytes(), Content_Type=BINARY)
        assert_close(reply["value"]["re"], 2 * number, 1e-15)


@pytest.mark.parametrize("text, encoding", [
    ("wl (nm),n,k,Remarks\n0,0,1,aaa\n0.5,1,1,b\n2,4,1,c\n", "ascii"),
    ("wl,n,k,note\n0,0,1,измерено\n0.5,1,1,повторно\n", "utf-8"),
    ("wl;n;k;note\n0;0;1;измерено\n2;1;1;повторно\n", "cp1251"),
    ("wl\tn\tk\tnote\n0\t0\t1\tgood\n2\t1\t1\tpoor\n", "utf-16"),
    ("name,remark\nfirst,good\nsecond,poor\n", "ascii"), ("x,y0,10.5,22,43,9", "ascii")])
def test_a_refused_table_is_not_taken_for_doubles(server, text, encoding):
    while len(text.encode(encoding)) % 8:
        text += " "
    status, _, detail = server.refusal(INTEGRATE + "?kernel=none", text.encode(encoding), Content_Type=BINARY)
    assert status == 422 and "dtype" not in detail


def test_a_few_doubles_that_read_as_lines_stay_doubles(server):
    for samples in (b"\xe1\xb5 1\n\xc2\xf1?" * 3, b"\xe1\xb5\x99q\n\xc2\xf1V" * 3, b"333333I@" * 3):
        assert (server.ask(INTEGRATE + "?alpha=0", samples, Content_Type=BINARY)
                == server.ask(INTEGRATE, {"alpha": 0, "samples": np.frombuffer(samples).tolist()}))


@pytest.mark.parametrize("change, field, words", [
    ({"x": [0, 1, 1, 2]}, "x[2]", "strictly"), ({"x": [0, 1, 2]}, "x", "agree"),
    ({"x": "even"}, "x", "uniform"),
    ({"x": [0, 1, 2, 1e301]}, "x[3]", "1e300"), ({"a": 0}, "a", "from 0.5 to 2"),
    ({"b": 3}, "b", "extrapolated"),
    ({"order": "ascending"}, "order", "beside x"), ({"interpolation": "akima"}, "interpolation", "linear"),
    ({"x": None, "interpolation": "linear"}, "interpolation", "with x"),
    ({"samples": None, "f": "x"}, "x", "on f"),
    ({"x": "uniform", "a": 1, "b": 1 + 1e-15}, "b", "steps"),
    ({"samples": [1, 2, "3+i", 4]}, "samples[2]", "1+2i"),
    ({"rtol": 1e-3}, "rtol", "formula"), ({"samples": [1e308, -1e308, 1e308, 0]}, "samples", "overflows"),
], ids=lambda value: ascii(value)[:30])
def test_bad_fields(server, change, field, words):
    status, named, detail = server.refusal(INTEGRATE, TABLE | change)
    assert (status, named) == (422, field) and words in detail


@pytest.mark.parametrize("query, body, status, words", [
    ("", b"x,y0,1.51,2.52,3", 422, "--data-binary"), ("", b"1\n2\n4\n", 422, "x=uniform"),
    ("&x=uniform", b"0,1.5\n1,2\n", 422, "twice"), ("", npy(np.ones((5, 2))), 422, "as text"),
    ("", gzip.compress(b"0,1\n1,2\n"), 415, "Content-Encoding: gzip"),
    ("", b"PK\3\4" + bytes(26) + b"[Content_Types].xml", 415, ".xlsx"),
    ("", b"\x89HDF\r\n\x1a\n", 415, "HDF5"),
], ids=lambda value: ascii(value)[:30])
def test_bad_files(server, query, body, status, words):
    got, _, detail = server.refusal(INTEGRATE + QUERY + query, body)
    assert got == status and words in detail


WIDE = b"Remarks,t [s],V [V],err [V]\n" + b"".join(b"so: {far},%r,%r,0.5\n" % row for row in zip(X, Y))


@pytest.mark.parametrize("path", [INTEGRATE, BATCH])
@pytest.mark.parametrize("kind", TYPES)
def test_columns(server, path, kind):
    real, both = TABLE, TABLE | {"samples": as_parts(np.array(Y) + 0.5j)}
    for columns, body, same in [("T,v", WIDE, real), ("2,V+[V]", WIDE, real), ("t,3,err", WIDE, both),
                                ("3,1", npy(np.c_[Y, Y, X]), real)]:
        got = server.ask(f"{path}{QUERY}&columns={columns}", body, Content_Type=kind)
        assert got == server.ask(path, same)


@pytest.mark.parametrize("query, body, field, words", [
    ("columns=t,eps", WIDE, "columns", "Remarks"), ("columns=t,9", WIDE, "columns", "9"),
    ("columns=", WIDE, "columns", "columns"), ("columns=t%00,V", WIDE, "columns", "zero byte"),
    ("columns=t,Remarks", WIDE, "samples", "far"), ("columns=t,V&x=uniform", WIDE, "x", "twice"),
    ("", b"# t [s]  V [V]  err [V]\n0 1 0.1\n1 2 0.1\n", "samples", "columns"),
    ("columns=1,2", TABLE, "columns", "no effect"), ("columns=1,2&f=x", b"", "columns", "no effect"),
    ("", TABLE | {"columns": [1, 2]}, "columns", "beside a table"),
    ("columns=t,V", b"\x1b[1m" + WIDE, None, "control characters"),
], ids=lambda value: ascii(value)[:30])
def test_bad_columns(server, query, body, field, words):
    status, named, detail = server.refusal(f"{INTEGRATE}?{query}", body)
    assert (status, named) == (422 if field else 415, field) and words in detail


def test_gzip(server):
    text = json.dumps(TABLE).encode()
    packed = gzip.compress(text)
    halves = gzip.compress(text[:9]), gzip.compress(text[9:])
    for body in (packed, b"".join(halves), packed + b"\0", packed + bytes(512), bytes(3).join(halves)):
        assert server.ask(INTEGRATE, body, Content_Encoding="gzip") == server.ask(INTEGRATE, TABLE)
    for body in (text, packed[:-3], packed[:-5] + b"\0" + packed[-4:], packed + b"more",
                 packed + b"\0more", bytes(8) + packed):
        status, _, detail = server.refusal(INTEGRATE, body, Content_Encoding="gzip")
        assert status == 400 and "gzip" in detail
    vast = gzip.compress(bytes(1 << 20)) * 5000
    status, _, detail = server.refusal(INTEGRATE, vast, Content_Encoding="gzip")
    assert status == 413 and "--max-body-mb" in detail
