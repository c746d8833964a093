"""The way in: from a `show steps` to its worked solution."""

from fadsl.semantics.claims import Claim
from fadsl.semantics.evaluation import Evaluator
from fadsl.semantics.terms import Term
from fadsl.semantics.values.base import Inapplicable
from fadsl.steps.model import Solution


def solve(subject: Term | Claim, method: str | None, evaluator: Evaluator) -> Solution:
    """Raises `Blocked`, `Inapplicable` or `OutOfBudget`."""
    raise Inapplicable("there are no steps for this")
