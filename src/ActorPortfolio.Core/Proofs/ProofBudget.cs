using ActorPortfolio.Numerics;

namespace ActorPortfolio.Proofs;

/// <summary>How much a proof may spend. It counts nodes and arithmetic, never time, so a seed repeats it.</summary>
/// <param name="MostNodes">The relaxations that it may solve.</param>
/// <param name="MostWork">The arithmetic, of which a core does about 7 billion a second.</param>
/// <param name="Gap">It closes a node that cannot gain more than this share of the best cost.</param>
internal sealed record ProofBudget(long MostNodes, long MostWork, double Gap = Tolerances.NodeGap)
{
    public static ProofBudget Short { get; } = new(long.MaxValue, 800_000_000);

    public static ProofBudget Unlimited { get; } = OfNodes(long.MaxValue);

    public static ProofBudget None { get; } = OfNodes(0);

    public bool AllowsAny => MostNodes > 0;

    /// <summary>Whether it lets a tree grow for longer than a moment.</summary>
    public bool IsLong => AllowsAny && MostWork > Short.MostWork;

    public static ProofBudget OfNodes(long nodes) => new(nodes, long.MaxValue);

    /// <summary>
    /// Stops where a result's gap, which is a share of the bound and not of the cost, is at most so much.
    /// </summary>
    public ProofBudget UpTo(double gap) => this with { Gap = Math.Max((1 - 1e-6) * gap / (1 + gap), Gap) };
}
