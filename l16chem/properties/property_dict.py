"""The properties of one compound: a dict that also shows as a table."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from ..results.property import Property

if TYPE_CHECKING:
    import pandas as pd


class Caption(NamedTuple):
    meaning: str = ""
    temperature: float | None = None  # °C


class Properties(dict[str, Property]):
    """A `Property` for each name. A notebook shows them as a table, and `to_frame` gives that."""

    captions: dict[str, Caption]

    def caption(self, name: str) -> Caption:
        return getattr(self, "captions", {}).get(name, Caption())

    def to_frame(self) -> pd.DataFrame:
        """A row for each property. `low` and `high` are the ends of its 95 % interval."""
        import pandas as pd

        rows = [
            {
                "value": result.value,
                "sd": result.sd,
                **dict(zip(("low", "high"), result.interval)),
                "unit": result.unit,
                "temperature": self.caption(name).temperature,
                "in_domain": result.in_domain,
                "meaning": self.caption(name).meaning,
                "source": result.source,
                "warnings": "; ".join(result.warnings),
            }
            for name, result in self.items()
        ]
        return pd.DataFrame(rows, pd.Index(list(self), name="property"))

    def _repr_html_(self) -> str:
        return self.to_frame().to_html(float_format="{:.4g}".format, na_rep="")
