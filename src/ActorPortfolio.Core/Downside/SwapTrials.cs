using ActorPortfolio.Downside.Measures;
using ActorPortfolio.Limits;
using ActorPortfolio.Numerics;
using ActorPortfolio.Search.Memetic;
using ActorPortfolio.Search.Teams;

namespace ActorPortfolio.Downside;

/// <summary>
/// Ranks the adds, drops and swaps of a solved portfolio by trying each with the other holdings kept in proportion.
/// That costs one pass over the periods, a hundredth of a solve, and sees the kinks that a gradient cannot.
/// </summary>
internal sealed class SwapTrials(RiskMeasure measure, PortfolioLimits limits)
{
    private const int FewestEntrants = 24;

    private readonly IRiskGauge gauge = measure.CreateGauge();
    private readonly double[] slopes = new double[limits.Count];
    private readonly double[] scores = new double[limits.Count];
    private readonly double[] whole = new double[measure.Table.Periods];
    private readonly double[] rest = new double[measure.Table.Periods];
    private readonly double[] trial = new double[measure.Table.Periods];

    public long Evaluations { get; private set; }

    private ReturnTable Table => measure.Table;

    /// <summary>The assets outside the portfolio that the prices favour most, best first.</summary>
    public int[] Entrants(Candidate present, MarketPrices prices, ReadOnlySpan<int> tabu)
    {
        for (var asset = 0; asset < scores.Length; asset++)
        {
            slopes[asset] = prices.SlopeOf(asset);
            scores[asset] = present.WeightOf(asset) > 0 || tabu.Contains(asset) ? double.PositiveInfinity : prices.Entry(asset, slopes[asset]) / Table.Sizes[asset];
        }

        var entrants = new int[FewestEntrants + (2 * Math.ILogB(limits.Count))];
        return entrants[..Ranking.Smallest(scores, double.PositiveInfinity, entrants)];
    }

    /// <summary>Takes the answer of the last call of <see cref="Entrants"/>.</summary>
    public void Offer(Candidate present, MarketPrices prices, int[] entrants, SetChanges changes)
    {
        var (assets, weights, _) = present;
        Table.Combine(assets, weights, whole);
        var linear = 0.0;
        for (var i = 0; i < assets.Length; i++)
        {
            linear += weights[i] * Linear(prices, assets[i]);
        }

        var sizes = new double[entrants.Length];
        for (var j = 0; j < entrants.Length; j++)
        {
            (sizes[j], var estimate) = BestSize(prices, linear, entrants[j], 1.0 / (assets.Length + 1));
            if (assets.Length < limits.MaxAssets && CouldGain(prices, entrants[j], 0))
            {
                changes.Offer(estimate, -1, entrants[j]);
            }
        }

        for (var i = 0; i < assets.Length; i++)
        {
            var (leaver, weight) = (assets[i], weights[i]);
            var stretch = weight < 1 - 1e-9 ? weight / (1 - weight) : 0;
            PeriodVectors.Shift(rest, whole, stretch, whole, Table.Column(leaver));
            var restLinear = linear + (stretch * (linear - Linear(prices, leaver)));
            var refund = prices.Term(leaver, 0, weight);
            var saved = prices.Term(leaver, slopes[leaver], weight);
            if (assets.Length > limits.MinAssets && limits.Floor > 0 && (saved > measure.Negligible || !measure.IsConvex))
            {
                changes.Offer(Estimate(prices, rest, restLinear, leaver, 0) - refund, leaver, -1);
            }

            for (var j = 0; j < entrants.Length; j++)
            {
                if (CouldGain(prices, entrants[j], saved))
                {
                    var size = weight < 1 - 1e-9 ? Math.Max(sizes[j], (weight + sizes[j]) / 2) : 1;
                    changes.Offer(Estimate(prices, rest, restLinear, entrants[j], size) - refund, leaver, entrants[j]);
                }
            }
        }
    }

    // For a convex measure the prices bound what any change can gain.
    private bool CouldGain(MarketPrices prices, int entrant, double saved) =>
        !measure.IsConvex || prices.LeastTerm(entrant, slopes[entrant], limits.Floor) - saved < -measure.Negligible;

    private double Linear(MarketPrices prices, int asset) => prices.RowsOf(asset) - (prices.Ratio * measure.Excesses[asset]);

    private (double Size, double Estimate) BestSize(MarketPrices prices, double linear, int entrant, double usual)
    {
        var best = (Size: 0.0, Estimate: double.PositiveInfinity);
        foreach (var factor in (ReadOnlySpan<double>)[0.3, 0.7, 1.5])
        {
            var size = Math.Clamp(factor * usual, limits.Floor, limits.Cap);
            best = Estimate(prices, whole, linear, entrant, size) is var estimate && estimate < best.Estimate ? (size, estimate) : best;
        }

        return best;
    }

    // The Lagrangian, up to a constant, of a portfolio that gives some weight to an entrant.
    private double Estimate(MarketPrices prices, double[] returns, double linear, int entrant, double size)
    {
        Evaluations++;
        PeriodVectors.Shift(trial, returns, size, Table.Column(entrant), returns);
        return gauge.Risk(trial) + ((1 - size) * linear) + prices.Term(entrant, Linear(prices, entrant), size);
    }
}
