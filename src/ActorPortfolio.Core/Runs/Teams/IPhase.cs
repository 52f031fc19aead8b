namespace ActorPortfolio.Runs.Teams;

/// <summary>A part of a run that advances an epoch at a time, and can be left after any of them.</summary>
internal interface IPhase
{
    /// <summary>The run so far. The phase is over when this says why it stopped.</summary>
    TeamProgress Progress { get; }

    /// <summary>The proven lower bound on the cost so far, or −∞.</summary>
    double Bound { get; }

    void Advance();
}
