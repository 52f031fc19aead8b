using ActorPortfolio.Numerics;

namespace ActorPortfolio.Runs.Teams;

/// <summary>A proof on this machine's threads.</summary>
/// <param name="proof">The steps.</param>
/// <param name="begun">The run, with its proof begun.</param>
/// <param name="threads">The threads that subtrees share.</param>
/// <param name="cancellation">Leaves the proof as it was after its last whole epoch.</param>
internal sealed class ProofPhase(
    RunProof proof, TeamProgress begun, ComputeThreads threads, CancellationToken cancellation) : IPhase
{
    public TeamProgress Progress { get; private set; } = begun;

    public double Bound => Progress.Proof?.Bound ?? double.NegativeInfinity;

    public void Advance()
    {
        var before = Progress;
        var after = before;
        var givenUp = Deadline.Attempt(
            () => after = proof.Advance(before, threads), proof.TimeLeft(before), cancellation);
        Progress = givenUp switch
        {
            null => after,
            StopReason.TimeLimit => proof.OutOfTime(before),
            _ => before with { StoppedBy = givenUp },
        };
    }
}
