using ActorPortfolio.Search;

namespace ActorPortfolio.Runs.Teams;

/// <summary>
/// One seeded search of one problem, as pure and thread-safe steps. Threads (<see cref="TeamRunner"/>) and actors
/// drive the same steps, which is why they give the same bits.
/// </summary>
internal interface IRun
{
    /// <summary>The team has no members when the exact solver needs no search.</summary>
    TeamRules Team { get; }

    /// <summary>Null unless a proof of its own follows the search.</summary>
    RunProof? Proof => null;

    MemberState Start(int member);

    /// <summary>Runs one epoch of a member that has not finished.</summary>
    MemberState Advance(int member, MemberState state);

    /// <summary>The objective value that a portfolio's cost stands for.</summary>
    double ValueOf(double cost);

    /// <summary>
    /// Runs what is left of the phase that bounds the best portfolio, which can take long, and checks it.
    /// </summary>
    OptimizeResult Finish(TeamProgress progress, RunControl control);
}

/// <summary>How a run is hosted. Only cancelling can change its result.</summary>
internal sealed record RunControl(
    int Threads = 1, Action<RunStatus>? Progress = null, CancellationToken Cancellation = default)
{
    /// <summary>Hears the answer so far while <see cref="IRun.Finish"/> waits long for a shared bound.</summary>
    public Action<OptimizeResult>? Interim { get; init; }
}

/// <summary>The state of a run, after each epoch.</summary>
/// <param name="Epoch">The epochs run.</param>
/// <param name="ExpectedEpochs">The epochs in all, where the schedule fixes them.</param>
/// <param name="Evaluations">The portfolios evaluated.</param>
/// <param name="Value">The best objective value so far.</param>
/// <param name="Bound">The best bound so far, during a proof.</param>
/// <param name="Nodes">The relaxations that the run's own proof has solved.</param>
internal readonly record struct RunStatus(
    int Epoch, int? ExpectedEpochs, long Evaluations, double Value, double? Bound, long? Nodes = null)
{
    /// <summary>The distance to the bound as a share of it; null without a bound, or with one of zero.</summary>
    public double? Gap => Bound is { } bound and not 0 ? Math.Abs((Value - bound) / bound) : null;

    /// <param name="run">The run.</param>
    /// <param name="progress">How far it is.</param>
    /// <param name="costBound">The proven lower bound on its cost, or −∞.</param>
    /// <returns>Null until it has a portfolio.</returns>
    public static RunStatus? Of(IRun run, TeamProgress progress, double costBound)
    {
        if (progress.Best is not { } best)
        {
            return null;
        }

        var bound = run.ValueOf(costBound);
        var isBounded = double.IsFinite(costBound) && double.IsFinite(bound);
        return new RunStatus(
            progress.Epoch,
            isBounded || progress.Proof is not null ? null : run.Team.ExpectedEpochs,
            progress.Evaluations,
            run.ValueOf(best.Cost),
            isBounded ? bound : null,
            progress.Proof?.Nodes);
    }
}
