using ActorPortfolio.Markets;
using static ActorPortfolio.Text.Phrases;

namespace ActorPortfolio.Backtests;

/// <summary>Follows the column of <c>--benchmark</c> through a backtest, with its gaps by <c>--missing</c>.</summary>
internal static class SeriesPath
{
    /// <exception cref="InputException">Too few of its returns are known, or the policy allows it no gap.</exception>
    public static BenchmarkPath Of(BacktestSchedule schedule, BenchmarkColumn benchmark, MissingPolicy policy)
    {
        var prices = schedule.Prices;
        var firstRow = schedule.DecisionRow(0) + 1;
        var returns = new double[prices.Rows - firstRow];
        List<KnownReturn> known = [];
        for (var period = 0; period < returns.Length; period++)
        {
            var row = firstRow + period;
            returns[period] = prices.Growth(benchmark.Column, row) - 1;
            var spanned = prices.PeriodsSpanned(benchmark.Column, row);
            var isKnown = spanned > 0 && spanned - 1 <= Math.Min(LongestBridge(policy), period);
            if (isKnown)
            {
                known.Add(new KnownReturn(period + 1 - spanned, period + 1, returns[period]));
            }
        }

        var exact = known.Count(span => span.End - span.Start == 1);
        var covered = known.Sum(span => span.End - span.Start);
        var ofHeld = $"of the {Counted(returns.Length, "period")} that the backtest holds";
        if (known.Count < BenchmarkColumn.LeastOverlap * returns.Length)
        {
            throw new InputException(
                $"The benchmark {benchmark.Name} has a return in {Whole(known.Count)} {ofHeld}. "
                + "Give a benchmark with the same dates, or keep the dates that it has with --from and --to.");
        }

        var gaps = $"The benchmark {benchmark.Name} lacks a return in {Whole(returns.Length - exact)} {ofHeld}.";
        var hasGaps = exact < returns.Length;
        if (hasGaps && policy == MissingPolicy.DropAssets)
        {
            throw new InputException(
                $"{gaps} --missing drop-assets would leave it out. "
                + "Use --missing auto or drop-dates, or choose dates without a gap with --from and --to.");
        }

        return new BenchmarkPath(benchmark.Name, returns, [.. known], schedule.PeriodsPerYear)
        {
            Warnings = hasGaps ? [gaps + Treatment(covered - exact, returns.Length - covered)] : [],
        };
    }

    /// <summary>The most missing prices in a row across which a return is still compared.</summary>
    private static int LongestBridge(MissingPolicy policy) => policy switch
    {
        MissingPolicy.Auto => Gaps.LongestCarry,
        MissingPolicy.DropDates => int.MaxValue,
        _ => 0,
    };

    private static string Treatment(int bridged, int leftOut)
    {
        var bridging = $" In {Whole(bridged)}, the portfolios are compared with it from one of its prices to the next.";
        var leaving = $" The comparison leaves out {Whole(leftOut)}. Its wealth stands still in a gap.";
        return (bridged > 0 ? bridging : "") + (leftOut > 0 ? leaving : "");
    }
}
