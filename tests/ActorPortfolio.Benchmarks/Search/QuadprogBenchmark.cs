using System.Diagnostics;
using ActorPortfolio.Testing;

namespace ActorPortfolio.Benchmarks.Search;

internal sealed class QuadprogBenchmark : IBenchmark
{
    // The maximum Sharpe ratio as a quadratic programme in y = x / (μ − γ)'x. Only the solver's call is timed.
    private const string Script = """
        numbers <- scan(commandArgs(TRUE)[1], quiet = TRUE)
        n <- numbers[1]
        excess <- numbers[2:(n + 1)] - 0.02
        covariance <- matrix(numbers[-(1:(n + 1))], n, n)
        limits <- cbind(excess, diag(n))
        for (round in 1:7) {
          seconds <- system.time(y <- quadprog::solve.QP(covariance, rep(0, n), limits, c(1, rep(0, n)), meq = 1)$solution)[["elapsed"]]
          cat(sprintf("%.6f %.12f\n", seconds, 1 / sqrt(drop(y %*% covariance %*% y))))
        }
        """;

    public string Name => "quadprog";

    public string Description => "The exact solver beside R's quadprog on sp500-daily.csv (Debian: r-cran-quadprog).";

    public Task RunAsync(string[] args)
    {
        using var scratch = new ScratchFolder();
        var market = References.Market("sp500-daily.csv");
        var ours = Enumerable.Range(0, 7).Select(_ =>
        {
            var clock = Stopwatch.StartNew();
            var result = Optimizer.Optimize(market, new OptimizeOptions { Marr = 0.02 }, threads: 1);
            return (Seconds: clock.Elapsed.TotalSeconds, result.Value);
        }).ToList();
        var theirs = Peers.Numbers("Rscript", scratch.Write("solve.R", Script), Peers.WriteMoments(market, scratch.PathOf("moments.txt")));

        var (ourTime, theirTime) = (ours.Select(run => run.Seconds).Median(), theirs.Select(run => run[0]).Median());
        Console.WriteLine($"exact     {ourTime * 1e3,8:F2} ms  Sharpe {ours[0].Value:F10}  (the first call, which compiles it: {ours[0].Seconds * 1e3:F0} ms)");
        Console.WriteLine($"quadprog  {theirTime * 1e3,8:F2} ms  Sharpe {theirs[0][1]:F10}");
        Console.WriteLine($"Ratio of the medians of 7: {theirTime / ourTime:F0}");
        return Task.CompletedTask;
    }
}
