"""api/fortran, compiled from an installation as a user would."""
import re

import pytest

from filond import ROOT
from installation import shell
from values import SMOOTH_AT_1E5

MODULE = (ROOT / "api/fortran/filon.f90").read_text()


@pytest.fixture(scope="module", params=["", "-fdefault-integer-8", "-fdefault-real-8",
                                        "-fdefault-integer-8 -fdefault-real-8 -fdefault-double-8",
                                        "-ffpe-trap=invalid,zero,overflow,underflow,denormal"])
def run(request, installed, tmp_path_factory):
    folder = tmp_path_factory.mktemp("fortran")
    gfortran = f"gfortran -std=f2008 -O2 -Wall -Wextra -Werror -fcheck=all {request.param}"
    shell(f"{gfortran} -c $(pkg-config --variable=includedir filon)/filon.f90", folder, **installed)
    return lambda source: shell(f"{gfortran} {source} filon.o $(pkg-config --libs filon) && ./a.out",
                                folder, **installed)


def test_the_example(run, server):
    printed = run(ROOT / "api/fortran/example.f90")
    values = [complex(float(x), float(y)) for x, y in re.findall(r"^ +(\S+) +(\S+)", printed, re.MULTILINE)]
    panel = server.ask("/v1/batch/integrate", {
        "f": "exp(x)", "kernel": "h0", "wavenumber": 1e4, "a": 0, "b": 1, "alpha": [0.3, 0.3, 5],
        "offset": [0, 1e-6, 2], "N": 48})["values"]
    expected = [SMOOTH_AT_1E5, 1 / 5e3, *map(complex, panel["re"], panel["im"])]
    assert values == pytest.approx(expected, rel=1e-11, abs=0) and "not within" not in printed


def test_the_wrappers_and_their_messages(run):
    assert re.fullmatch(r".*column 6.*write 4\*x\nover does not parse at column 6.*outer.*\n"
                        r".*do without principal\n.*same size\n.*kernel must be set.*\n"
                        r".*infinite at x = -.*\n.*a column for each.*\nwavenumber must be positive.*\n",
                        run(ROOT / "tests/hosts/wrappers.f90"))


def test_types_constants_and_defaults_are_those_of_the_header(run, installed, tmp_path):
    """A program in each language prints them. The members come from the header, so none can be missed."""
    header = re.sub(r"/\*.*?\*/", "", (ROOT / "core/filon.h").read_text(), flags=re.DOTALL)
    types = re.findall(r"type, bind\(c\) :: (\w+)", MODULE)
    assert len(types) >= 7
    pairs = [(name, name) for name in re.findall(r"\b(FILON_\w+) = ", MODULE)]
    for name in types:
        body = re.search(rf"struct {name} {{(.*?)}}", header, re.DOTALL)[1]
        pairs.append((f"sizeof({name})", f"c_sizeof(a_{name})"))
        for member in re.findall(r"(\w+)(?:\[\d+\]|\)\(.*\))?[,;]", body):
            pairs += [(f"offsetof({name}, {member})", f"loc(a_{name}%{member}) - loc(a_{name})"),
                      (f"sizeof((({name} *)0)->{member})", f"sizeof(a_{name}%{member})")]
    pairs += [(f"((filon_options)FILON_OPTIONS).{member}", f"a_filon_options%{member}")
              for member in ("rtol", "atol", "max_evaluations")]
    (tmp_path / "layout.c").write_text("#include <filon.h>\n#include <stdio.h>\nint main(void) {\n" + "".join(
        f'printf("%.17g\\n", (double)({c}));\n' for c, _ in pairs) + "}\n")
    (tmp_path / "layout.f90").write_text("\n".join([
        "use filon", "use iso_c_binding", "implicit none", *(f"type({name}) :: a_{name}" for name in types),
        *(f"print *, dble({fortran})" for _, fortran in pairs), "end\n"]))
    in_c = shell("cc layout.c $(pkg-config --cflags filon) && ./a.out", tmp_path, **installed)
    in_fortran = run(f"-std=gnu {tmp_path}/layout.f90")
    assert len(in_c.split()) == len(pairs)
    assert dict(zip(pairs, map(float, in_fortran.split()))) == dict(zip(pairs, map(float, in_c.split())))
