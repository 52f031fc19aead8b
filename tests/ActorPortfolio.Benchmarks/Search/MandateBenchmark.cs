using System.Diagnostics;
using System.Globalization;
using ActorPortfolio.Markets;
using ActorPortfolio.Testing;

namespace ActorPortfolio.Benchmarks.Search;

internal sealed class MandateBenchmark : IBenchmark
{
    private const int PeerRounds = 5;
    private const int Seeds = 5;

    private static readonly string Script =
        Path.Combine(Repository.Root, "tests", "ActorPortfolio.Benchmarks", "Search", "cvxopt_peer.py");

    public string Name => "mandates";

    public string Description =>
        "Shorts and caps on risk beside CVXOPT, and 130/30, on sp500-daily.csv (Debian: python3-cvxopt).";

    public Task RunAsync(string[] args)
    {
        using var scratch = new ScratchFolder();
        var market = References.Market("sp500-daily.csv");
        var moments = Peers.WriteMoments(market, scratch.PathOf("moments.txt"));
        (double Shorts, double? Cap)[] problems = [(1, null), (0.05, null), (0, 0.15), (1, 0.15), (0.1, 0.15)];
        foreach (var (shorts, cap) in problems)
        {
            var objective = cap is null ? "variance" : "return";
            var options = new OptimizeOptions { Objective = objective, MaxShort = shorts, MaxRisk = cap };
            Compare(market, moments, options);
        }

        foreach (var objective in new[] { "sharpe", "variance" })
        {
            var options = new OptimizeOptions { Objective = objective, MaxShort = 0.1, MaxGross = 1.6, MaxAssets = 40 };
            var seeded = Enumerable.Range(1, Seeds).Select(seed => options with { Seed = seed });
            var runs = seeded.Select(run => Timed(market, run, threads: 2)).ToList();
            Console.WriteLine(
                $"130/30 with 40 holdings, {objective}: "
                + $"median {runs.Select(run => run.Seconds).Median():F2} s of {Seeds} seeds, "
                + $"values {runs.Min(run => run.Result.Value):G9} to {runs.Max(run => run.Result.Value):G9}, "
                + $"largest gap {runs.Max(run => run.Result.Gap):P2}");
        }

        return Task.CompletedTask;
    }

    private static (double Seconds, OptimizeResult Result) Timed(Market market, OptimizeOptions options, int threads)
    {
        var clock = Stopwatch.StartNew();
        var result = Optimizer.Optimize(market, options, threads);
        return (clock.Elapsed.TotalSeconds, result);
    }

    /// <summary>Ours is the whole call, from the options to the checked result, after a second of warming up.</summary>
    private static void Compare(Market market, string moments, OptimizeOptions options)
    {
        for (var clock = Stopwatch.StartNew(); clock.Elapsed.TotalSeconds < 1;)
        {
            Timed(market, options, threads: 1);
        }

        var ours = Enumerable.Range(0, 21).Select(_ => Timed(market, options, threads: 1)).ToList();
        double[] figures = [options.MaxShort, options.MaxRisk ?? 0, PeerRounds];
        var arguments = Array.ConvertAll(figures, figure => figure.ToString(CultureInfo.InvariantCulture));
        var theirs = Peers.Numbers("/usr/bin/python3", [Script, moments, .. arguments]);
        var ourTime = ours.Select(run => run.Seconds).Median();
        var theirTime = theirs.Select(run => run[0]).Median();
        Console.WriteLine(
            $"{options.Objective,-8} short {options.MaxShort,5:P0} risk {options.MaxRisk,4:P0}: "
            + $"{ourTime * 1e3,6:F2} ms ({ours[0].Result.Value:G9}, {ours[0].Result.Status}), "
            + $"CVXOPT {theirTime * 1e3,5:F0} ms ({theirs[0][1]:G9}), ratio {theirTime / ourTime:F0}");
    }
}
