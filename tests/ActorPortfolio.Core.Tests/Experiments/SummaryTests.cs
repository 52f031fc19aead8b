using ActorPortfolio.Backtests;
using ActorPortfolio.Experiments;
using ActorPortfolio.Markets;
using ActorPortfolio.Runs.Results;

namespace ActorPortfolio.Core.Tests.Experiments;

public class SummaryTests
{
    private static readonly MarketData Data = SyntheticMarket.Prices(assets: 6, periods: 120);

    [Fact]
    public void The_papers_grid_gives_the_comparisons_of_its_tables_6_to_11()
    {
        var slices = new Grid(Studies.Plan(Studies.PaperFile, Data)).Slices()
            .Select(slice => $"{slice.Cells.Count} {string.Join(' ', slice.Fixed.Select(option => option.Value))}").ToList();

        Assert.Equal(20, slices.Count);
        Assert.Superset(new HashSet<string> { "12 false", "12 true", "4 genpo false", "4 genpo true", "4 sharpe false", "4 sharpe true", "16 false" }, slices.ToHashSet());
    }

    [Fact]
    public void Searches_of_one_objective_are_ranked_by_its_value_in_its_direction()
    {
        var summary = Summarise(""" "repetitions": 8, "options": { "objective": "variance" }, "grid": { "algorithm": ["ta", "saipo"] } """,
            run => new OptimizeResult { Objective = "variance", Value = 10 - run.Cell + run.Repetition, Sharpe = -run.Cell, Seconds = 0.5 });

        var comparison = Assert.Single(summary.Comparisons);
        Assert.Equal(ComparedBy.Value, comparison.Metric);
        Assert.Equal([new RankedCell(1, 12.5, 16), new RankedCell(0, 13.5, 8)], comparison.Ranking);
        Assert.Equal(new CellPair(1, 0, 2.0 / 256, 2.0 / 256), Assert.Single(comparison.Pairs));
        Assert.Equal((9, -2), (summary.Cells[1].Of(Measures.Value).Best, summary.Cells[1].SharpePerSecond));
    }

    [Fact]
    public void A_failed_run_drops_its_block_and_a_cell_without_results_drops_only_itself()
    {
        var summary = Summarise(""" "repetitions": 5, "grid": { "max-assets": [2, 3, null] } """,
            run => run is { Cell: 0 } or { Cell: 1, Repetition: 3 } ? null : new OptimizeResult { Objective = "sharpe", Sharpe = run.Cell });

        var comparison = Assert.Single(summary.Comparisons);
        Assert.Equal((ComparedBy.Sharpe, 4, 2), (comparison.Metric, comparison.Test.Blocks, comparison.Ranking.Count));
        Assert.Equal([5, 1, 0], summary.Cells.Select(cell => cell.Failed));
        Assert.Null(summary.Cells[0].Of(Measures.Sharpe).Sample);
        Assert.Equal("6 runs of 15 failed. The first, in the cell max-assets=2: broken", Assert.Single(summary.Warnings));
    }

    [Fact]
    public void An_experiment_without_outcomes_has_an_empty_summary()
    {
        var summary = new ExperimentSummary(Studies.Plan(Studies.PaperFile, Data), [], null);

        Assert.Empty(summary.Comparisons);
        Assert.Contains("0 of 960", Assert.Single(summary.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void A_hundred_thousand_runs_are_compared_without_testing_every_pair()
    {
        var summary = Summarise($$""" "repetitions": 100, "grid": { "epochs": [{{string.Join(',', Enumerable.Range(1, 1000))}}] } """,
            run => new OptimizeResult { Objective = "sharpe", Sharpe = run.Cell + (run.Repetition / 100.0) });

        var comparison = Assert.Single(summary.Comparisons);
        Assert.Equal((100_000, 999, 999 + 998), (summary.RunsDone, comparison.Ranking[0].Cell, comparison.Pairs.Count));
        Assert.Equal(1000 * 999 / 2 * comparison.Pairs.Min(pair => pair.PValue), comparison.Pairs.Min(pair => pair.HolmPValue));
    }

    [Fact]
    public void Cells_that_walk_forward_are_compared_out_of_sample()
    {
        var plan = Studies.Plan("""{ "data": "a", "repetitions": 2, "options": { "window": 60, "step": 20, "marr": -0.5 }, "grid": { "objective": ["sharpe", "variance"] } }""", Data);
        var outcomes = Studies.Run(plan, Data);

        var summary = new ExperimentSummary(plan, outcomes.Reverse(), Data);

        var alone = new BacktestEvaluator(Data, plan.SettingsOf(1)).Evaluate([.. outcomes.Skip(6).Take(3)]);
        Assert.Equal(alone.OutOfSample.Sharpe, summary.Cells[1].Of(Measures.OutOfSampleSharpe).Sample?.Mean);
        Assert.Equal(ComparedBy.OutOfSampleSharpe, Assert.Single(summary.Comparisons).Metric);
        var unfinished = new ExperimentSummary(plan, outcomes.SkipLast(1), Data);
        Assert.Equal([true, false], unfinished.Cells[1].HeldOut?.Select(walk => walk is not null));
    }

    private static ExperimentSummary Summarise(string fields, Func<RunAddress, OptimizeResult?> resultOf)
    {
        var plan = Studies.Plan($$"""{ "data": "a", {{fields}} }""", Data);
        var outcomes = Enumerable.Range(0, (int)plan.RunCount).Select(run => resultOf(plan.AddressOf(run)) is { } result ? new RunOutcome(run, result, null, []) : new RunOutcome(run, null, "broken", []));
        return new ExperimentSummary(plan, outcomes, null);
    }
}
