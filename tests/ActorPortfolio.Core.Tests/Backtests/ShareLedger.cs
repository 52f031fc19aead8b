using ActorPortfolio.Markets;

namespace ActorPortfolio.Core.Tests.Backtests;

/// <summary>The manual's rules in shares and cash, with none of the product's bookkeeping.</summary>
internal sealed class ShareLedger(MarketData data, double costRate)
{
    private readonly double[] shares = new double[data.Assets.Length];
    private double cash = 1;

    // The money in CASH, which alone earns interest.
    private double deposit;

    /// <summary>What CASH earns in a period; null without it.</summary>
    public double? CashRate { get; init; }

    public double BorrowRate { get; init; }

    public double Net { get; init; } = 1;

    /// <summary>All that was paid for borrowing shares.</summary>
    public double Fees { get; private set; }

    /// <summary>What the last rebalance moved into or out of CASH.</summary>
    public double CashMoved { get; private set; }

    /// <summary>The holdings that the last rebalance could not trade.</summary>
    public List<string> Halted { get; } = [];

    /// <summary>The holdings that the last rebalance sold because their prices had ended.</summary>
    public List<string> Ended { get; } = [];

    private IEnumerable<int> Assets => Enumerable.Range(0, shares.Length);

    public bool HasPrice(int asset, int row) => !double.IsNaN(data.Column(asset)[row]) && LastPrice(asset, row) > 0;

    public double Value(int asset, int row) => shares[asset] * LastPrice(asset, row);

    public double Wealth(int row) => cash + deposit + Assets.Sum(asset => Value(asset, row));

    public double[]? EqualWeights(int row)
    {
        var count = Assets.Count(asset => HasPrice(asset, row));
        return count == 0 ? null : [.. Assets.Select(asset => HasPrice(asset, row) ? 1.0 / count : 0)];
    }

    /// <returns>The money that changed hands.</returns>
    public double Rebalance(int row, double[]? weights)
    {
        var unpriced = Assets.Where(asset => Value(asset, row) != 0 && !HasPrice(asset, row)).ToList();
        var ended = unpriced.FindAll(asset => HasEnded(asset, row));
        Ended.Clear();
        Ended.AddRange(ended.Select(asset => data.Assets[asset]));
        Halted.Clear();
        Halted.AddRange(unpriced.Except(ended).Select(asset => data.Assets[asset]));

        var priced = Assets.Where(asset => HasPrice(asset, row)).ToList();
        var proceeds = ended.Sum(asset => Value(asset, row));
        var traded = ended.Sum(asset => Math.Abs(Value(asset, row)));
        ended.ForEach(asset => shares[asset] = 0);
        var invested = priced.Sum(asset => Value(asset, row));
        var money = cash + deposit + proceeds + invested;
        CashMoved = CashRate is null ? 0 : Math.Abs(proceeds);

        // With leverage, what is halted can be worth all the wealth and more.
        weights = money > 0 ? weights : null;
        if (weights is not null)
        {
            traded += priced.Sum(asset => Math.Abs((weights[asset] * money) - Value(asset, row)));
            CashMoved = CashRate is null ? 0 : Math.Abs((weights.Sum() * money) - invested - proceeds);
        }

        money -= costRate * traded;
        if (weights is not null)
        {
            priced.ForEach(asset => shares[asset] = weights[asset] * money / LastPrice(asset, row));
            invested = priced.Sum(asset => Value(asset, row));
        }

        deposit = CashRate is null ? 0 : (Net * money) - invested;
        cash = money - invested - deposit;
        return traded;
    }

    /// <summary>Books the interest and the fees of the period that ends at a row.</summary>
    /// <returns>The wealth then.</returns>
    public double Accrue(int row)
    {
        var fee = BorrowRate * Assets.Sum(asset => Math.Max(0, -Value(asset, row - 1)));
        Fees += fee;
        cash -= fee;
        deposit *= 1 + (CashRate ?? 0);
        return Wealth(row);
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
