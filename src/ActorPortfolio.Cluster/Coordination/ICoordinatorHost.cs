using ActorPortfolio.Cluster.Wire;

namespace ActorPortfolio.Cluster.Coordination;

/// <summary>The clock, the timers and the I/O of a <see cref="Coordinator"/>: an actor's, or a simulation's.</summary>
internal interface ICoordinatorHost
{
    TimeSpan Now { get; }

    /// <summary>Runs the round, and then calls <see cref="Coordinator.EndRound"/>.</summary>
    void Run(StoreRound round);

    /// <summary>Reads the journal, and then calls <see cref="Coordinator.Recover"/>, or else Break.</summary>
    IRecorder StartRecorder(LiveExperiment experiment);

    /// <summary>Calls <see cref="Coordinator.Write"/> after a while.</summary>
    void WriteAfter(TimeSpan delay);

    /// <summary>Asks a worker to report now. It does not matter if this is lost.</summary>
    void Wake(string worker);
}

/// <summary>Writes one experiment's journal, as a <see cref="RunLedger"/> decides.</summary>
internal interface IRecorder
{
    /// <summary>Ends in <see cref="Coordinator.Count"/>, or else in <see cref="Coordinator.Break"/>.</summary>
    void Record(IReadOnlyList<OutcomeRecord> outcomes);

    void Stop();
}
