using System.Diagnostics;
using System.Globalization;
using ActorPortfolio.Data;
using ActorPortfolio.Markets;
using ActorPortfolio.Testing;
using ActorPortfolio.Text;

namespace ActorPortfolio.Benchmarks.Markets;

internal sealed class ReadingBenchmark : IBenchmark
{
    private const int Repeats = 25;

    // Both sides report their best time in a running process. pandas is spared the parsing of dates.
    private const string Pandas = """
        import sys, timeit, pandas
        print(pandas.__version__, min(timeit.repeat(lambda: pandas.read_csv(sys.argv[1]), number=1, repeat=int(sys.argv[2]))))
        """;

    public string Name => "reading";

    public string Description => "Reads sp500-daily.csv beside pandas' read_csv, then ten times its rows.";

    public async Task RunAsync(string[] args)
    {
        var path = Repository.Shared("data/sp500-daily.csv");
        using var folder = new ScratchFolder();
        var tenfold = folder.PathOf("tenfold.csv");
        var lines = await File.ReadAllLinesAsync(path);
        await File.WriteAllLinesAsync(tenfold, Enumerable.Range(0, 10 * (lines.Length - 1))
            .Select(row => Phrases.Iso(new DateOnly(1990, 1, 1).AddDays(row)) + lines[1 + (row % (lines.Length - 1))][10..]).Prepend(lines[0]));

        var (seconds, bytes) = Measure(path, 4 * Repeats);
        var (tenfoldSeconds, tenfoldBytes) = Measure(tenfold, Repeats);
        var python = new ProcessStartInfo(args.FirstOrDefault() ?? "/usr/bin/python3", ["-c", Pandas, path, $"{Repeats}"]) { RedirectStandardOutput = true };
        using var process = Process.Start(python)!;
        if ((await process.StandardOutput.ReadToEndAsync()).Split() is not [var version, var figure, ..])
        {
            throw new InvalidOperationException("This benchmark needs a Python with pandas. Name it after 'reading'.");
        }

        var peer = double.Parse(figure, CultureInfo.InvariantCulture);
        Console.WriteLine($"pandas {version} read_csv   {peer * 1e3,7:F1} ms");
        Console.WriteLine($"this reader             {seconds * 1e3,7:F1} ms {bytes / 1e6,6:F1} MB allocated   {peer / seconds:F1} times as fast");
        Console.WriteLine($"ten times the rows      {tenfoldSeconds * 1e3,7:F1} ms {tenfoldBytes / 1e6,6:F1} MB allocated   {tenfoldSeconds / seconds:F1} times the time, {tenfoldBytes / bytes:F1} times the memory");
    }

    private static (double Seconds, double Bytes) Measure(string path, int repeats)
    {
        var (best, bytes) = (double.MaxValue, 0.0);
        for (var repeat = 0; repeat < repeats; repeat++)
        {
            var (start, allocated) = (Stopwatch.GetTimestamp(), GC.GetAllocatedBytesForCurrentThread());
            MarketFiles.ReadData([path], new MarketOptions());
            (best, bytes) = (Math.Min(best, Stopwatch.GetElapsedTime(start).TotalSeconds), GC.GetAllocatedBytesForCurrentThread() - allocated);
        }

        return (best, bytes);
    }
}
