using ActorPortfolio.Modeling;

namespace ActorPortfolio.Proofs;

/// <summary>Some open nodes, and what may be spent on them. It is one thread's share of a round.</summary>
/// <param name="Nodes">The nodes.</param>
/// <param name="MostWork">The arithmetic after which it stops.</param>
/// <param name="MostSolves">The relaxations after which it stops.</param>
/// <param name="MostQueued">The open nodes beyond which a plain tree goes depth first.</param>
internal sealed record Subtree(Node[] Nodes, long MostWork, long MostSolves, int MostQueued);

/// <summary>What came of a <see cref="Subtree"/>.</summary>
/// <param name="Open">The nodes that are left of it.</param>
/// <param name="ClosedBound">No portfolio in the rest of it costs less.</param>
/// <param name="Best">The best portfolio that it found, if that beats the round's.</param>
/// <param name="Solves">The relaxations that it solved.</param>
/// <param name="Work">The arithmetic that they took.</param>
internal sealed record SubtreeResult(Node[] Open, double ClosedBound, Portfolio? Best, long Solves, long Work);
