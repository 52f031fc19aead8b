using ActorPortfolio.Modeling;
using ActorPortfolio.Numerics;
using ActorPortfolio.Solvers;

namespace ActorPortfolio.Proofs;

/// <summary>
/// Proves the best portfolio under holding limits, one node at a time, so that a caller can stop at any point and still
/// have a true bound. The weakest bound goes first.
/// </summary>
internal sealed class BranchAndBound
{
    // Beyond this many open nodes the search goes depth first, which needs no more memory.
    private const int MostQueued = 200_000;

    private readonly IRelaxation solver;
    private readonly Bounds bounds;
    private readonly IBranching branching;
    private readonly PriorityQueue<Node, (double Bound, long Order)> queue = new();
    private readonly Stack<Node> dive = new();
    private double closedBound = double.PositiveInfinity;
    private long opened;

    /// <param name="solver">The relaxation.</param>
    /// <param name="bounds">The counts and buy-ins that it relaxes.</param>
    /// <param name="root">Its answer with nothing settled.</param>
    /// <param name="incumbent">The best feasible portfolio known. Without one, it dives until it finds one.</param>
    public BranchAndBound(IRelaxation solver, Bounds bounds, Relaxed root, Portfolio? incumbent)
    {
        this.solver = solver;
        this.bounds = bounds;
        Best = incumbent;
        branching = solver is StanceRelaxation ofStances
            ? new StanceBranching(ofStances)
            : new HoldingBranching(solver, bounds);
        Consider(new Node(Decisions: null, root), double.NegativeInfinity);
    }

    public Portfolio? Best { get; private set; }

    /// <summary>The relaxations solved below the root.</summary>
    public long Nodes => branching.Solves;

    public long Work => solver.Work;

    public bool IsDone => queue.Count == 0 && dive.Count == 0;

    /// <summary>No feasible portfolio costs less.</summary>
    public double Bound
    {
        get
        {
            var bound = Math.Min(closedBound, Best?.Cost ?? double.PositiveInfinity);
            if (queue.TryPeek(out var weakest, out _))
            {
                bound = Math.Min(bound, weakest.Relaxed.Bound);
            }

            foreach (var node in dive)
            {
                bound = Math.Min(bound, node.Relaxed.Bound);
            }

            return bound;
        }
    }

    /// <summary>Splits one open node.</summary>
    public void Step()
    {
        Turns.Offer();
        var node = dive.Count > 0 ? dive.Pop() : queue.Dequeue();
        if (CannotGain(node.Relaxed) || branching.Split(node) is not { } parts)
        {
            Close(node.Relaxed);
            return;
        }

        Consider(parts.First, node.Relaxed.Bound);
        Consider(parts.Second, node.Relaxed.Bound);
    }

    /// <summary>Takes a solved node's portfolio if that is the best so far, and closes the node or opens it.</summary>
    private void Consider(Node node, double parentBound)
    {
        var relaxed = node.Relaxed with { Bound = Math.Max(node.Relaxed.Bound, parentBound) };
        if (relaxed.Portfolio is { } portfolio && bounds.Allows(portfolio))
        {
            if (Best is null || portfolio.Beats(Best))
            {
                Best = portfolio;
            }

            Close(relaxed);
        }
        else if (node.IsSettled || double.IsPositiveInfinity(relaxed.Bound) || CannotGain(relaxed))
        {
            Close(relaxed);
        }
        else if (Best is null || queue.Count >= MostQueued)
        {
            dive.Push(node with { Relaxed = relaxed });
        }
        else
        {
            // Of equal bounds the newest goes first, which reaches a leaf soonest.
            queue.Enqueue(node with { Relaxed = relaxed }, (relaxed.Bound, -opened));
            opened++;
        }
    }

    private bool CannotGain(Relaxed relaxed) =>
        Best is not null && relaxed.Bound >= Best.Cost - (Tolerances.NodeGap * Math.Abs(Best.Cost));

    private void Close(Relaxed relaxed) => closedBound = Math.Min(closedBound, relaxed.Bound);
}
