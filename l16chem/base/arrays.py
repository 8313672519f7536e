"""Names for the kinds of array."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, TypeAlias

if TYPE_CHECKING:
    from numpy.typing import NDArray

Floats: TypeAlias = "NDArray[Any]"
Ints: TypeAlias = "NDArray[Any]"
Bools: TypeAlias = "NDArray[Any]"
