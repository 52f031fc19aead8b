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

    MemberState Start(int member);

    /// <summary>Runs one epoch of a member that has not finished.</summary>
    MemberState Advance(int member, MemberState state);

    /// <summary>The objective value that a portfolio's cost stands for.</summary>
    double ValueOf(double cost);

    /// <summary>Runs the phase that bounds the team's best portfolio, which can take long, and checks it.</summary>
    OptimizeResult Finish(TeamProgress progress, RunControl control);
}

/// <summary>How a run is hosted. Only cancelling can change its result.</summary>
internal sealed record RunControl(
    int Threads = 1, Action<RunStatus>? Progress = null, CancellationToken Cancellation = default);

/// <summary>The state of a run, after each epoch.</summary>
/// <param name="Epoch">The epochs run.</param>
/// <param name="ExpectedEpochs">The epochs in all, where the schedule fixes them.</param>
/// <param name="Evaluations">The portfolios evaluated.</param>
/// <param name="Value">The best objective value so far.</param>
/// <param name="Bound">The best bound so far, during a proof.</param>
internal readonly record struct RunStatus(
    int Epoch, int? ExpectedEpochs, long Evaluations, double Value, double? Bound);
