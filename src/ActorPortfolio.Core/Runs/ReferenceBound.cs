using ActorPortfolio.Numerics;
using ActorPortfolio.Proofs;
using ActorPortfolio.Proofs.Rounds;
using ActorPortfolio.Search;
using ActorPortfolio.Search.Memetic;
using ActorPortfolio.Solvers;

namespace ActorPortfolio.Runs;

/// <summary>
/// The bound on the cost that the paper's methods are measured against. All repetitions share one proof, and its
/// portfolio never reaches them. Thread-safe.
/// </summary>
internal sealed class ReferenceBound(Problem problem, Once<Relaxed?> relaxation, ProofBudget budget)
{
    private readonly Lock gate = new();
    private Prover? prover;
    private ProofState? state;
    private double? finalBound;

    /// <summary>Runs one more epoch of the proof, if it needs one.</summary>
    /// <returns>The bound so far, and whether it is the last.</returns>
    public (double Bound, bool IsFinal) Advance()
    {
        Turns.Enter(gate);
        try
        {
            return AdvanceAlone();
        }
        finally
        {
            gate.Exit();
        }
    }

    private (double Bound, bool IsFinal) AdvanceAlone()
    {
        if (finalBound is { } known)
        {
            return (known, true);
        }

        if (relaxation.Value is not { } root || problem.Bounds.IsConvex || !budget.AllowsAny)
        {
            return (relaxation.Value?.Bound ?? double.NegativeInfinity, true);
        }

        prover ??= new Prover(problem.Model, budget);
        state ??= prover.Begin(root, new MemeticChain(problem, relaxation).Start(Rng.For(0, 0), leads: true).Best);
        if (!prover.IsOver(state))
        {
            using var thisThread = new ComputeThreads(1);
            state = prover.Advance(state, thisThread);
        }

        var bound = state.Bound;
        if (prover.IsOver(state))
        {
            // The open nodes may be many, and the plan outlives them.
            finalBound = bound;
            prover = null;
            state = null;
        }

        return (bound, finalBound is not null);
    }
}
