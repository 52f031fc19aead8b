using ActorPortfolio.Modeling;
using ActorPortfolio.Solvers;

namespace ActorPortfolio.Proofs;

/// <summary>
/// Branch and bound in epochs of counted arithmetic, so that a count of epochs repeats a proof that the clock cut.
/// A proof that is not quick gets a second tree on a tighter relaxation, which only raises the bound.
/// </summary>
internal sealed class Proof
{
    private const long EpochWork = 20_000_000;
    private const int EpochsBeforeTightening = 6;
    private const int MostTightenedEpochs = 200;

    private readonly Model model;
    private readonly Relaxed root;
    private readonly Portfolio incumbent;
    private readonly ProofBudget budget;
    private readonly BranchAndBound tree;
    private BranchAndBound? tightened;

    /// <param name="model">The problem, whose objective is convex.</param>
    /// <param name="root">Its optimum without the limits on holdings.</param>
    /// <param name="incumbent">The best feasible portfolio known.</param>
    /// <param name="budget">When to stop short of a proof.</param>
    public Proof(Model model, Relaxed root, Portfolio incumbent, ProofBudget budget)
    {
        this.model = model;
        this.root = root;
        this.incumbent = incumbent;
        this.budget = budget;
        tree = new BranchAndBound(Relaxations.For(model), model.Bounds, root, incumbent);
    }

    public int Epochs { get; private set; }

    public long Nodes => tree.Nodes + (tightened?.Nodes ?? 0);

    public Portfolio Best => tree.Best ?? incumbent;

    /// <summary>No feasible portfolio costs less.</summary>
    public double Bound => Math.Max(tree.Bound, tightened?.Bound ?? double.NegativeInfinity);

    public bool IsOver => tree.IsDone || Nodes >= budget.MostNodes || Epochs >= budget.MostEpochs;

    public void Advance()
    {
        Epochs++;
        if (Epochs == EpochsBeforeTightening)
        {
            StartTightenedTree();
        }

        var working = TreeOfThisEpoch();
        var end = working.Work + EpochWork;
        while (working.Work < end && !working.IsDone && Nodes < budget.MostNodes)
        {
            working.Step();
        }
    }

    private void StartTightenedTree()
    {
        if (root.Portfolio is { } relaxed && Relaxations.Tightened(model, relaxed) is { } solver)
        {
            tightened = new BranchAndBound(solver, model.Bounds, solver.Relax([], [], relaxed), Best);
        }
    }

    private BranchAndBound TreeOfThisEpoch()
    {
        // Only the first tree can finish the proof, so it always gets every other epoch.
        var isTurnOfTightened = Epochs % 2 == 0 && Epochs <= MostTightenedEpochs;
        if (isTurnOfTightened && tightened is { IsDone: false } && tightened.Bound > tree.Bound)
        {
            return tightened;
        }

        return tree;
    }
}
