using ActorPortfolio.Markets;
using ActorPortfolio.Reports;
using ActorPortfolio.Reports.Portfolios;

namespace ActorPortfolio.Cli.Commands;

/// <summary>
/// On a small market, compiling the solver's vectorised and generic code takes longer than solving. A spare core gets it
/// compiled by solving and printing a toy problem while the main thread parses the arguments and reads the files.
/// </summary>
internal static class WarmUp
{
    private const int Assets = 6;
    private const int Days = 12;

    public static void Start(string[] args)
    {
        if (Environment.ProcessorCount > 1)
        {
            new Thread(() => Solve(args)) { IsBackground = true, Name = "warm-up" }.Start();
        }
    }

    private static void Solve(string[] args)
    {
        var market = MarketEstimator.Estimate(ToyPrices(), new MarketOptions(), threads: 1);
        var options = args.Contains("--max-assets") ? new OptimizeOptions { MaxAssets = 2, Epochs = 1 } : new OptimizeOptions();
        var result = Optimizer.Optimize(market, options, threads: 1);
        ResultWriter.Write(new PortfolioView(result, market), args.Contains("json") ? OutputFormat.Json : OutputFormat.Table, Stream.Null);
    }

    private static MarketData ToyPrices()
    {
        var (prices, dates, noise) = (new double[Assets * Days], new DateOnly[Days], Numerics.Rng.For(1, 0));
        for (var i = 0; i < prices.Length; i++)
        {
            prices[i] = 100 + (i % Days) + noise.NextDouble();
            dates[i % Days] = new DateOnly(2024, 1, 1 + (i % Days));
        }

        return new MarketData("warm-up", SeriesKind.Prices, ["A", "B", "C", "D", "E", "F"], dates, prices, []);
    }
}
