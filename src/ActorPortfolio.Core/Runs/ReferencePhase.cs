using ActorPortfolio.Runs.Teams;

namespace ActorPortfolio.Runs;

/// <summary>
/// The wait for the bound that a paper's method is measured against. It is no part of the method, so it adds nothing
/// to the run's epochs, evaluations or time.
/// </summary>
internal sealed class ReferencePhase(ReferenceBound reference, TeamProgress searched) : IPhase
{
    public TeamProgress Progress { get; private set; } = searched with { StoppedBy = null };

    public double Bound { get; private set; } = double.NegativeInfinity;

    public void Advance()
    {
        (Bound, var isFinal) = reference.Advance();
        if (isFinal)
        {
            Progress = Progress with { StoppedBy = StopReason.Completed };
        }
    }
}
