"""Arb has no static library, so libfilon.a must serve with and without it."""
import pytest

from installation import shell

PROGRAM = r"""
#include <filon.h>
#include <stdio.h>
int main(int count, char **texts)
{
    for (int i = 1; i < count; i++) {
        filon_formula *f;
        filon_formula_error error;
        filon_complex y;
        if (filon_formula_create(texts[i], NULL, 0, &f, &error))
            puts(error.message);
        else if (!filon_formula_evaluate(f, 0, 1, &(double){2}, &y))
            printf("%.6f\n", y.re);
    }
}
"""


def answers(flags, installed, folder):
    (folder / "host.c").write_text(PROGRAM)
    return shell(f"cc host.c {flags} && ./a.out 'j0(x)' 'wofz(i*x)' 'zeta(x)' 'j0(i*x)'", folder,
                 **installed).splitlines()


@pytest.mark.library
def test_a_static_program_is_refused_only_what_needs_arb(installed, tmp_path):
    lines = answers("-static $(pkg-config --cflags --libs --static filon)", installed, tmp_path)
    assert lines[:2] == ["0.223891", "0.255396"]
    assert lines[2].startswith("zeta needs Arb") and lines[3].startswith("j0 needs Arb")


@pytest.mark.library
def test_the_shared_library_has_arb(installed, tmp_path):
    lines = answers("$(pkg-config --cflags --libs filon)", installed, tmp_path)
    assert lines == ["0.223891", "0.255396", "1.644934", "2.279585"]
