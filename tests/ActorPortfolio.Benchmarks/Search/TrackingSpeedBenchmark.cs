using System.Diagnostics;
using System.Text.Json;
using ActorPortfolio.Markets;
using ActorPortfolio.Testing;
using static System.FormattableString;

namespace ActorPortfolio.Benchmarks.Search;

/// <summary>
/// The first release knows no benchmark, so both programs get the same file: the tracking error's matrix as the
/// covariance of an OR-Library market, whose least variance they find.
/// </summary>
internal sealed class TrackingSpeedBenchmark : IBenchmark
{
    private const int Seeds = 5;

    // The rows that take the first release longest.
    private static readonly (string Data, int MaxAssets)[] Slowest =
        [("sp500-weekly.csv", 45), ("nikkei-weekly.csv", 33)];

    public string Name => "tracking-speed";

    public string Description => "The two slowest tracking problems, by two published programs in turn: OLD NEW.";

    public Task RunAsync(string[] args)
    {
        if (args is not [var oldProgram, var newProgram])
        {
            Console.Error.WriteLine("Give the paths of two published actorportfolio programs, the older first.");
            return Task.CompletedTask;
        }

        using var folder = new ScratchFolder();
        Console.WriteLine($"{"Problem",-26}{"old s",8}{"new s",8}{"times sooner",14}{"new error / old",17}");
        foreach (var row in TrackingReference.All().Where(row => Slowest.Contains((row.Data, row.MaxAssets))))
        {
            var file = folder.PathOf("quadratic.txt");
            File.WriteAllLines(file, AsOrLibraryFile(row.Market().Benchmark!.ActiveMoments));
            List<(double Seconds, double Error)> before = [];
            List<(double Seconds, double Error)> after = [];
            for (var seed = 1; seed <= Seeds; seed++)
            {
                before.Add(Solve(oldProgram, file, row, seed));
                after.Add(Solve(newProgram, file, row, seed));
            }

            var oldSeconds = before.Select(run => run.Seconds).Median();
            var newSeconds = after.Select(run => run.Seconds).Median();
            var errors = after.Average(run => run.Error) / before.Average(run => run.Error);
            var sooner = oldSeconds / newSeconds;
            Console.WriteLine($"{row,-26}{oldSeconds,8:F2}{newSeconds,8:F2}{sooner,14:F1}{errors,17:F4}");
        }

        return Task.CompletedTask;
    }

    private static IEnumerable<string> AsOrLibraryFile(CovarianceMatrix matrix)
    {
        var risks = Array.ConvertAll(matrix.Variances, Math.Sqrt);
        yield return Invariant($"{matrix.Count}");
        foreach (var risk in risks)
        {
            yield return Invariant($"0 {risk}");
        }

        for (var i = 0; i < matrix.Count; i++)
        {
            for (var j = i; j < matrix.Count; j++)
            {
                var correlation = i == j ? 1 : matrix[i, j] / (risks[i] * risks[j]);
                yield return Invariant($"{i + 1} {j + 1} {correlation}");
            }
        }
    }

    /// <summary>The default algorithm's own count of seconds, which leaves out starting and reading.</summary>
    private static (double Seconds, double Error) Solve(string program, string file, TrackingReference row, int seed)
    {
        string[] arguments =
        [
            "optimize", file, "--objective", "variance", "--max-assets", Invariant($"{row.MaxAssets}"),
            "--max-weight", "50%", "--seed", Invariant($"{seed}"), "--format", "json",
        ];
        using var process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true })!;
        var result = JsonElement.Parse(process.StandardOutput.ReadToEnd());
        process.WaitForExit();
        return (result.GetProperty("seconds").GetDouble(), Math.Sqrt(result.GetProperty("value").GetDouble()));
    }
}
