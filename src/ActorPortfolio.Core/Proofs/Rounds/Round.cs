using ActorPortfolio.Modeling;

namespace ActorPortfolio.Proofs.Rounds;

/// <summary>What all subtrees of a round share. With it, each is a pure function of its nodes.</summary>
/// <param name="Basis">Null for the plain tree.</param>
/// <param name="Incumbent">The best portfolio when the round began.</param>
/// <param name="Horizon">That of the pass.</param>
internal sealed record RoundTerms(TreeBasis? Basis, Portfolio Incumbent, double Horizon);

/// <summary>
/// Some open nodes, dealt into subtrees of equal budgets. Their number and size follow from the proof's own counts, and
/// never from the threads or machines at hand.
/// </summary>
/// <param name="Terms">What the subtrees share.</param>
/// <param name="Subtrees">They can be explored anywhere, in any order, and more than once.</param>
/// <param name="Waiting">The open nodes that are in none of them.</param>
internal sealed record Round(RoundTerms Terms, Subtree[] Subtrees, Node[] Waiting)
{
    /// <summary>
    /// Beyond this the open nodes are worked off depth first, which adds only a path for each subtree.
    /// </summary>
    public const int MostOpenBytes = 16 << 20;

    public const int MostSubtrees = 256;

    // From a third of a millisecond, which pays for picking a node up, to about 15, which pays for a message.
    private const long LeastSubtreeWork = 2_000_000;
    private const long MostSubtreeWork = 100_000_000;
    private const int MostNodesOfSubtree = 16;

    // A round adds about this share to the work so far, so that a stopped proof loses little.
    private const int RoundsToDouble = 4;

    /// <summary>Deals the weakest nodes, since they hold the bound back.</summary>
    public static Round Of(ProofState state, ProofBudget budget)
    {
        var open = state.Pass.Open;
        var bytes = open.Sum(node => (long)node.Bytes);
        var isFull = bytes >= MostOpenBytes;
        Node[] ordered = [.. open.OrderBy(node => isFull ? -node.Bound : node.Bound)];

        var work = Math.Min(state.Work / RoundsToDouble, budget.MostWork - state.Work);
        var solves = budget.MostNodes - state.Nodes;
        var each = Math.Clamp(work / MostSubtrees, LeastSubtreeWork, MostSubtreeWork);
        var count = (int)Math.Clamp(Math.Min(work / each, solves / 2), 1, Math.Min(MostSubtrees, open.Length));
        var dealt = Math.Min(open.Length, count * MostNodesOfSubtree);
        var roomOfEach = (int)Math.Max((MostOpenBytes - bytes) * open.Length / bytes / count, 0);
        var subtrees = new Subtree[count];
        for (var index = 0; index < count; index++)
        {
            var nodes = new Node[(dealt - index + count - 1) / count];
            for (var turn = 0; turn < nodes.Length; turn++)
            {
                nodes[turn] = ordered[index + (turn * count)];
            }

            subtrees[index] = new Subtree(nodes, each, solves / count, isFull ? 0 : nodes.Length + roomOfEach);
        }

        return new Round(new RoundTerms(state.Basis, state.Best, state.Pass.Horizon), subtrees, ordered[dealt..]);
    }

    /// <summary>The proof after this round.</summary>
    /// <param name="state">The proof that it was dealt from.</param>
    /// <param name="results">One for each subtree, in their order.</param>
    /// <param name="gap">That of the proof's budget.</param>
    public ProofState Merge(ProofState state, IReadOnlyList<SubtreeResult> results, double gap)
    {
        var best = state.Best;
        foreach (var result in results)
        {
            best = result.Best is { } found && found.Beats(best) ? found : best;
        }

        var cutoff = BranchAndBound.CutoffOf(best, gap);
        var byClosure =
            Waiting.Concat(results.SelectMany(result => result.Open)).ToLookup(node => node.Bound >= cutoff);
        var closed = results.Select(result => result.ClosedBound).Concat(byClosure[true].Select(node => node.Bound));
        var work = results.Sum(result => result.Work);
        return state with
        {
            Best = best,
            Pass = state.Pass with
            {
                Open = [.. byClosure[false]],
                ClosedBound = closed.Append(state.Pass.ClosedBound).Min(),
                Work = state.Pass.Work + work,
            },
            Epochs = state.Epochs + 1,
            Nodes = state.Nodes + results.Sum(result => result.Solves),
            TreeWork = state.TreeWork + work,
        };
    }
}
