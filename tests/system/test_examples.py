"""The example programs, run whole."""
import os
import subprocess
import sys

import numpy as np

from filond import ROOT


def run_example(name, server, folder):
    output = subprocess.check_output([sys.executable, ROOT / "api/examples" / name, folder / "out.png"],
                                     text=True, env=os.environ | {"FILON_URL": server.url})
    assert (folder / "out.png").read_bytes().startswith(b"\x89PNG")
    return output


def test_scattering_draws_its_field(server, tmp_path):
    assert float(run_example("scattering.py", server, tmp_path).splitlines()[0].split()[-1]) <= 1e-10


def test_the_screen_is_solved_up_to_wavenumber_a_million(server, tmp_path):
    w, unknowns, _, residual, _ = run_example("screen.py", server, tmp_path).splitlines()[5].split()
    assert float(w) == 1e6 and int(unknowns) <= 330 and float(residual) <= 1e-8


def test_the_papers_tables_match_their_recomputation(server, tmp_path):
    printed = [float(word) for line in run_example("paper.py", server, tmp_path).splitlines()
               if line[:6].strip().isdigit() for word in line.split()[1:]]
    rows = np.loadtxt(ROOT / "tests/reference/paper.txt")
    errors = np.hypot(rows[:, 8] - rows[:, 10], rows[:, 9] - rows[:, 11])
    # The reference runs through N within k, and the tables through k within N.
    expected = np.concatenate([errors[:72].reshape(2, 6, 6).transpose(0, 2, 1).ravel(),
                               errors[72:].reshape(8, 7, 8).transpose(0, 2, 1).ravel()])
    assert np.allclose(printed, expected, rtol=0.01, atol=2e-15)
