using ActorPortfolio.Data;
using ActorPortfolio.Markets;

namespace ActorPortfolio.Testing;

/// <summary>A row of <c>reference/tracking.csv</c>: an index to follow over the first periods of its file.</summary>
/// <param name="Data">The file's name.</param>
/// <param name="Window">The periods to fit.</param>
/// <param name="MaxAssets">As many holdings as the peer chose.</param>
/// <param name="PeerError">The tracking error of R's sparseIndexTracking, in sample.</param>
/// <param name="PeerSeconds">Its processor time.</param>
/// <param name="BestKnown">The best of three searches by the first release.</param>
internal sealed record TrackingReference(
    string Data,
    int Window,
    int MaxAssets,
    double PeerError,
    double PeerSeconds,
    double BestKnown)
{
    public OptimizeOptions Options => new() { Objective = "tracking", MaxAssets = MaxAssets, MaxWeight = 0.5 };

    public static TrackingReference[] All() => [.. References.Rows("tracking.csv").Select(Parse)];

    public Market Market()
    {
        var holdsReturns = Data.Contains("returns", StringComparison.Ordinal);
        var options = new MarketOptions
        {
            Benchmark = "INDEX",
            Returns = holdsReturns,
            PeriodsPerYear = holdsReturns ? null : 52,
        };
        var data = MarketFiles.ReadData([Repository.Shared("data/tracking/" + Data)], options);
        var rows = holdsReturns ? Window : Window + 1;
        return MarketEstimator.Estimate(data.Slice(0, rows), options, Environment.ProcessorCount);
    }

    public override string ToString() => $"{Data} K={MaxAssets}";

    private static TrackingReference Parse(string[] cells)
    {
        var numbers = Array.ConvertAll(cells[1..], References.Number);
        return new TrackingReference(cells[0], (int)numbers[0], (int)numbers[1], numbers[2], numbers[4], numbers[5]);
    }
}
