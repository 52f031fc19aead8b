using System.Runtime.InteropServices;
using ActorPortfolio.Modeling;
using ActorPortfolio.Numerics;
using ActorPortfolio.Solvers;

namespace ActorPortfolio.Proofs;

/// <summary>Under plain bounds, a node settles whether one more asset is held or barred.</summary>
internal sealed class HoldingBranching(IRelaxation solver, Bounds bounds) : IBranching
{
    private readonly List<int> held = [];
    private readonly List<int> barred = [];

    public long Solves { get; private set; }

    /// <summary>Whether the node in hand holds all the assets that it may, which settles its set.</summary>
    private bool IsFull => held.Count == bounds.MaxAssets;

    public (Node First, Node Second)? Split(Node node)
    {
        var (decisions, relaxed, _) = node;
        Recall(decisions);
        if (ChooseAsset(relaxed) is not { } asset)
        {
            return null;
        }

        barred.Add(asset);
        var leavesEnoughAssets = bounds.Count - barred.Count >= bounds.MinAssets;
        var withoutAsset = leavesEnoughAssets ? Solve(relaxed.Portfolio) : Relaxed.Infeasible;
        barred.RemoveAt(barred.Count - 1);
        held.Add(asset);

        // Holding an asset that the relaxation already holds above its buy-in changes nothing but the count.
        var weight = relaxed.Portfolio?.WeightOf(asset) ?? 0;
        var isUnchanged = !IsFull && weight > 0 && weight >= bounds.BuyIns[asset];
        var withAsset = isUnchanged ? relaxed : Solve(relaxed.Portfolio);
        return (
            new Node(new Decision(asset, Stance.Out, decisions), withoutAsset),
            new Node(new Decision(asset, Stance.Long, decisions), withAsset, IsSettled: IsFull));
    }

    private Relaxed Solve(Portfolio? start)
    {
        Solves++;
        var mustHold = CollectionsMarshal.AsSpan(held);
        var mustNotHold = CollectionsMarshal.AsSpan(barred);
        return IsFull ? solver.SolveSet(mustHold, start) : solver.Relax(mustHold, mustNotHold, start);
    }

    private void Recall(Decision? decision)
    {
        held.Clear();
        barred.Clear();
        for (; decision is not null; decision = decision.Earlier)
        {
            var settled = decision.Open == Stance.Long ? held : barred;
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
}
