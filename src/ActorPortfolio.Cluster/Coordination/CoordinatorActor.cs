using System.Diagnostics;
using ActorPortfolio.Cluster.Calls;
using ActorPortfolio.Cluster.Diagnostics;
using ActorPortfolio.Cluster.Wire;
using ActorPortfolio.Cluster.Work;
using Akka.Actor;

namespace ActorPortfolio.Cluster.Coordination;

/// <summary>The cluster singleton. It gives a <see cref="Coordinator"/> its messages, timers and recorders.</summary>
internal sealed class CoordinatorActor : ReceiveActor, IWithTimers, ICoordinatorHost
{
    private readonly long started = Stopwatch.GetTimestamp();
    private readonly CoordinatorSetup setup;
    private readonly Coordinator coordinator;

    public CoordinatorActor(CoordinatorSetup setup)
    {
        this.setup = setup;
        coordinator = new Coordinator(setup, this);
        Receive<WorkReport>(report => coordinator.Answer(report, Sender.Tell));
        Receive<WorkerLost>(lost => coordinator.Lose(lost.Address));
        Receive<Settle>(settle =>
        {
            var caller = Sender;
            coordinator.Settle(settle.Everything, () => caller.Tell(Responses.Done));
        });
        Receive<Tick>(_ => coordinator.Tick());
        Receive<StoreRound>(coordinator.EndRound);
        Receive<Write>(_ => coordinator.Write());
        Receive<LedgerState>(recovered => coordinator.Recover(new Recorder(Sender), recovered));
        Receive<Tally>(tally => coordinator.Count(new Recorder(Sender), tally));
        Receive<ResultsActor.Broken>(broken => coordinator.Break(new Recorder(Sender), broken.Cause));
        Receive<Describe>(_ => Sender.Tell(coordinator.Describe()));
    }

    public ITimerScheduler Timers { get; set; } = null!;

    public TimeSpan Now => Stopwatch.GetElapsedTime(started);

    public void Run(StoreRound round) => Task.Run(() => round.RunAsync(setup)).PipeTo(Self);

    public IRecorder StartRecorder(LiveExperiment experiment) =>
        new Recorder(Context.ActorOf(Producer.Of(() => new ResultsActor(experiment.Row.Ref, experiment.Plan))));

    public void WriteAfter(TimeSpan delay) => Timers.StartSingleTimer(nameof(Write), new Write(), delay);

    public void Wake(string worker) => _ = WakeAsync(setup.Peers.At(worker));

    protected override void PreStart()
    {
        setup.Log.CoordinatorActive(setup.Store.Database.Location.Shown);
        setup.Announce(Self);
        Timers.StartPeriodicTimer(nameof(Tick), new Tick(), Coordinator.RoundInterval);
        coordinator.Tick();
    }

    protected override void PostStop() => setup.Announce(null);

    private static async Task WakeAsync(IEndpoint worker)
    {
        try
        {
            await worker.CallAsync(new Request { Wake = new Nothing() });
        }
        catch (UnavailableException)
        {
            // If it lives, it asks again by itself.
        }
    }

    /// <summary>Asks for a <see cref="LiveView"/>.</summary>
    internal sealed record Describe;

    /// <summary>See <see cref="Coordinator.Settle"/>.</summary>
    internal sealed record Settle(bool Everything = false);

    internal sealed record WorkerLost(string Address);

    internal sealed record Tick;

    /// <summary>The way to this actor for operators' requests.</summary>
    internal sealed class Link(IActorRef actor) : ICoordinatorLink
    {
        public Task<LiveView> DescribeAsync(CancellationToken cancellation) =>
            actor.AskAsync<LiveView>(new Describe(), cancellation);

        public Task SettleAsync(CancellationToken cancellation) => actor.AskAsync<Response>(new Settle(), cancellation);
    }

    private sealed record Write;

    private sealed record Recorder(IActorRef Actor) : IRecorder
    {
        public void Record(IReadOnlyList<OutcomeRecord> outcomes) => Actor.Tell(new ResultsActor.Record(outcomes));

        public void Stop() => Context.Stop(Actor);
    }
}
