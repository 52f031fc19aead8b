using System.Runtime.InteropServices;
using ActorPortfolio.Modeling;
using ActorPortfolio.Numerics;
using ActorPortfolio.Solvers;

namespace ActorPortfolio.Proofs;

/// <summary>
/// Proves the best portfolio under holding limits, one node at a time, so that a caller can stop at any point and still
/// have a true bound. A node settles whether one more asset is held or barred. The weakest bound goes first.
/// </summary>
internal sealed class BranchAndBound
{
    // Beyond this many open nodes the search goes depth first, which needs no more memory.
    private const int MostQueued = 200_000;

    private readonly IRelaxation solver;
    private readonly Bounds bounds;
    private readonly PriorityQueue<Node, (double Bound, long Order)> queue = new();
    private readonly Stack<Node> dive = new();
    private readonly List<int> held = [];
    private readonly List<int> barred = [];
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
        Consider(null, root, double.NegativeInfinity);
    }

    public Portfolio? Best { get; private set; }

    /// <summary>The relaxations solved below the root.</summary>
    public long Nodes { get; private set; }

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

    /// <summary>Whether the node in hand holds all the assets that it may, which settles its set.</summary>
    private bool IsFull => held.Count == bounds.MaxAssets;

    /// <summary>Splits one open node.</summary>
    public void Step()
    {
        var (decisions, relaxed) = dive.Count > 0 ? dive.Pop() : queue.Dequeue();
        if (CannotGain(relaxed))
        {
            Close(relaxed);
            return;
        }

        Recall(decisions);
        if (ChooseAsset(relaxed) is not { } asset)
        {
            Close(relaxed);
            return;
        }

        barred.Add(asset);
        var leavesEnoughAssets = bounds.Count - barred.Count >= bounds.MinAssets;
        if (leavesEnoughAssets)
        {
            Consider(new Decision(asset, IsHeld: false, decisions), Solve(relaxed.Portfolio), relaxed.Bound);
        }

        barred.RemoveAt(barred.Count - 1);
        held.Add(asset);

        // Holding an asset that the relaxation already holds above its buy-in changes nothing but the count.
        var weight = relaxed.Portfolio?.WeightOf(asset) ?? 0;
        var isUnchanged = !IsFull && weight > 0 && weight >= bounds.BuyIns[asset];
        var withAsset = isUnchanged ? relaxed : Solve(relaxed.Portfolio);
        Consider(new Decision(asset, IsHeld: true, decisions), withAsset, relaxed.Bound);
    }

    private Relaxed Solve(Portfolio? start)
    {
        Nodes++;
        var mustHold = CollectionsMarshal.AsSpan(held);
        var mustNotHold = CollectionsMarshal.AsSpan(barred);
        return IsFull ? solver.SolveSet(mustHold, start) : solver.Relax(mustHold, mustNotHold, start);
    }

    /// <summary>Takes a solved node's portfolio if that is the best so far, and closes the node or opens it.</summary>
    private void Consider(Decision? decisions, Relaxed relaxed, double parentBound)
    {
        relaxed = relaxed with { Bound = Math.Max(relaxed.Bound, parentBound) };
        if (relaxed.Portfolio is { } portfolio && bounds.Allows(portfolio))
        {
            if (Best is null || portfolio.Beats(Best))
            {
                Best = portfolio;
            }

            Close(relaxed);
        }
        else if (IsFull || double.IsPositiveInfinity(relaxed.Bound) || CannotGain(relaxed))
        {
            Close(relaxed);
        }
        else if (Best is null || queue.Count >= MostQueued)
        {
            dive.Push(new Node(decisions, relaxed));
        }
        else
        {
            // Of equal bounds the newest goes first, which reaches a leaf soonest.
            queue.Enqueue(new Node(decisions, relaxed), (relaxed.Bound, -opened));
            opened++;
        }
    }

    private bool CannotGain(Relaxed relaxed) =>
        Best is not null && relaxed.Bound >= Best.Cost - (Tolerances.NodeGap * Math.Abs(Best.Cost));

    private void Close(Relaxed relaxed) => closedBound = Math.Min(closedBound, relaxed.Bound);

    private void Recall(Decision? decision)
    {
        held.Clear();
        barred.Clear();
        for (; decision is not null; decision = decision.Earlier)
        {
            var settled = decision.IsHeld ? held : barred;
            settled.Add(decision.Asset);
        }
    }

    /// <summary>A holding that breaks a limit, or else an asset to add; null where every asset is settled.</summary>
    private int? ChooseAsset(Relaxed relaxed) =>
        WorstHolding(relaxed.Portfolio) ?? relaxed.Entrant ?? FirstOpenAsset(relaxed.Portfolio);

    /// <summary>
    /// With too many holdings, the largest open one, since barring it moves the bound most. Else the one farthest from
    /// both zero and its buy-in.
    /// </summary>
    private int? WorstHolding(Portfolio? portfolio)
    {
        if (portfolio is null)
        {
            return null;
        }

        var (assets, weights, _) = portfolio;
        var isCrowded = assets.Length > bounds.MaxAssets;
        int? worst = null;
        var highest = 0.0;
        for (var i = 0; i < assets.Length; i++)
        {
            var belowBuyIn = bounds.BuyIns[assets[i]] - Tolerances.Dust - weights[i];
            var score = isCrowded ? weights[i] : Math.Min(weights[i], belowBuyIn);
            if (score > highest && !held.Contains(assets[i]))
            {
                worst = assets[i];
                highest = score;
            }
        }

        return worst;
    }

    private int? FirstOpenAsset(Portfolio? portfolio)
    {
        for (var asset = 0; asset < bounds.Count; asset++)
        {
            var isSettled = held.Contains(asset) || barred.Contains(asset);
            var hasWeight = portfolio?.WeightOf(asset) > 0;
            if (!isSettled && !hasWeight)
            {
                return asset;
            }
        }

        return null;
    }

    private sealed record Decision(int Asset, bool IsHeld, Decision? Earlier);

    private readonly record struct Node(Decision? Decisions, Relaxed Relaxed);
}
