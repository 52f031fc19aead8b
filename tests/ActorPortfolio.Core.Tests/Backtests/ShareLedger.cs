using ActorPortfolio.Markets;

namespace ActorPortfolio.Core.Tests.Backtests;

/// <summary>The manual's rules in shares and cash, with none of the product's bookkeeping.</summary>
internal sealed class ShareLedger(MarketData data, double costRate)
{
    private readonly double[] shares = new double[data.Assets.Length];
    private double cash = 1;

    /// <summary>The holdings that the last rebalance could not trade.</summary>
    public List<string> Halted { get; } = [];

    /// <summary>The holdings that the last rebalance sold because their prices had ended.</summary>
    public List<string> Ended { get; } = [];

    private IEnumerable<int> Assets => Enumerable.Range(0, shares.Length);

    public bool HasPrice(int asset, int row) => !double.IsNaN(data.Column(asset)[row]) && LastPrice(asset, row) > 0;

    public double Value(int asset, int row) => shares[asset] * LastPrice(asset, row);

    public double Wealth(int row) => cash + Assets.Sum(asset => Value(asset, row));

    public double[]? EqualWeights(int row)
    {
        var count = Assets.Count(asset => HasPrice(asset, row));
        return count == 0 ? null : [.. Assets.Select(asset => HasPrice(asset, row) ? 1.0 / count : 0)];
    }

    /// <returns>The money that changed hands.</returns>
    public double Rebalance(int row, double[]? weights)
    {
        var unpriced = Assets.Where(asset => Value(asset, row) > 0 && !HasPrice(asset, row)).ToList();
        var ended = unpriced.FindAll(asset => HasEnded(asset, row));
        Ended.Clear();
        Ended.AddRange(ended.Select(asset => data.Assets[asset]));
        Halted.Clear();
        Halted.AddRange(unpriced.Except(ended).Select(asset => data.Assets[asset]));

        var traded = ended.Sum(asset => Value(asset, row));
        ended.ForEach(asset => shares[asset] = 0);
        cash += traded;
        if (weights is null)
        {
            cash -= costRate * traded;
            return traded;
        }

        var priced = Assets.Where(asset => HasPrice(asset, row)).ToList();
        var money = cash + priced.Sum(asset => Value(asset, row));
        traded += priced.Sum(asset => Math.Abs((weights[asset] * money) - Value(asset, row)));
        money -= costRate * traded;
        priced.ForEach(asset => shares[asset] = weights[asset] * money / LastPrice(asset, row));
        cash = 0;
        return traded;
    }

    private bool HasEnded(int asset, int row) => data.Column(asset)[Math.Max(0, row - 5)..].ToArray().All(double.IsNaN);

    private double LastPrice(int asset, int row)
    {
        var known = data.Column(asset)[..(row + 1)].ToArray().Where(value => !double.IsNaN(value));
        return data.Kind == SeriesKind.Prices
            ? known.LastOrDefault()
            : known.Aggregate(1.0, (price, periodReturn) => price * (1 + periodReturn));
    }
}
