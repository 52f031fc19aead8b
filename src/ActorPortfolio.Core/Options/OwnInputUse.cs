using ActorPortfolio.Markets;
using ActorPortfolio.Modeling;
using ActorPortfolio.Modeling.Measures;
using ActorPortfolio.Modeling.Objectives;

namespace ActorPortfolio.Options;

/// <summary>Says where chosen means or a chosen covariance do not do what they seem to.</summary>
internal static class OwnInputUse
{
    /// <summary>Warns of the inputs that an objective passes by, because it reads the periods themselves.</summary>
    /// <param name="market">The assets.</param>
    /// <param name="objective">What is optimised on them.</param>
    /// <param name="name">The value of <c>--objective</c>.</param>
    public static IEnumerable<string> WarnOfUnused(Market market, Objective objective, string name)
    {
        var tracksSeries = objective is MomentObjective<TrackingCost> && market.Benchmark is { IsHistorical: true };
        if (objective is not ScenarioObjective && !tracksSeries)
        {
            yield break;
        }

        var cause = $"--objective {name} is measured on the periods themselves";
        var estimation = market.Estimation;
        var readsMeans = objective is ScenarioObjective { Measure: Sortino };
        if (estimation.MeansOption is { } means && !readsMeans)
        {
            yield return $"{cause}, and not on {means}. That sets only the expected return that is reported, and any "
                + "limit on it, such as --min-return.";
        }

        if (estimation.CovarianceOption is { } covariance && !estimation.CovarianceShapesMeans)
        {
            yield return $"{cause}, and not on {covariance}. That sets only the risk that is reported, and any "
                + "limit on it, such as --max-risk.";
        }
    }

    /// <summary>The data, with a warning if any of these runs walks forward on own inputs.</summary>
    /// <exception cref="InputException">Such a run could come upon an asset that its inputs lack.</exception>
    public static MarketData WarnOfHindsight(MarketData data, IEnumerable<Settings> runs)
    {
        var options = new SortedSet<string>(StringComparer.Ordinal);
        foreach (var settings in runs.Where(run => run.WalksForward))
        {
            options.UnionWith(BehindMeans(settings.Market));
            if (settings.Market.OwnMeans is { } means)
            {
                RequireEveryAsset("--means", OwnMeans.NamesOf(means), data, settings.Market);
                options.Add("--means");
            }

            if (settings.Market.OwnCovariance is { } table)
            {
                RequireEveryAsset("--covariance-file", table.Assets, data, settings.Market);
                options.Add("--covariance-file");
            }
        }

        if (options.Count == 0)
        {
            return data;
        }

        var warning = $"Every window of the backtest uses the same {string.Join(" and ", options)}. Unless those "
            + "figures were known before the first decision, they leak the future into the result.";
        return data with { Warnings = [.. data.Warnings, warning] };
    }

    /// <summary>The options whose files shape the estimated means, and may know how the history ended.</summary>
    public static IEnumerable<string> BehindMeans(MarketOptions market)
    {
        if (market.Views is not null)
        {
            yield return "--views";
        }

        if (market is { Mean: MeanKind.Equilibrium, BenchmarkWeights: not null })
        {
            yield return "--benchmark-weights";
        }
    }

    // An asset that is listed late would otherwise fail only the later windows.
    private static void RequireEveryAsset(
        string option, IReadOnlyList<string> given, MarketData data, MarketOptions options)
    {
        var (start, count) = MarketSelection.Rows(data, options);
        var quoted = MarketSelection.Assets(data, options)
            .Where(asset => History.Present(data.Column(asset).Slice(start, count)) > 0);
        OwnInputs.Places(option, given, [.. quoted.Select(asset => data.Assets[asset])], data, warnings: []);
    }
}
