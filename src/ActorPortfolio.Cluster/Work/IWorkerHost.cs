using ActorPortfolio.Cluster.Wire;

namespace ActorPortfolio.Cluster.Work;

/// <summary>The clock, the calls and the threads of a <see cref="Worker"/>: an actor's, or a simulation's.</summary>
internal interface IWorkerHost
{
    TimeSpan Now { get; }

    /// <summary>Calls the coordinator, and then <see cref="Worker.Hear"/>, with an answer or without.</summary>
    void Send(WorkReport report);

    /// <summary>Computes a run, and then calls <see cref="Worker.End"/>, unless it is dropped.</summary>
    IStartedRun Start(WorkLane lane, Assignment assignment);
}

/// <summary>A run that is being computed. None of this waits for its thread.</summary>
internal interface IStartedRun
{
    ExperimentRef Experiment { get; }

    Assignment Assignment { get; }

    /// <summary>Null until it has ended, and then if it has none.</summary>
    OutcomeRecord? Outcome { get; }

    /// <summary>Set if it has failed in a way that may be this node's fault.</summary>
    Setback? Setback { get; }

    /// <summary>Null until the run has a portfolio.</summary>
    RunProgress? Progress();

    /// <summary>What operators see of it.</summary>
    TeamView Describe();

    /// <summary>Null if it has got no further since the last one.</summary>
    CheckpointRecord? TakeCheckpoint();

    /// <param name="hosts">The node of each thread that its team may use; none to run whole.</param>
    void Place(IReadOnlyList<string> hosts);

    /// <summary>Ends the run without an outcome, as soon as its thread notices.</summary>
    void Drop();
}

/// <summary>Who a worker is, and what it has.</summary>
/// <param name="Address">Its node's.</param>
/// <param name="Process">Differs after the process has been started again.</param>
/// <param name="Incarnation">Differs after that, and also after the node has rejoined.</param>
/// <param name="Threads">Its compute threads.</param>
/// <param name="MemoryBytes">Its memory for markets and runs.</param>
/// <param name="CheckpointInterval">How often a long run is saved.</param>
internal sealed record WorkerProfile(
    string Address, string Process, string Incarnation, int Threads, long MemoryBytes, TimeSpan CheckpointInterval);
