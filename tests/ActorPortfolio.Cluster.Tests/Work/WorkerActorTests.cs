using ActorPortfolio.Cluster.Calls;
using ActorPortfolio.Cluster.Wire;
using ActorPortfolio.Cluster.Work;
using ActorPortfolio.Modeling;
using ActorPortfolio.Runs.Teams;
using ActorPortfolio.Search;
using Akka.Actor;
using Akka.TestKit;

namespace ActorPortfolio.Cluster.Tests;

/// <summary>A probe plays the coordinator and the other nodes.</summary>
public sealed class WorkerActorTests : ActorTest
{
    private static readonly ExperimentRef Experiment = new() { Id = "e" };
    private static readonly SimulatedSource Source = new(SimulatedSource.PlanOf(10)) { Epochs = 6 };

    private readonly ComputePool pool = new(1);
    private readonly Gate gate = new();
    private TestProbe cluster = null!;
    private IActorRef worker = ActorRefs.Nobody;

    [Fact]
    public async Task An_outcome_is_reported_until_the_coordinator_has_heard_it()
    {
        await StartAsync(Source, new Assignment { Run = 3 });
        var outcome = (await NextReportAsync()).Lanes.Single().Outcomes.Single();
        cluster.Reply(Responses.RefusalFor(new UnavailableException("fail-over")));

        Assert.Equal(outcome, (await NextReportAsync(prompt: true)).Lanes.Single().Outcomes.Single());
        Answer(new LaneGrant { Experiment = Experiment });
        Assert.Empty((await NextReportAsync(prompt: true)).Lanes);
    }

    [Fact]
    public async Task Draining_hands_back_a_checkpoint_that_ends_in_the_same_result()
    {
        await StartAsync(Source with { OnEpoch = (_, _, epoch) => gate.Pass(when: epoch == 4) }, new Assignment());
        await gate.Reached;
        worker.Tell(new WorkerActor.Drain(), TestActor);
        var last = await NextReportAsync();
        Assert.True(last.Leaving);
        Assert.Equal((0, 3), (last.Lanes.Single().Held.Count, last.Lanes.Single().Checkpoints.Single().Epoch));
        Answer();
        await ExpectMsgAsync<Response>();
        gate.Open();

        var epochs = new List<int>();
        await StartAsync(Source with { OnEpoch = (_, _, epoch) => epochs.Add(epoch) }, new Assignment { Checkpoint = last.Lanes[0].Checkpoints[0] });
        Assert.Equal(ValueOf(Source), (await NextReportAsync()).Lanes.Single().Outcomes.Single().Result.Value);
        Assert.Equal([4, 5, 6], epochs);
    }

    [Fact]
    public async Task A_proof_that_is_revoked_is_interrupted_and_never_reported()
    {
        var proving = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        await StartAsync(Source with { OnFinish = (run, control) => _ = run == 0 && proving.TrySetResult() && control.Cancellation.WaitHandle.WaitOne(Wait.Limit) }, new Assignment());
        await proving.Task.WaitAsync(Wait.Limit);
        await NextReportAsync(prompt: true);
        Answer(new LaneGrant { Experiment = Experiment, Revoked = { 0 }, Assignments = { new Assignment { Run = 1 } } });
        Assert.Equal(1, (await NextReportAsync()).Lanes.Single().Outcomes.Single().Run);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_member_keeps_its_state_between_barriers_and_takes_in_migrants(bool island)
    {
        var source = Source with { Members = [MemberKind.Chain, MemberKind.Island] };
        await StartAsync(source);
        var (run, member) = (source.Open(0, null), island ? 1 : 0);
        var request = new AdvanceMember { Experiment = Experiment, Team = "team", Member = member, Island = island, ToEpoch = 1 };
        Assert.NotNull((await AdvanceAsync(request)).StateNeeded);

        var first = run.Advance(member, run.Start(member));
        Assert.Equal(TeamCodec.Encode(first), (await AdvanceAsync(new AdvanceMember(request) { State = TeamCodec.Encode(run.Start(member)) })).Member);
        Assert.Equal(island ? typeof(IslandActor) : typeof(ChainActor), ((ActorRefWithCell)LastSender).Underlying.Props.Type);

        var migrant = new Portfolio([2], [1], -100);
        var second = await AdvanceAsync(new AdvanceMember(request) { FromEpoch = 1, ToEpoch = 2, Migrants = { TeamCodec.Encode(migrant) } });
        Assert.Equal(TeamCodec.Encode(run.Advance(member, run.Team.Migration.Receive(first, [migrant]))), second.Member);
    }

    [Fact]
    public async Task A_member_whose_node_is_lost_is_computed_at_home_with_the_same_result()
    {
        var source = Source with { Members = [MemberKind.Chain, MemberKind.Island] };
        await StartAsync(source, new Assignment(), ["here:1", "there:2"]);
        var failed = false;
        while (await cluster.ExpectMsgAsync<Request>() is { Work: null } request)
        {
            if (request.AdvanceMember is { Member: 1, FromEpoch: 2 } && !failed)
            {
                failed = true;
                cluster.Reply(Responses.RefusalFor(new UnavailableException("lost")));
            }
            else
            {
                worker.Tell(new MemberActor.Leg(request.AdvanceMember), cluster.LastSender);
            }
        }

        Assert.True(failed);
        Assert.Equal(ValueOf(source), ((Request)cluster.LastMessage).Work.Lanes.Single().Outcomes.Single().Result.Value);
    }

    protected override void AfterAll()
    {
        gate.Dispose();
        base.AfterAll();
        pool.Dispose();
    }

    private static double ValueOf(SimulatedSource source) => TeamRunner.Run(source.Open(0, null), new RunControl()).Value;

    private async Task StartAsync(SimulatedSource source, Assignment? assignment = null, string[]? spreadOver = null)
    {
        var log = new LogLines().Logger;
        var experiments = new ExperimentCache((_, _) => source, log);
        experiments.Admit(Experiment, source.Plan, SimulatedSource.Data);
        cluster = CreateTestProbe();
        var setup = new WorkerSetup(pool, experiments, new ProbeEndpoint(cluster), log);
        worker = Sys.ActorOf(Props.Create(() => new WorkerActor(setup)));
        await NextReportAsync();
        var lane = new LaneGrant { Experiment = Experiment, Assignments = { assignment is null ? [] : new[] { assignment } } };
        cluster.Reply(new Response { Grant = new WorkGrant { Lanes = { lane }, SpreadOver = { spreadOver ?? [] } } });
    }

    private async Task<Response> AdvanceAsync(AdvanceMember request)
    {
        worker.Tell(new MemberActor.Leg(request), TestActor);
        return await ExpectMsgAsync<Response>();
    }

    private void Answer(params LaneGrant[] lanes) => cluster.Reply(new Response { Grant = new WorkGrant { Lanes = { lanes } } });

    // A tick does nothing while a report is on its way, so it is repeated until the answer has been taken in.
    private async Task<WorkReport> NextReportAsync(bool prompt = false)
    {
        await AwaitConditionAsync(
            () =>
            {
                if (prompt && !cluster.HasMessages)
                {
                    worker.Tell(new WorkerActor.Tick());
                }

                return Task.FromResult(cluster.HasMessages);
            },
            Wait.Limit,
            TimeSpan.FromMilliseconds(10));
        return (await cluster.ExpectMsgAsync<Request>()).Work;
    }
}
