"""The exceptions and warnings of the package."""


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
