using System.Diagnostics;
using ActorPortfolio.Runs;
using ActorPortfolio.Runs.Teams;
using ActorPortfolio.Testing;

namespace ActorPortfolio.Benchmarks.Search;

internal sealed class PagmoBenchmark : IBenchmark
{
    private const int TimeFactor = 100;
    private const int Seeds = 9;
    private const double LeastPeerSeconds = 10;

    private static readonly string[] PeerAlgorithms = ["sade", "de1220", "sga", "sa"];

    public string Name => "pagmo";

    public string Description => "memetic beside pagmo2's islands, with 10 holdings (Debian: libpagmo-dev). Takes a path for the SVG plot.";

    public Task RunAsync(string[] args)
    {
        using var scratch = new ScratchFolder();
        var peer = scratch.PathOf("peer");
        Peers.Numbers("g++", "-O3", "-march=native", "-std=c++17", Repository.Shared("peers/pagmo_islands.cpp"), "-o", peer, "-lpagmo", "-lboost_serialization", "-pthread");
        List<GapPanel> panels = [];
        foreach (var row in References.Optima().Where(row => row is { Data: "sp500-daily.csv" or "nasdaq-weekly.csv", Options: { Objective: "sharpe", MaxAssets: 10 } }))
        {
            // The first run also compiles the search, as a command's only run does. The peer is measured against the slowest.
            var runs = Enumerable.Range(1, Seeds).Select(seed => Search(row, seed)).ToList();
            var (median, slowest) = (runs.Select(run => run[^1].Seconds).Median(), runs.Max(run => run[^1].Seconds));
            var budget = Math.Max(TimeFactor * slowest, LeastPeerSeconds);
            Console.WriteLine($"{row}\n  memetic  median {median:F3} s, slowest {slowest:F3} s, worst gap {runs.Max(run => run[^1].Gap):0.0e+0} over {Seeds} seeds");

            List<GapCurve> curves = [new("memetic", runs[^1])];
            var moments = Peers.WriteMoments(row.Market, scratch.PathOf("moments.txt"));
            foreach (var algorithm in PeerAlgorithms)
            {
                List<(double Seconds, double Gap)> points =
                    [.. Peers.Numbers(peer, moments, $"{row.Options.Marr}", "10", $"{row.Options.MinWeight}", algorithm, $"{budget}", "1").Select(line => (line[0], row.Shortfall(line[1])))];
                double GapAfter(double seconds) => points.LastOrDefault(point => point.Seconds <= seconds, (0, double.NaN)).Gap;
                Console.WriteLine(
                    $"  {algorithm,-8} gap {GapAfter(50 * slowest):0.0e+0} after 50 times the slowest, {GapAfter(TimeFactor * slowest):0.0e+0} after {TimeFactor} times, {points[^1].Gap:0.0e+0} after {budget:F0} s");
                curves.Add(new("pagmo2 " + algorithm, [.. points, (Math.Max(budget, points[^1].Seconds), points[^1].Gap)]));
            }

            panels.Add(new GapPanel($"{row.Data}, 10 holdings", curves));
        }

        if (args is [var plot])
        {
            File.WriteAllText(plot, GapPlot.ToSvg(panels));
        }

        return Task.CompletedTask;
    }

    /// <summary>The gap at the start and after each epoch, on a clock that includes checking the problem and its relaxation.</summary>
    private static List<(double Seconds, double Gap)> Search(ReferenceOptimum row, int seed)
    {
        var market = row.Market;
        var clock = Stopwatch.StartNew();
        var run = SearchPlan.Create(market, row.Options with { Algorithm = "memetic" }).Open(seed);
        TeamSnapshot start;
        using (var threads = new Numerics.ComputeThreads(2))
        {
            start = TeamRunner.Begin(run, threads);
        }

        List<(double, double)> points = [(clock.Elapsed.TotalSeconds, row.Shortfall(run.ValueOf(start.Progress.Best!.Cost)))];
        var result = TeamRunner.Run(run, new RunControl(2, status => points.Add((clock.Elapsed.TotalSeconds, row.Shortfall(status.Value)))), start);
        return [.. points, (clock.Elapsed.TotalSeconds, row.Shortfall(result.Value))];
    }
}
