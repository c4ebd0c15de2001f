"""The outcome of trying one of the paper's inequalities on one instance."""

import operator
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Literal

from ..support.bounds import Bounds
from ..support.formulas import Typeset
from ..support.tables import Table

Relation = Literal["≤", "<", "≥", ">", "="]

_Tests = dict[str, Callable[[Bounds, Bounds], bool]]

_PROVES: _Tests = {
    "≤": operator.le,
    "<": operator.lt,
    "≥": operator.ge,
    ">": operator.gt,
    "=": lambda left, right: left <= right and left >= right,
}
_REFUTES: _Tests = {
    "≤": operator.gt,
    "<": operator.ge,
    "≥": operator.lt,
    ">": operator.le,
    "=": lambda left, right: left < right or left > right,
}


@dataclass(frozen=True, repr=False)
class Check:
    """A result of the paper on one instance: its hypothesis, both sides and the slack.

    The conclusion is evaluated whether or not the hypothesis holds, so that you can watch it fail.
    Its words may hold TeX between dollar signs, which a notebook typesets.
    """

    result: str  #: Its number in the paper, such as "Lemma 4.1".
    conditions: Mapping[str, bool]  #: Each part of the hypothesis in words, and whether it is met.
    left_name: str
    left: Bounds
    relation: Relation
    right_name: str
    right: Bounds
    note: str = ""  #: Where a constant comes from, or how we read the printed text.

    def __post_init__(self) -> None:
        words = {name: Typeset(vars(self)[name]) for name in ("left_name", "right_name", "note")}
        conditions = {Typeset(text): bool(met) for text, met in self.conditions.items()}
        vars(self).update(words, conditions=conditions)

    @property
    def hypothesis(self) -> bool:
        """Whether the instance meets every condition."""
        return all(self.conditions.values())

    @property
    def holds(self) -> bool | None:
        """Whether the conclusion is true here; None if the brackets cannot tell."""
        if _PROVES[self.relation](self.left, self.right):
            return True
        return False if _REFUTES[self.relation](self.left, self.right) else None

    @property
    def slack(self) -> float:
        """The least margin by which the conclusion holds; negative when it may not."""
        below, above = self.right.low - self.left.high, self.left.low - self.right.high
        if self.relation == "=":
            return min(below, above)
        return below if self.relation in ("≤", "<") else above

    def _table(self) -> Table:
        verdict = {True: "holds", False: "fails", None: "is too close to call"}[self.holds]
        met = "is met" if self.hypothesis else "is not met"
        rows: list[tuple[str, str, object]] = [
            ("if", words, true) for words, true in self.conditions.items()
        ]
        rows += [
            ("then", self.left_name, self.left),
            (self.relation, self.right_name, self.right),
            ("", "slack", self.slack),
        ]
        title = f"{self.result}: the hypothesis {met}, and the conclusion {verdict}"
        return Table(["", "statement", "here"], rows, title=title, note=self.note)

    def __repr__(self) -> str:
        return repr(self._table())

    def _repr_html_(self) -> str:
        return self._table()._repr_html_()
