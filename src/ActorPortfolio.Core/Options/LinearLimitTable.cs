using ActorPortfolio.Limits;
using ActorPortfolio.Markets;
using ActorPortfolio.Modeling;
using ActorPortfolio.Text;
using static ActorPortfolio.Options.OptionDefinition;

namespace ActorPortfolio.Options;

/// <summary>What a limit's rows are built from.</summary>
/// <param name="Market">The user's market, whose names a mandate may use.</param>
/// <param name="Universe">The part of it that may be held, by which rows are numbered.</param>
/// <param name="Options">The user's options.</param>
/// <param name="Held">The present weights by name; null without <c>--holdings</c>.</param>
internal sealed record LimitInputs(
    Market Market,
    Market Universe,
    OptimizeOptions Options,
    IReadOnlyDictionary<string, double>? Held);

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
                (options, text) => options with { MaxTurnover = text.Share() }),
            Turnover),
        new(
            new OptionDefinition(
                "exposures", OptionGroup.Limits, "FILE",
                "Each asset's scores or betas, with the rows min and max for their weighted sums.",
                (settings, text) => settings with { ExposuresFile = text.NotEmpty() }),
            _ => []),
        new(
            OfOptimize(
                "max-gross", OptionGroup.Limits, "SHARE",
                "The most that longs and shorts may add up to in size; 160% is a 130/30 portfolio.",
                (options, text) => options with { MaxGross = text.Leverage() }),
            _ => []),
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
            RefuseImpossibleRange(group);
            var least = group.MinWeight > 0 ? group.MinWeight : double.NegativeInfinity;
            var most = group.MaxWeight < 1 ? group.MaxWeight : double.PositiveInfinity;
            if (double.IsFinite(least) || double.IsFinite(most))
            {
                double[] slopes = [.. inputs.Universe.Assets.Select(name => members.Contains(name) ? 1.0 : 0)];
                yield return new Row(RowKind.Group, group.Name, slopes, least, most);
            }
        }
    }

    private static void RefuseImpossibleRange(AssetGroup group)
    {
        var isPossible = group.MinWeight >= 0 && group.MinWeight <= group.MaxWeight && group.MinWeight <= 1;
        if (!isPossible)
        {
            throw new InputException(
                $"Group '{group.Name}' has a minimum of {Percent.Of(group.MinWeight)} and a maximum of "
                + $"{Percent.Of(group.MaxWeight)}. Give 0% ≤ minimum ≤ maximum ≤ 100%.");
        }
    }

    private static Row[] Turnover(LimitInputs inputs)
    {
        if (inputs.Options.MaxTurnover is not { } most)
        {
            return [];
        }

        var held = inputs.Held ?? throw new InputException(
            "--max-turnover needs the portfolio that you hold now. Give it with --holdings FILE.");
        var cash = Math.Max(1 - held.Values.Sum(), 0);
        return most < 1 ? [Row.Turnover("--max-turnover", inputs.Universe.Count, cash, most)] : [];
    }
}
