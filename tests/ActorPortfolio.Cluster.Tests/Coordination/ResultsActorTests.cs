using ActorPortfolio.Cluster.Coordination;
using ActorPortfolio.Cluster.Wire;
using ActorPortfolio.Experiments;
using Akka.Actor;
using Akka.TestKit.Xunit2;

namespace ActorPortfolio.Cluster.Tests;

public sealed class ResultsActorTests() : TestKit("akka.test.single-expect-default = 90s\nakka.persistence.snapshot-store.plugin = akka.persistence.no-snapshot-store")
{
    private static readonly ExperimentPlan Plan = SimulatedSource.PlanOf(1, new ExperimentCell([], Windows: 4, Linked: true));

    [Fact]
    public async Task A_run_is_recorded_once_and_known_after_a_restart()
    {
        var first = await StartAsync(expectedRuns: 0);
        first.Tell(new ResultsActor.Record([Runs.Outcome(0), Runs.Outcome(0), new() { Run = 1, Error = "broke" }]));
        await ExpectMsgAsync<Tally>(tally => tally is { RunsDone: 2, RunsFailed: 1 });
        await first.GracefulStop(Wait.Limit);

        var second = await StartAsync(expectedRuns: 2, awaited: 1);
        second.Tell(new ResultsActor.Record([Runs.Outcome(1)]));
        await ExpectMsgAsync<Tally>(tally => tally is { RunsDone: 2, RunsFailed: 1, Best.Value: 0 });
    }

    private async Task<IActorRef> StartAsync(int expectedRuns, params int[] awaited)
    {
        var actor = ChildActorOf(Props.Create(() => new ResultsActor(new ExperimentRef { Id = "e" }, Plan)));
        var recovered = await ExpectMsgAsync<LedgerState>();
        Assert.Equal(expectedRuns, recovered.Tally.RunsDone);
        Assert.Equal(awaited, recovered.Awaited.Select(outcome => outcome.Run));
        return actor;
    }
}
