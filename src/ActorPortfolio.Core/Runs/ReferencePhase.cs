using ActorPortfolio.Numerics;
using ActorPortfolio.Runs.Teams;

namespace ActorPortfolio.Runs;

/// <summary>
/// The wait for the bound that a paper's method is measured against. It is no part of the method, so it adds nothing
/// to the run's epochs, evaluations or time.
/// </summary>
/// <param name="reference">The proof.</param>
/// <param name="searched">The run, whose search has ended.</param>
/// <param name="timeLimit">For the search and this wait together; null for none.</param>
/// <param name="cancellation">Leaves the bound as it was after its last whole epoch.</param>
internal sealed class ReferencePhase(
    ReferenceBound reference, TeamProgress searched, double? timeLimit, CancellationToken cancellation) : IPhase
{
    private readonly TimeSpan started = Turns.Clock;

    public TeamProgress Progress { get; private set; } = searched with { StoppedBy = null };

    public double Bound { get; private set; } = double.NegativeInfinity;

    public void Advance()
    {
        var isFinal = false;
        var timeLeft = Deadline.Left(timeLimit, Progress.Seconds + (Turns.Clock - started).TotalSeconds);
        var givenUp = timeLeft == TimeSpan.Zero
            ? StopReason.TimeLimit
            : Deadline.Attempt(() => (Bound, isFinal) = reference.Advance(), timeLeft, cancellation);
        Progress = Progress with { StoppedBy = isFinal ? StopReason.Completed : givenUp };
    }
}
