using System.Diagnostics;
using System.Globalization;
using ActorPortfolio.Markets;

namespace ActorPortfolio.Benchmarks.Search;

/// <summary>Runs other programs on the product's own moments.</summary>
internal static class Peers
{
    /// <summary>As text: the number of assets, their means, then the covariance matrix.</summary>
    public static string WriteMoments(Market market, string path)
    {
        double[] numbers = [market.Count, .. market.Means, .. market.Covariance.ToArray()];
        File.WriteAllLines(path, numbers.Select(value => value.ToString(CultureInfo.InvariantCulture)));
        return path;
    }

    /// <summary>The lines that a program prints, each split into its numbers.</summary>
    public static double[][] Numbers(string program, params string[] arguments) => Array.ConvertAll(
        Output(program, arguments).Split('\n', StringSplitOptions.RemoveEmptyEntries),
        line => Array.ConvertAll(line.Split(' ', StringSplitOptions.RemoveEmptyEntries), Testing.References.Number));

    public static string Output(string program, params string[] arguments)
    {
        using var process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true })!;
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0
            ? output
            : throw new InvalidOperationException($"{program} failed with status {process.ExitCode}.");
    }

    public static double Median(this IEnumerable<double> values) =>
        MathNet.Numerics.Statistics.Statistics.Median(values);
}
