using ActorPortfolio.Numerics;

namespace ActorPortfolio.Markets;

/// <summary>
/// The returns that a market is estimated from, once their gaps are treated and their series checked.
/// </summary>
internal sealed record ReturnSample
{
    public required MarketScope Scope { get; init; }

    /// <summary>Of every asset that is estimated.</summary>
    public required History Returns { get; init; }

    /// <summary>The name of <c>--benchmark</c> and its return in each period; null without one.</summary>
    public (string Name, double[] Returns)? Benchmark { get; init; }

    public required int PeriodsPerYear { get; init; }

    /// <summary>The dates of the prices or returns; null without dates, and for a part of the periods.</summary>
    public DateOnly[]? Dates { get; init; }

    /// <summary>Null where the data holds no prices, as is <see cref="LastPrices"/>, and for a part.</summary>
    public double[]? FirstPrices { get; init; }

    public double[]? LastPrices { get; init; }

    /// <summary>
    /// Whether the prices or returns had gaps, so that a return may rest on an earlier period's price.
    /// </summary>
    public bool HadGaps { get; init; }

    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>
    /// Nothing outside the options' dates is looked at, so a backtest's window cannot see its future.
    /// </summary>
    /// <exception cref="InputException">The options do not suit the data.</exception>
    public static ReturnSample Of(MarketScope scope)
    {
        var data = scope.Data;
        var options = scope.Options;
        List<string> warnings = [.. data.Warnings];
        if (BenchmarkColumn.Find(data, options) is not { } column)
        {
            var chosen = MarketSelection.History(data, scope.Columns, options);
            return Of(scope, chosen, Gaps.Treat(chosen, options.Missing, warnings), warnings);
        }

        var together = column.WithAssets(data, scope.Columns, options);
        var (treated, own) = column.Treat(together, options.Missing, warnings);
        return Of(scope, together, treated, warnings) with { Benchmark = (column.Name, own) };
    }

    /// <summary>Some of the periods, ascending, and the assets that move in them.</summary>
    /// <exception cref="InputException">No asset does.</exception>
    public ReturnSample Part(int[] periods)
    {
        List<string> warnings = [];
        var returns = Returns.Part(History.Sequence(0, Returns.Count), periods);
        return new ReturnSample
        {
            Scope = Scope,
            Returns = returns.WithAssets(SeriesChecks.Risky(returns, returns, warnings)),
            Benchmark = Benchmark is var (name, own) ? (name, Vectors.Gathered(own, periods)) : null,
            PeriodsPerYear = PeriodsPerYear,
            HadGaps = HadGaps,
            Warnings = warnings,
        };
    }

    /// <param name="scope">The data and the options.</param>
    /// <param name="chosen">The history before its gaps were treated.</param>
    /// <param name="history">The history after.</param>
    /// <param name="warnings">Those so far.</param>
    private static ReturnSample Of(MarketScope scope, History chosen, History history, List<string> warnings)
    {
        var options = scope.Options;
        var periodsPerYear = options.PeriodsPerYear ?? MarketCalendar.PeriodsPerYear(chosen, history, warnings);
        CalendarChecks.WarnOfHole(history, warnings);
        Turns.Offer();
        var returns = history.ToReturns();
        var risky = SeriesChecks.Risky(history, returns, warnings);
        if (options.OwnCovariance is { } table)
        {
            var moving = risky;
            var names = Array.ConvertAll(moving, asset => returns.Names[asset]);
            risky = Array.ConvertAll(OwnCovariance.Risky(table, names, scope.Data, warnings), place => moving[place]);
        }

        if (risky.Length < returns.Count)
        {
            history = history.WithAssets(risky);
            returns = returns.WithAssets(risky);
        }

        SeriesChecks.Warn(history, returns, options, warnings);
        MixedCurrencies.Warn(scope.Data, returns.Names, warnings);
        Turns.Offer();
        return new ReturnSample
        {
            Scope = scope,
            Returns = returns,
            PeriodsPerYear = periodsPerYear,
            Dates = history.Dates,
            FirstPrices = history.HoldsPrices ? history.FirstValues() : null,
            LastPrices = history.HoldsPrices ? history.LastValues() : null,
            HadGaps = chosen.HasGaps(),
            Warnings = warnings,
        };
    }
}
