"""Valid requests to the page's server, each with one part replaced by junk."""

import copy
import random

import lengths

QUERY = {"d": "2", "n": "4", "alpha": "0.3", "x1": "0.75"}

_NUMBERS = [-1, 0, 1, 9, 1e-300, 1e30, 1e100, 1e308, 10**30, float("nan")]
_TEXTS = ["", "x", "1e999", "\ud800"]
_JUNK = [None, True, *_NUMBERS, *_TEXTS, [], [[]], {}]
_CHANCE_TO_GO_DEEPER = 0.9


def _spoil_one_part(rng, holder):
    """Replace one part of a dict or a list, at any depth. Gives a description of the change."""
    key = rng.choice(list(holder) if isinstance(holder, dict) else range(len(holder)))
    has_parts = isinstance(holder[key], dict | list) and len(holder[key]) > 0
    if has_parts and rng.random() < _CHANCE_TO_GO_DEEPER:
        return f"[{key!r}]{_spoil_one_part(rng, holder[key])}"
    holder[key] = rng.choice(_JUNK)
    return f"[{key!r}] = {holder[key]!r}"


def replies_to_mangled(client, route, valid_body):
    """The reply to each mangled request, by what was changed."""
    rng = random.Random(1)
    replies = {}
    for _ in range(lengths.repeats(30, 120)):
        body = copy.deepcopy(valid_body)
        change = _spoil_one_part(rng, body)
        replies[change] = client.post(f"/_api/{route}", json=body)
    return replies
