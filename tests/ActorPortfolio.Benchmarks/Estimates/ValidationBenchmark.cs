using System.Diagnostics;
using ActorPortfolio.Benchmarks.Search;
using ActorPortfolio.Data;
using ActorPortfolio.Experiments;
using ActorPortfolio.Markets;
using ActorPortfolio.Testing;
using ActorPortfolio.Validation;

namespace ActorPortfolio.Benchmarks.Estimates;

internal sealed class ValidationBenchmark : IBenchmark
{
    private static readonly string[] Problems =
    [
        """ "max-assets": 10 """,
        """ "max-assets": 10, "objective": "variance", "covariance": "nonlinear" """,
        """ "max-assets": 10, "objective": "cvar" """,
    ];

    public string Name => "validation";

    public string Description =>
        "What --validate costs on sp500-daily.csv, over its folds' own estimates and searches.";

    public Task RunAsync(string[] args)
    {
        var data = MarketFiles.ReadData([Repository.Shared("data/sp500-daily.csv")], new MarketOptions());
        foreach (var problem in Problems)
        {
            var plan = Studies.Plan($$"""{ "data": "a", "options": { "validate": true, {{problem}} } }""", data);
            var settings = plan.SettingsOf(0);
            var folds = CrossValidation.FoldsOf(data, settings);
            var bare = SecondsOf(() => Enumerable.Range(0, folds.Count)
                .Select(fold => folds.MarketOf(fold, threads: 1))
                .Sum(market => Optimizer.Optimize(market, settings.Optimize, threads: 1).Value));
            var whole = SecondsOf(() => Validate(plan, data, threads: 1));
            var shared = SecondsOf(() => Validate(plan, data, threads: 2));
            Console.WriteLine(
                $"{problem}: folds {bare:F3} s, validation {whole:F3} s ({whole / bare:F2} times), "
                + $"on two threads {shared:F3} s");
        }

        return Task.CompletedTask;
    }

    /// <summary>From the prices to every interval.</summary>
    private static double Validate(ExperimentPlan plan, MarketData data, int threads)
    {
        var settings = plan.SettingsOf(0);
        var folds = CrossValidation.FoldsOf(data, settings);
        var source = new RunSource(plan, data, threads) { Folds = folds };
        source.Validate();
        var result = new CrossValidation(folds, settings).Evaluate(LocalRunner.Run(plan, source, threads))!;
        var returns = result.OutOfSample.Returns;
        var intervals = result.Intervals;
        return new[] { intervals.Sharpe(returns), intervals.Mean(returns), intervals.Risk(returns) }
            .Append(result.VersusEqualWeight())
            .Sum(interval => interval?.Margin ?? 0);
    }

    private static double SecondsOf(Func<double> work) => Enumerable.Range(0, 5).Select(_ =>
    {
        var clock = Stopwatch.StartNew();
        work();
        return clock.Elapsed.TotalSeconds;
    }).Median();
}
