using System.Diagnostics;
using ActorPortfolio.Backtests;
using ActorPortfolio.Benchmarks.Clusters;
using ActorPortfolio.Cluster.Clients;
using ActorPortfolio.Cluster.Nodes;
using ActorPortfolio.Data;
using ActorPortfolio.Experiments;
using ActorPortfolio.Markets;
using ActorPortfolio.Options;
using ActorPortfolio.Testing;

namespace ActorPortfolio.Benchmarks.Decisions;

internal sealed class BacktestBenchmark : IBenchmark
{
    public string Name => "backtest";

    public string Description => "A monthly backtest of the S&P 500 with a one-year window and 10 holdings, on threads and on two workers over TCP.";

    public async Task RunAsync(string[] args)
    {
        KeyValuePair<string, string>[] options = [new("window", "252"), new("step", "21"), new("max-assets", "10"), new("cost", "0.1%")];
        var (settings, threads, clock) = (Settings.Parse(options), Environment.ProcessorCount, Stopwatch.StartNew());
        var data = MarketFiles.ReadData([Repository.Shared("data/sp500-daily.csv")], new MarketOptions());
        var cell = BacktestCells.WithWindows(new ExperimentCell([]), settings, data);
        var plan = new ExperimentPlan { Name = Name, Kind = ExperimentKind.Backtest, DataHash = data.ComputeHash(), Options = options, Cells = [cell] };
        var evaluator = new BacktestEvaluator(data, settings);
        var local = evaluator.Evaluate(LocalRunner.Run(plan, new RunSource(plan, data, threads), threads));
        using var process = Process.GetCurrentProcess();
        Console.WriteLine($"{cell.Windows} windows on {threads} threads: {clock.Elapsed.TotalSeconds:F1} s with reading, {process.PeakWorkingSet64 / 1e6:F0} MB at the peak");
        Console.WriteLine($"Sharpe ratio: {local.InSampleSharpe:F2} in sample, {local.OutOfSample.Sharpe:F2} out of sample, {local.EqualWeight.Sharpe:F2} with equal weights");

        await using var rig = new Rig(new NodeSettings());
        await rig.AddWorkerAsync();
        await rig.AddWorkerAsync();
        var client = new ExperimentClient(rig.Cluster);
        clock.Restart();
        var status = await Rig.WaitAsync(client, await client.SubmitAsync(ExperimentClient.NewId(), plan, data));
        var remote = evaluator.Evaluate([.. (await client.ResultsAsync(status.Id)).Outcomes]);
        var same = local.OutOfSample.Wealth.SequenceEqual(remote.OutOfSample.Wealth) && local.Windows.SelectMany(window => window.Weights).SequenceEqual(remote.Windows.SelectMany(window => window.Weights));
        Console.WriteLine($"Two one-thread workers: {clock.Elapsed.TotalSeconds:F1} s, {(same ? "the same bits" : throw new InvalidOperationException("The cluster gave other weights."))}");
    }
}
