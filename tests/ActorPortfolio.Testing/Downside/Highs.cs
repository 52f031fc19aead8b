using ActorPortfolio.Markets;

namespace ActorPortfolio.Testing;

/// <summary>SciPy's mixed-integer solver, as an independent answer to CVaR, VaR and Omega problems.</summary>
internal static class Highs
{
    /// <param name="problems">Holdings must be weights.</param>
    /// <param name="gap">The relative gap at which HiGHS takes a problem as proved.</param>
    public static HighsAnswer[] Solve(IEnumerable<(Market Market, OptimizeOptions Options)> problems, double gap) =>
        Scipy.Ask<HighsAnswer[]>(
            "ActorPortfolio.Testing/Downside/highs.py",
            problems.Select(problem => Describe(problem.Market, problem.Options, gap)));

    private static object Describe(Market market, OptimizeOptions options, double gap) => new
    {
        objective = options.Objective,
        confidence = options.Confidence,
        threshold = options.Marr / market.Summary.PeriodsPerYear,
        returns = market.Returns!.Chunk(market.Summary.Periods),
        minAssets = options.MinAssets ?? 1,
        maxAssets = options.MaxAssets ?? market.Count,
        floor = options.MinWeight ?? 0,
        cap = options.MaxWeight ?? 1,
        rows = options.Groups
            .Select(group => new { coefficients = market.Assets.Select(asset => group.Assets.Contains(asset) ? 1.0 : 0), least = group.MinWeight, most = group.MaxWeight })
            .Append(new { coefficients = market.Means.AsEnumerable(), least = options.MinReturn ?? market.Means.Min(), most = market.Means.Max() + 1 }),
        held = options.Holdings is { } holdings ? market.Assets.Select(asset => holdings.Amounts.Where(held => held.Key == asset).Sum(held => held.Value)) : null,
        maxTurnover = options.MaxTurnover,
        gap,
    };
}

/// <param name="Value">Null where no portfolio meets the limits, and for an Omega ratio that is below 1 or unbounded.</param>
/// <param name="Seconds">The solver's own time.</param>
internal sealed record HighsAnswer(double? Value, double Seconds);
