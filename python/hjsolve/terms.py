"""Terms: values that record what is computed with them, as the text of a formula."""

from __future__ import annotations

import math
import numbers
from collections.abc import Callable
from typing import Any, NoReturn

import numpy as np

from hjsolve import _core
from hjsolve.errors import InputError

# How tightly a text binds, as in formulas.
_SIGNED, _COMPARISON, _POWER, _INDIVISIBLE = 0, 3, 6, 7
_BINDING = {"||": 1, "&&": 2, "+": 4, "-": 4, "*": 5, "/": 5, "^": _POWER} | dict.fromkeys(
    ["<", "<=", ">", ">=", "==", "!="], _COMPARISON
)

# A matrix in six dimensions has 36 entries. A far larger array is data, and no vector of terms.
_MOST_ENTRIES = 1000

ARRAY_REMEDY = (
    "To use an array in a function, name it, as in model.set('Problem/Fields', {'c': array}), and "
    "give the function a parameter c."
)


def _binary(name: str, reflected: bool = False) -> Callable[[Term, Any], Any]:
    def method(self: Term, other: Any) -> Any:
        operands = (other, self) if reflected else (self, other)
        if isinstance(other, Term | numbers.Real):
            return _RULES[name](*map(Term, operands))
        return _apply(getattr(np, name), "__call__", operands, {})

    return method


class Term:
    """A number that is not known yet. Arithmetic, comparisons and NumPy's functions make new terms.

    A term has no truth value. For a branch use `np.where`, `np.minimum` or `np.maximum`, and join
    conditions by `&`, `|` and `~`.
    """

    __slots__ = ("_binding", "_text")
    _binding: int
    _text: str

    def __init__(self, value: Term | float = 0) -> None:
        """The term of a number."""
        if isinstance(value, Term):
            self._text, self._binding = value._text, value._binding
            return
        if not isinstance(value, numbers.Real | np.bool_):
            raise InputError(f"a term cannot be made of a {type(value).__name__}. Give a number.")
        if math.isnan(value):
            raise InputError("a term was made of NaN. Give a number.")
        self._text = repr(float(value)).removesuffix(".0")
        self._binding = _SIGNED if self._text.startswith("-") else _INDIVISIBLE

    @staticmethod
    def named(name: str) -> Term:
        """A variable, a constant, a control or a field, by its name in formulas."""
        return _from_text(checked_name(name), _INDIVISIBLE)

    @staticmethod
    def call(function: str, *arguments: Term | float) -> Term:
        """Any function of formulas, by its name, as in `Term.call('sd_ball', x, y, 0.5)`."""
        texts = ", ".join(Term(argument).text for argument in arguments)
        return _from_text(f"{checked_name(function)}({texts})", _INDIVISIBLE)

    @property
    def text(self) -> str:
        """The formula, as it would stand in a parameter file."""
        return self._text

    def __repr__(self) -> str:
        """Shows the formula."""
        return f"Term({self._text})"

    __add__, __radd__ = _binary("add"), _binary("add", True)
    __sub__, __rsub__ = _binary("subtract"), _binary("subtract", True)
    __mul__, __rmul__ = _binary("multiply"), _binary("multiply", True)
    __truediv__, __rtruediv__ = _binary("divide"), _binary("divide", True)
    __floordiv__, __rfloordiv__ = _binary("floor_divide"), _binary("floor_divide", True)
    __mod__, __rmod__ = _binary("remainder"), _binary("remainder", True)
    __pow__, __rpow__ = _binary("power"), _binary("power", True)
    __and__, __rand__ = _binary("logical_and"), _binary("logical_and", True)
    __or__, __ror__ = _binary("logical_or"), _binary("logical_or", True)
    __lt__, __le__ = _binary("less"), _binary("less_equal")
    __gt__, __ge__ = _binary("greater"), _binary("greater_equal")
    __eq__, __ne__ = _binary("equal"), _binary("not_equal")  # type: ignore[assignment]

    def __neg__(self) -> Term:
        """Minus the term."""
        return _from_text("-" + _operand(self, _POWER), _SIGNED)

    def __pos__(self) -> Term:
        """The term itself."""
        return self

    def __abs__(self) -> Term:
        """The absolute value."""
        return Term.call("abs", self)

    def __invert__(self) -> Term:
        """The opposite of a condition."""
        return _combine(self, "==", Term(0))

    def __bool__(self) -> NoReturn:
        """Refuses, since only one branch would be recorded."""
        raise InputError(
            f"a branch on '{self._text:.80}' cannot be recorded, since a term has no truth value. "
            "In the place of if, max, min, and, or and not, write np.where(condition, a, b), "
            "np.maximum(a, b), np.minimum(a, b), &, | and ~."
        )

    def __float__(self) -> NoReturn:
        """Refuses, since a term has no value."""
        raise InputError(
            f"'{self._text:.80}' is a term, and what needs its value as a number cannot be "
            "recorded. Use NumPy's functions, such as np.sqrt for math.sqrt. Collect terms in a "
            "list, and not in an array of numbers. Tabulate anything else as a field."
        )

    __int__ = __index__ = __float__

    def __getattr__(self, name: str) -> Callable[..., Term]:
        """NumPy looks for sqrt, sin and the like as methods of the entries of a plain array."""
        if name not in _RULES:
            raise AttributeError(f"a term has no attribute '{name}'")
        return lambda *others: _RULES[name](self, *map(Term, others))

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> Any:
        """Records NumPy's elementwise functions."""
        return _apply(ufunc, method, inputs, options)

    def __array_function__(self, function: Any, types: Any, given: Any, options: Any) -> Any:
        """Records NumPy's other functions, as far as they rest on the elementwise ones."""
        return _call(function, given, options)


class Terms(np.ndarray[Any, np.dtype[np.object_]]):
    """A NumPy array of terms, such as the position x or the gradient p."""

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> Any:
        """Records NumPy's elementwise functions, and their reductions."""
        return _apply(ufunc, method, inputs, options)

    def __array_function__(self, function: Any, types: Any, given: Any, options: Any) -> Any:
        """Records NumPy's other functions, as far as they rest on the elementwise ones."""
        return _call(function, given, options)


def position(dimension: int) -> Terms:
    """The components of x. The time is `Term.named('t')`."""
    return _components("x", dimension)


def gradient(dimension: int) -> Terms:
    """The components of p, the gradient of u."""
    return _components("p", dimension)


def checked_name(name: object) -> str:
    """The name, if formulas can use it."""
    if isinstance(name, str) and name.isascii() and name.isidentifier():
        return name
    raise InputError(f"{name!r} is no name. Use the letters a to z, digits and underscores.")


def _components(letter: str, dimension: int) -> Terms:
    if not 1 <= dimension <= 6:
        raise InputError(f"a problem has 1 to 6 dimensions, and not {dimension}.")
    return np.array([Term.named(f"{letter}{k + 1}") for k in range(dimension)]).view(Terms)


def _from_text(text: str, binding: int) -> Term:
    if len(text) > _core.max_formula_length:
        raise InputError(
            f"a term has grown past the {_core.max_formula_length} characters that a formula may "
            "have. Each use of a term repeats its text: write x*x as x**2, or simplify."
        )
    term = Term.__new__(Term)
    term._text, term._binding = text, binding
    return term


def _operand(term: Term, least: int) -> str:
    return f"({term.text})" if term._binding < least else term.text


def _combine(left: Term, sign: str, right: Term) -> Term:
    binding = _BINDING[sign]
    chains = binding not in (_COMPARISON, _POWER)
    text = _operand(left, binding if chains else binding + 1) + sign + _operand(right, binding + 1)
    return _from_text(text, binding)


def _where(condition: Term, yes: Term, no: Term) -> Term:
    is_truth = _SIGNED < condition._binding <= _COMPARISON
    return Term.call("if", condition if is_truth else condition != 0, yes, no)


def _operator(sign: str) -> Callable[[Term, Term], Term]:
    return lambda left, right: _combine(left, sign, right)


def _function(name: str) -> Callable[..., Term]:
    return lambda *arguments: Term.call(name, *arguments)


_SIGNS = {"add": "+", "subtract": "-", "multiply": "*", "divide": "/"}
_SIGNS |= {"power": "^", "float_power": "^", "equal": "==", "not_equal": "!="}
_SIGNS |= {"less": "<", "less_equal": "<=", "greater": ">", "greater_equal": ">="}
_SIGNS |= {"logical_and": "&&", "bitwise_and": "&&", "logical_or": "||", "bitwise_or": "||"}
_SAME_NAMES = "sqrt exp log log2 log10 sin cos tan sinh cosh tanh sign floor ceil rint erf erfc"
_NAMES = {name: name for name in _SAME_NAMES.split()}
_NAMES |= {f"arc{name}": f"a{name}" for name in "sin cos tan sinh cosh tanh tan2".split()}
_NAMES |= {"minimum": "min", "fmin": "min", "maximum": "max", "fmax": "max"}
_NAMES |= {"absolute": "abs", "fabs": "abs"}

# What each of NumPy's elementwise functions makes of terms.
_RULES: dict[str, Callable[..., Term]] = {
    **{name: _operator(sign) for name, sign in _SIGNS.items()},
    **{name: _function(own) for name, own in _NAMES.items()},
    **dict.fromkeys(["positive", "conjugate"], Term.__pos__),
    **dict.fromkeys(["invert", "logical_not"], Term.__invert__),
    **dict.fromkeys(["deg2rad", "radians"], lambda a: a * (math.pi / 180)),
    **dict.fromkeys(["rad2deg", "degrees"], lambda a: a * (180 / math.pi)),
    "negative": Term.__neg__,
    "square": lambda a: a**2,
    "reciprocal": lambda a: 1 / a,
    "cbrt": lambda a: a.sign() * abs(a) ** (1 / 3),
    "exp2": lambda a: 2**a,
    "expm1": lambda a: a.exp() - 1,
    "log1p": lambda a: (1 + a).log(),
    "hypot": lambda a, b: (a**2 + b**2).sqrt(),
    "floor_divide": lambda a, b: (a / b).floor(),
    "remainder": lambda a, b: a - b * (a / b).floor(),
    "heaviside": lambda a, at_zero: _where(a == 0, at_zero, a > 0),
    "clip": lambda a, lower, upper: a.maximum(lower).minimum(upper),
}


def _plain(value: Any) -> Any:
    """The value as an ordinary array of objects, on which NumPy does not call back."""
    if not isinstance(value, Term | Terms) and np.size(value) > _MOST_ENTRIES:
        raise InputError(f"a term met an array of the shape {np.shape(value)}. {ARRAY_REMEDY}")
    return np.asarray(value, dtype=object)


def _as_terms(result: Any) -> Any:
    if isinstance(result, list | tuple):
        return type(result)(_as_terms(item) for item in result)
    if not isinstance(result, np.ndarray) or result.dtype != object:
        return result
    # NumPy's own code fills an empty array afterwards, even one without an axis.
    return result.view(Terms) if result.ndim > 0 or result.item() is None else result.item()


def _elementwise(rule: Callable[..., Term], arity: int) -> np.ufunc:
    ufunc: np.ufunc = np.frompyfunc(lambda *values: rule(*map(Term, values)), arity, 1)
    return ufunc


def _apply(ufunc: np.ufunc, method: str, inputs: Any, options: dict[str, Any]) -> Any:
    arrays = [_plain(value) for value in inputs]
    (out,) = options.pop("out", (None,))
    if out is not None:
        if out.dtype != object:
            raise InputError("an array of numbers cannot take terms. Write a = a + b, not a += b.")
        options["out"] = _plain(out)
    if ufunc is np.matmul:
        return _as_terms(np.matmul(*arrays, **options))
    if ufunc.__name__ not in _RULES:
        raise InputError(
            f"the function {ufunc.__name__} cannot be recorded, since formulas have nothing like "
            "it. Write it with other functions, or tabulate it as a field."
        )
    if method == "reduce" and options.get("axis", 0) is None:
        arrays, options = [arrays[0].ravel()], options | {"axis": 0}
    options.pop("dtype", None)
    recorded = getattr(_elementwise(_RULES[ufunc.__name__], ufunc.nin), method)
    return _as_terms(recorded(*arrays, **options))


def _call(function: Any, given: Any, options: dict[str, Any]) -> Any:
    if function is np.where and len(given) == 3:
        return _as_terms(_elementwise(_where, 3)(*map(_plain, given)))
    if function is np.select:
        return _select(*given, **options)
    if function is np.linalg.norm and np.ndim(given[0]) == 1:
        order = given[1] if len(given) > 1 else options.get("ord")
        if order == np.inf:
            return np.max(np.abs(given[0]))
    arguments = [_plain(value).view(Terms) if isinstance(value, Term) else value for value in given]
    return _as_terms(function._implementation(*arguments, **options))


def _select(condlist: Any, choicelist: Any, default: Any = 0) -> Any:
    for condition, choice in reversed(list(zip(condlist, choicelist, strict=True))):
        default = _call(np.where, (condition, choice, default), {})
    return default
