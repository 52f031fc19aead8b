namespace ActorPortfolio.Options;

/// <summary>The options of frontiers, backtests, validation and orders.</summary>
internal static class DecisionOptionRows
{
    public static OptionDefinition[] All =>
    [
        new(
            "points", OptionGroup.Frontier, "N",
            "The number of points on the frontier (50).",
            (settings, text) => settings with { Points = text.Whole(2, 100_000) }),
        new(
            "spacing", OptionGroup.Frontier, "lambda|return|risk",
            "What the points are evenly spaced in (lambda). Return and risk take any risk as --objective.",
            (settings, text) => settings with { Spacing = (Spacing)text.IndexIn(Spacings.Names) }),
        new(
            "window", OptionGroup.Backtest, "N",
            "The periods of history that each decision is estimated on.",
            (settings, text) => settings with { Window = text.Whole(2) }),
        new(
            "step", OptionGroup.Backtest, "N",
            "The periods that each portfolio is held for.",
            (settings, text) => settings with { Step = text.Whole(1) }),
        new(
            "rebalance", OptionGroup.Backtest, "monthly|quarterly|yearly",
            "Trade on the last date of each month, quarter or year, in place of --step.",
            (settings, text) => settings with
            {
                Rebalance = Enum.GetValues<RebalanceCalendar>()[text.IndexIn("monthly", "quarterly", "yearly")],
            }),
        new(
            "validate", OptionGroup.Validation, null,
            "Also estimate and optimise on folds of the history, and show what they earn on the periods left out.",
            (settings, text) => settings with { Validate = text.Flag() }),
        new(
            "folds", OptionGroup.Validation, "N",
            "The number of folds of --validate (5).",
            (settings, text) => settings with { Folds = text.Whole(2, 1000) }),
        new(
            "borrow-cost", OptionGroup.Backtest, "RATE",
            "What a short position costs in a year, as a share of its size, such as 0.5% (0).",
            (settings, text) => settings with { BorrowCost = text.ShareBelowOne() }),
        new(
            "cost", OptionGroup.Trading, "RATE",
            "The cost of trading, as a share of the amount traded, such as 0.1% (0).",
            (settings, text) => settings with { Cost = (decimal)text.ShareBelowOne() }),
        new(
            "budget", OptionGroup.Orders, "AMOUNT",
            "Turn the weights into orders for this much money, at the last prices.",
            (settings, text) => settings with { Budget = text.Money() }),
        new(
            "lot-size", OptionGroup.Orders, "N",
            "Trade in multiples of this many shares, such as 100 or 0.001 (1).",
            (settings, text) => settings with { LotSize = text.Shares() }),
    ];
}
