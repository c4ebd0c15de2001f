"""How an exercise checks itself."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import wraps
from typing import Any, Literal

from ..errors import InputError
from ..support.tables import as_html

_LOOKS = {
    "right": ("✔ Right.", "#009E73"),
    "wrong": ("✘ Not yet.", "#D55E00"),
    "unanswered": ("○ Not answered yet.", "#8A8A8A"),
}


class Wrong(Exception):
    """Raised by a check, with a hint that helps the student on."""


@dataclass(frozen=True, repr=False)
class Verdict:
    """What a check says about an answer."""

    outcome: Literal["right", "wrong", "unanswered"]
    message: str

    def __bool__(self) -> bool:
        return self.outcome == "right"

    def __repr__(self) -> str:
        return f"{_LOOKS[self.outcome][0]} {self.message}"

    def _repr_html_(self) -> str:
        opening, colour = _LOOKS[self.outcome]
        return (
            f'<div style="border-left: 5px solid {colour}; padding: 4px 10px">'
            f"<b>{opening}</b> {as_html(self.message)}</div>"
        )


def exercise(check: Callable[..., str]) -> Callable[..., Verdict]:
    """Make a check from a function that returns why an answer is right, or raises ``Wrong``.

    A positional argument of ``...`` or None counts as not given. So does a function that returns
    one of those, if the check calls it.

    >>> @exercise
    ... def square(answer):
    ...     if answer != 7 * 7:
    ...         raise Wrong("Multiply 7 by itself.")
    ...     return "Seven sevens."
    >>> square(14), square(49)
    (✘ Not yet. Multiply 7 by itself., ✔ Right. Seven sevens.)
    """

    @wraps(check)
    def judge(*answers: Any, **setting: Any) -> Verdict:
        try:
            return Verdict("right", check(*map(_given, answers), **setting))
        except _Unanswered:
            return Verdict("unanswered", "Replace the ... with your answer and run the cell again.")
        except (Wrong, InputError) as hint:
            return Verdict("wrong", str(hint))
        except Exception as error:  # A student's answer can fail in any way.
            return Verdict("wrong", f"Trying your answer raised {type(error).__name__}: {error}")

    return judge


def check_function(answer: object) -> None:
    """Turn down a value where an exercise asks for a function."""
    if not callable(answer):
        raise Wrong("Hand in the function itself, without calling it.")


class _Unanswered(Exception):
    pass


def _given(answer: Any) -> Any:
    if answer is ... or answer is None:
        raise _Unanswered
    if callable(answer):
        return lambda *arguments, **keywords: _given(answer(*arguments, **keywords))
    return answer
