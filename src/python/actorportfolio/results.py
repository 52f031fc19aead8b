"""The results of `optimize`, `frontier`, `backtest` and `inspect`. Rates are yearly, and a missing figure is NaN."""
from __future__ import annotations

import math

import pandas as pd

from . import _frames
from .reported import Answer, Reported, Result


class Portfolio(Reported):
    """One portfolio, and how far from the optimum it can be."""

    @property
    def weights(self) -> pd.Series:
        """The held assets, largest first. Shorts are negative."""
        weights = self.json["weights"]
        index = _frames.asset_index(weights, self._answer.labels)
        return pd.Series(list(weights.values()), index=index, name="weight", dtype=float)

    @property
    def objective(self) -> str:
        return str(self.json["objective"])

    @property
    def value(self) -> float:
        """The objective's value. It is infinite for a ratio with no losing period."""
        return math.inf if self.json.get("unbounded") else self._figure("value")

    @property
    def sharpe(self) -> float:
        return self._figure("sharpe")

    @property
    def expected_return(self) -> float:
        return self._figure("expectedReturn")

    @property
    def risk(self) -> float:
        return self._figure("risk")

    @property
    def turnover(self) -> float:
        """From `holdings`."""
        return self._figure("turnover")

    @property
    def tracking_error(self) -> float:
        """Against the benchmark."""
        return self._figure("trackingError")

    @property
    def status(self) -> str:
        """It is "optimal" only with a proof, and else "feasible"."""
        return str(self.json["status"])

    @property
    def bound(self) -> float:
        """A proven bound on `value`."""
        return self._figure("bound")

    @property
    def gap(self) -> float:
        """The distance of `value` from `bound`, relative to that."""
        return self._figure("gap")

    @property
    def summary(self) -> pd.Series:
        """Every single figure."""
        return pd.Series(_frames.scalars(self.json))

    @property
    def binding_limits(self) -> pd.DataFrame:
        return _frames.frame(self.json["bindingLimits"])

    @property
    def groups(self) -> pd.DataFrame | None:
        """With `groups`: the weight and the limits of each group that has any."""
        return _frames.frame(self.json["groups"]) if "groups" in self.json else None

    @property
    def orders(self) -> pd.DataFrame | None:
        """With `budget`: the shares to buy and sell."""
        if "orders" not in self.json:
            return None
        return _frames.by_asset(self.json["orders"]["trades"], "asset", self._answer.labels)

    @property
    def validation(self) -> pd.Series | None:
        """With `validate`: what the procedure earned on the periods that it had not seen."""
        return pd.Series(_frames.scalars(self.json["validation"])) if "validation" in self.json else None

    @property
    def trace(self) -> pd.DataFrame | None:
        """With `trace`: a row for each recorded epoch of each member."""
        if "trace" not in self.json:
            return None
        members = self.json["trace"]["members"]
        return _frames.frame(
            {"member": member["member"], "kind": member["kind"], **epoch}
            for member in members
            for epoch in member["epochs"]
        )

    @property
    def migrations(self) -> pd.DataFrame | None:
        """With `trace`: a row for each recorded migration."""
        return _frames.frame(self.json["trace"]["migrations"]) if "trace" in self.json else None

    def __repr__(self) -> str:
        holdings = len(self.json["weights"])
        return f"<Portfolio of {holdings} assets: {self.objective} {self.value:.6g}, {self.status}>"

    def _figure(self, field: str) -> float:
        return _frames.number(self.json.get(field))


class Frontier(Reported):
    """The best portfolio for each return or risk."""

    @property
    def points(self) -> pd.DataFrame:
        """A row of figures for each point."""
        return _frames.frame(self.json["points"]).rename_axis("point")

    @property
    def weights(self) -> pd.DataFrame:
        """A row for each point, and a column for each asset that any point holds."""
        return _frames.weight_frame(self.json["points"], self._answer.labels).rename_axis("point")

    @property
    def portfolios(self) -> list[Portfolio]:
        return [Portfolio(Answer(point, point["warnings"], self._answer.labels)) for point in self.json["points"]]

    def __repr__(self) -> str:
        return f"<Frontier of {len(self.json['points'])} points>"


class Backtest(Reported):
    """A strategy that was walked forward through the data, beside equal weights and any benchmark."""

    @property
    def summary(self) -> pd.DataFrame:
        """A row of figures for the strategy (out_of_sample), for equal_weight and for any benchmark."""
        rows = [name for name in ("outOfSample", "equalWeight", "benchmark") if name in self.json]
        return _frames.frame(self.json[name] for name in rows).set_axis([_frames.snake_case(name) for name in rows])

    @property
    def wealth(self) -> pd.DataFrame:
        """What one unit has become at each date."""
        table = _frames.dated_frame(self.json["wealth"])
        return table.set_index("date") if self._has_dates else table.drop(columns="date").rename_axis("period")

    @property
    def windows(self) -> pd.DataFrame:
        """A row of figures for each holding period."""
        return _frames.dated_frame(self.json["windows"]).rename_axis("window")

    @property
    def weights(self) -> pd.DataFrame:
        """The weights by the date on which they were decided."""
        table = _frames.weight_frame(self.json["windows"], self._answer.labels)
        return table.set_index(self.windows["decided"]) if self._has_dates else table.rename_axis("window")

    def __repr__(self) -> str:
        sharpe = _frames.number(self.json["outOfSample"]["sharpe"])
        return f"<Backtest of {len(self.json['windows'])} windows: Sharpe ratio {sharpe:.4g} out of sample>"

    @property
    def _has_dates(self) -> bool:
        return self.json["wealth"][0]["date"] is not None


class Market(Result):
    """What was read from the data."""

    @property
    def assets(self) -> pd.DataFrame:
        """Each asset's expected return, risk, and first and last price."""
        return _frames.by_asset(self.json["series"], "name", self._answer.labels)

    @property
    def summary(self) -> pd.Series:
        """The number of assets and of returns, the first and last date, and the periods in a year."""
        return pd.Series(_frames.scalars(self.json))

    def __repr__(self) -> str:
        return f"<Market of {self.json['assets']} assets over {self.json['periods']} periods>"

    def _repr_html_(self) -> str:
        return str(self.assets.to_html(max_rows=60))
