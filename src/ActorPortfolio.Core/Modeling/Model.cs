using ActorPortfolio.Markets;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Modeling;

/// <summary>
/// A problem as every engine reads it. Options are compiled into it once, and no engine sees them. Nothing in it is
/// ever changed, so threads share it.
/// </summary>
internal sealed class Model
{
    /// <summary>The budget is the first row of every model.</summary>
    public const int BudgetRow = 0;

    private readonly double[]? held;

    /// <param name="market">The assets that may be held, with the moments that results report.</param>
    /// <param name="objective">What to minimise.</param>
    /// <param name="bounds">The limits on single assets, and on their number.</param>
    /// <param name="limits">The rows besides the budget.</param>
    /// <param name="held">Each asset's present weight, or null with nothing held.</param>
    /// <param name="caps">The caps on risk, which plain bounds never have.</param>
    public Model(
        Market market,
        Objective objective,
        Bounds bounds,
        ReadOnlySpan<Row> limits,
        double[]? held = null,
        RiskCap[]? caps = null)
    {
        this.held = held;
        RiskCaps = caps ?? [];
        Market = market;
        Objective = objective;
        Bounds = bounds;
        Limits = limits.ToArray();
        Rows = [Row.Budget(bounds), .. limits];
        var pricesPurchases = objective.Penalty is not null || Array.Exists(Limits, row => row.PurchaseSlope != 0);
        HasKinks = pricesPurchases || Array.Exists(Limits, row => row.IsKinked);
        Held = pricesPurchases && held is not null ? held : new double[market.Count];
    }

    public Market Market { get; }

    public Objective Objective { get; }

    public Bounds Bounds { get; }

    /// <summary>The budget, then <see cref="Limits"/>.</summary>
    public Row[] Rows { get; }

    /// <summary>The rows that a move of weight between two assets can break: all but the budget.</summary>
    public Row[] Limits { get; }

    /// <summary>Each asset's breakpoint, above which it counts as bought. All are zero where nothing cares.</summary>
    public double[] Held { get; }

    public RiskCap[] RiskCaps { get; }

    /// <summary>Whether any slope changes at a present holding or at zero.</summary>
    public bool HasKinks { get; }

    public int Count => Bounds.Count;

    /// <summary>The most that a row's total can differ between two portfolios, as no slope exceeds 1 in size.</summary>
    public double LargestSwing => 2 * Bounds.MostGross;

    /// <summary>The same problem under other rows besides the budget.</summary>
    public Model WithLimits(ReadOnlySpan<Row> limits) => new(Market, Objective, Bounds, limits, held, RiskCaps);

    public Model Without(Row? lifted) => WithLimits(Array.FindAll(Limits, row => !ReferenceEquals(row, lifted)));

    public Model With(RiskCap[] caps) => new(Market, Objective, Bounds, Limits, held, caps);

    public Model With(Objective objective) => new(Market, objective, Bounds, Limits, held, RiskCaps);

    public Model With(Bounds bounds) => new(Market, Objective, bounds, Limits, held, RiskCaps);

    /// <summary>The assets with a breakpoint other than zero, ascending.</summary>
    public int[] HeldAssets() => HasKinks ? [.. Enumerable.Range(0, Count).Where(asset => Held[asset] != 0)] : [];

    public double Total(Row row, ReadOnlySpan<int> assets, ReadOnlySpan<double> weights)
    {
        var total = 0.0;
        for (var i = 0; i < assets.Length; i++)
        {
            total += row.Slopes[assets[i]] * weights[i];
        }

        return row.IsKinked ? total + KinkedPart(row, assets, weights) : total;
    }

    /// <summary>Whether a portfolio meets every row, the budget included.</summary>
    public bool MeetsRows(ReadOnlySpan<int> assets, ReadOnlySpan<double> weights, double tolerance = Tolerances.Dust)
    {
        foreach (var row in Rows)
        {
            var total = Total(row, assets, weights);
            var isMet = total >= row.Least - tolerance && total <= row.Most + tolerance;
            if (!isMet)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Whether a portfolio meets every row and every cap on risk, as an engine's answer must.</summary>
    public bool IsMetBy(
        ReadOnlySpan<int> assets, ReadOnlySpan<double> weights, double tolerance = Tolerances.SolvedBreach)
    {
        foreach (var cap in RiskCaps)
        {
            var isMet = cap.Excess(assets, weights) <= tolerance;
            if (!isMet)
            {
                return false;
            }
        }

        return MeetsRows(assets, weights, tolerance);
    }

    /// <summary>Whether any portfolio at all, not only an engine's, meets every limit.</summary>
    public bool Allows(Portfolio portfolio, double tolerance = Tolerances.Dust)
    {
        for (var asset = 0; asset < Count; asset++)
        {
            var weight = portfolio.WeightOf(asset);
            if (weight < Bounds.Floors[asset] || weight > Bounds.Caps[asset] + tolerance)
            {
                return false;
            }
        }

        return Bounds.Allows(portfolio) && IsMetBy(portfolio.Assets, portfolio.Weights, tolerance);
    }

    /// <summary>How far a portfolio is from the budget, from the other rows, and from the caps on risk.</summary>
    public (double Budget, double Rows, double Caps) BreachesOf(Portfolio portfolio)
    {
        var (assets, weights, _) = portfolio;
        var caps = RiskCaps.Sum(cap => Math.Max(cap.Excess(assets, weights), 0));
        return (BreachOf(Rows[BudgetRow]), Limits.Sum(BreachOf), caps);

        double BreachOf(Row row)
        {
            var total = Total(row, assets, weights);
            var breach = Math.Max(row.Least - total, total - row.Most);
            return breach > Tolerances.SolvedBreach ? breach : 0;
        }
    }

    private double KinkedPart(Row row, ReadOnlySpan<int> assets, ReadOnlySpan<double> weights)
    {
        var purchases = 0.0;
        var shorts = 0.0;
        for (var i = 0; i < assets.Length; i++)
        {
            purchases += Trades.Bought(weights[i], Held[assets[i]]);
            shorts -= Math.Min(weights[i], 0);
        }

        return (row.PurchaseSlope * purchases) + (row.ShortSlope * shorts);
    }
}
