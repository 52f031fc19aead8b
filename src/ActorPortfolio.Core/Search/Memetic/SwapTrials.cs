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

    // The period returns of the portfolio, of the portfolio without one holding, and of a trial.
    private readonly double[] whole = new double[measure.Table.Periods];
    private readonly double[] rest = new double[measure.Table.Periods];
    private readonly double[] trial = new double[measure.Table.Periods];
    private readonly List<Change> adds = [];
    private readonly List<Change> drops = [];

    // The part of the portfolio's Lagrangian that is linear in its weights.
    private double wholeLinear;

    public long Evaluations { get; private set; }

    /// <summary>The weights at which an add is tried, as multiples of an equal share.</summary>
    private static ReadOnlySpan<double> AddSizes => [0.4, 1.1];

    private ReturnTable Table => measure.Table;

    /// <summary>The assets outside the portfolio that the duals favour most, best first.</summary>
    public int[] Entrants(Portfolio present, ScenarioLagrangian lagrangian, ReadOnlySpan<int> tabu)
    {
        for (var asset = 0; asset < scores.Length; asset++)
        {
            slopes[asset] = lagrangian.SlopeOf(asset);
            var isExcluded = present.WeightOf(asset) > 0 || tabu.Contains(asset);
            scores[asset] = isExcluded
                ? double.PositiveInfinity
                : lagrangian.Rows.Entry(asset, slopes[asset]) / Table.Sizes[asset];
        }

        var entrants = new int[FewestEntrants + (2 * Math.ILogB(model.Bounds.Count))];
        var count = Ranking.Smallest(scores, double.PositiveInfinity, entrants);
        return entrants[..count];
    }

    /// <summary>Tries each holding as a drop, and as an add each of the last <see cref="Entrants"/>.</summary>
    public void Survey(Portfolio present, ScenarioLagrangian lagrangian, int[] entrants, SetChanges changes)
    {
        var (assets, weights, _) = present;
        Table.Combine(assets, weights, whole);
        wholeLinear = 0;
        var mostSaved = 0.0;
        for (var i = 0; i < assets.Length; i++)
        {
            wholeLinear += weights[i] * Linear(lagrangian, assets[i]);
            mostSaved = Math.Max(mostSaved, Saved(lagrangian, assets[i], weights[i]));
        }

        TryAdds(assets.Length, lagrangian, entrants, mostSaved, changes);
        TryDrops(present, lagrangian, changes);
        adds.Sort(Change.ByEstimate);
        drops.Sort(Change.ByEstimate);
    }

    /// <summary>
    /// Tries the swaps whose ranks as a drop and as an add, counted from 1, have a product above one number and up to
    /// another.
    /// </summary>
    public void OfferSwaps(ScenarioLagrangian lagrangian, int above, int upTo, SetChanges changes)
    {
        for (var rank = 1; rank <= Math.Min(drops.Count, upTo); rank++)
        {
            var drop = drops[rank - 1];
            var restLinear = Remove(lagrangian, drop.Asset, drop.Weight);
            var saved = Saved(lagrangian, drop.Asset, drop.Weight);
            var purchaseCost = PurchaseCost(lagrangian, drop.Asset, drop.Weight);
            for (var place = above / rank; place < Math.Min(adds.Count, upTo / rank); place++)
            {
                var add = adds[place];
                if (CouldGain(lagrangian, add.Asset, saved))
                {
                    // The successor of an only holding must take all the weight.
                    var size = drops.Count > 1 ? Math.Max(add.Weight, (drop.Weight + add.Weight) / 2) : 1;
                    var estimate = Estimate(lagrangian, rest, restLinear, add.Asset, size) - purchaseCost;
                    changes.Offer(estimate, drop.Asset, add.Asset);
                }
            }
        }
    }

    /// <summary>What a holding adds to the Lagrangian by being bought.</summary>
    private static double PurchaseCost(ScenarioLagrangian lagrangian, int asset, double weight) =>
        lagrangian.Term(asset, slope: 0, weight);

    private void TryAdds(
        int holdings, ScenarioLagrangian lagrangian, int[] entrants, double mostSaved, SetChanges changes)
    {
        var hasRoom = holdings < model.Bounds.MaxAssets;
        adds.Clear();
        foreach (var entrant in entrants)
        {
            if (!CouldGain(lagrangian, entrant, mostSaved))
            {
                continue;
            }

            var add = BestAdd(lagrangian, entrant, equalShare: 1.0 / (holdings + 1));
            adds.Add(add);
            if (hasRoom && CouldGain(lagrangian, entrant, saved: 0))
            {
                changes.Offer(add.Estimate, AssetSets.None, entrant);
            }
        }
    }

    private void TryDrops(Portfolio present, ScenarioLagrangian lagrangian, SetChanges changes)
    {
        var (assets, weights, _) = present;

        // Without buy-ins, the solve has already dropped whatever is not worth holding.
        var offersDrops = assets.Length > model.Bounds.MinAssets && model.Bounds.HasBuyIns;
        drops.Clear();
        for (var i = 0; i < assets.Length; i++)
        {
            var asset = assets[i];
            var restLinear = Remove(lagrangian, asset, weights[i]);
            var purchaseCost = PurchaseCost(lagrangian, asset, weights[i]);
            var estimate = Estimate(lagrangian, rest, restLinear, asset, size: 0) - purchaseCost;
            drops.Add(new Change(asset, weights[i], estimate));
            var couldGain = !measure.IsConvex || Saved(lagrangian, asset, weights[i]) > measure.Negligible;
            if (offersDrops && couldGain)
            {
                changes.Offer(estimate, asset, AssetSets.None);
            }
        }
    }

    /// <summary>Writes the returns of the portfolio without a holding, and gives its linear part.</summary>
    private double Remove(ScenarioLagrangian lagrangian, int asset, double weight)
    {
        var leavesOthers = weight < 1 - 1e-9;
        var stretch = leavesOthers ? weight / (1 - weight) : 0;
        PeriodVectors.Shift(rest, whole, stretch, whole, Table.Column(asset));
        return wholeLinear + (stretch * (wholeLinear - Linear(lagrangian, asset)));
    }

    /// <summary>What dropping a holding takes off the bound that the duals give.</summary>
    private double Saved(ScenarioLagrangian lagrangian, int asset, double weight) =>
        lagrangian.Term(asset, slopes[asset], weight);

    /// <summary>For a convex measure the duals bound what any change can gain.</summary>
    private bool CouldGain(ScenarioLagrangian lagrangian, int entrant, double saved)
    {
        if (!measure.IsConvex)
        {
            return true;
        }

        var bounds = model.Bounds;
        var leastAdded = lagrangian.LeastTerm(entrant, slopes[entrant], bounds.BuyIns[entrant], bounds.Caps[entrant]);
        return leastAdded - saved < -measure.Negligible;
    }

    /// <summary>An asset's slope in the Lagrangian, apart from risk and the budget.</summary>
    private double Linear(ScenarioLagrangian lagrangian, int asset) =>
        lagrangian.Rows.CostOf(asset) - (lagrangian.Ratio * measure.Excesses[asset]);

    private Change BestAdd(ScenarioLagrangian lagrangian, int entrant, double equalShare)
    {
        var best = new Change(entrant, Weight: 0, double.PositiveInfinity);
        foreach (var multiple in AddSizes)
        {
            var size = Math.Clamp(multiple * equalShare, model.Bounds.BuyIns[entrant], model.Bounds.Caps[entrant]);
            var estimate = Estimate(lagrangian, whole, wholeLinear, entrant, size);
            if (estimate < best.Estimate)
            {
                best = new Change(entrant, size, estimate);
            }
        }

        return best;
    }

    /// <summary>The Lagrangian, up to a constant, of a portfolio that gives some weight to an entrant.</summary>
    private double Estimate(
        ScenarioLagrangian lagrangian, double[] returns, double linearPart, int entrant, double size)
    {
        Evaluations++;
        PeriodVectors.Shift(trial, returns, size, Table.Column(entrant), returns);
        var entrantTerm = lagrangian.Term(entrant, Linear(lagrangian, entrant), size);
        return gauge.Risk(trial) + ((1 - size) * linearPart) + entrantTerm;
    }

    private readonly record struct Change(int Asset, double Weight, double Estimate)
    {
        public static int ByEstimate(Change a, Change b) =>
            a.Estimate != b.Estimate ? a.Estimate.CompareTo(b.Estimate) : a.Asset - b.Asset;
    }
}
