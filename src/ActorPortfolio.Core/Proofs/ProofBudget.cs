namespace ActorPortfolio.Proofs;

/// <summary>How much a proof may spend. It counts nodes and arithmetic, never time, so a seed repeats it.</summary>
internal sealed record ProofBudget(long MostNodes, int MostEpochs)
{
    /// <summary>About a quarter of a second.</summary>
    public static ProofBudget Short { get; } = new(long.MaxValue, 40);

    public static ProofBudget Unlimited { get; } = OfNodes(long.MaxValue);

    public static ProofBudget None { get; } = OfNodes(0);

    public bool AllowsAny => MostNodes > 0;

    public static ProofBudget OfNodes(long nodes) => new(nodes, int.MaxValue);
}
