using ActorPortfolio.Limits;
using ActorPortfolio.Markets;
using ActorPortfolio.Modeling;
using ActorPortfolio.Text;
using static ActorPortfolio.Options.OptionDefinition;

namespace ActorPortfolio.Options;

/// <summary>What a limit's rows are built from.</summary>
/// <param name="Market">The user's market, whose names a mandate may use.</param>
/// <param name="Universe">The part of it that may be held, by which rows are numbered.</param>
/// <param name="Bounds">The limits on its assets.</param>
/// <param name="Options">The user's options.</param>
/// <param name="Trades">The trading from <c>--holdings</c>; null without them.</param>
internal sealed record LimitInputs(
    Market Market,
    Market Universe,
    Bounds Bounds,
    OptimizeOptions Options,
    Trades? Trades);

/// <summary>An option that limits a weighted sum, and the rows that it gives the model.</summary>
internal sealed record LinearLimit(OptionDefinition Option, Func<LimitInputs, IEnumerable<Row>> Rows);

/// <summary>
/// Every linear limit. A new one is a property of <see cref="OptimizeOptions"/>, an entry here and a line of the
/// feasibility check; every engine then honours it.
/// </summary>
internal static class LinearLimitTable
{
    public static LinearLimit[] All { get; } =
    [
        new(
            OfOptimize(
                "min-return", OptionGroup.Limits, "RATE",
                "The lowest expected return a year.",
                (options, text) => options with { MinReturn = text.Rate() }),
            MinimumReturn),
        new(
            new OptionDefinition(
                "groups", OptionGroup.Limits, "FILE",
                "Each asset's sector or country, with minimum and maximum weights for groups.",
                (settings, text) => settings with { GroupsFile = text.NotEmpty() }),
            Groups),
        new(
            OfOptimize(
                "max-turnover", OptionGroup.Limits, "SHARE",
                "The most that may change hands from --holdings: half the sum of the changes in weight.",
                (options, text) => options with { MaxTurnover = text.Size() }),
            Turnover),
        new(
            new OptionDefinition(
                "exposures", OptionGroup.Limits, "FILE",
                "Each asset's scores or betas, with the rows min and max for their weighted sums.",
                (settings, text) => settings with { ExposuresFile = text.NotEmpty() }),
            Exposures),
        new(
            OfOptimize(
                "max-gross", OptionGroup.Limits, "SHARE",
                "The most that longs and shorts may add up to in size; 160% is a 130/30 portfolio.",
                (options, text) => options with { MaxGross = text.Leverage("the size of --net, up to 10000%") }),
            Gross),
    ];

    private static Row[] MinimumReturn(LimitInputs inputs) =>
        inputs.Options.MinReturn is { } least
            ? [Row.Scaled(RowKind.Return, "--min-return", inputs.Universe.Means, least, double.PositiveInfinity)]
            : [];

    private static IEnumerable<Row> Groups(LimitInputs inputs)
    {
        AssetNames? names = null;
        foreach (var group in inputs.Options.Groups)
        {
            names ??= new AssetNames(inputs.Market);
            var members = group.Assets.Select(name => names.Resolve(name, "--groups")).ToHashSet();
            RefuseImpossibleRange(group, inputs.Options);

            // Without shorts, no group can be below zero or above the budget.
            var canPassEnds = inputs.Options.AllowsShorts;
            var least = group.Least is { } min && (min > 0 || canPassEnds) ? min : double.NegativeInfinity;
            var budget = inputs.Bounds.Budget;
            var most = group.Most is { } max && (max < budget || canPassEnds) ? max : double.PositiveInfinity;
            if (double.IsFinite(least) || double.IsFinite(most))
            {
                double[] slopes = [.. inputs.Universe.Assets.Select(name => members.Contains(name) ? 1.0 : 0)];
                yield return new Row(RowKind.Group, group.Name, slopes, least, most);
            }
        }
    }

    private static void RefuseImpossibleRange(AssetGroup group, OptimizeOptions options)
    {
        var isLeveraged = options.IsLeveraged;
        var isWithinWhole = isLeveraged || (group.MinWeight <= 1 && group.MaxWeight >= 0);
        var areNumbers = !double.IsNaN(group.MinWeight + group.MaxWeight);
        var isPossible = areNumbers && isWithinWhole && !(group.Least > group.Most);
        if (!isPossible)
        {
            var cure = isWithinWhole
                ? "a minimum of at most the maximum"
                : "0% ≤ minimum ≤ maximum ≤ 100%, or allow short positions with --max-short";
            throw new InputException(
                $"Group '{group.Name}' has a minimum of {Percent.Of(group.MinWeight)} and a maximum of "
                + $"{Percent.Of(group.MaxWeight)}. Give {cure}.");
        }
    }

    private static Row[] Turnover(LimitInputs inputs)
    {
        if (inputs is not { Options.MaxTurnover: { } most, Trades: { } trades })
        {
            return [];
        }

        // To sell all that is held and buy the largest portfolio turns over this much.
        var whole = ((inputs.Bounds.MostGross + inputs.Bounds.Budget) / 2) + trades.Offset;
        return most < Math.Max(whole, 1) ? [Row.Turnover("--max-turnover", trades, most)] : [];
    }

    private static IEnumerable<Row> Exposures(LimitInputs inputs)
    {
        foreach (var exposure in inputs.Options.Exposures)
        {
            var least = exposure.Min ?? double.NegativeInfinity;
            var most = exposure.Max ?? double.PositiveInfinity;
            if (!(least <= most))
            {
                throw new InputException(
                    $"Exposure '{exposure.Name}' has a min of {Phrases.Figure(least)} and a max of "
                    + $"{Phrases.Figure(most)}. Give a min of at most the max.");
            }

            var scores = AssetFigures.InOrder(exposure.Scores, inputs.Universe, $"Exposure '{exposure.Name}'", "score");
            if ((exposure.Min ?? exposure.Max) is not null)
            {
                yield return Row.Scaled(RowKind.Exposure, exposure.Name, scores, least, most);
            }
        }
    }

    private static Row[] Gross(LimitInputs inputs) =>
        inputs.Options.MaxGross is { } most && most < inputs.Bounds.MostGross && !inputs.Bounds.IsPlain
            ? [Row.Gross("--max-gross", inputs.Bounds, most)]
            : [];
}
