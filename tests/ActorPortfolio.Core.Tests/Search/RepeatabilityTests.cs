using System.Text.Json;
using ActorPortfolio.Markets;
using ActorPortfolio.Runs;
using ActorPortfolio.Runs.Teams;

namespace ActorPortfolio.Core.Tests.Search;

public class RepeatabilityTests
{
    private static readonly Market Market = SyntheticMarket.Estimated(40, 120);

    public static TheoryData<string> Searches =>
    [
        "algorithm=saipo", "algorithm=taipo objective=gilli", "algorithm=ta objective=masese", "algorithm=genpo objective=yu generations=25",
        "algorithm=saipo chains=2 islands=2 generations=12 topology=full migrants=3 exchange-every=2 min-return=0.1",
        "algorithm=memetic objective=variance max-assets=6 min-weight=0.05", "objective=variance max-assets=6 replacement=always exchange-every=1 patience=20",
    ];

    [Theory]
    [MemberData(nameof(Searches))]
    public void Threads_change_nothing(string search)
    {
        var alone = Optimizer.Optimize(Market, Options(search), threads: 1);
        AssertSame(alone, Optimizer.Optimize(Market, Options(search), threads: 3));
        Assert.NotEqual(Trace(Options(search)), Trace(Options(search) with { Seed = 2 }));
    }

    [Theory]
    [MemberData(nameof(Searches))]
    public void A_run_resumes_from_any_epoch_with_nothing_but_its_snapshot(string search)
    {
        List<string> saved = [];
        var whole = TeamRunner.Run(Open(Options(search)), new RunControl(), observe: snapshot => saved.Add(JsonSerializer.Serialize(snapshot)));
        var elsewhere = Open(Options(search));
        Assert.True(saved.Count > 3);
        Assert.All(saved, text => AssertSame(whole, TeamRunner.Run(elsewhere, new RunControl(), JsonSerializer.Deserialize<TeamSnapshot>(text))));
    }

    [Theory]
    [MemberData(nameof(Searches))]
    public void Its_epochs_repeat_a_run_that_was_cut(string search)
    {
        var epochs = Optimizer.Optimize(Market, Options(search)).Epochs;
        foreach (var cutAt in new[] { 1, epochs / 2, epochs - 1 })
        {
            using var cut = new CancellationTokenSource();
            var interrupted = Optimizer.Optimize(Market, Options(search), new RunControl(1, status => (status.Epoch == cutAt ? cut.Cancel : (Action?)null)?.Invoke(), cut.Token));
            var repeated = Optimizer.Optimize(Market, Options(search) with { Epochs = interrupted.Epochs });
            Assert.Equal((cutAt, StopReason.Interrupted, StopReason.Epochs), (interrupted.Epochs, interrupted.StoppedBy, repeated.StoppedBy));
            AssertSame(interrupted, repeated);
        }
    }

    [Fact]
    public void A_time_limit_gives_the_best_so_far_with_its_bound()
    {
        var options = Options("objective=variance max-assets=6 patience=1000000 time-limit=0.05");
        var cut = Optimizer.Optimize(Market, options);
        Assert.Equal(StopReason.TimeLimit, cut.StoppedBy);
        Assert.InRange(cut.Bound!.Value, 1e-6, cut.Value);
        AssertSame(cut, Optimizer.Optimize(Market, options with { TimeLimit = null, Epochs = cut.Epochs }));
    }

    [Fact]
    public void Members_may_run_to_the_next_barrier_without_meeting()
    {
        var run = Open(Options("algorithm=taipo chains=2 islands=1 generations=10 exchange-every=3"));
        var states = Enumerable.Range(0, 3).Select(run.Start).ToArray();
        var decision = run.Team.Decide(TeamProgress.Initial, states, 0);
        while (decision.Snapshot.Progress.StoppedBy is null)
        {
            for (var member = 0; member < states.Length; member++)
            {
                states[member] = run.Team.Migration.Receive(states[member], decision.Arrivals[member]);
                var next = run.Team.NextBarrier(decision.Snapshot.Progress);
                while (!states[member].Finished && states[member].Epoch < next)
                {
                    states[member] = run.Advance(member, states[member]);
                }
            }

            decision = run.Team.Decide(decision.Snapshot.Progress, states, 0);
        }

        AssertSame(TeamRunner.Run(run, new RunControl()), run.Finish(decision.Snapshot.Progress, new RunControl()));
    }

    private static OptimizeOptions Options(string search) =>
        search.Split(' ').Select(option => option.Split('=')).Aggregate(new OptimizeOptions().With("pilot-runs", "2").With("max-chain-length", "1000"), (options, pair) => options.With(pair[0], pair[1]));

    private static IRun Open(OptimizeOptions options) => SearchPlan.Create(Market, options).Open(options.Seed);

    private static string Trace(OptimizeOptions options) => JsonSerializer.Serialize(Open(options).Start(0));

    private static void AssertSame(OptimizeResult expected, OptimizeResult actual)
    {
        Assert.Equal(expected.Holdings, actual.Holdings);
        Assert.Equal(expected.Convergence, actual.Convergence);
        Assert.Equal((expected.Value, expected.Bound, expected.Evaluations, expected.Epochs), (actual.Value, actual.Bound, actual.Evaluations, actual.Epochs));
    }
}
