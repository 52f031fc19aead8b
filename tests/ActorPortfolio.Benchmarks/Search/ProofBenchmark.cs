using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using ActorPortfolio.Markets;
using ActorPortfolio.Testing;
using static System.FormattableString;

namespace ActorPortfolio.Benchmarks.Search;

/// <summary>Times the published program as a whole process, from its start to the printed proof.</summary>
internal sealed class ProofBenchmark : IBenchmark
{
    public string Name => "proofs";

    public string Description =>
        "The rows of proofs.csv beside Bonmin (Debian: coinor-libbonmin-dev). "
        + "Arguments: the published program, and the seconds for Bonmin (60) "
        + "and for the rows without a time to aim for (600).";

    public Task RunAsync(string[] args)
    {
        if (args is not [var program, .. var limits])
        {
            throw new ArgumentException("Name the published program.", nameof(args));
        }

        var peerSeconds = limits.ElementAtOrDefault(0) ?? "60";
        var ownSeconds = limits.ElementAtOrDefault(1) ?? "600";
        using var scratch = new ScratchFolder();
        var peer = scratch.PathOf("bonmin");
        var flags =
            Peers.Output("pkg-config", "--cflags", "--libs", "bonmin").Split(' ', '\n').Where(flag => flag != "");
        Peers.Output("g++", ["-O2", Repository.Shared("peers/bonmin_mv.cpp"), "-o", peer, .. flags]);
        foreach (var row in ProofReference.All())
        {
            string[] command = ["optimize", row.Path, .. row.Arguments.Split(' '), "--format", "json"];
            var allowed = row.Seconds?.ToString(CultureInfo.InvariantCulture) ?? "-";
            Console.WriteLine($"{row.Data} {row.Arguments}, to be proved in {allowed} s");
            Console.WriteLine($"  auto    {Run(program, command, row)}");
            Console.WriteLine(
                $"  exact   {Run(program, [.. command, "--algorithm", "exact", "--time-limit", ownSeconds], row)}");
            var (market, options) = row.Read();
            if (options.Objective == "variance")
            {
                var file = Write(market.Covariance.WithRidge(options.L2), scratch.PathOf("market.txt"));
                var note = options.MinReturn is null ? "" : ", without the floor on return, which it cannot take";
                Console.WriteLine($"  Bonmin  {RunPeer(peer, file, options, peerSeconds)}{note}");
            }
        }

        return Task.CompletedTask;
    }

    private static string Run(string program, string[] command, ProofReference row)
    {
        var clock = Stopwatch.StartNew();
        var result = JsonElement.Parse(Peers.Output(program, command));
        var seconds = clock.Elapsed.TotalSeconds;
        var ratio = result.GetProperty("value").GetDouble() / row.Value;
        return $"{seconds:F2} s, {result.GetProperty("status")}, gap {result.GetProperty("gap").GetDouble():P2}, "
            + $"{ratio:F7} times the reference value";
    }

    private static string RunPeer(string peer, string file, OptimizeOptions options, string seconds)
    {
        var printed = Peers.Output(
            peer, file, Invariant($"{options.MaxAssets}"), Invariant($"{options.MinWeight ?? 0}"), seconds, "B-BB");
        var value = Figure("value");
        var bound = Figure("bound");
        var outcome = value > 1e10 ? "no portfolio" : $"gap {(value - bound) / bound:P1}";
        return $"{Figure("cpu"):F1} s of processor time, {outcome}";

        double Figure(string name) =>
            References.Number(Regex.Match(printed, $@"RESULT.* {name}=(\S+)").Groups[1].Value);
    }

    /// <summary>In OR-Library's format. The peer reads no means.</summary>
    private static string Write(CovarianceMatrix covariance, string path)
    {
        var risks = Array.ConvertAll(covariance.Variances, Math.Sqrt);
        var pairs =
            from first in Enumerable.Range(0, risks.Length)
            from second in Enumerable.Range(first, risks.Length - first)
            select Invariant($"{first + 1} {second + 1} {covariance[first, second] / (risks[first] * risks[second])}");
        File.WriteAllLines(
            path, [Invariant($"{risks.Length}"), .. risks.Select(risk => Invariant($"0 {risk}")), .. pairs]);
        return path;
    }
}
