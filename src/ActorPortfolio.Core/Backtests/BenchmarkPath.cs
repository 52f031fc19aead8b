using ActorPortfolio.Markets;
using ActorPortfolio.Runs.Results;

namespace ActorPortfolio.Backtests;

/// <summary>A return of the benchmark that is known. Across a gap in its prices, it covers several periods.</summary>
/// <param name="Start">Its first period, counted from the first one held.</param>
/// <param name="End">The period after its last.</param>
/// <param name="Return">What the benchmark earned.</param>
internal readonly record struct KnownReturn(int Start, int End, double Return);

/// <summary>What a benchmark earned in the periods that a backtest holds, and how other returns stand to it.</summary>
/// <param name="name">What to call it.</param>
/// <param name="returns">Each period's, for its wealth, which stands still in a gap.</param>
/// <param name="known">In order. Only these are compared with a portfolio's, so that no gap counts as a zero.</param>
/// <param name="periodsPerYear">The factor that makes figures yearly.</param>
internal sealed class BenchmarkPath(string name, double[] returns, KnownReturn[] known, int periodsPerYear)
{
    public string Name => name;

    /// <summary>What the user should know of its gaps.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Null without a benchmark.</summary>
    /// <exception cref="InputException">The benchmark is unknown, or does not cover the backtest.</exception>
    public static BenchmarkPath? Of(BacktestSchedule schedule, MarketData data, MarketOptions options)
    {
        if (BenchmarkMembers.Find(data, options) is { } members)
        {
            return WeightsPath.Of(schedule, members);
        }

        if (BenchmarkColumn.Find(data, options) is not { } column)
        {
            return null;
        }

        column.RefuseMisfit(data, options);
        return SeriesPath.Of(schedule, column, options.Missing);
    }

    /// <summary>Its own figures over the first periods held.</summary>
    public Performance Close(int periods, double marr)
    {
        var own = returns[..periods];
        double[] certain = [.. Within(0, periods).Select(span => span.Return)];
        var moments = certain.Length > 0 ? Performance.Of(certain, periodsPerYear, marr) : null;
        return Performance.Of(own, periodsPerYear, marr) with
        {
            Sharpe = moments?.Sharpe,
            ExpectedReturn = moments?.ExpectedReturn ?? double.NaN,
            Risk = moments?.Risk ?? double.NaN,
            Relative = new RelativeFigures(TrackingError: 0, Beta: moments?.Sharpe is null ? null : 1, null),
        };
    }

    /// <summary>Its return over some periods; null unless every one of them is known.</summary>
    public double? ReturnOver(int start, int periods)
    {
        var covered = Within(start, periods).Sum(span => span.End - span.Start);
        return covered == periods ? Compound(returns.AsSpan(start, periods)) : null;
    }

    /// <summary>Null where the benchmark has no return in those periods.</summary>
    /// <param name="earned">A portfolio's returns in consecutive periods.</param>
    /// <param name="start">The first of them, counted from the first one held.</param>
    public RelativeFigures? Compare(double[] earned, int start) => Pair(earned, start).Compare(periodsPerYear);

    /// <summary>Both returns over each span in which the benchmark's is known.</summary>
    public PairedReturns Pair(double[] earned, int start)
    {
        var spans = Within(start, earned.Length);
        return new PairedReturns(
            Array.ConvertAll(spans, span => Compound(earned.AsSpan((span.Start - start)..(span.End - start)))),
            Array.ConvertAll(spans, span => span.Return),
            Array.ConvertAll(spans, span => span.End - 1 - start));
    }

    private static double Compound(ReadOnlySpan<double> periodReturns)
    {
        var total = 0.0;
        foreach (var periodReturn in periodReturns)
        {
            total += periodReturn * (1 + total);
        }

        return total;
    }

    private KnownReturn[] Within(int start, int periods) =>
        Array.FindAll(known, span => span.Start >= start && span.End <= start + periods);
}
