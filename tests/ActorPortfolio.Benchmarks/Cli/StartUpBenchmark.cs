using System.Diagnostics;
using ActorPortfolio.Benchmarks.Search;
using ActorPortfolio.Testing;

namespace ActorPortfolio.Benchmarks.Cli;

/// <summary>Times the published program, as a whole process, beside a .NET program that does nothing.</summary>
internal sealed class StartUpBenchmark : IBenchmark
{
    private const int Rounds = 21;

    private const string EmptyProject = """
        <Project Sdk="Microsoft.NET.Sdk">
          <PropertyGroup>
            <OutputType>Exe</OutputType>
            <TargetFramework>net10.0</TargetFramework>
            <InvariantGlobalization>true</InvariantGlobalization>
          </PropertyGroup>
        </Project>
        """;

    public string Name => "startup";

    public string Description =>
        "The published program's time to answer and its peak memory. Takes a published folder, else publishes one, "
        + "and then that of an earlier version to compare with.";

    public Task RunAsync(string[] args)
    {
        using var scratch = new ScratchFolder();
        scratch.Write("Program.cs", "return 0;");
        var emptyFolder = Published.Publish(scratch.Write("empty.csproj", EmptyProject), scratch.PathOf("empty"));
        var empty = Path.Combine(emptyFolder, "empty");
        var program = Published.Program(args.FirstOrDefault(), scratch);
        string[] Optimize(string file, params string[] options) =>
            [program, "optimize", Repository.Shared("data/" + file), .. options];

        (string Name, string[] Command)[] cases =
        [
            ("An empty .NET program", [empty]),
            ("bmv-2017-2018.csv --marr 8%", Optimize("bmv-2017-2018.csv", "--marr", "8%")),
            ("bmv-2017-2018.csv --marr 8% --format json", Optimize("bmv-2017-2018.csv", "--marr", "8%", "--format", "json")),
            ("nasdaq-weekly.csv", Optimize("nasdaq-weekly.csv")),
        ];

        // The cases take turns, so that a busy moment slows them all alike.
        var rounds = Enumerable.Range(0, Rounds).Select(_ => Array.ConvertAll(cases, entry => Milliseconds(entry.Command))).ToList();
        double Median(int entry) => rounds.Select(round => round[entry]).Order().ElementAt(Rounds / 2);
        Console.WriteLine($"{$"Median of {Rounds} runs",-44}{"ms",8}{"ratio",8}{"peak MB",9}");
        for (var entry = 0; entry < cases.Length; entry++)
        {
            Console.WriteLine($"{cases[entry].Name,-44}{Median(entry),8:F0}{Median(entry) / Median(0),8:F2}{PeakBytes(cases[entry].Command) / 1e6,9:F0}");
        }

        if (args is [_, var earlierFolder])
        {
            CompareWith(Published.Program(earlierFolder, scratch), cases[1].Command);
        }

        return Task.CompletedTask;
    }

    /// <summary>The two take turns, and more rounds tell a few percent apart.</summary>
    private static void CompareWith(string earlierProgram, string[] command)
    {
        string[] earlierCommand = [earlierProgram, .. command[1..]];
        var pairs = Enumerable.Range(0, 5 * Rounds)
            .Select(_ => (Earlier: Milliseconds(earlierCommand), Now: Milliseconds(command)))
            .ToList();
        var earlier = pairs.Select(pair => pair.Earlier).Median();
        var now = pairs.Select(pair => pair.Now).Median();
        Console.WriteLine($"The first case takes {now:F1} ms, and {earlier:F1} ms in the earlier version.");
        Console.WriteLine($"That is {now / earlier:F3} times as long.");
    }

    private static Process Start(string[] command) =>
        Process.Start(new ProcessStartInfo(command[0], command[1..]) { RedirectStandardOutput = true, RedirectStandardError = true })
        ?? throw new InvalidOperationException($"{command[0]} did not start.");

    private static double Milliseconds(string[] command)
    {
        var clock = Stopwatch.StartNew();
        using var process = Start(command);
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0 ? clock.Elapsed.TotalMilliseconds : throw new InvalidOperationException(output + process.StandardError.ReadToEnd());
    }

    // The system forgets a process's high-water mark when it ends, so the mark is read until then.
    private static long PeakBytes(string[] command)
    {
        using var process = Start(command);
        var peak = 0L;
        try
        {
            while (!process.WaitForExit(1))
            {
                process.Refresh();
                peak = Math.Max(peak, process.PeakWorkingSet64);
            }
        }
        catch (InvalidOperationException)
        {
            // It ended between the two calls.
        }

        return peak;
    }
}
