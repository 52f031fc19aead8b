using ActorPortfolio.Numerics;
using ActorPortfolio.Proofs;
using ActorPortfolio.Proofs.Rounds;
using ActorPortfolio.Search;
using ActorPortfolio.Solvers;

namespace ActorPortfolio.Runs.Teams;

/// <summary>
/// A proof as the second part of a run: its epochs, nodes and time count towards the run's. Thread-safe.
/// </summary>
/// <param name="problem">Its objective is convex.</param>
/// <param name="relaxation">Its optimum without the limits on holdings.</param>
/// <param name="budget">When to stop short of a proof.</param>
/// <param name="team">It has the user's caps on the whole run.</param>
/// <param name="resultOf">Builds the checked result of a proof that has not ended.</param>
internal sealed class RunProof(
    Problem problem,
    Once<Relaxed?> relaxation,
    ProofBudget budget,
    TeamRules team,
    Func<TeamProgress, ProofState, OptimizeResult> resultOf)
{
    public Prover Prover { get; } = new(problem.Model, budget);

    /// <summary>Begins the proof after a search that has run to its end. Any other progress stays as it is.</summary>
    public TeamProgress Begin(TeamProgress searched)
    {
        if (searched is not { Proof: null, StoppedBy: StopReason.Completed } || relaxation.Value is not { } root)
        {
            return searched;
        }

        var state = Prover.Begin(root, searched.Best ?? problem.Anchor);
        return After(searched with { Proof = state }, state, seconds: 0);
    }

    /// <summary>One epoch on this machine.</summary>
    public TeamProgress Advance(TeamProgress progress, ComputeThreads threads)
    {
        var started = Turns.Clock;
        var state = Prover.Advance(StateOf(progress), threads);
        return After(progress, state, (Turns.Clock - started).TotalSeconds);
    }

    /// <summary>The run once its proof has reached some state, in so many more seconds.</summary>
    public TeamProgress After(TeamProgress progress, ProofState state, double seconds)
    {
        var before = StateOf(progress);
        var after = progress with
        {
            Epoch = progress.Epoch + state.Epochs - before.Epochs,
            Evaluations = progress.Evaluations + state.Nodes - before.Nodes,
            Seconds = progress.Seconds + seconds,
            Best = state.Best,
            Proof = state,
        };
        return after with { StoppedBy = team.ReasonToStop(after, isComplete: Prover.IsOver(state)) };
    }

    /// <summary>What the run's time limit leaves; null without one. An epoch that outlasts it is given up.</summary>
    public TimeSpan? TimeLeft(TeamProgress progress) => Deadline.Left(team.TimeLimit, progress.Seconds);

    /// <summary>The run after an epoch that was given up at its time limit.</summary>
    public TeamProgress OutOfTime(TeamProgress progress) =>
        progress with { Seconds = team.TimeLimit ?? progress.Seconds, StoppedBy = StopReason.TimeLimit };

    /// <summary>The best portfolio and the bound so far.</summary>
    public OptimizeResult Interim(TeamProgress progress) => resultOf(progress, StateOf(progress));

    private static ProofState StateOf(TeamProgress progress) =>
        progress.Proof ?? throw new InvalidOperationException("The proof has not begun.");
}
