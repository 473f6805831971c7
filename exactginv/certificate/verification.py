"""The checker, behind the package's own types."""

import os
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from flint import fmpq

from exactginv import progress
from exactginv.certificate import checker
from exactginv.errors import InputError
from exactginv.linalg.convert import as_matrix
from exactginv.linalg.display import latex_facts
from exactginv.linalg.integers import to_flint
from exactginv.linalg.scalars import ratio, readable_latex, readable_text


@dataclass(frozen=True, repr=False)
class Verification:
    """The checker's verdict; true exactly when the certificate is valid.

    For a rejected certificate, the numbers are None and `statements` is empty.
    """

    valid: bool
    reason: str
    norm: Fraction | None = None
    lower_bound: Fraction | None = None
    rank: int | None = None
    distance: Fraction | None = None
    statements: tuple[str, ...] = ()

    def __bool__(self) -> bool:
        return self.valid

    def __repr__(self) -> str:
        if self.norm is None or self.lower_bound is None:
            return f"<rejected: {self.reason}>"
        norm, bound = readable_text(self.norm), readable_text(self.lower_bound)
        return f"<valid: norm {norm}, lower bound {bound}>"

    def _repr_latex_(self) -> str | None:
        if self.norm is None or self.lower_bound is None:
            return None
        return latex_facts(
            [
                (r"\text{certificate}", r"\text{valid}"),
                (r"\|H\|_1", readable_latex(self.norm)),
                (r"\text{lower bound}", readable_latex(self.lower_bound)),
            ]
        )


def verify(
    certificate: dict[str, Any] | str | os.PathLike[str], matrix: object = None
) -> Verification:
    """Run the checker on a certificate, or on the file that holds one.

    With `matrix`, the certificate must also be about that matrix. A false claim gives a false
    result; only an unreadable file raises InputError.
    """
    expected = None
    if matrix is not None:
        exact = as_matrix(matrix)
        expected = checker.Mat(to_flint(exact.numerators), exact.denominator)
    progress.report("checking the certificate")
    try:
        if isinstance(certificate, str | os.PathLike):
            certificate = checker.load(os.fspath(certificate))
        proved = checker.check(certificate, expected)
    except checker.UnreadableError as error:
        raise InputError(str(error)) from None
    except checker.RejectedError as error:
        return Verification(False, str(error))
    norm, lower_bound, distance = map(_fraction, (proved.norm, proved.lower_bound, proved.distance))
    reason = "every claim was checked"
    return Verification(True, reason, norm, lower_bound, proved.rank, distance, proved.statements)


def _fraction(value: fmpq) -> Fraction:
    return ratio(int(value.p), int(value.q))
