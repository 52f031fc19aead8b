using static ActorPortfolio.Options.OptionDefinition;

namespace ActorPortfolio.Options;

/// <summary>The options on shorts, cash, caps on risk, trades and costs.</summary>
internal static class MandateOptionRows
{
    public static OptionDefinition[] All =>
    [
        OfOptimize(
            "l2", OptionGroup.Model, "G",
            "Add G times the sum of the squared weights to the objective's variance, which spreads them (0).",
            (options, text) => options with { L2 = text.Number(0) }),
        OfOptimize(
            "shrinkage", OptionGroup.Model, "SHARE|auto",
            "For tracking: how far its matrix is drawn to the single-index one; auto chooses from the history (0).",
            (options, text) => text.Text.Equals("auto", StringComparison.OrdinalIgnoreCase)
                ? options with { Shrinkage = null, AutoShrinkage = true }
                : options with { Shrinkage = text.Share(), AutoShrinkage = false }),
        OfOptimize(
            "trade-penalty", OptionGroup.Model, "RATE",
            "What the objective pays for each unit traded from --holdings, such as 0.2% (0).",
            (options, text) => options with { TradePenalty = text.ShareBelowOne() }),
        new(
            "risk-budgets", OptionGroup.Model, "FILE",
            "Each asset's share of the risk in risk-parity (equal).",
            (settings, text) => settings with { RiskBudgetsFile = text.NotEmpty() }),
        OfOptimize(
            "cash", OptionGroup.Limits, "RATE",
            "Allow the riskless holding CASH, which earns this much a year.",
            (options, text) => options with { Cash = text.Rate() }),
        new(
            "bounds", OptionGroup.Limits, "FILE",
            "Each asset's own min, max and buy-in.",
            (settings, text) => settings with { BoundsFile = text.NotEmpty() }),
        OfOptimize(
            "max-short", OptionGroup.Limits, "SHARE",
            "How far any asset may be sold short, such as 10% (0).",
            (options, text) => options with { MaxShort = text.Size() }),
        OfOptimize(
            "net", OptionGroup.Limits, "SHARE",
            "What the weights add up to; 0 is market-neutral (100%).",
            (options, text) => options with { Net = text.Leverage() }),
        OfOptimize(
            "max-risk", OptionGroup.Limits, "RATE",
            "The highest yearly standard deviation.",
            (options, text) => options with { MaxRisk = text.PositiveRate() }),
        OfOptimize(
            "max-tracking-error", OptionGroup.Limits, "RATE",
            "The highest yearly tracking error against the benchmark.",
            (options, text) => options with { MaxTrackingError = text.PositiveRate() }),
        OfOptimize(
            "max-trades", OptionGroup.Limits, "N",
            "The most weights that may differ from --holdings.",
            (options, text) => options with { MaxTrades = text.Whole(0) }),
    ];
}
