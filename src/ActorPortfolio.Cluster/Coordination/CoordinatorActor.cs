using System.Diagnostics;
using ActorPortfolio.Cluster.Calls;
using ActorPortfolio.Cluster.Diagnostics;
using ActorPortfolio.Cluster.Storage;
using ActorPortfolio.Cluster.Wire;
using Akka.Actor;

namespace ActorPortfolio.Cluster.Coordination;

/// <summary>
/// The cluster singleton: hands out runs, places teams, and passes outcomes to one results actor per experiment.
/// It can die at any moment, since its successor learns everything from the store and the workers' reports.
/// </summary>
internal sealed class CoordinatorActor : ReceiveActor, IWithTimers
{
    private static readonly TimeSpan RoundInterval = TimeSpan.FromSeconds(1);

    /// <summary>Outcomes wait this long to share a write.</summary>
    private static readonly TimeSpan WriteDelay = TimeSpan.FromMilliseconds(500);

    private readonly long started = Stopwatch.GetTimestamp();
    private readonly CoordinatorSetup setup;
    private readonly Scheduler scheduler;
    private readonly Dictionary<string, (IActorRef Actor, bool Ready)> recorders = [];
    private readonly List<(IActorRef Caller, long Round, bool Everything)> waiting = [];
    private long roundsBegun;
    private long roundsEnded;
    private bool roundWanted;
    private bool hasReadStore;
    private string? roundTrouble;
    private string? trouble;

    public CoordinatorActor(CoordinatorSetup setup)
    {
        this.setup = setup;
        scheduler = new Scheduler(setup.Spread, (address, runs) =>
        {
            Metrics.RunsReassigned.Add(runs);
            setup.Log.RunsReassigned(runs, address);
        });
        On<WorkReport>(report => Sender.Tell(hasReadStore ? scheduler.Answer(report, Now) : new WorkGrant()));
        On<WorkerLost>(lost => scheduler.Lose(lost.Address));
        On<Settle>(Await);
        On<Tick>(_ => BeginRound());
        On<StoreRound>(EndRound);
        On<Write>(_ => WriteOutcomes(all: true));
        On<ResultsActor.Recovered>(recovered => FromRecorder(recovered.Experiment, experiment => Recover(experiment, recovered)));
        On<ResultsActor.Recorded>(recorded => FromRecorder(recorded.Experiment, experiment => Count(experiment, recorded.Tally)));
        On<ResultsActor.Broken>(broken => FromRecorder(broken.Experiment, experiment => Break(experiment, broken.Cause)));
        Receive<Describe>(_ => Sender.Tell(View()));
    }

    public ITimerScheduler Timers { get; set; } = null!;

    private TimeSpan Now => Stopwatch.GetElapsedTime(started);

    private OrderedDictionary<string, LiveExperiment>.ValueCollection Experiments => scheduler.Experiments.Values;

    protected override void PreStart()
    {
        setup.Log.CoordinatorActive(setup.Store.Database.Location.Shown);
        setup.Announce(Self);
        Timers.StartPeriodicTimer(nameof(Tick), new Tick(), RoundInterval);
        BeginRound();
    }

    protected override void PostStop() => setup.Announce(null);

    private void On<T>(Action<T> handle) => Receive<T>(message =>
    {
        handle(message);
        FollowUp();
    });

    private void FollowUp()
    {
        NoteTrouble();
        WriteOutcomes(all: waiting.Exists(one => one.Everything));
        foreach (var address in scheduler.WorkersToWake())
        {
            _ = WakeAsync(setup.Peers.At(address));
        }

        foreach (var one in waiting.FindAll(one => roundsEnded >= one.Round && (trouble is not null || IsSettled(one.Everything))))
        {
            one.Caller.Tell(Responses.Done);
            waiting.Remove(one);
        }
    }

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

    private bool IsSettled(bool everything) => Experiments.All(experiment => everything ? experiment.IsSaved : !experiment.Stopping || experiment.Unrecorded == 0);

    private void NoteTrouble()
    {
        var now = roundTrouble ?? Experiments.Select(experiment => experiment.Trouble).FirstOrDefault(reason => reason is not null);
        if (now is not null && trouble is null)
        {
            setup.Log.StoreUnavailable(now);
        }
        else if (now is null && trouble is not null)
        {
            setup.Log.StoreAvailable();
        }

        (trouble, scheduler.OnHold) = (now, roundTrouble is not null);
    }

    private void Await(Settle settle)
    {
        waiting.Add((Sender, roundsBegun + 1, settle.Everything));
        RequestRound();
    }

    private void RequestRound()
    {
        roundWanted = true;
        BeginRound();
    }

    private void BeginRound()
    {
        if (roundsBegun == roundsEnded)
        {
            (roundsBegun, roundWanted) = (roundsBegun + 1, false);
            scheduler.LoseSilentWorkers(Now);
            var round = new StoreRound(Experiments);
            Task.Run(() => round.RunAsync(setup)).PipeTo(Self);
        }
    }

    private void EndRound(StoreRound round)
    {
        (roundsEnded, roundTrouble) = (roundsEnded + 1, round.Trouble);
        if (round.Superseded)
        {
            scheduler.Experiments.Clear();
            hasReadStore = false;
            setup.Superseded();
        }
        else if (round.Trouble is not null)
        {
            Metrics.StoreErrors.Add(1);
        }
        else
        {
            Follow(round);
        }

        if (roundWanted)
        {
            BeginRound();
        }
    }

    private void Follow(StoreRound round)
    {
        hasReadStore = true;
        round.MarkSaved();
        foreach (var opened in round.Opened)
        {
            scheduler.Experiments.Add(opened.Row.Ref.Id, opened);
            setup.Log.ExperimentStarted(opened.Row.Ref.Id, opened.Row.RunsDone, opened.Row.RunsTotal);
        }

        foreach (var (id, experiment) in scheduler.Experiments.ToList())
        {
            experiment.Stopping = !round.Running.Contains(id);
            if (experiment is { Stopping: true, IsSaved: true, Board.Held: 0 })
            {
                scheduler.Experiments.Remove(id);
                if (recorders.Remove(id, out var recorder))
                {
                    Context.Stop(recorder.Actor);
                }
            }
            else if (!recorders.ContainsKey(id))
            {
                recorders[id] = (Context.ActorOf(Props.Create(() => new ResultsActor(id, experiment.Plan))), false);
            }
        }
    }

    private void FromRecorder(string id, Action<LiveExperiment> handle)
    {
        if (recorders.TryGetValue(id, out var recorder) && recorder.Actor.Equals(Sender) && scheduler.Experiments.TryGetValue(id, out var experiment))
        {
            handle(experiment);
        }
    }

    private void Recover(LiveExperiment experiment, ResultsActor.Recovered recovered)
    {
        recorders[recovered.Experiment] = (Sender, true);
        experiment.Recover(recovered);
        EndIfFinished(experiment);
    }

    private void Count(LiveExperiment experiment, Tally tally)
    {
        Metrics.RunsRecorded.Add(tally.RunsDone - (experiment.Tally?.RunsDone ?? 0));
        Metrics.RunsFailed.Add(tally.RunsFailed - (experiment.Tally?.RunsFailed ?? 0));
        experiment.EndWrite(tally);
        EndIfFinished(experiment);
    }

    private void EndIfFinished(LiveExperiment experiment)
    {
        if (experiment.IsFinished)
        {
            RequestRound();
        }
    }

    // The next round that reaches the store starts another results actor.
    private void Break(LiveExperiment experiment, Exception cause)
    {
        Metrics.StoreErrors.Add(1);
        recorders.Remove(experiment.Row.Ref.Id);
        experiment.FailWrite(setup.Store.Database.Explain(cause).Message);
    }

    private void WriteOutcomes(bool all)
    {
        foreach (var experiment in Experiments.Where(experiment => experiment.Unrecorded > 0))
        {
            if (!all && !experiment.WriteIsDue)
            {
                if (!Timers.IsTimerActive(nameof(Write)))
                {
                    Timers.StartSingleTimer(nameof(Write), new Write(), WriteDelay);
                }
            }
            else if (recorders.GetValueOrDefault(experiment.Row.Ref.Id) is (var recorder, true) && experiment.BeginWrite() is { } outcomes)
            {
                recorder.Tell(new ResultsActor.Record(outcomes));
            }
        }
    }

    private LiveView View()
    {
        var (workers, statuses) = (scheduler.DescribeWorkers(), new Dictionary<string, ExperimentStatus>());
        foreach (var experiment in Experiments.Where(experiment => !experiment.Stopping))
        {
            var status = experiment.Describe(scheduler.ProgressOf(experiment), Now);
            statuses[experiment.Row.Ref.Id] = status;
            status.Note = (roundTrouble ?? experiment.Trouble) is { } reason ? $"Waiting for the store. {reason}"
                : !scheduler.HasWorkers && setup.Owner == ExperimentRow.ClusterOwner ? "Waiting for a worker to join."
                : "";
        }

        return new LiveView(statuses, workers, trouble);
    }

    /// <summary>Asks for a <see cref="LiveView"/>.</summary>
    internal sealed record Describe;

    /// <summary>Answered once the coordinator has caught up with the catalogue, or has found the store unavailable.</summary>
    /// <param name="Everything">Also waits until every outcome and checkpoint that it holds is stored.</param>
    internal sealed record Settle(bool Everything = false);

    internal sealed record WorkerLost(string Address);

    internal sealed record Tick;

    private sealed record Write;
}
