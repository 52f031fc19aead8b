using ActorPortfolio.Cluster.Wire;
using ActorPortfolio.Cluster.Work;

namespace ActorPortfolio.Simulation;

/// <summary>
/// Stands in for a search. It takes simulated time, and its value follows from what it was given: the window before
/// it, or its checkpoint. So a wrong one of either shows in the journal.
/// </summary>
internal sealed class SimulatedRun : IStartedRun
{
    private const int Epochs = 20;
    private const double TurnSeconds = 0.05;
    private const double SecondsToFail = 0.001;

    private readonly SimulatedCluster world;
    private readonly Node node;
    private readonly Action<SimulatedRun> whenDropped;
    private readonly Fate fate;
    private readonly double value;
    private readonly double seconds;
    private double secondsDone;
    private int checkpointed;

    public SimulatedRun(
        SimulatedCluster world, Node node, ExperimentRef experiment, Assignment given, Action<SimulatedRun> whenDropped)
    {
        this.world = world;
        this.node = node;
        this.whenDropped = whenDropped;
        Experiment = experiment;
        Assignment = given;
        Study = world.StudyOf(experiment);
        fate = node.IsBroken ? Fate.Throws
            : Study.TrueBytes > node.MemoryBytes ? Fate.ExhaustsMemory
            : Study.FateOf(given.Run);
        value = given.Checkpoint?.Best.Cost ?? Study.ValueOf(given.Run, given.Previous?.Carried?.Numbers[0] ?? 0);
        var failsFast = node.IsBroken || Study.TrueBytes > node.MemoryBytes;
        seconds = failsFast ? SecondsToFail : (Study.SecondsOf(given.Run) * node.Slowness) + world.Costs.Hosting;
        checkpointed = given.Checkpoint?.Epoch ?? 0;
        secondsDone = seconds * checkpointed / Epochs;
    }

    public Study Study { get; }

    public ExperimentRef Experiment { get; }

    public Assignment Assignment { get; }

    public OutcomeRecord? Outcome { get; private set; }

    public Setback? Setback { get; set; }

    public bool IsDropped { get; private set; }

    /// <summary>The seconds that its next turn takes.</summary>
    public double Turn => Math.Min(seconds - secondsDone, Math.Max(TurnSeconds, seconds / Epochs));

    /// <returns>Whether the run has ended.</returns>
    public bool EndTurn()
    {
        secondsDone += Turn;
        if (secondsDone < seconds - 1e-9)
        {
            return false;
        }

        var run = Assignment.Run;
        switch (fate)
        {
            case Fate.KillsItsWorker:
                node.Crash("killed-by-run", world.Dice.Between(0.5, 8));
                break;
            case Fate.Throws or Fate.ExhaustsMemory:
                Setback = new Setback { Run = run, Reason = $"{fate}.", OutOfMemory = fate == Fate.ExhaustsMemory };
                break;
            case Fate.IsRefused:
                Outcome = OutcomeWith(null);
                Outcome.Error = "Refused.";
                break;
            default:
                Outcome = OutcomeWith(new ResultRecord { Value = value });
                break;
        }

        return true;
    }

    public RunProgress? Progress() => new() { Run = Assignment.Run, Value = value, ShareDone = secondsDone / seconds };

    public TeamView Describe() => new() { Run = Assignment.Run };

    public CheckpointRecord? TakeCheckpoint()
    {
        var epoch = Math.Min(Epochs - 1, (int)(Epochs * secondsDone / seconds));
        if (epoch <= checkpointed)
        {
            return null;
        }

        checkpointed = epoch;
        return new CheckpointRecord { Run = Assignment.Run, Epoch = epoch, Best = new() { Cost = value } };
    }

    public void Place(IReadOnlyList<string> hosts)
    {
    }

    public void Drop()
    {
        IsDropped = true;
        whenDropped(this);
    }

    private OutcomeRecord OutcomeWith(ResultRecord? result) => new()
    {
        Run = Assignment.Run,
        Result = result,
        Carried = new NamedNumbers { Names = { "value" }, Numbers = { value } },
        ProductVersion = ProductVersion.Text,
        ComputeSeconds = seconds,
    };
}
