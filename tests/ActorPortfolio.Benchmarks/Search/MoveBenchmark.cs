using ActorPortfolio.Markets;
using ActorPortfolio.Modeling;
using ActorPortfolio.Numerics;
using ActorPortfolio.Runs.Building;
using ActorPortfolio.Search;
using ActorPortfolio.Search.Chains;
using ActorPortfolio.Testing;
using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Perfolizer.Horology;

namespace ActorPortfolio.Benchmarks.Search;

internal sealed class MoveBenchmark : IBenchmark
{
    public string Name => "moves";

    public string Description => "BenchmarkDotNet: a chain's move beside a full evaluation, at 33 and 488 assets.";

    public Task RunAsync(string[] args)
    {
        var job = Job.Default.WithToolchain(InProcessEmitToolchain.Instance).WithWarmupCount(3).WithIterationCount(10).WithIterationTime(TimeInterval.FromMilliseconds(200));
        var config = ManualConfig.CreateEmpty().AddJob(job).AddDiagnoser(MemoryDiagnoser.Default).AddLogger(NullLogger.Instance).WithOptions(ConfigOptions.DisableLogFile);
        var reports = BenchmarkRunner.Run<ChainMoves>(config).Reports;
        var times = reports.ToDictionary(
            report => (report.BenchmarkCase.Descriptor.WorkloadMethod.Name, Assets: (int)report.BenchmarkCase.Parameters[nameof(ChainMoves.Assets)]),
            report => (report.ResultStatistics!.Mean, Bytes: report.GcStats.GetBytesAllocatedPerOperation(report.BenchmarkCase)));
        foreach (var ((name, assets), (mean, bytes)) in times)
        {
            Console.WriteLine($"{name,-16}{assets,5} assets {mean,10:F1} ns {bytes,4} bytes");
        }

        var move = times[(nameof(ChainMoves.Move), 488)].Mean;
        Console.WriteLine($"At 488 assets a move is {times[(nameof(ChainMoves.FullEvaluation), 488)].Mean / move:F0} times as fast as a full evaluation,");
        Console.WriteLine($"and costs {move / times[(nameof(ChainMoves.Move), 33)].Mean:F2} times a move at 33 assets.");
        return Task.CompletedTask;
    }
}

/// <summary>SAIPO on the Sharpe ratio of the Mexican and the S&amp;P 500 markets.</summary>
public class ChainMoves
{
    private const int Moves = 1_000_000;

    private Market market = null!;
    private Schedule schedule = null!;
    private IChainKernel kernel = null!;
    private Portfolio start = null!;
    private double[] weights = [];
    private double[] covariance = [];

    [Params(33, 488)]
    public int Assets { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        var options = new OptimizeOptions { Marr = 0.02 };
        market = References.Market(Assets == 33 ? "bmv-2017-2018.csv" : "sp500-daily.csv");
        var (problem, random) = (ModelBuilder.BuildProblem(market, options), Rng.For(1, 1));
        schedule = AnalyticalTuning.Temperatures(problem, options.Parameters, 1);
        kernel = ChainKernels.For(problem.Model);
        covariance = market.Covariance.ToArray();
        start = new PortfolioRepair(problem).Random(ref random);
        weights = [.. Enumerable.Repeat(1.0 / Assets, Assets)];
    }

    /// <summary>A whole annealing run, its stages scaled to a million moves: the true mix of accepted and rejected ones.</summary>
    [Benchmark(OperationsPerInvoke = Moves)]
    public void Move()
    {
        var (random, rule, done) = (Rng.For(1, 1), default(MetropolisRule), 0);
        kernel.Load(start.Assets, start.Weights, start.Cost);
        for (var stage = 0; stage < schedule.Levels.Length; stage++)
        {
            var end = (int)(schedule.Ends[stage] * Moves / schedule.Moves);
            kernel.Run(ref rule, schedule.Levels[stage], schedule.MoveSize, end - done, ref random);
            done = end;
        }
    }

    /// <summary>The worst case: so hot that every move is accepted.</summary>
    [Benchmark(OperationsPerInvoke = Moves / 10)]
    public void AcceptedMove()
    {
        var (random, rule) = (Rng.For(1, 1), default(ThresholdRule));
        kernel.Load(start.Assets, start.Weights, start.Cost);
        kernel.Run(ref rule, double.PositiveInfinity, schedule.MoveSize, Moves / 10, ref random);
    }

    [Benchmark]
    public double FullEvaluation()
    {
        var variance = 0.0;
        for (var asset = 0; asset < weights.Length; asset++)
        {
            variance += weights[asset] * Vectors.Dot(covariance.AsSpan(asset * Assets, Assets), weights);
        }

        return (Vectors.Dot(market.Means, weights) - 0.02) / Math.Sqrt(variance);
    }
}
