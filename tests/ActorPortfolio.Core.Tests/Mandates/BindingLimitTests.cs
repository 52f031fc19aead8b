using ActorPortfolio.Limits;

namespace ActorPortfolio.Core.Tests.Mandates;

public class BindingLimitTests
{
    private const double Step = 1e-5;

    // At a corner the gain from loosening is below the loss from tightening, and any dual lies between the two.
    [Fact]
    public void A_gain_lies_between_what_loosening_and_tightening_the_limit_do()
    {
        HashSet<string> seen = [];
        Assert.All(Seeds.Repeated(700), seed =>
        {
            var problem = Convex(seed);
            var result = TrySolve(problem, problem.Options);
            foreach (var limit in result?.BindingLimits.Where(limit => limit.Gain is not null) ?? [])
            {
                var step = Step * UnitOf(limit, problem);
                var loosened = Rate(problem, result!, limit, step);
                var tightened = Rate(problem, result!, limit, -step) ?? double.PositiveInfinity;
                var noise = 1e-9 * (Math.Abs(result!.Value) + (problem.Scale * problem.Scale)) / step;
                var isBetween = limit.Gain >= (0.99 * loosened) - noise && limit.Gain <= (1.01 * tightened) + noise;
                var story = $"{result.Objective}: {limit}, not {loosened} to {tightened}";
                Assert.True(isBetween || loosened is null, story);
                seen.UnionWith(limit.Gain > 10 * noise ? [limit.Name.Split(' ')[0]] : []);
            }
        });

        string[] kinds =
        [
            "--max-gross", "--max-risk", "--max-short", "--max-tracking-error", "--max-turnover", "--max-weight",
            "--min-return", "exposure", "group", "the",
        ];
        Assert.Equal(kinds, seen.Order(StringComparer.Ordinal));
    }

    [Fact]
    public void Under_holding_limits_the_binding_limits_are_listed_without_gains()
    {
        var options = new OptimizeOptions { MaxAssets = 4, MaxWeight = 0.25, MaxRisk = 0.9 };
        var limits = Optimizer.Optimize(SyntheticMarket.Estimated(20, 120), options).BindingLimits;

        BindingLimit[] expected =
        [
            new("--max-assets", IsMaximum: true, 4, LimitUnit.Count, Gain: null),
            new("--max-weight", IsMaximum: true, 0.25, LimitUnit.Fraction, Gain: null),
        ];
        Assert.Equal(expected, limits);
    }

    private static RandomMandate Convex(int seed)
    {
        var problem = new RandomMandate(seed, fewestAssets: 4, mostAssets: 10);
        var options = problem.Options;
        problem.Options = options with
        {
            MinAssets = null,
            MaxAssets = null,
            MinWeight = null,
            MaxTrades = null,
            Groups = [.. options.Groups.Select(group => group with { MinAssets = null, MaxAssets = null })],
            Bounds = [.. options.Bounds.Select(own => own with { BuyIn = null })],
        };
        return problem;
    }

    private static OptimizeResult? TrySolve(RandomMandate problem, OptimizeOptions options)
    {
        try
        {
            return options.Objective == "var" ? null : Optimizer.Optimize(problem.Market, options, threads: 1);
        }
        catch (InputException)
        {
            return null;
        }
    }

    private static double UnitOf(BindingLimit limit, RandomMandate problem) => limit switch
    {
        { Unit: LimitUnit.Score } => problem.Options.Exposures[0].Scores.Max(score => Math.Abs(score.Value)),
        { Name: "--max-risk" or "--max-tracking-error" or "--min-return" } => problem.Scale / 10,
        _ => 1,
    };

    /// <summary>How fast the value improves with room; null where that leaves no finite answer.</summary>
    private static double? Rate(RandomMandate problem, OptimizeResult result, BindingLimit limit, double room)
    {
        var moved = TrySolve(problem, Moved(problem.Options, limit, limit.Limit + (limit.IsMaximum ? room : -room)));
        return moved is { IsOptimal: true } ? Math.Abs((moved.Value - result.Value) / room) : null;
    }

    private static OptimizeOptions Moved(OptimizeOptions options, BindingLimit limit, double to)
    {
        var (name, isMaximum, _, _, _) = limit;
        return name switch
        {
            "--max-risk" => options with { MaxRisk = to },
            "--max-tracking-error" => options with { MaxTrackingError = to },
            "--max-turnover" => options with { MaxTurnover = to },
            "--max-gross" => options with { MaxGross = to },
            "--max-weight" => options with { MaxWeight = to },
            "--max-short" => options with { MaxShort = to },
            "--min-return" => options with { MinReturn = to },
            _ => options with
            {
                Groups = [.. options.Groups.Select(group => name == $"group '{group.Name}'" ? OfGroup(group) : group)],
                Exposures = [.. options.Exposures.Select(one => limit.Unit == LimitUnit.Score ? OfScore(one) : one)],
                Bounds = [.. options.Bounds.Select(own => name.Split(' ')[^1] == own.Asset ? OfAsset(own) : own)],
            },
        };

        AssetGroup OfGroup(AssetGroup group) =>
            isMaximum ? group with { MaxWeight = to } : group with { MinWeight = to };

        Exposure OfScore(Exposure exposure) => isMaximum ? exposure with { Max = to } : exposure with { Min = to };

        AssetBounds OfAsset(AssetBounds own) => isMaximum ? own with { Max = to } : own with { Min = to };
    }
}
