"""The engine as a guest: each test is a program of its own, which the engine must leave unharmed."""
import os
import subprocess
import sys
import textwrap

import pytest

import filon

#: `busy(work)` has daemon threads repeat the work, and returns once each is well into it.
PRELUDE = """
import os, sys, threading, time
import numpy as np, filon

def busy(*works):
    def repeat(work):
        started.wait()
        while True:
            work()

    threading.excepthook = lambda failure: (print(failure, flush=True), os._exit(3))
    started = threading.Barrier(len(works) + 1)
    for work in works:
        threading.Thread(target=repeat, args=(work,), daemon=True).start()
    started.wait()
    time.sleep(0.1)
"""


def run(program, **environment):
    done = subprocess.run([sys.executable, "-c", PRELUDE + textwrap.dedent(program)], text=True, timeout=120,
                          capture_output=True, env=os.environ | {"FILON_URL": ""} | environment)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def test_it_links_none_of_the_daemons_libraries():
    listing = subprocess.check_output(["readelf", "-d", filon.embedded._engine.__file__], text=True)
    assert "libfftw3" in listing
    assert not [name for name in ("libjansson", "libz.", "libmicrohttpd") if name in listing]


def test_another_user_of_jansson():
    assert run("""
        import ctypes
        jansson = ctypes.CDLL("libjansson.so.4")
        jansson.json_loads.restype, jansson.json_dumps.restype = ctypes.c_void_p, ctypes.c_char_p
        filon.integrate("exp(c*x)", parameters={"c": 2})
        print(jansson.json_dumps(ctypes.c_void_p(jansson.json_loads(b"[1,2]", 0, None)), 0).decode())
        """) == "[1, 2]\n"


def test_a_decimal_comma_that_another_thread_is_using(tmp_path):
    subprocess.run(["localedef", "-i", "de_DE", "-f", "ISO-8859-1", tmp_path / "de_DE"], check=True)
    assert run("""
        import locale
        locale.setlocale(locale.LC_NUMERIC, "de_DE")
        sys.setswitchinterval(1e-5)

        def format_number():
            assert locale.format_string("%.1f", 0.5) == "0,5"

        busy(format_number)
        for _ in range(300):
            values = filon.evaluate("0.5*c*x", np.full(2000, 0.25), parameters={"c": "1.5"})
            assert (values == 0.1875).all()
        print(round(filon.integrate(lambda x: format_number() or x, "0.5", 1.5).value.real, 9))
        try:
            filon.integrate("x", rtol=-0.5)
        except filon.FilonError as error:
            print(error)
        format_number()
        """, LOCPATH=str(tmp_path)) == "1.0\nrtol must be 0 or more, but got -0.5\n"


def test_a_fork_while_other_threads_are_in_the_engine():
    """One thread keeps FFTW's planner busy, and one makes the very rule that each child wants."""
    assert run("""
        import itertools, signal
        degrees = itertools.cycle(range(30_001, 31_000))

        def rule():
            return filon.weights(600, kernel="h0", alpha=0.3, wavenumber=wavenumber)

        def next_rule():
            global wavenumber
            wavenumber += 1
            rule()

        wavenumber = 1e4
        busy(lambda: filon.weights(next(degrees), alpha=0), next_rule)
        for _ in range(10):
            if (child := os.fork()) == 0:
                signal.alarm(10)
                right = abs(filon.weights(1009, alpha=0).sum() + 4) < 1e-12 and np.isfinite(rule()).all()
                os._exit(0 if right else 1)
            assert os.waitpid(child, 0)[1] == 0
            time.sleep(0.003)
        print("all ended")
        """) == "all ended\n"


SWEEP = """lambda: filon.integrate("besselj(0.3, 1e3*sin(c*x^2)+2e3)", 0, 30,
                                   parameters={"c": np.arange(1, 2000)})"""


@pytest.mark.parametrize("work", [SWEEP, "lambda: filon.integrate(np.log, 0, 1, k=np.arange(2000))"],
                         ids=["formula", "callable"])
def test_daemon_threads_inside_a_sweep_at_exit(work):
    """A slow finalizer keeps the process alive, long after Python has begun to end such threads. With
    stacks this large, glibc gives each one back as its thread ends."""
    assert run(f"""
        class Lingers:
            def __del__(self, sleep=time.sleep, write=os.write):
                sleep(0.4)
                write(1, b"finalized")

        threading.stack_size(64 << 20)
        busy(*[{work}] * 3)
        sys.lingers = Lingers()
        """, FILON_THREADS="3") == "finalized"
