"""Writes integrals.txt: seeded draws from integrals.families and the periodic ones, with values by mpmath."""
from dataclasses import replace
from pathlib import Path
from random import Random
from typing import Iterator

import mpmath

from families import FIELDS, Family, Integral, draw, read_families

HERE = Path(__file__).parent
DRAWS = {"divergent": 4, "waves": 3, "periodic": 2}  # from each family of these sections
OTHER_DRAWS = 8
FREQUENCIES = (1e3, 1e5, 1e7, 1e9)


def draws_of(family: Family, seed: int) -> Iterator[Integral]:
    for n in range(DRAWS.get(family.section, OTHER_DRAWS)):
        for w in FREQUENCIES if family.section == "waves" else (0,):
            rng = Random(f"{seed} {n} {family.f} {family.settings}")
            yield draw(replace(family, settings=family.settings.replace("=W", f"={w}")), rng)


def line_of(t: Integral) -> str:
    value = mpmath.mpc(t.value or 0)
    numbers = [repr(x) if float("%.15g" % x) != x else "%.15g" % x for x in map(t.fields.__getitem__, FIELDS)]
    return " ".join([t.family.section, t.f, t.a, t.b, t.kernel, *numbers,
                     mpmath.nstr(value.real, 21), mpmath.nstr(value.imag, 21)])


def periodic_families() -> list[Family]:
    return [replace(family, section="periodic") for family in read_families(HERE / "../battery/periodic.txt")]


def main() -> None:
    families = [*read_families(HERE / "integrals.families"), *periodic_families()]
    lines = [line_of(t) for family in families for t in draws_of(family, 1)]
    header = f"# From integrals.py: section f a b kernel {' '.join(FIELDS)} re im"
    (HERE / "integrals.txt").write_text("\n".join([header, *lines]) + "\n")


if __name__ == "__main__":
    main()
