"""Calls a user's function on terms, which records it as formulas."""

import inspect
import re
from collections.abc import Callable
from typing import Any

from hjsolve.errors import InputError
from hjsolve.terms import Term, gradient, position

_COMPONENT = re.compile(r"y|z|p[xyz]|[xp][1-6]")


def record(function: Callable[..., Any], dimension: Callable[[], int]) -> Any:
    """What the function returns for the terms that its parameters name.

    x and p are vectors, unless another parameter names a single component. `dimension` is called
    only for those. A parameter with a default keeps it, unless it is a variable of formulas.
    """
    try:
        parameters = inspect.signature(function).parameters.values()
    except (TypeError, ValueError) as error:
        raise InputError("its parameters have no names. Wrap it: lambda x, p: f(x, p).") from error
    wanted = [
        parameter
        for parameter in parameters
        if parameter.kind not in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD)
        and (parameter.default is parameter.empty or parameter.name in ("x", "p", "t"))
    ]
    has_components = any(_COMPONENT.fullmatch(parameter.name) for parameter in wanted)

    def term_for(name: str) -> Any:
        if name == "p":
            return gradient(dimension())
        return position(dimension()) if name == "x" and not has_components else Term.named(name)

    in_order = [term_for(each.name) for each in wanted if each.kind is each.POSITIONAL_ONLY]
    by_name = {
        each.name: term_for(each.name) for each in wanted if each.kind is not each.POSITIONAL_ONLY
    }
    try:
        return function(*in_order, **by_name)
    except InputError:
        raise
    except (TypeError, ValueError, AttributeError) as error:
        if isinstance(error.__cause__, InputError):
            raise error.__cause__ from error
        names = ", ".join(parameter.name for parameter in wanted)
        raise InputError(
            f"the function of ({names}) cannot be recorded: {error}. It is called on terms, which "
            "take arithmetic and NumPy's functions. Its parameters go by their names: x and p are "
            "the vectors of the position and the gradient, and any other is a single variable, "
            "control, constant or field."
        ) from error
