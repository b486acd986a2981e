"""Families of integrals with closed forms, and seeded draws from them.

A table has one family a line, in sections that begin with "[name]":

    f | a, b | settings | value

A line that begins with a space continues the one before. The value is an expression for mpmath, or
"diverges". The settings are drawn in order, each as name=spec, where the spec is one of

    low:high     uniform           u;v;w    one of these
    low::high    log-uniform       text     an expression in the earlier names

Each is rounded to a double, and the value is for those doubles. The names in FIELDS describe the
problem, as in filon_problem, and kernel=name selects its kernel.
"""
import math
import random
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Iterator, Optional

import mpmath

mpmath.mp.dps = 40

FIELDS = ("alpha", "k", "offset", "exponent", "wavenumber", "pa", "pb")


@dataclass(frozen=True)
class Family:
    section: str
    f: str
    ends: str
    settings: str
    value: str


@dataclass(frozen=True)
class Integral:
    family: Family
    f: str
    a: str
    b: str
    kernel: str
    fields: dict[str, float]
    value: Optional[Any]  # an mpmath number, or None if it diverges


def read_families(path: Path) -> Iterator[Family]:
    section = ""
    for line in re.sub(r"\n +", " ", path.read_text()).splitlines():
        if line.startswith("["):
            section = line.strip("[]")
        elif line and not line.startswith("#"):
            yield Family(section, *(part.strip() for part in line.split("|")))


def power_wave(s: Any, w: Any, b: Any) -> Any:
    """The integral of x^(s - 1) exp(iwx) from 0 to b."""
    return b**s / s * mpmath.hyp1f1(s, s + 1, 1j * w * b)


def gaussian(c: Any, d: Any, a: Any, b: Any) -> Any:
    """The integral of exp(-c x^2 + dx) from a to b."""
    root, centre = mpmath.sqrt(c), d / (2 * c)
    span = mpmath.erfc(root * (a - centre)) - mpmath.erfc(root * (b - centre))
    return mpmath.sqrt(mpmath.pi) / (2 * root) * mpmath.exp(d * centre / 2) * span


NAMES = {**vars(mpmath), "i": mpmath.j, "power_wave": power_wave, "gaussian": gaussian}
NUMBER = re.compile(r"(?<![\w.])\d+\.?\d*(e[-+]?\d+)?")


def precisely(expression: str, values: dict[str, float]) -> Any:
    """As in a formula, a number counts as the nearest double, and the arithmetic is exact."""
    code = NUMBER.sub(r"mpf(\g<0>)", expression).replace("^", "**")
    return +eval(code, {**NAMES, **{name: mpmath.mpf(v) for name, v in values.items()}})


def draw_setting(spec: str, earlier: dict[str, float], rng: random.Random) -> float:
    if ":" not in spec:
        return float(precisely(rng.choice(spec.split(";")), earlier))
    low, high = (float(precisely(end, earlier)) for end in re.split(":+", spec))
    u = rng.random()
    return float("%.5g" % (low * math.pow(high / low, u) if "::" in spec else low + (high - low) * u))


def written_with(text: str, values: dict[str, float]) -> str:
    def number(name: re.Match[str]) -> str:
        value = values.get(name[0])
        return name[0] if value is None else f"({value!r})" if value < 0 else repr(value)

    return re.sub(r"\b[A-Za-z]\w*", number, text).replace(" ", "")


def draw(family: Family, rng: random.Random) -> Integral:
    settings = dict(setting.split("=") for setting in family.settings.split())
    kernel = settings.pop("kernel", "none")
    values: dict[str, float] = {}
    for name, spec in settings.items():
        values[name] = draw_setting(spec, values, rng)
    a, b = written_with(family.ends, values).split(",")
    value = None if family.value == "diverges" else precisely(family.value, values)
    fields = {name: values.get(name, 0.0) for name in FIELDS}
    return Integral(family, written_with(family.f, values), a, b, kernel, fields, value)


def draw_all(path: Path, each: int, seed: int) -> Iterator[Integral]:
    """A family's draws do not depend on the rest of the table. One without settings is drawn once."""
    for family in read_families(path):
        rng = random.Random(f"{seed} {family.f} {family.settings}")
        for _ in range(each if family.settings else 1):
            yield draw(family, rng)
