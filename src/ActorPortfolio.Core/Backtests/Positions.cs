using ActorPortfolio.Numerics;

namespace ActorPortfolio.Backtests;

/// <summary>
/// What a backtest holds at one moment, as fractions of its wealth. What they leave of 1 is cash, which earns nothing.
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

    public bool IsCash => Assets.Length == 0;

    public double Invested => Weights.Sum();

    private IEnumerable<(int Asset, double Weight)> Entries => Assets.Zip(Weights);

    public static Positions Of(IReadOnlyList<string> names, IEnumerable<(int Asset, double Weight)> weights)
    {
        var held = weights
            .Where(one => one.Weight > 0)
            .GroupBy(one => one.Asset, one => one.Weight)
            .OrderBy(asset => asset.Key)
            .ToList();
        return new Positions(names, [.. held.Select(asset => asset.Key)], [.. held.Select(asset => asset.Sum())]);
    }

    /// <summary>Largest weight first.</summary>
    public KeyValuePair<string, double>[] Named() =>
    [
        .. Entries
            .Select(held => KeyValuePair.Create(names[held.Asset], held.Weight))
            .OrderByDescending(held => held.Value),
    ];

    public Positions Where(Func<int, bool> isKept) => Of(names, Entries.Where(held => isKept(held.Asset)));

    public Positions Times(double factor) => Of(names, Entries.Select(held => (held.Asset, held.Weight * factor)));

    public Positions Plus(Positions other) => Of(names, Entries.Concat(other.Entries));

    /// <summary>Lets the weights drift with prices over some rows, and writes each period's return.</summary>
    public Positions Hold(PriceHistory prices, int firstRow, Span<double> returns)
    {
        var weights = (double[])Weights.Clone();
        for (var period = 0; period < returns.Length; period++)
        {
            var gain = 0.0;
            for (var i = 0; i < weights.Length; i++)
            {
                var growth = prices.Growth(Assets[i], firstRow + period);
                gain += weights[i] * (growth - 1);
                weights[i] *= growth;
            }

            var allIsLost = 1 + gain < Tolerances.Dust;
            returns[period] = allIsLost ? -1 : gain;
            for (var i = 0; i < weights.Length; i++)
            {
                weights[i] = allIsLost ? 0 : weights[i] / (1 + gain);
            }
        }

        return Of(names, Assets.Zip(weights));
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
