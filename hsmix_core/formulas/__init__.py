"""A user's own equation, from its text or its function to an ordinary `Model`."""

from .first_checks import Finding, first_checks
from .model import model_of
from .parsing import MAX_LENGTH
from .tokens import FormulaError

__all__ = ["MAX_LENGTH", "Finding", "FormulaError", "first_checks", "model_of"]
