using ActorPortfolio.Downside.Measures;
using ActorPortfolio.Downside.Solvers;
using ActorPortfolio.Limits;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Downside;

/// <summary>What the prices of a small solve say of any asset of the market. Together these terms are the Lagrangian bound.</summary>
internal sealed class MarketPrices
{
    private readonly RiskMeasure measure;
    private readonly PortfolioLimits limits;
    private readonly Prices prices;
    private readonly double purchase;

    public MarketPrices(RiskMeasure measure, PortfolioLimits limits, Prices prices)
    {
        (this.measure, this.limits, this.prices) = (measure, limits, prices);
        Constant = prices.Constant + prices.Rows[0];
        for (var row = 0; row < limits.Rows.Length; row++)
        {
            Constant += prices.Rows[row + 1] is not 0 and var price ? price * (price > 0 ? limits.Rows[row].Least : limits.Rows[row].Most) : 0;
        }

        if (limits.Turnover is { } turnover)
        {
            purchase = Math.Max(0, -prices.Rows[^1]);
            Constant -= purchase * turnover.MostBought;
        }
    }

    /// <summary>The part of the bound that no asset changes.</summary>
    public double Constant { get; }

    /// <inheritdoc cref="Prices.Ratio"/>
    public double Ratio => prices.Ratio;

    /// <summary>An asset's reduced cost, apart from turnover.</summary>
    public double SlopeOf(int asset) =>
        RowsOf(asset) - prices.Rows[0] - (prices.Ratio * measure.Excesses[asset]) - (prices.Periods is { } periods ? Vectors.Dot(periods, measure.Table.Column(asset)) : 0);

    /// <summary>What a unit of an asset uses up of the minimum return and the groups.</summary>
    public double RowsOf(int asset)
    {
        var total = 0.0;
        for (var row = 0; row < limits.Rows.Length; row++)
        {
            total -= prices.Rows[row + 1] * limits.Rows[row].Coefficients[asset];
        }

        return total;
    }

    /// <summary>An asset's term at some weight.</summary>
    public double Term(int asset, double slope, double weight) => (slope * weight) + (purchase * Math.Max(weight - (limits.Turnover?.Held[asset] ?? 0), 0));

    /// <summary>The least of an asset's term from some weight up to the cap.</summary>
    public double LeastTerm(int asset, double slope, double floor) =>
        Term(asset, slope, slope >= 0 ? floor : slope + purchase < 0 ? limits.Cap : Math.Clamp(limits.Turnover?.Held[asset] ?? 0, floor, limits.Cap));

    /// <summary>The cost of the first little of an asset that is not held.</summary>
    public double Entry(int asset, double slope) => limits.Turnover?.Held[asset] > 0 ? slope : slope + purchase;
}
