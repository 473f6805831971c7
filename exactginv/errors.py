"""The exceptions and warnings of the package."""

import sys
import warnings
from pathlib import Path
from types import FrameType


class ExactGinvError(Exception):
    """Base of every error that the package raises on purpose."""


class InputError(ExactGinvError, ValueError):
    """Bad input or usage. The message is one line and names the cause."""


class SingularError(InputError):
    """A matrix that had to be invertible is not."""


class LimitError(ExactGinvError):
    """A valid request that is past a limit on size or time."""


class NumericalRankWarning(UserWarning):
    """The exact rank is above the numerical rank, so exact results may invert rounding noise."""


def warn(message: str, category: type[Warning]) -> None:
    """Issue a warning that points at the first caller outside the package."""
    package = str(Path(__file__).parent)
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame is not None and frame.f_code.co_filename.startswith(package):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)
