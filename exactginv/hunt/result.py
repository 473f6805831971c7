"""What `search` returns."""

from __future__ import annotations

import json
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

from exactginv.certificate.building import Certificate
from exactginv.errors import InputError
from exactginv.hunt.batches import Method, Plan, Stop, Totals
from exactginv.hunt.conjecture import Fact, Finding
from exactginv.hunt.space import Space
from exactginv.linalg import display
from exactginv.linalg.matrix import Matrix, size_text
from exactginv.linalg.scalars import exact_latex, readable_latex, readable_text

_ENDINGS = {
    "tries": "",
    "time": ", when the time limit was reached",
    "interrupt": ", when it was interrupted",
    "workers": ", when its workers failed",
}


@dataclass(frozen=True, repr=False)
class Hunt:
    """The outcome of a search. `matrix` is the counterexample, or else the best that was reached.

    `stopped` is "found", "range" (every matrix was tried), "tries", "time", "interrupt" or
    "workers". `tried` counts candidates, most of them in floats if the search was guided, and
    `examined` the matrices that it scored exactly. `original` is `matrix` before shrinking.
    """

    claim: str
    space: Space
    method: Method
    seed: int
    stopped: Stop
    tried: int
    examined: int
    matrix: Matrix | None
    original: Matrix | None
    score: Fraction | None
    _facts: tuple[tuple[str, Fact], ...]
    _certificate: str | None
    _has_goal: bool
    _by_classes: bool

    @property
    def found(self) -> bool:
        """Whether `matrix` refutes the claim, in exact arithmetic."""
        return self.stopped == "found"

    @property
    def exhausted(self) -> bool:
        """Whether the whole space was examined exactly, and holds no counterexample."""
        return self.stopped == "range"

    @property
    def facts(self) -> dict[str, Fact]:
        """The exact numbers behind the score, such as norm, optimum and ratio."""
        return dict(self._facts)

    @property
    def summary(self) -> str:
        """What was tried and what follows from it."""
        effort = f"{self.tried:,} {'try' if self.tried == 1 else 'tries'}"
        if self.method == "guided":
            effort += f" ({self.examined:,} examined exactly)"
        seed = "" if self.method == "exhaustive" else f" from seed {self.seed}"
        search = f"the {self.method} search{seed}"
        if self.found:
            return f"refuted by {search}, after {effort}"
        if self.exhausted:
            noun = "up to the order and signs" if not self.space.nonnegative else "up to the order"
            scope = f"{self.tried:,} {noun} of rows and columns" if self._by_classes else effort
            verdict = "true for" if self._has_goal else "this is the worst case of"
            return f"{verdict} all {self.space} ({scope}); other matrices were not tried"
        verdict = "nothing found by" if self._has_goal else "the worst case reached by"
        rest = "the range is unfinished" if self.method == "exhaustive" else "this is no proof"
        return f"{verdict} {search} in {effort}{_ENDINGS[self.stopped]}; {rest}"

    def certificate(self) -> Certificate:
        """The evidence about `matrix` as JSON data, for `verify`."""
        if self._certificate is None:
            raise InputError("the hunt has no matrix to certify")
        certificate: Certificate = json.loads(self._certificate)
        return certificate

    def latex(self) -> str:
        """`matrix` and its facts as a displayed formula, with every number exact."""
        if self.matrix is None:
            raise InputError("the hunt has no matrix to show")
        rows = " \\\\\n".join(f"{name} & {value}" for name, value in self._typeset(exact_latex))
        table = f",\\qquad\n\\begin{{array}}{{ll}}\n{rows}\n\\end{{array}}" if rows else ""
        return f"\\[\nA = {display.latex_grid(self.matrix.tolist(), exact_latex)}{table}\n\\]\n"

    def __repr__(self) -> str:
        shown = "" if self.matrix is None else f": a {size_text(self.matrix)} matrix"
        shown += "" if self.score is None else f" of score {readable_text(self.score)}"
        return f"<{self.summary}{shown if self.found else ''}>"

    def _repr_latex_(self) -> str:
        facts = [(r"\text{outcome}", rf"\text{{{self.summary}}}")]
        if self.matrix is not None and display.fits_on_screen(self.matrix.shape):
            facts.append(("A", display.latex_grid(self.matrix.tolist())))
        return display.latex_facts(facts + self._typeset(readable_latex))

    def _typeset(self, number: Callable[[Fraction], str]) -> list[tuple[str, str]]:
        pairs = []
        for name, value in self._facts:
            label = name.replace("_", " ")
            if isinstance(value, tuple):
                pairs.append((f"{label}, from 0", rf"\{{{', '.join(map(str, value))}\}}"))
            elif isinstance(value, bool):
                pairs.append((label, r"\text{yes}" if value else r"\text{no}"))
            elif value is not None:
                pairs.append((label, number(Fraction(value))))
        return [(rf"\text{{{label}}}", value) for label, value in pairs]


def result_of(
    plan: Plan, totals: Totals, stop: Stop, best: Finding | None, certificate: str | None
) -> Hunt:
    """The result, which holds none of the user's functions and so always pickles."""
    conjecture = plan.conjecture
    return Hunt(
        claim=str(conjecture),
        space=plan.space,
        method=plan.method,
        seed=plan.seed,
        stopped=stop,
        tried=totals.tried,
        examined=totals.examined,
        matrix=best.matrix if best else None,
        original=totals.best.matrix if totals.best else None,
        score=best.score if best and conjecture.graded else None,
        _facts=best.facts if best else tuple((name, None) for name in conjecture.fact_names),
        _certificate=certificate,
        _has_goal=conjecture.exceeds is not None,
        _by_classes=conjecture.is_invariant(),
    )
