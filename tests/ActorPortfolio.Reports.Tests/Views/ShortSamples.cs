using ActorPortfolio.Backtests;
using ActorPortfolio.Markets;
using ActorPortfolio.Options;
using ActorPortfolio.Reports.Backtests;
using ActorPortfolio.Runs.Results;

namespace ActorPortfolio.Reports.Tests.Views;

/// <summary>Results with short positions and CASH, whose weights are made up.</summary>
internal static class ShortSamples
{
    public static OptimizeResult Result(params double[] weights)
    {
        var names = Samples.Tickers.Take(weights.Length - 1).Append("CASH");
        var holdings = names.Zip(weights, (name, weight) => new Holding(name, weight, name == "CASH" ? 0 : weight));
        return Samples.Result with { Holdings = [.. holdings.Where(held => held.Weight != 0)] };
    }

    /// <summary>Six windows. The second asset, which is short, may jump to ten times its price in the fourth.</summary>
    public static BacktestView Backtest(bool isSqueezed)
    {
        var prices = (double[])Samples.Data.Values.Clone();
        for (var row = 95; row < Samples.Data.Rows && isSqueezed; row++)
        {
            prices[Samples.Data.Rows + row] *= 10;
        }

        var settings = new Settings
        {
            Window = 60,
            Step = 10,
            BorrowCost = 0.02,
            Market = new MarketOptions { Benchmark = Samples.Tickers[^1] },
            Optimize = new OptimizeOptions { MaxShort = 0.5, Cash = 0.03 },
        };
        var outcomes = Enumerable.Range(0, 6).Select(run =>
            new RunOutcome(run, Result(0.7, -0.3, 0.3 - (0.1 * run), 0.2, 0.1 + (0.1 * run)), null, []));
        var evaluator = new BacktestEvaluator(Samples.Data with { Values = prices }, settings);
        return new BacktestView(evaluator.Evaluate([.. outcomes]));
    }
}
