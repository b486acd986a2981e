"""Code that could treat a number otherwise than a term, and never ask the term."""
from __future__ import annotations

import dis
import functools
from collections import Counter
from types import CodeType

#: These tell a term from a float by themselves, or reach past the stand-ins.
_REFLECTION = frozenset("type hasattr getattr callable dir vars id eval exec globals locals".split())
#: Packages whose code is run as it is. What it does to a term is recorded or refused.
LIBRARIES = frozenset(["filon", "numpy", "scipy"])


@functools.lru_cache(1024)
def objection_to(code: CodeType) -> str:
    """Empty if there is none. A handler counts because a term raises no error where a number would."""
    steps = list(dis.get_instructions(code))
    for step in steps:
        if step.opname in ("LOAD_GLOBAL", "LOAD_NAME") and step.argval in _REFLECTION:
            return f"{code.co_name} uses {step.argval}()"
    counts = Counter(step.opname for step in steps)
    handlers = counts["PUSH_EXC_INFO"] + counts["SETUP_FINALLY"] + counts["SETUP_WITH"]
    contexts = counts["WITH_EXCEPT_START"]
    harmless = min(contexts, sum(step.argval == "errstate" for step in steps if step.opcode in dis.hasname))
    return f"{code.co_name} may catch exceptions" if handlers > harmless else ""
