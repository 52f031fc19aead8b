using ActorPortfolio.Experiments;
using ActorPortfolio.Markets;
using ActorPortfolio.Runs.Results;
using ActorPortfolio.Runs.Teams;

namespace ActorPortfolio.Core.Tests.Experiments;

public class LocalRunnerTests
{
    private static readonly MarketData Data = SyntheticMarket.Prices(assets: 8, periods: 120);

    private static readonly ExperimentPlan Study = Studies.Plan(
        """{ "data": "a", "repetitions": 3, "options": { "objective": "variance", "epochs": 2 }, "grid": { "algorithm": ["saipo", "genpo"] } }""", Data);

    [Fact]
    public void Any_number_of_threads_gives_the_runs_that_their_seeds_give_alone()
    {
        var market = MarketEstimator.Estimate(Data, new MarketOptions(), 1);
        var alone = Enumerable.Range(0, 6).Select(Study.AddressOf)
            .Select(run => Optimizer.Optimize(market, Study.SettingsOf(run.Cell).Optimize with { Seed = Study.SeedOf(run.Repetition) }).Holdings).ToList();

        Assert.All([1, 3, 16], threads => Assert.Equal(alone, Studies.Run(Study, Data, threads).Select(outcome => outcome.Result?.Holdings)));
    }

    [Fact]
    public void A_run_that_throws_is_recorded_and_the_others_go_on()
    {
        var outcomes = LocalRunner.Run(Study, new WatchedSource(Study, (run, _) => Assert.True(run != 2, "broken")), threads: 2);

        Assert.Equal([null, null, "broken", null, null, null], outcomes.Select(outcome => outcome.Error));
        Assert.Equal(5, outcomes.Count(outcome => outcome.Result is not null));
    }

    [Fact]
    public void Linked_windows_get_the_outcome_before_them()
    {
        var plan = Studies.Plan("""{ "data": "a", "repetitions": 2, "options": { "objective": "variance", "window": 60, "step": 20, "max-turnover": 0.1 } }""", Data);
        var handed = new int?[6];

        var outcomes = LocalRunner.Run(plan, new WatchedSource(plan, (run, previous) => handed[run] = previous?.Run), threads: 4);

        Assert.Equal([null, 0, 1, null, 3, 4], handed);
        Assert.All(outcomes, outcome => Assert.Null(outcome.Error));
    }

    [Fact]
    public void Cancelling_keeps_only_the_runs_that_had_ended()
    {
        using var stop = new CancellationTokenSource();
        var recorded = new List<int>();
        var source = new WatchedSource(Study, (run, _) =>
        {
            if (run == 2)
            {
                stop.Cancel();
            }
        });

        var outcomes = LocalRunner.Run(Study, source, threads: 1, outcome => recorded.Add(outcome.Run), stop.Token);

        Assert.Equal([0, 1], outcomes.Select(outcome => outcome.Run));
        Assert.Equal([0, 1], recorded);
    }

    private sealed class WatchedSource(ExperimentPlan plan, Action<int, RunOutcome?> opening) : IRunSource
    {
        private readonly RunSource real = new(plan, Data, 1);

        public void Validate() => real.Validate();

        public IRun Open(int run, RunOutcome? previous)
        {
            opening(run, previous);
            return real.Open(run, previous);
        }

        public RunOutcome Succeeded(int run, RunOutcome? previous, OptimizeResult result) => real.Succeeded(run, previous, result);

        public RunOutcome Failed(int run, RunOutcome? previous, string message) => real.Failed(run, previous, message);
    }
}
