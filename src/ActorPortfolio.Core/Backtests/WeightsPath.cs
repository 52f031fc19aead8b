using ActorPortfolio.Markets;
using ActorPortfolio.Text;

namespace ActorPortfolio.Backtests;

/// <summary>
/// Follows <c>--benchmark-weights</c> through a backtest. They are restored at each decision, free of cost, and drift
/// in between as a portfolio does, so that holding them gives no tracking error.
/// </summary>
internal static class WeightsPath
{
    public static BenchmarkPath Of(BacktestSchedule schedule, BenchmarkMembers members)
    {
        var prices = schedule.Prices;
        var firstRow = schedule.DecisionRow(0) + 1;
        var returns = new double[prices.Rows - firstRow];
        var all = Positions.Of(prices.Assets, members.Columns.Select(column => (column, members.Weights[column])));
        List<KnownReturn> known = [];
        for (var window = 0; window < schedule.Windows; window++)
        {
            var row = schedule.DecisionRow(window);
            var listed = all.Where(asset => !prices.IsStale(asset, row) && !prices.IsWipedOut(asset, row));
            if (listed.IsEmpty)
            {
                continue;
            }

            var held = History.Sequence(row + 1 - firstRow, schedule.PeriodsHeld(window));
            listed.Times(1 / listed.Invested).Hold(prices, row + 1, held.Length).Returns.CopyTo(returns, held[0]);
            known.AddRange(held.Select(period => new KnownReturn(period, period + 1, returns[period])));
        }

        return new BenchmarkPath(WeightsBenchmark.Title, returns, [.. known], schedule.PeriodsPerYear)
        {
            Warnings = [.. WarnOfGaps(prices, members, History.Sequence(firstRow, returns.Length))],
        };
    }

    private static IEnumerable<string> WarnOfGaps(PriceHistory prices, BenchmarkMembers members, int[] rows)
    {
        var gapped = Array.FindAll(members.Columns, asset => rows.Any(row => prices.PeriodsSpanned(asset, row) != 1));
        if (gapped.Length > 0)
        {
            var names = Phrases.Listed(Array.ConvertAll(gapped, asset => prices.Assets[asset]));
            yield return $"These members of the benchmark have gaps while it is held: {names}. Each counts at its last "
                + "price, as a holding does. At a decision, the others share the weight of one without a recent price.";
        }
    }
}
