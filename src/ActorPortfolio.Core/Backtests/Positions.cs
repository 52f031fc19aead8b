using ActorPortfolio.Numerics;

namespace ActorPortfolio.Backtests;

/// <summary>
/// What a backtest holds at one moment, as fractions of its wealth. A short position is negative, and
/// <c>CASH</c> is one of them. What they leave of 1 is idle money, which earns nothing, or a loan that costs nothing.
/// </summary>
internal sealed class Positions
{
    private readonly IReadOnlyList<string> names;

    private Positions(IReadOnlyList<string> names, int[] assets, double[] weights)
    {
        this.names = names;
        Assets = assets;
        Weights = weights;
    }

    /// <summary>Columns of the data, ascending.</summary>
    public int[] Assets { get; }

    public double[] Weights { get; }

    public bool IsEmpty => Assets.Length == 0;

    /// <summary>The longs less the shorts.</summary>
    public double Invested => Weights.Sum();

    /// <summary>The longs plus the shorts.</summary>
    public double Gross => Weights.Sum(Math.Abs);

    private IEnumerable<(int Asset, double Weight)> Entries => Assets.Zip(Weights);

    public static Positions Of(IReadOnlyList<string> names, IEnumerable<(int Asset, double Weight)> weights)
    {
        var held = weights
            .Where(one => one.Weight != 0)
            .GroupBy(one => one.Asset, one => one.Weight)
            .OrderBy(asset => asset.Key)
            .ToList();
        return new Positions(names, [.. held.Select(asset => asset.Key)], [.. held.Select(asset => asset.Sum())]);
    }

    /// <summary>Highest weight first, so the largest short is last.</summary>
    public KeyValuePair<string, double>[] Named() =>
    [
        .. Entries
            .Select(held => KeyValuePair.Create(names[held.Asset], held.Weight))
            .OrderByDescending(held => held.Value),
    ];

    public Positions Where(Func<int, bool> isKept) => Of(names, Entries.Where(held => isKept(held.Asset)));

    public Positions Times(double factor) => Of(names, Entries.Select(held => (held.Asset, held.Weight * factor)));

    public Positions Plus(Positions other) => Of(names, Entries.Concat(other.Entries));

    /// <summary>Lets the weights drift with prices over some rows. A loss of all the wealth closes them all.</summary>
    public HoldingSpell Hold(PriceHistory prices, int firstRow, int periods, Financing financing = default)
    {
        var weights = (double[])Weights.Clone();
        var returns = new double[periods];
        var wealth = 1.0;
        var borrowCost = 0.0;
        for (var period = 0; period < periods; period++)
        {
            var gain = 0.0;
            var shorts = 0.0;
            for (var i = 0; i < weights.Length; i++)
            {
                var isCash = prices.IsCash(Assets[i]);
                var growth = isCash ? 1 + financing.CashRate : prices.Growth(Assets[i], firstRow + period);
                shorts += isCash ? 0 : Math.Max(0, -weights[i]);
                gain += weights[i] * (growth - 1);
                weights[i] *= growth;
            }

            var fee = financing.BorrowRate * shorts;
            gain -= fee;
            borrowCost += wealth * fee;

            var allIsLost = 1 + gain < Tolerances.Dust;
            returns[period] = allIsLost ? -1 : gain;
            wealth *= 1 + returns[period];
            for (var i = 0; i < weights.Length; i++)
            {
                weights[i] = allIsLost ? 0 : weights[i] / (1 + gain);
            }
        }

        return new HoldingSpell(Of(names, Assets.Zip(weights)), returns, borrowCost);
    }

    /// <summary>Purchases plus sales, Σ|target − held|: twice the turnover.</summary>
    public double TradedToReach(Positions target)
    {
        var traded = 0.0;
        foreach (var asset in Assets.Union(target.Assets).Order())
        {
            traded += Math.Abs(target.WeightOf(asset) - WeightOf(asset));
        }

        return traded;
    }

    private double WeightOf(int asset)
    {
        var index = Array.BinarySearch(Assets, asset);
        return index >= 0 ? Weights[index] : 0;
    }
}

/// <summary>What came of holding some positions.</summary>
/// <param name="After">What they drifted to.</param>
/// <param name="Returns">Each period's, net of the cost of borrowing shares, and never below −100%.</param>
/// <param name="BorrowCost">That cost in all, as a fraction of the wealth at the start.</param>
internal sealed record HoldingSpell(Positions After, double[] Returns, double BorrowCost);
