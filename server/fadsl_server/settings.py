"""Reading the user's settings."""

from __future__ import annotations

import json

from fadsl import limits
from fadsl.semantics.evaluation import Settings
from fadsl.wording import shortened

SECTION = "fadsl"
_LONGEST_TIMEOUT = 86_400


def updated(settings: Settings, values: object) -> tuple[Settings, list[str]]:
    """The settings with the good values taken over, and a complaint for each bad one."""
    if not isinstance(values, dict):
        return settings, []
    complaints = []
    if (timeout := values.get("timeout")) is not None:
        if type(timeout) in (int, float) and 0 < timeout <= _LONGEST_TIMEOUT:
            settings = settings._replace(timeout=timeout)
        else:
            wanted = f"a number of seconds above 0 and up to {_LONGEST_TIMEOUT:,}"
            complaints.append(_complaint("timeout", wanted, timeout, settings.timeout))
    if (bound := values.get("searchBound")) is not None:
        if type(bound) in (int, float) and 0 <= bound <= limits.MAX_WORD_LENGTH and bound == int(bound):
            settings = settings._replace(search_bound=int(bound))
        else:
            wanted = f"a whole number from 0 to {limits.MAX_WORD_LENGTH:,}"
            complaints.append(_complaint("searchBound", wanted, bound, settings.search_bound))
    return settings, complaints


def _complaint(name: str, wanted: str, given: object, kept: float) -> str:
    return f"{SECTION}.{name} must be {wanted}, not {shortened(json.dumps(given), 40)}. It stays at {kept:g}."
