"""The descriptors of many solutes at once."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ..errors import L16Error
from ..results.solutes import Solutes, stack
from .api import describe
from .methods import Options


def describe_many(items: Sequence[Any], options: Options) -> tuple[Solutes, dict[int, L16Error]]:
    """The structures or `Descriptors` that have values, in order, and the others' errors by place.

    An item may also be the error that prevented reading it.
    """
    found, errors = [], {}
    for place, item in enumerate(items):
        try:
            if isinstance(item, L16Error):
                raise item
            found.append(describe(item, options))
        except L16Error as error:
            errors[place] = error
    return stack(found), errors
