using ActorPortfolio.Modeling;
using ActorPortfolio.Modeling.Measures;
using ActorPortfolio.Numerics;
using ActorPortfolio.Solvers.Scenarios;

namespace ActorPortfolio.Search.Memetic;

/// <summary>
/// Ranks the adds, drops and swaps of a solved portfolio by trying each with the other holdings kept in proportion.
/// That costs one pass over the periods, a hundredth of a solve, and sees the kinks that a gradient cannot.
/// </summary>
internal sealed class SwapTrials(Model model, RiskMeasure measure)
{
    private const int FewestEntrants = 24;

    private readonly IRiskGauge gauge = measure.CreateGauge();
    private readonly double[] slopes = new double[model.Bounds.Count];
    private readonly double[] scores = new double[model.Bounds.Count];
    private readonly double[] whole = new double[measure.Table.Periods];
    private readonly double[] rest = new double[measure.Table.Periods];
    private readonly double[] trial = new double[measure.Table.Periods];
    private readonly List<Change> adds = [];
    private readonly List<Change> drops = [];
    private double linear;

    public long Evaluations { get; private set; }

    private ReturnTable Table => measure.Table;

    /// <summary>The assets outside the portfolio that the duals favour most, best first.</summary>
    public int[] Entrants(Portfolio present, Lagrangian lagrangian, ReadOnlySpan<int> tabu)
    {
        for (var asset = 0; asset < scores.Length; asset++)
        {
            slopes[asset] = lagrangian.SlopeOf(asset);
            scores[asset] = present.WeightOf(asset) > 0 || tabu.Contains(asset) ? double.PositiveInfinity : lagrangian.Rows.Entry(asset, slopes[asset]) / Table.Sizes[asset];
        }

        var entrants = new int[FewestEntrants + (2 * Math.ILogB(model.Bounds.Count))];
        return entrants[..Ranking.Smallest(scores, double.PositiveInfinity, entrants)];
    }

    /// <summary>Tries each entrant as an add and each holding as a drop. Takes the answer of the last call of <see cref="Entrants"/>.</summary>
    public void Survey(Portfolio present, Lagrangian lagrangian, int[] entrants, SetChanges changes)
    {
        var (assets, weights, _) = present;
        Table.Combine(assets, weights, whole);
        (linear, var mostSaved) = (0, 0.0);
        for (var i = 0; i < assets.Length; i++)
        {
            linear += weights[i] * Linear(lagrangian, assets[i]);
            mostSaved = Math.Max(mostSaved, Saved(lagrangian, new Change(assets[i], weights[i], 0)));
        }

        adds.Clear();
        foreach (var entrant in entrants.Where(entrant => CouldGain(lagrangian, entrant, mostSaved)))
        {
            adds.Add(BestAdd(lagrangian, entrant, 1.0 / (assets.Length + 1)));
            if (assets.Length < model.Bounds.MaxAssets && CouldGain(lagrangian, entrant, 0))
            {
                changes.Offer(adds[^1].Estimate, -1, entrant);
            }
        }

        drops.Clear();
        for (var i = 0; i < assets.Length; i++)
        {
            var drop = new Change(assets[i], weights[i], 0);
            drops.Add(drop with { Estimate = Estimate(lagrangian, rest, Remove(lagrangian, drop), drop.Asset, 0) - lagrangian.Term(drop.Asset, 0, drop.Weight) });
            if (assets.Length > model.Bounds.MinAssets && model.Bounds.HasBuyIns && (Saved(lagrangian, drop) > measure.Negligible || !measure.IsConvex))
            {
                changes.Offer(drops[^1].Estimate, drop.Asset, -1);
            }
        }

        adds.Sort(Change.ByEstimate);
        drops.Sort(Change.ByEstimate);
    }

    /// <summary>Tries the swaps whose ranks as a drop and as an add, counted from 1, have a product above one number and up to another.</summary>
    public void OfferSwaps(Lagrangian lagrangian, int above, int upTo, SetChanges changes)
    {
        for (var rank = 1; rank <= Math.Min(drops.Count, upTo); rank++)
        {
            var drop = drops[rank - 1];
            var restLinear = Remove(lagrangian, drop);
            for (var j = above / rank; j < Math.Min(adds.Count, upTo / rank); j++)
            {
                if (CouldGain(lagrangian, adds[j].Asset, Saved(lagrangian, drop)))
                {
                    var size = drops.Count > 1 ? Math.Max(adds[j].Weight, (drop.Weight + adds[j].Weight) / 2) : 1;
                    changes.Offer(Estimate(lagrangian, rest, restLinear, adds[j].Asset, size) - lagrangian.Term(drop.Asset, 0, drop.Weight), drop.Asset, adds[j].Asset);
                }
            }
        }
    }

    // Writes the returns of the portfolio without a holding, and gives its linear part.
    private double Remove(Lagrangian lagrangian, Change drop)
    {
        var stretch = drop.Weight < 1 - 1e-9 ? drop.Weight / (1 - drop.Weight) : 0;
        PeriodVectors.Shift(rest, whole, stretch, whole, Table.Column(drop.Asset));
        return linear + (stretch * (linear - Linear(lagrangian, drop.Asset)));
    }

    private double Saved(Lagrangian lagrangian, Change drop) => lagrangian.Term(drop.Asset, slopes[drop.Asset], drop.Weight);

    // For a convex measure the duals bound what any change can gain.
    private bool CouldGain(Lagrangian lagrangian, int entrant, double saved) =>
        !measure.IsConvex || lagrangian.LeastTerm(entrant, slopes[entrant], model.Bounds.BuyIns[entrant]) - saved < -measure.Negligible;

    private double Linear(Lagrangian lagrangian, int asset) => lagrangian.Rows.CostOf(asset) - (lagrangian.Ratio * measure.Excesses[asset]);

    private Change BestAdd(Lagrangian lagrangian, int entrant, double usual)
    {
        var best = new Change(entrant, 0, double.PositiveInfinity);
        foreach (var factor in (ReadOnlySpan<double>)[0.4, 1.1])
        {
            var size = Math.Clamp(factor * usual, model.Bounds.BuyIns[entrant], model.Bounds.Caps[entrant]);
            best = Estimate(lagrangian, whole, linear, entrant, size) is var estimate && estimate < best.Estimate ? new Change(entrant, size, estimate) : best;
        }

        return best;
    }

    // The Lagrangian, up to a constant, of a portfolio that gives some weight to an entrant.
    private double Estimate(Lagrangian lagrangian, double[] returns, double linearPart, int entrant, double size)
    {
        Evaluations++;
        PeriodVectors.Shift(trial, returns, size, Table.Column(entrant), returns);
        return gauge.Risk(trial) + ((1 - size) * linearPart) + lagrangian.Term(entrant, Linear(lagrangian, entrant), size);
    }

    private readonly record struct Change(int Asset, double Weight, double Estimate)
    {
        public static int ByEstimate(Change a, Change b) => a.Estimate != b.Estimate ? a.Estimate.CompareTo(b.Estimate) : a.Asset - b.Asset;
    }
}
