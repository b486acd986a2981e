"""The objects that stand for numbers while a callable is traced.

Whatever a formula cannot do spoils the tape. Once that is closed, a term that the callable has kept
acts as the number that it would have been.
"""
from __future__ import annotations

import math
import operator
import sys
from typing import Any, Callable, Iterator, NamedTuple, Sequence

import numpy as np
from numpy.typing import NDArray

from .tape import Tape, text_of_number

#: What a term holds. Arithmetic gives the last of its arguments' kinds, and at least REAL.
FLAG, REAL, COMPLEX = range(3)
#: An array whose elements are taken one by one may have so many.
MOST_ITEMS = 2000

_KINDS = {"b": FLAG, "i": REAL, "u": REAL, "f": REAL, "c": COMPLEX}


class Rule(NamedTuple):
    """How a function is written in a formula."""

    template: str
    #: Of the result, if that does not follow from the arguments.
    kind: int | None = None
    takes_complex: bool = True
    #: The part of a complex argument that is 0 on the branch cut.
    cut: str = ""
    #: How many of the first arguments that holds for, or None for all.
    under_cut: int | None = None


def _callers_step() -> tuple[int, int]:
    frame = sys._getframe(2)
    return id(frame.f_code), frame.f_lasti


class Term:
    __slots__ = ("tape", "text", "kind", "shape", "items", "place", "function", "inputs")

    def __init__(self, tape: Tape, text: str, kind: int, function: Callable[..., Any],
                 inputs: Sequence[Term] = (), shape: tuple[int, ...] = ()) -> None:
        self.tape, self.text, self.kind, self.shape = tape, text, kind, shape
        self.function, self.inputs = function, inputs
        #: Of an array whose elements have no formula in common: a term for each, in place of the text.
        self.items: NDArray[Any] | None = None
        self.place = len(tape.steps)
        tape.steps.append(self)

    def __array_ufunc__(self, ufunc: Any, method: str, *inputs: Any, **options: Any) -> Any:
        if self.tape.root is None:
            return getattr(ufunc, method)(*map(plain, inputs), **options)
        from .functions import call_ufunc
        self.tape.type_checks.discard(_callers_step())
        return call_ufunc(self.tape, ufunc, method, inputs, options)

    def __array_function__(self, function: Any, types: Any, inputs: Any, options: Any) -> Any:
        if self.tape.root is None:
            return function(*map(plain, inputs), **options)
        from .functions import call_numpy
        self.tape.type_checks.discard(_callers_step())
        return call_numpy(self.tape, function, inputs, options)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("__array"):  # NumPy looks for these before it turns to __array__
            raise AttributeError(name)
        return _unless_open(self, f"it asks a variable for .{name}", getattr, name)

    @property  # type: ignore[misc]
    def __class__(self) -> Any:
        """isinstance asks for this once the true type has not matched."""
        if self.tape.root is None:
            return type(plain(self))
        self.tape.type_checks.add(_callers_step())
        return type(self)

    @property
    def real(self) -> Any:
        return apply(Rule("real({})", REAL), np.real, self)

    @property
    def imag(self) -> Any:
        return apply(Rule("imag({})", REAL), np.imag, self)

    def conjugate(self) -> Any:
        return apply(Rule("conj({})"), np.conj, self)


class Array(Term):
    """A term with a shape. Its text holds for all elements, which differ in their parameters."""

    __slots__ = ()

    def __len__(self) -> int:
        return self.shape[0]

    def __iter__(self) -> Iterator[Any]:
        return (self[i] for i in range(len(self)))

    def __getitem__(self, index: Any) -> Any:
        return self.rearranged(lambda array: array[index])

    def rearranged(self, function: Callable[[Any], Any]) -> Any:
        if self.tape.root is None:
            return function(plain(self))
        return stacked(self.tape, function(items_of(self)))

    def reshape(self, *shape: Any) -> Any:
        return self.rearranged(lambda array: array.reshape(*shape))

    def sum(self, axis: Any = None) -> Any:
        return self.rearranged(lambda array: (1 * array).sum(axis))

    def __matmul__(self, other: Any) -> Any:
        return np.dot(self, other)

    def __rmatmul__(self, other: Any) -> Any:
        return np.dot(other, self)


TERMS = (Term, Array)


def plain(value: Any) -> Any:
    """For a term of a closed tape, its number."""
    return value.tape.value_of(value) if type(value) in TERMS and value.tape.root is None else value


def _unless_open(term: Term, why: str, function: Callable[..., Any], *rest: Any) -> Any:
    if term.tape.root is not None:
        term.tape.refuse(why)
    return function(plain(term), *map(plain, rest))


def open_tape(values: Sequence[Any]) -> Tape | None:
    """That of the first term among these values, or among the lists that they hold."""
    for value in values:
        kind = type(value)
        if kind in TERMS and value.tape.root is not None:
            return value.tape  # type: ignore[no-any-return]
        if (kind is list or kind is tuple) and (tape := open_tape(value)):
            return tape
    return None


def term_of(tape: Tape, value: Any) -> Term:
    kind = type(value)
    if kind in TERMS:
        if value.tape is tape:
            return value  # type: ignore[no-any-return]
        if value.tape.root is not None:
            value.tape.objection = "it integrates a function of its own variable"
            tape.refuse(value.tape.objection)
        return term_of(tape, plain(value))
    if kind is float or kind is int:
        return Term(tape, text_of_number(float(value)), REAL, lambda: value)
    if (kind is list or kind is tuple) and open_tape(value):
        return stacked(tape, np.stack([items_of(term_of(tape, entry)) for entry in value]))
    if kind not in (list, tuple, range, bool, complex, np.ndarray) and not isinstance(value, np.generic):
        tape.refuse(f"it computes with a {kind.__name__}")
    return _constant(tape, np.array(value))


def _constant(tape: Tape, array: NDArray[Any]) -> Term:
    kind = _KINDS.get(array.dtype.kind)
    if kind is None or array.size == 0:
        tape.refuse(f"it computes with an array of {array.dtype if array.size else 'nothing'}")
    if array.size == 1:
        text = text_of_number((complex if kind == COMPLEX else float)(array.item()))
    elif kind == COMPLEX:
        text = f"({tape.named(array.real.astype(float))}+i*{tape.named(array.imag.astype(float))})"
    else:
        text = tape.named(array.astype(float))
    return (Array if array.ndim else Term)(tape, text, kind, lambda: array[()], shape=array.shape)


def items_of(term: Term) -> NDArray[Any]:
    """An array of terms without a shape."""
    if term.items is not None:
        return term.items
    if math.prod(term.shape) > MOST_ITEMS:
        term.tape.refuse(f"it takes apart an array of more than {MOST_ITEMS} elements")
    if term.place in term.tape.taken_apart:
        return term.tape.taken_apart[term.place]
    items = term.tape.taken_apart[term.place] = np.empty(term.shape, object)
    for index in np.ndindex(*term.shape):
        items[index] = term if not term.shape else Term(
            term.tape, term.tape.text_of_item(term.text, term.shape, index), term.kind,
            operator.itemgetter(index), [term])
    return items


def stacked(tape: Tape, items: Any) -> Term:
    """The reverse."""
    if type(items) is not np.ndarray or not items.ndim:
        return term_of(tape, items[()] if type(items) is np.ndarray else items)
    terms = list(items.flat)
    whole = Array(tape, "", max(term.kind for term in terms), lambda *flat: np.reshape(flat, items.shape),
                  terms, items.shape)
    whole.items = items
    return whole


def apply(rule: Rule, function: Callable[..., Any], *values: Any) -> Any:
    """Records function(*values), which `rule` writes as a formula."""
    tape = open_tape(values)
    if tape is None:
        return function(*map(plain, values))
    tape.admit_step()
    terms = [term_of(tape, value) for value in values]
    kind, shape = REAL, ()  # type: tuple[int, tuple[int, ...]]
    for term in terms:
        if term.items is not None:
            return _apply_to_items(tape, rule, function, terms)
        kind = COMPLEX if term.kind == COMPLEX else kind
        shape = np.broadcast_shapes(shape, term.shape) if term.shape else shape
    if kind == COMPLEX and not rule.takes_complex:
        tape.refuse(f"it gives {function.__name__} a complex number")
    if rule.cut and kind == COMPLEX:
        tape.cuts += [(term, rule.cut) for term in terms[:rule.under_cut] if term.kind == COMPLEX]
    text = tape.shortened(rule.template.format(*[term.text for term in terms]))
    return (Array if shape else Term)(tape, text, kind if rule.kind is None else rule.kind, function,
                                      terms, shape)


def _apply_to_items(tape: Tape, rule: Rule, function: Callable[..., Any], terms: list[Term]) -> Term:
    columns = np.broadcast_arrays(*map(items_of, terms))
    items = np.empty(columns[0].shape, object)
    for index in np.ndindex(*items.shape):
        items[index] = apply(rule, function, *(column[index] for column in columns))
    return stacked(tape, items)


def _are_flags(*values: Any) -> bool:
    return all(value.kind == FLAG if type(value) in TERMS else
               type(value) in (bool, np.bool_, np.ndarray) and np.result_type(value) == bool
               for value in values)


def add(u: Any, v: Any) -> Any:
    if _are_flags(u, v) and (tape := open_tape((u, v))):
        tape.refuse("it adds two comparisons, which Python and NumPy do differently")
    return apply(Rule("({}+{})"), operator.add, u, v)


def multiply(u: Any, v: Any) -> Any:
    return apply(Rule("({}*{})", FLAG if _are_flags(u, v) else None), operator.mul, u, v)


def power(u: Any, v: Any) -> Any:
    is_whole = type(v) in (int, float, np.float64, np.int64) and float(v).is_integer()
    return apply(Rule("({}^{})", cut="" if is_whole else "imag", under_cut=1), operator.pow, u, v)


def by_rule(rule: Rule, function: Callable[..., Any]) -> Callable[..., Any]:
    return lambda *values: apply(rule, function, *values)


def _logical(template: str, function: Callable[..., Any]) -> Callable[..., Any]:
    def operation(*values: Any) -> Any:
        if not _are_flags(*values) and (tape := open_tape(values)):
            tape.refuse("it works on the bits of a variable")
        return apply(Rule(template, FLAG), function, *values)
    return operation


#: By the names of Python's special methods.
OPERATORS: dict[str, Callable[..., Any]] = {
    "add": add, "mul": multiply, "pow": power, "sub": by_rule(Rule("({}-{})"), operator.sub),
    "truediv": by_rule(Rule("({}/{})"), operator.truediv),
    "floordiv": by_rule(Rule("floor({}/{})", takes_complex=False), operator.floordiv),
    "mod": by_rule(Rule("mod({},{})", takes_complex=False), operator.mod),
    "and": _logical("({}*{})", operator.and_), "or": _logical("({}+{}>0)", operator.or_),
    "xor": _logical("abs({}-{})", operator.xor)}
OTHER_OPERATORS = {
    **{name: by_rule(Rule(template, FLAG, False), getattr(operator, name)) for name, template in {
        "lt": "({}<{})", "le": "({}<={})", "gt": "({}>{})", "ge": "({}>={})",
        "eq": "where({}-{},0,1)", "ne": "where({}-{},1,0)"}.items()},
    "neg": by_rule(Rule("(-{})"), operator.neg), "pos": by_rule(Rule("{}"), operator.pos),
    "abs": by_rule(Rule("abs({})", REAL), abs), "floor": by_rule(Rule("floor({})", REAL, False), np.floor),
    "ceil": by_rule(Rule("ceil({})", REAL, False), np.ceil)}

_TO_NUMBER = "it needs a variable as a plain number, as for a function that formulas lack"
_TO_TEXT = "it turns a variable into text"
_REFUSED: dict[str, tuple[str, Callable[..., Any]]] = {
    "bool": ("it branches on a variable", bool), "hash": ("it looks a variable up, as in a cache", hash),
    "float": (_TO_NUMBER, float), "complex": (_TO_NUMBER, complex), "int": (_TO_NUMBER, int),
    "index": (_TO_NUMBER, operator.index), "round": (_TO_NUMBER, round), "trunc": (_TO_NUMBER, math.trunc),
    "invert": ("it uses ~, which Python and NumPy take differently", operator.invert),
    "repr": (_TO_TEXT, repr), "format": (_TO_TEXT, format),
    "reduce_ex": ("it copies a variable", lambda value, protocol: value.__reduce_ex__(protocol)),
    "array": ("it hands a variable to code that makes an array of it", np.asarray)}


def _reflected(operation: Callable[..., Any]) -> Callable[..., Any]:
    return lambda self, other: operation(other, self)


def _refusal(why: str, function: Callable[..., Any]) -> Callable[..., Any]:
    return lambda self, *rest, **_: _unless_open(self, why, function, *rest)


for _name, _operation in (OPERATORS | OTHER_OPERATORS).items():
    setattr(Term, f"__{_name}__", _operation)
for _name, _operation in OPERATORS.items():
    setattr(Term, f"__r{_name}__", _reflected(_operation))
    setattr(Array, f"__i{_name}__", _refusal("it changes an array in place", _operation))
for _name, (_why, _function) in _REFUSED.items():
    setattr(Term, f"__{_name}__", _refusal(_why, _function))
