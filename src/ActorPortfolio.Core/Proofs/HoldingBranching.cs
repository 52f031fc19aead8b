using System.Runtime.InteropServices;
using ActorPortfolio.Modeling;
using ActorPortfolio.Numerics;
using ActorPortfolio.Solvers;

namespace ActorPortfolio.Proofs;

/// <summary>Under plain bounds, a node settles whether one more asset is held or barred.</summary>
internal sealed class HoldingBranching(IRelaxation solver, Bounds bounds) : IBranching
{
    private const Stance Undecided = Stance.Out | Stance.Long;

    private readonly double leastVariance = Tolerances.Dust * solver.Covariance.TypicalVariance;
    private readonly List<int> held = [];
    private readonly List<int> barred = [];

    public long Work => solver.Work;

    public Stance[] AllOpen()
    {
        var open = new Stance[bounds.Count];
        Array.Fill(open, Undecided);
        return open;
    }

    public bool Propagate(Stance[] open)
    {
        var stances = MemoryMarshal.AsBytes(open.AsSpan());
        var heldCount = stances.Count((byte)Stance.Long);
        if (heldCount == bounds.MaxAssets)
        {
            stances.Replace((byte)Undecided, (byte)Stance.Out);
        }

        return heldCount <= bounds.MaxAssets && bounds.Count - stances.Count((byte)Stance.Out) >= bounds.MinAssets;
    }

    // With too few holdings the bound rests on the assets that could be added, which each decision changes.
    public bool StillHolds(Relaxed relaxed, Stance[] open)
    {
        if (relaxed is not { Portfolio: { } portfolio, Entrant: null })
        {
            return false;
        }

        Collect(open, Stance.Long, held);
        return Array.TrueForAll(portfolio.Assets, asset => open[asset] != Stance.Out)
            && held.TrueForAll(asset => portfolio.WeightOf(asset) >= bounds.BuyIns[asset]);
    }

    public Relaxed Solve(Stance[] open, Portfolio? start)
    {
        Collect(open, Stance.Long, held);
        if (FirstOf(open, Undecided) < 0)
        {
            return solver.SolveSet(CollectionsMarshal.AsSpan(held), start);
        }

        Collect(open, Stance.Out, barred);
        return solver.Relax(CollectionsMarshal.AsSpan(held), CollectionsMarshal.AsSpan(barred), start);
    }

    /// <summary>A holding that breaks a limit, or else an asset to add.</summary>
    public (int Asset, Stance First)? Choose(Relaxed relaxed, Stance[] open)
    {
        var entrant = relaxed.Entrant is { } cheapest && open[cheapest] == Undecided ? relaxed.Entrant : null;
        var asset = WorstHolding(relaxed.Portfolio, open) ?? entrant ?? FirstOf(open, Undecided);
        return asset < 0 ? null : (asset, Stance.Out);
    }

    private static int FirstOf(ReadOnlySpan<Stance> open, Stance stances) =>
        MemoryMarshal.AsBytes(open).IndexOf((byte)stances);

    private static void Collect(Stance[] open, Stance stances, List<int> assets)
    {
        assets.Clear();
        for (var asset = 0; asset < open.Length; asset++)
        {
            if (open[asset] == stances)
            {
                assets.Add(asset);
            }
        }
    }

    /// <summary>
    /// With too many holdings, the open one with the most risk of its own, since barring it moves the bound most. Else
    /// the one farthest from both zero and its buy-in.
    /// </summary>
    private int? WorstHolding(Portfolio? portfolio, Stance[] open)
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
            var risk = weights[i] * Math.Sqrt(solver.Covariance.Variances[assets[i]] + leastVariance);
            var score = isCrowded ? risk : Math.Min(weights[i], belowBuyIn);
            if (score > highest && open[assets[i]] == Undecided)
            {
                worst = assets[i];
                highest = score;
            }
        }

        return worst;
    }
}
