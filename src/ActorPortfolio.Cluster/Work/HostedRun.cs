using ActorPortfolio.Cluster.Diagnostics;
using ActorPortfolio.Cluster.Wire;
using ActorPortfolio.Experiments;
using ActorPortfolio.Numerics;
using ActorPortfolio.Proofs;
using ActorPortfolio.Proofs.Rounds;
using ActorPortfolio.Runs.Results;
using ActorPortfolio.Runs.Teams;
using ActorPortfolio.Search;

namespace ActorPortfolio.Cluster.Work;

/// <summary>
/// A run on its home node. One actor drives it, a turn on a compute thread at a time. Its latest snapshot is immutable,
/// so the worker can take a checkpoint or drop the run at any moment without waiting for that turn to end.
/// </summary>
internal sealed class HostedRun(ExperimentRef experiment, Assignment assignment, WorkerSetup setup) : IStartedRun
{
    /// <summary>A member's work between two barriers must be this long to pay for a round trip with its state.</summary>
    private const double SecondsWorthSpreading = 0.002;

    /// <summary>A team with more weights is neither saved nor spread: others would have to hold it too.</summary>
    private const long MostWeightsToSend = 2_000_000;

    /// <summary>
    /// A proof that has outlasted a default run's gets more threads, and keeps its answer so far at hand.
    /// </summary>
    private static readonly long WorkOfLongProof = 3 * ProofBudget.Short.MostWork / 2;

    private readonly Stopper dropped = new();
    private readonly TeamMonitor monitor = new();
    private volatile TeamSnapshot? snapshot;
    private volatile IReadOnlyList<string> hosts = [];
    private volatile InterimRecord? interim;
    private TeamSnapshot? checkpointed;
    private LoadedExperiment? loaded;
    private RunOutcome? previous;
    private IRun? run;
    private double computeSeconds;
    private long weights;

    public ExperimentRef Experiment => experiment;

    public Assignment Assignment => assignment;

    /// <summary>Null until it is opened, or if that failed.</summary>
    public TeamRules? Team => run?.Team;

    public RunProof? Proof => run?.Proof;

    public int MarketAssets => loaded?.MostAssets ?? 0;

    public TeamSnapshot? Snapshot => snapshot;

    /// <summary>The node of each thread that the team may use; none to run whole.</summary>
    public IReadOnlyList<string> Hosts => hosts;

    /// <summary>Set when the run is dropped.</summary>
    public CancellationToken Cancellation => dropped.Token;

    public OutcomeRecord? Outcome { get; private set; }

    public Setback? Setback { get; private set; }

    public bool HasEnded => Outcome is not null || Setback is not null || dropped.IsStopped;

    /// <summary>What an epoch of one member took, when last measured.</summary>
    public double EpochSeconds { get; private set; }

    public int ThreadsWanted
    {
        get
        {
            if (Team is not { } team || snapshot is not { Progress.StoppedBy: null } now || !CanTravel)
            {
                return 1;
            }

            if (now.Progress.Proof is { } proof)
            {
                return proof.Work >= WorkOfLongProof ? Round.MostSubtrees : 1;
            }

            var legSeconds = EpochSeconds * (team.MeetsEveryEpoch ? 1 : team.Migration.Every);
            return legSeconds >= SecondsWorthSpreading ? now.Members.Count(member => !member.Finished) : 1;
        }
    }

    private IRun Opened => run ?? throw new InvalidOperationException("The run is not open.");

    private bool CanTravel => weights <= MostWeightsToSend;

    /// <summary>Leaves the run without a <see cref="Team"/> if the plan or the market cannot be had.</summary>
    /// <param name="sharedBytes">The memory that the experiment's data and market take.</param>
    public async Task OpenAsync(long sharedBytes)
    {
        try
        {
            loaded = await setup.Experiments.GetAsync(experiment, setup.Peers.Coordinator, sharedBytes);
        }
        catch (Exception error)
        {
            GiveBack(error, isSetback: error is not (UnavailableException or OperationCanceledException));
            return;
        }

        await ComputeAsync(first: true, () =>
        {
            previous = assignment.Previous is { } before ? new OutcomeCodec().Decode(before) : null;
            run = loaded.Source.Open(assignment.Run, previous);
            Turns.OffTheClock(() => loaded.Source.Warm(assignment.Run, run));
            snapshot = Resume(run);
            return null;
        });
    }

    /// <summary>
    /// Runs the whole team or its proof on one thread for a turn, and finishes the run if it has stopped.
    /// </summary>
    /// <param name="startOnly">Only starts the members or the proof, for a run that is about to spread.</param>
    public Task AdvanceAsync(bool startOnly = false) => ComputeAsync(first: false, () =>
    {
        var search = Opened;
        using var thisThread = new ComputeThreads(1);
        var now = snapshot ?? TeamRunner.Begin(search, thisThread);
        weights = weights > 0 ? weights : WeightsIn(now);
        snapshot = now = WithProofIfDue(now);
        while (!startOnly && now.Progress.StoppedBy is null)
        {
            now = now.Progress.Proof is null ? WithProofIfDue(StepTeam(now, thisThread)) : StepProof(now, thisThread);
            Keep(now);
            if (ComputePool.TurnIsOver)
            {
                return null;
            }
        }

        return now.Progress.StoppedBy is null ? null : Finish(search, now.Progress);
    });

    /// <summary>Takes the end of a round that a spread proof has run.</summary>
    public void Reach(TeamProgress proving)
    {
        var before = snapshot ?? throw new InvalidOperationException("The run has not started.");
        computeSeconds += proving.Seconds - before.Progress.Seconds;
        setup.Pool.CountEpochs(1);
        Keep(before with { Progress = proving });
    }

    /// <summary>Holds the barrier that a spread team's members have reached in so many seconds.</summary>
    public BarrierDecision Reach(TeamProgress from, MemberState[] members, double seconds)
    {
        var decision = TeamRunner.Hold(Opened, from, members, from.Seconds + seconds);
        snapshot = decision.Snapshot;
        monitor.Note(decision.Snapshot);
        computeSeconds += seconds;
        return decision;
    }

    public RunProgress? Progress()
    {
        if (run is not { } search || snapshot?.Progress is not { Best: { } best } progress)
        {
            return null;
        }

        var epochs = search.Team.ExpectedEpochs ?? search.Team.MaxEpochs ?? 0;
        return new RunProgress
        {
            Run = assignment.Run,
            Value = search.ValueOf(best.Cost),
            ShareDone = epochs > 0 && progress.Proof is null ? Math.Min(1, (double)progress.Epoch / epochs) : 0,
            ThreadsWanted = ThreadsWanted,
            Interim = interim,
        };
    }

    public TeamView Describe()
    {
        var view = run is { } search && snapshot is { } now ? monitor.Describe(search, now, hosts) : new TeamView();
        view.Run = assignment.Run;
        view.Node = setup.Peers.Self;
        return view;
    }

    public CheckpointRecord? TakeCheckpoint()
    {
        if (snapshot is not { Progress.Epoch: > 0 } now || ReferenceEquals(now, checkpointed) || !CanTravel)
        {
            return null;
        }

        checkpointed = now;
        return TeamCodec.Encode(assignment.Run, now);
    }

    public void Place(IReadOnlyList<string> hosts) => this.hosts = hosts;

    public void Drop() => dropped.Stop();

    private static long WeightsIn(TeamSnapshot team) =>
        team.Members.Sum(member => member.Population.Sum(portfolio => (long)portfolio.Assets.Length));

    private TeamSnapshot WithProofIfDue(TeamSnapshot now) => now.Progress is { StoppedBy: not null, Proof: null }
        ? now with { Progress = Proof?.Begin(now.Progress) ?? now.Progress }
        : now;

    private TeamSnapshot StepTeam(TeamSnapshot before, ComputeThreads threads)
    {
        var members = before.Members.Count(member => !member.Finished);
        var reached = TeamRunner.Step(Opened, before, threads);
        monitor.Note(reached);
        EpochSeconds = (reached.Progress.Seconds - before.Progress.Seconds) / Math.Max(1, members);
        setup.Pool.CountEpochs(members);
        return reached;
    }

    private TeamSnapshot StepProof(TeamSnapshot before, ComputeThreads threads)
    {
        var proof = Proof ?? throw new InvalidOperationException("The run has no proof.");
        var phase = new ProofPhase(proof, before.Progress, threads, CancellationToken.None);
        phase.Advance();
        setup.Pool.CountEpochs(1);
        return before with { Progress = phase.Progress };
    }

    private void Keep(TeamSnapshot reached)
    {
        snapshot = reached;
        if (reached.Progress.Proof is { } state && state.Work >= WorkOfLongProof && Proof is { } proof)
        {
            interim = OutcomeCodec.EncodeInterim(assignment.Run, proof.Interim(reached.Progress), state.Nodes);
        }
    }

    private TeamSnapshot? Resume(IRun opened)
    {
        try
        {
            if (assignment.Checkpoint is { } checkpoint && checkpoint.Members.Count == opened.Team.Members.Length)
            {
                var proofs = opened.Proof is { } proof ? new ProofCodec(proof.Prover.Model.Count) : null;
                var resumed = TeamCodec.Decode(checkpoint, MarketAssets, proofs);
                setup.Log.RunResumed(experiment.Id, assignment.Run, checkpoint.Epoch);
                return resumed;
            }
        }
        catch (InvalidDataException)
        {
            // From the start it reaches the same result.
        }

        return null;
    }

    private RunOutcome? Finish(IRun search, TeamProgress progress)
    {
        var result = search.Finish(progress, new RunControl(1, Note, Cancellation) { Interim = KeepInterim });
        return result.StoppedBy == StopReason.Interrupted
            ? throw new OperationCanceledException("The search was interrupted.")
            : loaded?.Source.Succeeded(assignment.Run, previous, result);
    }

    /// <summary>The nodes of a proof that several runs share are not this run's.</summary>
    private void KeepInterim(OptimizeResult result) =>
        interim = OutcomeCodec.EncodeInterim(assignment.Run, result, nodes: 0);

    private void Note(RunStatus status)
    {
        monitor.Note(status);
        Turns.Offer();
    }

    private async Task ComputeAsync(bool first, Func<RunOutcome?> work)
    {
        try
        {
            Outcome = await setup.Pool.RunAsync(experiment.Id, () => Timed(work), first, Cancellation);
        }
        catch (OperationCanceledException)
        {
            // The run has been dropped, or the node is stopping.
            Drop();
        }
        catch (Exception error)
        {
            // Its population may be what has filled the memory.
            snapshot = null;
            GiveBack(error, isSetback: true);
        }
    }

    private OutcomeRecord? Timed(Func<RunOutcome?> work)
    {
        var started = Turns.Clock;
        var outcome = OutcomeOrRefusal(work);
        computeSeconds += (Turns.Clock - started).TotalSeconds;
        if (outcome is null)
        {
            return null;
        }

        Metrics.CountRun(computeSeconds);
        return OutcomeCodec.Encode(outcome, computeSeconds);
    }

    /// <summary>A refusal of the input would be the same on any node, so it is the run's outcome.</summary>
    private RunOutcome? OutcomeOrRefusal(Func<RunOutcome?> work)
    {
        try
        {
            return work();
        }
        catch (InputException error) when (!MemoryUse.RanOut(error))
        {
            return loaded?.Source.Failed(assignment.Run, previous, error.Message);
        }
    }

    private void GiveBack(Exception error, bool isSetback)
    {
        var ranOut = MemoryUse.RanOut(error);
        var reason = error is OutOfMemoryException ? "The node ran out of memory." : error.Message;
        setup.Log.RunReturned(experiment.Id, assignment.Run, reason);
        Setback = isSetback ? new Setback { Run = assignment.Run, Reason = reason, OutOfMemory = ranOut } : null;
    }
}
