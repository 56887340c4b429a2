"""Lets several functions share one declaration of their keywords."""

import difflib
import inspect
from collections.abc import Callable
from typing import Any, Concatenate, ParamSpec, TypeVar

_Keywords = ParamSpec("_Keywords")
_First = TypeVar("_First")
_Options = TypeVar("_Options")
_Returned = TypeVar("_Returned")


def keywords_of(
    options: Callable[_Keywords, _Options],
) -> Callable[
    [Callable[[_First, _Options], _Returned]],
    Callable[Concatenate[_First, _Keywords], _Returned],
]:
    """Turns `function(first, options)` into `function(first, *, a=..., b=...)`.

    The keywords are the fields of the dataclass `options`, and type checkers see them. The
    docstrings of that class and its bases describe the fields, and are added to the function's.
    """
    keywords = inspect.signature(options).parameters

    def decorate(function: Callable[[_First, _Options], _Returned]) -> Any:
        declared = inspect.signature(function)
        first = next(iter(declared.parameters.values()))
        signature = declared.replace(parameters=[first, *keywords.values()])

        def spread(*arguments: Any, **given: Any) -> _Returned:
            for name in given.keys() - signature.parameters.keys():
                near = difflib.get_close_matches(name, keywords, n=1)
                hint = f" Did you mean {near[0]}?" if near else ""
                raise TypeError(f"{function.__qualname__}() has no option {name}.{hint}")
            values = signature.bind(*arguments, **given).arguments
            subject = values.pop(first.name)
            build: Callable[..., _Options] = options
            return function(subject, build(**values))

        groups = reversed(inspect.getmro(options)[:-1]) if isinstance(options, type) else []
        described = [inspect.cleandoc(group.__doc__ or "") for group in groups]
        spread.__doc__ = "\n".join([inspect.cleandoc(function.__doc__ or ""), *described])
        spread.__name__, spread.__qualname__ = function.__name__, function.__qualname__
        spread.__module__ = function.__module__
        spread.__annotations__ = {name: option.annotation for name, option in keywords.items()}
        spread.__dict__["__signature__"] = signature
        return spread

    return decorate
