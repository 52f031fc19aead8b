using System.Diagnostics;
using ActorPortfolio.Benchmarks.Cli;
using ActorPortfolio.Testing;

namespace ActorPortfolio.Benchmarks.Serve;

internal sealed class PythonBenchmark : IBenchmark
{
    public string Name => "python";

    public string Description =>
        "A warm call from Python on the Mexican market, beside CVXOPT. Takes a published folder, else publishes one.";

    public async Task RunAsync(string[] args)
    {
        using var scratch = new ScratchFolder();
        var script = Path.Combine(Repository.Root, "tests", "ActorPortfolio.Benchmarks", "Serve", "warm_call.py");
        var start = new ProcessStartInfo("/usr/bin/python3", [script, Repository.Shared("data/bmv-2017-2018.csv")]);
        start.Environment["ACTORPORTFOLIO_PROGRAM"] = Published.Program(args.FirstOrDefault(), scratch);
        start.Environment["PYTHONPATH"] = Path.Combine(Repository.Root, "src", "python");
        using var python = Process.Start(start)!;
        await python.WaitForExitAsync();
        if (python.ExitCode != 0)
        {
            throw new InvalidOperationException("The script has failed. It needs pandas and CVXOPT.");
        }
    }
}
