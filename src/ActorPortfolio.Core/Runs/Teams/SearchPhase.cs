using ActorPortfolio.Numerics;

namespace ActorPortfolio.Runs.Teams;

/// <summary>A whole team's search on this machine's threads.</summary>
/// <param name="run">The run.</param>
/// <param name="snapshot">The barrier to go on from.</param>
/// <param name="threads">The threads that members share.</param>
/// <param name="observe">Gets a snapshot after every epoch; any of them can be resumed.</param>
internal sealed class SearchPhase(
    IRun run,
    TeamSnapshot snapshot,
    ComputeThreads threads,
    Action<TeamSnapshot>? observe) : IPhase
{
    public TeamProgress Progress => snapshot.Progress;

    public double Bound => double.NegativeInfinity;

    public void Advance()
    {
        snapshot = TeamRunner.Step(run, snapshot, threads);
        observe?.Invoke(snapshot);
    }
}
