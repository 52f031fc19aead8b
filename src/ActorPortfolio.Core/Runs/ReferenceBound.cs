using ActorPortfolio.Numerics;
using ActorPortfolio.Proofs;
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
    private Proof? proof;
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
        catch (OperationCanceledException)
        {
            // The tree was left in the middle of a node. Begun again, it comes to the same bits.
            proof = null;
            throw;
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

        proof ??= Begin(root);
        if (!proof.IsOver)
        {
            proof.Advance();
        }

        var bound = proof.Bound;
        if (proof.IsOver)
        {
            // The open nodes may be many, and the plan outlives them.
            finalBound = bound;
            proof = null;
        }

        return (bound, finalBound is not null);
    }

    private Proof Begin(Relaxed root)
    {
        var incumbent = new MemeticChain(problem, relaxation).Start(Rng.For(0, 0), leads: true).Best;
        return new Proof(problem.Model, root, incumbent, budget);
    }
}
