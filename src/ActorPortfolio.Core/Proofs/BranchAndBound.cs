using ActorPortfolio.Modeling;
using ActorPortfolio.Numerics;
using ActorPortfolio.Solvers;

namespace ActorPortfolio.Proofs;

/// <summary>
/// The plain tree, whose relaxation drops the limits on holdings and nothing else. It works one node at a time, so that
/// a caller can stop at any point and still have a true bound. The weakest bound goes first.
/// </summary>
internal sealed class BranchAndBound
{
    private readonly IBranching branching;
    private readonly Bounds bounds;
    private readonly PriorityQueue<Node, (double Bound, long Order)> queue = new();
    private readonly Stack<Node> dive = new();
    private readonly double gap = Tolerances.NodeGap;

    // Beyond this many open nodes the search goes depth first, which needs no more memory.
    private readonly int mostQueued = 200_000;
    private long opened;

    /// <param name="solver">The relaxation.</param>
    /// <param name="bounds">The counts and buy-ins that it relaxes.</param>
    /// <param name="root">Its answer with nothing settled.</param>
    /// <param name="incumbent">The best feasible portfolio known. Without one, it dives until it finds one.</param>
    public BranchAndBound(IRelaxation solver, Bounds bounds, Relaxed root, Portfolio? incumbent)
    {
        branching = IBranching.For(solver, bounds);
        this.bounds = bounds;
        Best = incumbent;
        var open = branching.AllOpen();
        if (branching.Propagate(open))
        {
            var isUnchanged = open.AsSpan().SequenceEqual(branching.AllOpen()) || branching.StillHolds(root, open);
            Consider(open, isUnchanged ? root : branching.Solve(open, root.Portfolio), root.Bound);
        }
    }

    /// <summary>Goes on from some open nodes of a larger tree.</summary>
    public BranchAndBound(IBranching branching, Bounds bounds, Subtree subtree, Portfolio incumbent, double gap)
    {
        this.branching = branching;
        this.bounds = bounds;
        this.gap = gap;
        mostQueued = subtree.MostQueued;
        Best = incumbent;
        Array.ForEach(subtree.Nodes, Enqueue);
    }

    public Portfolio? Best { get; private set; }

    /// <summary>The relaxations solved below the root.</summary>
    public long Nodes { get; private set; }

    public long Work => branching.Work;

    public bool IsDone => queue.Count == 0 && dive.Count == 0;

    /// <summary>No portfolio in a closed node costs less.</summary>
    public double ClosedBound { get; private set; } = double.PositiveInfinity;

    /// <summary>No feasible portfolio costs less.</summary>
    public double Bound =>
        OpenNodes().Select(node => node.Bound).Append(ClosedBound).Append(Best?.Cost ?? double.PositiveInfinity).Min();

    /// <summary>The bound from which a node cannot gain more than some share on a portfolio.</summary>
    public static double CutoffOf(Portfolio best, double gap) => best.Cost - (gap * Math.Abs(best.Cost));

    public IEnumerable<Node> OpenNodes() =>
        queue.UnorderedItems.OrderBy(item => item.Priority).Select(item => item.Element).Concat(dive);

    /// <summary>Splits one open node.</summary>
    public void Step()
    {
        Turns.Offer();
        var node = dive.Count > 0 ? dive.Pop() : queue.Dequeue();
        var open = Node.Unpack(node.Stances);
        if (CannotGain(node.Bound) || branching.Choose(node.Relaxed, open) is not var (asset, first))
        {
            Close(node.Bound);
            return;
        }

        Open(node, [.. open], asset, first);
        Open(node, open, asset, ~first);
    }

    private void Open(Node parent, Stance[] open, int asset, Stance stances)
    {
        open[asset] &= stances;
        if (!branching.Propagate(open))
        {
            return;
        }

        var relaxed = parent.Relaxed;
        if (!branching.StillHolds(relaxed, open))
        {
            Nodes++;
            relaxed = branching.Solve(open, relaxed.Portfolio);
        }

        Consider(open, relaxed, parent.Bound);
    }

    /// <summary>Takes a solved part's portfolio if that is the best so far, and closes the part or keeps it.</summary>
    private void Consider(Stance[] open, Relaxed relaxed, double parentBound)
    {
        var bound = Math.Max(relaxed.Bound, parentBound);
        if (relaxed.Portfolio is { } portfolio && bounds.Allows(portfolio))
        {
            if (Best is null || portfolio.Beats(Best))
            {
                Best = portfolio;
            }

            Close(bound);
            return;
        }

        if (double.IsPositiveInfinity(bound) || CannotGain(bound))
        {
            Close(bound);
            return;
        }

        var node = new Node(Node.Pack(open), relaxed with { Bound = bound });
        if (Best is null || queue.Count >= mostQueued)
        {
            dive.Push(node);
        }
        else
        {
            Enqueue(node);
        }
    }

    // Of equal bounds the newest goes first, which reaches a leaf soonest.
    private void Enqueue(Node node) => queue.Enqueue(node, (node.Bound, -opened++));

    private bool CannotGain(double bound) => Best is not null && bound >= CutoffOf(Best, gap);

    private void Close(double bound) => ClosedBound = Math.Min(ClosedBound, bound);
}
