using System.Runtime.InteropServices;
using ActorPortfolio.Limits;
using ActorPortfolio.Search.Teams;

namespace ActorPortfolio.Exact;

/// <summary>
/// Proves the best portfolio under holding limits, one node at a time, so that a caller can stop at any point and still
/// have a true bound. A node settles whether one more asset is held or barred. The weakest bound goes first.
/// </summary>
internal sealed class BranchAndBound
{
    /// <summary>A node is closed when it cannot gain more than this, relatively: a tenth of what `optimal` allows.</summary>
    private const double Tolerance = 1e-9;

    // Beyond this many open nodes the search goes depth first, which needs no more memory.
    private const int MostQueued = 200_000;

    private readonly IRelaxation solver;
    private readonly PortfolioLimits limits;
    private readonly PriorityQueue<Node, (double Bound, long Order)> queue = new();
    private readonly Stack<Node> dive = new();
    private readonly List<int> held = [];
    private readonly List<int> barred = [];
    private double closedBound = double.PositiveInfinity;
    private long opened;

    /// <param name="solver">The relaxation.</param>
    /// <param name="limits">The limits that it relaxes.</param>
    /// <param name="root">Its answer with nothing settled.</param>
    /// <param name="incumbent">The best feasible portfolio known. Without one, the search dives until it finds one.</param>
    public BranchAndBound(IRelaxation solver, PortfolioLimits limits, Relaxed root, Candidate? incumbent)
    {
        (this.solver, this.limits, Best) = (solver, limits, incumbent);
        Consider(null, root, double.NegativeInfinity);
    }

    public Candidate? Best { get; private set; }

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
            bound = queue.TryPeek(out var first, out _) ? Math.Min(bound, first.Relaxed.Bound) : bound;
            return dive.Aggregate(bound, (least, node) => Math.Min(least, node.Relaxed.Bound));
        }
    }

    /// <summary>Splits one open node.</summary>
    public void Step()
    {
        var (decisions, relaxed) = dive.Count > 0 ? dive.Pop() : queue.Dequeue();
        if (Closes(relaxed.Bound))
        {
            return;
        }

        Recall(decisions);
        var asset = ChooseAsset(relaxed);
        if (asset < 0)
        {
            closedBound = Math.Min(closedBound, relaxed.Bound);
            return;
        }

        barred.Add(asset);
        if (limits.Count - barred.Count >= limits.MinAssets)
        {
            Consider(new Decision(asset, false, decisions), Solve(relaxed.Portfolio), relaxed.Bound);
        }

        barred.RemoveAt(barred.Count - 1);
        held.Add(asset);

        // Holding an asset that the relaxation already holds above the floor changes nothing but the count.
        var unchanged = held.Count < limits.MaxAssets && relaxed.Portfolio?.WeightOf(asset) is > 0 and var weight && weight >= limits.Floor;
        Consider(new Decision(asset, true, decisions), unchanged ? relaxed : Solve(relaxed.Portfolio), relaxed.Bound);
    }

    private Relaxed Solve(Candidate? start)
    {
        Nodes++;
        var settled = CollectionsMarshal.AsSpan(held);
        return held.Count == limits.MaxAssets ? solver.SolveSet(settled, start) : solver.Relax(settled, CollectionsMarshal.AsSpan(barred), start);
    }

    private void Consider(Decision? decisions, Relaxed relaxed, double parentBound)
    {
        relaxed = relaxed with { Bound = Math.Max(relaxed.Bound, parentBound) };
        var solved = relaxed.Portfolio is { } portfolio && limits.AllowsHoldings(portfolio.Weights);
        if (solved && (Best is null || relaxed.Portfolio!.Cost < Best.Cost - (1e-13 * Math.Abs(Best.Cost))))
        {
            Best = relaxed.Portfolio;
        }

        if (solved || held.Count == limits.MaxAssets || double.IsPositiveInfinity(relaxed.Bound))
        {
            closedBound = Math.Min(closedBound, relaxed.Bound);
        }
        else if (Closes(relaxed.Bound))
        {
            return;
        }
        else if (Best is null || queue.Count >= MostQueued)
        {
            dive.Push(new Node(decisions, relaxed));
        }
        else
        {
            queue.Enqueue(new Node(decisions, relaxed), (relaxed.Bound, -opened++));
        }
    }

    private bool Closes(double bound)
    {
        var closes = Best is not null && bound >= Best.Cost - (Tolerance * Math.Abs(Best.Cost));
        closedBound = closes ? Math.Min(closedBound, bound) : closedBound;
        return closes;
    }

    private void Recall(Decision? decision)
    {
        held.Clear();
        barred.Clear();
        for (; decision is not null; decision = decision.Earlier)
        {
            (decision.Held ? held : barred).Add(decision.Asset);
        }
    }

    /// <summary>
    /// With too many holdings, the largest open one, since barring it moves the bound most. Else the one farthest from
    /// both zero and the floor. Else an asset to add.
    /// </summary>
    private int ChooseAsset(Relaxed relaxed)
    {
        var (chosen, highest) = (-1, 0.0);
        if (relaxed.Portfolio is var (assets, weights, _))
        {
            var crowded = assets.Length > limits.MaxAssets;
            for (var i = 0; i < assets.Length; i++)
            {
                var score = crowded ? weights[i] : Math.Min(weights[i], limits.Floor - PortfolioLimits.Dust - weights[i]);
                (chosen, highest) = score > highest && !held.Contains(assets[i]) ? (assets[i], score) : (chosen, highest);
            }
        }

        return chosen >= 0 ? chosen
            : relaxed.Entrant >= 0 ? relaxed.Entrant
            : Enumerable.Range(0, limits.Count).FirstOrDefault(asset => !held.Contains(asset) && !barred.Contains(asset) && relaxed.Portfolio?.WeightOf(asset) is not > 0, -1);
    }

    private sealed record Decision(int Asset, bool Held, Decision? Earlier);

    private readonly record struct Node(Decision? Decisions, Relaxed Relaxed);
}
