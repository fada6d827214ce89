"""Checking a student's answer to an exercise."""

from typing import Any

import numpy as np
import pandas as pd

UNANSWERED = "No answer yet. Put yours in the place of `...`, and run the cell again."
RIGHT, WRONG = "✓ **Right.**", "✗ **Not yet.**"


def feedback(answer: Any, expected: Any, hint: str, tolerance: float) -> str:
    """What to tell the student. It never gives the answer away."""
    if answer is None or answer is ...:
        return UNANSWERED
    if isinstance(expected, str | pd.Period):
        return RIGHT if str(answer).casefold() == str(expected).casefold() else f"{WRONG} {hint}"
    if isinstance(expected, set | frozenset):
        is_right = pd.api.types.is_list_like(answer) and set(answer) == expected
        return RIGHT if is_right else f"{WRONG} {hint}"
    wanted = np.asarray(expected, dtype=float).squeeze()
    try:
        given = np.asarray(_in_order(answer, expected), dtype=float).squeeze()
    except (TypeError, ValueError):
        given = None
    if given is None or given.shape != wanted.shape:
        form = f"{' × '.join(map(str, wanted.shape))} numbers" if wanted.ndim else "one number"
        form = "True or False" if isinstance(expected, bool | np.bool_) else form
        return f"{WRONG} The answer should be {form}."
    is_right = bool(np.allclose(given, wanted, rtol=tolerance, atol=1e-10))
    return RIGHT if is_right else f"{WRONG} {hint}"


def _in_order(answer: Any, expected: Any) -> Any:
    """A labelled answer may come in any order."""
    if isinstance(answer, dict | pd.Series) and isinstance(expected, pd.Series):
        answer = pd.Series(answer)
        return answer[expected.index] if set(answer.index) == set(expected.index) else answer
    return answer
