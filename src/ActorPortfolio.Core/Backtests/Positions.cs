using ActorPortfolio.Limits;
using ActorPortfolio.Markets;

namespace ActorPortfolio.Backtests;

/// <summary>What a backtest holds at one moment, as fractions of its wealth. What they leave of 1 is cash, which earns nothing.</summary>
internal sealed class Positions
{
    private readonly IReadOnlyList<string> names;

    private Positions(IReadOnlyList<string> names, int[] assets, double[] weights) => (this.names, Assets, Weights) = (names, assets, weights);

    /// <summary>Columns of the data, ascending.</summary>
    public int[] Assets { get; }

    public double[] Weights { get; }

    public bool IsCash => Assets.Length == 0;

    public static Positions Of(IReadOnlyList<string> names, IEnumerable<(int Asset, double Weight)> weights)
    {
        var held = weights.Where(one => one.Weight > 0).GroupBy(one => one.Asset, one => one.Weight).OrderBy(asset => asset.Key).ToList();
        return new Positions(names, [.. held.Select(asset => asset.Key)], [.. held.Select(asset => asset.Sum())]);
    }

    /// <summary>Largest weight first.</summary>
    public KeyValuePair<string, double>[] Named() =>
        [.. Assets.Zip(Weights, (asset, weight) => KeyValuePair.Create(names[asset], weight)).OrderByDescending(held => held.Value)];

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

            returns[period] = Math.Max(gain, -1);
            for (var i = 0; i < weights.Length; i++)
            {
                weights[i] = gain > -1 ? weights[i] / (1 + gain) : 0;
            }
        }

        return Of(names, Assets.Zip(weights));
    }

    /// <summary>Purchases plus sales, Σ|target − held|: twice the turnover.</summary>
    public double TradedToReach(Positions target)
    {
        var traded = 0.0;
        for (int i = 0, j = 0; i < Assets.Length || j < target.Assets.Length;)
        {
            var asset = Math.Min(i < Assets.Length ? Assets[i] : int.MaxValue, j < target.Assets.Length ? target.Assets[j] : int.MaxValue);
            var held = i < Assets.Length && Assets[i] == asset ? Weights[i++] : 0;
            var wanted = j < target.Assets.Length && target.Assets[j] == asset ? target.Weights[j++] : 0;
            traded += Math.Abs(wanted - held);
        }

        return traded;
    }

    /// <summary>
    /// The options for a rebalance from here. Investing cash, and replacing a holding that has left the market, come on
    /// top of the turnover limit: else one delisting could make every later window impossible.
    /// </summary>
    public OptimizeOptions Constrain(OptimizeOptions options, Market market)
    {
        var listed = market.Assets.ToHashSet(StringComparer.Ordinal);
        var kept = Array.FindAll(Named(), held => listed.Contains(held.Key));
        if (kept.Length == 0 || options.MaxTurnover is not { } limit)
        {
            return options with { Holdings = null, MaxTurnover = null };
        }

        // Rounded down, so that the weights never add up to more than 1.
        var amounts = Array.ConvertAll(kept, held => KeyValuePair.Create(held.Key, (long)(held.Value * 1e15) / 1e15m));
        var uninvested = (double)Math.Max(0, 1 - amounts.Sum(held => held.Value));
        return options with { Holdings = new CurrentHoldings(HoldingUnit.Weight, amounts), MaxTurnover = Math.Min(1, limit + (uninvested / 2)) };
    }
}
