"""Many solutes at once. An item may also be the error that prevented reading it.

The results refer to the caller's own Mols, so they serve only until control goes back.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from ..chem.structure import Structure, standardize
from ..errors import L16Error, StructureError
from ..results.descriptors import Descriptors
from ..results.prediction import Prediction
from ..results.solutes import Solutes, stack
from .describe import Described, describe_each, predict_each, with_given
from .methods import Options

T = TypeVar("T")


def predict_items(items: Sequence[Any], options: Options) -> list[Prediction | L16Error]:
    return _on_structures(predict_each, items, options, lambda error: error)


def describe_items(items: Sequence[Any], options: Options) -> list[Described]:
    return _on_structures(describe_each, items, options, lambda error: (error, error))


def describe_many(items: Sequence[Any], options: Options) -> tuple[Solutes, dict[int, L16Error]]:
    """The structures or `Descriptors` that have values, in order, and by place the errors."""
    described = iter(describe_items([x for x in items if not isinstance(x, Descriptors)], options))
    found = [
        with_given(x, options) if isinstance(x, Descriptors) else next(described)[1] for x in items
    ]
    errors = {place: item for place, item in enumerate(found) if isinstance(item, L16Error)}
    return stack([item for item in found if isinstance(item, Descriptors)]), errors


def _on_structures(
    work: Callable[[Sequence[Structure], Options], list[T]],
    items: Sequence[Any],
    options: Options,
    failed: Callable[[L16Error], T],
) -> list[T]:
    read = [_read(item, options.strict) for item in items]
    structures = [item for item in read if isinstance(item, Structure)]
    results = iter(work(structures, options) if structures else ())
    return [next(results) if isinstance(item, Structure) else failed(item) for item in read]


def _read(item: Any, strict: bool) -> Structure | L16Error:
    if isinstance(item, L16Error | Structure):
        return item
    try:
        return standardize(item, strict, lasting=False)
    except L16Error as error:
        return error.with_traceback(None)
    except (RuntimeError, ValueError) as error:  # one odd structure must not end a long run
        return StructureError(f"RDKit failed on this structure: {' '.join(str(error).split())}")


def describe_all(items: Sequence[Any], options: Options) -> Solutes:
    """The descriptors of every item, or the first one's error."""
    solutes, errors = describe_many(items, options)
    for error in errors.values():
        raise error
    return solutes
