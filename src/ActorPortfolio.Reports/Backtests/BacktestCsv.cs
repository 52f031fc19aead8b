using ActorPortfolio.Backtests;
using ActorPortfolio.Reports.Text;

namespace ActorPortfolio.Reports.Backtests;

/// <summary>One record for each holding of each window, which is the shape that pivot tables take.</summary>
internal static class BacktestCsv
{
    private static readonly Cell[] Headers =
        ["window", "from", "to", "status", "inSampleSharpe", "return", "turnover", "cost", "asset", "weight"];

    // They come last, so that the other columns are in the same places with a benchmark and without.
    private static readonly Cell[] BenchmarkHeaders = ["inSampleTrackingError", "trackingError", "benchmarkReturn"];

    public static void Write(TextWriter output, BacktestResult result)
    {
        var hasBenchmark = result.Benchmark is not null;
        Cell[] borrowHeaders = result.HasShorts ? ["borrowCost"] : [];
        Table.WriteCsvRow(output, [.. Headers, .. hasBenchmark ? BenchmarkHeaders : [], .. borrowHeaders]);
        foreach (var (index, window) in result.Windows.Index())
        {
            var facts = Facts(index, window);
            var relative = hasBenchmark ? AgainstBenchmark(window) : [];
            Cell[] borrowing = result.HasShorts ? [Cell.Number(window.BorrowCost)] : [];
            var holdings = window.Weights.Select(held => new Cell[] { held.Key, Cell.Number(held.Value) });
            foreach (var holding in holdings.DefaultIfEmpty([Cell.Empty, Cell.Empty]))
            {
                Table.WriteCsvRow(output, [.. facts, .. holding, .. relative, .. borrowing]);
            }
        }
    }

    private static Cell[] Facts(int index, BacktestWindow window) =>
    [
        Cell.Digits(index + 1),
        Cell.Date(window.From),
        Cell.Date(window.To),
        window.Status,
        Cell.Number(window.Result?.Sharpe),
        Cell.Number(window.Return),
        Cell.Number(window.Turnover),
        Cell.Number(window.Cost),
    ];

    private static Cell[] AgainstBenchmark(BacktestWindow window) =>
    [
        Cell.Number(window.Result?.TrackingError),
        Cell.Number(window.TrackingError),
        Cell.Number(window.BenchmarkReturn),
    ];
}
