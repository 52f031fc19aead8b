using ActorPortfolio.Modeling;
using ActorPortfolio.Proofs.Splits;

namespace ActorPortfolio.Proofs.Rounds;

/// <summary>What a perspective tree is built on. It changes only a few times in a proof.</summary>
/// <param name="Guide">The portfolio that fixes its form.</param>
/// <param name="Root">The stances that were open when the split was made, packed.</param>
/// <param name="Tuned">Null for the estimate's free diagonal.</param>
internal sealed record TreeBasis(Portfolio Guide, byte[] Root, TunedSplit? Tuned);

/// <summary>
/// One walk through the whole tree. A depth-first walk bounds nothing until it ends, so a perspective tree is first
/// walked up to a lower cost than the best portfolio's, and then again with a higher one.
/// </summary>
/// <param name="Open">The nodes that are left of it.</param>
/// <param name="ClosedBound">No portfolio outside them costs less.</param>
/// <param name="Horizon">The bound at which it closes a node; +∞ in the last pass.</param>
/// <param name="Rise">How far that is above the bound before it.</param>
/// <param name="Work">Its arithmetic so far.</param>
/// <param name="WorkBefore">That of the pass before; 0 for the first.</param>
internal sealed record Pass(Node[] Open, double ClosedBound, double Horizon, double Rise, long Work, long WorkBefore)
{
    public double Bound => Open.Aggregate(ClosedBound, (lowest, node) => Math.Min(lowest, node.Bound));
}

/// <summary>How far the search for a better split has come.</summary>
/// <param name="Stage">What it does next.</param>
/// <param name="Root">The stances that no bound has ruled out yet, packed.</param>
/// <param name="RootBound">The root's bound under the split in use.</param>
/// <param name="Tuning">Null unless one is under way.</param>
/// <param name="TunedBound">The root's bound after its last stage.</param>
/// <param name="NarrowerBound">The same before it was last given more loadings.</param>
/// <param name="Work">The arithmetic so far.</param>
internal sealed record SplitSearch(
    SplitStage Stage,
    byte[] Root,
    double RootBound,
    Tuning? Tuning = null,
    double TunedBound = double.NegativeInfinity,
    double NarrowerBound = double.NegativeInfinity,
    long Work = 0);

internal enum SplitStage
{
    FreeDiagonal,
    Tuning,
    WiderTuning,
    Over,
}

/// <summary>A proof between two epochs. Nothing in it is changed, and it is a complete checkpoint.</summary>
/// <param name="Guide">The portfolio that splits are made around.</param>
/// <param name="Best">The best feasible portfolio known.</param>
/// <param name="Proved">The bound from the root and from earlier passes.</param>
/// <param name="Pass">The pass under way.</param>
/// <param name="Basis">Null while the tree is the plain one.</param>
/// <param name="Splits">The search for a better basis.</param>
/// <param name="Epochs">The rounds and the stages of tuning so far.</param>
/// <param name="Nodes">The relaxations solved.</param>
/// <param name="TreeWork">The arithmetic of the rounds.</param>
internal sealed record ProofState(
    Portfolio Guide,
    Portfolio Best,
    double Proved,
    Pass Pass,
    TreeBasis? Basis,
    SplitSearch Splits,
    int Epochs,
    long Nodes,
    long TreeWork)
{
    /// <summary>No feasible portfolio costs less.</summary>
    public double Bound => Math.Min(Math.Max(Proved, Pass.Bound), Best.Cost);

    public long Work => TreeWork + Splits.Work;
}
