using ActorPortfolio.Search.Teams;

namespace ActorPortfolio.Exact;

/// <summary>
/// Branch and bound in epochs of counted arithmetic, so that a count of epochs repeats a proof that the clock cut.
/// A proof that is not quick gets a second tree on a tighter relaxation, which only raises the bound.
/// </summary>
internal sealed class Proof
{
    /// <summary>The budget where the user set none: about a quarter of a second.</summary>
    public const int DefaultEpochs = 40;

    private const long EpochWork = 20_000_000;
    private const int EpochsBeforeTightening = 6;
    private const int MostTightenedEpochs = 200;

    private readonly Problem problem;
    private readonly Relaxed root;
    private readonly long mostNodes;
    private readonly BranchAndBound tree;
    private BranchAndBound? tightened;

    public Proof(Problem problem, Relaxed root, Candidate incumbent, long mostNodes)
    {
        (this.problem, this.root, this.mostNodes) = (problem, root, mostNodes);
        tree = new BranchAndBound(problem.Objective.CreateRelaxation(problem.Limits)!, problem.Limits, root, incumbent);
    }

    public int Epochs { get; private set; }

    public long Nodes => tree.Nodes + (tightened?.Nodes ?? 0);

    public Candidate Best => tree.Best!;

    /// <summary>No feasible portfolio costs less.</summary>
    public double Bound => Math.Max(tree.Bound, tightened?.Bound ?? double.NegativeInfinity);

    public bool IsOver => tree.IsDone || Nodes >= mostNodes;

    public void Advance()
    {
        if (++Epochs == EpochsBeforeTightening && root.Portfolio is { } relaxed && problem.Objective.CreateTightened(problem.Limits, relaxed) is { } solver)
        {
            tightened = new BranchAndBound(solver, problem.Limits, solver.Relax([], [], relaxed), Best);
        }

        // Only the first tree can finish the proof, so it always gets every other epoch.
        var working = tightened is { IsDone: false } && Epochs % 2 == 0 && Epochs <= MostTightenedEpochs && tightened.Bound > tree.Bound ? tightened : tree;
        for (var end = working.Work + EpochWork; working.Work < end && !working.IsDone && Nodes < mostNodes;)
        {
            working.Step();
        }
    }
}
