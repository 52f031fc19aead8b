using static ActorPortfolio.Options.OptionDefinition;

namespace ActorPortfolio.Options;

/// <summary>The options that state the objective and the limits.</summary>
internal static class ProblemOptionRows
{
    public static OptionDefinition[] All =>
    [
        OfOptimize(
            "objective", OptionGroup.Model, "NAME",
            $"What to optimise: {string.Join(", ", ObjectiveTable.Names)} (sharpe).",
            (options, text) => options with { Objective = text.OneOf(ObjectiveTable.Names) }),
        OfOptimize(
            "marr", OptionGroup.Model, "RATE",
            "The minimum acceptable rate of return a year, such as 0.08 or 8% (0).",
            (options, text) => options with { Marr = text.Rate() },
            alias: "risk-free"),
        OfOptimize(
            "marr-screen", OptionGroup.Model, null,
            "Leave out assets whose expected return is below the MARR.",
            (options, text) => options with { MarrScreen = text.Flag() }),
        OfOptimize(
            "confidence", OptionGroup.Model, "LEVEL",
            "The confidence level of cvar and var (0.95).",
            (options, text) => options with { Confidence = text.Probability() }),
        OfOptimize(
            "lambda", OptionGroup.Model, "SHARE",
            "The weight of variance against return in mean-variance, from 0 to 1 (0.5).",
            (options, text) => options with { Lambda = text.Share() }),
        OfOptimize(
            "min-assets", OptionGroup.Limits, "N",
            "Hold at least this many assets.",
            (options, text) => options with { MinAssets = text.Whole(1) }),
        OfOptimize(
            "max-assets", OptionGroup.Limits, "N",
            "Hold at most this many assets.",
            (options, text) => options with { MaxAssets = text.Whole(1) }),
        OfOptimize(
            "min-weight", OptionGroup.Limits, "SHARE",
            "The smallest weight of an asset that is held, such as 2%.",
            (options, text) => options with { MinWeight = text.Share() }),
        OfOptimize(
            "max-weight", OptionGroup.Limits, "SHARE",
            "The largest weight of any asset.",
            (options, text) => options with { MaxWeight = text.PositiveSize() }),
        new(
            "holdings", OptionGroup.Limits, "FILE",
            "The portfolio held now, as weights, shares or values.",
            (settings, text) => settings with { HoldingsFile = text.NotEmpty() }),
        .. LinearLimitTable.All.Select(limit => limit.Option),
    ];
}
