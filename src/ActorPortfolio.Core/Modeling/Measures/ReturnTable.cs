using ActorPortfolio.Numerics;

namespace ActorPortfolio.Modeling.Measures;

/// <summary>Each asset's period returns.</summary>
internal sealed class ReturnTable
{
    // Sizes are divided by, so an asset that never moves must have one too.
    private const double LeastSize = 1e-9;

    private readonly double[] values;

    /// <param name="values">One column per asset, one after the other.</param>
    /// <param name="assets">The number of columns.</param>
    /// <param name="drag">What a unit of turnover takes off every period's return.</param>
    public ReturnTable(double[] values, int assets, double drag = 0)
    {
        Assets = assets;
        Periods = values.Length / assets;
        Drag = drag;
        this.values = drag == 0 ? values : [.. values, .. Enumerable.Repeat(-drag, Periods)];
        Sizes = new double[assets];
        for (var asset = 0; asset < assets; asset++)
        {
            var meanSquare = Vectors.Dot(Column(asset), Column(asset)) / Periods;
            Sizes[asset] = Math.Max(Math.Sqrt(meanSquare), LeastSize);
        }

        Scale = OrderStatistics.Select([.. Sizes], assets / 2);
    }

    public int Assets { get; }

    public int Periods { get; }

    public double Drag { get; }

    /// <summary>With a drag, turnover is a holding of one more column, which loses that much in every period.</summary>
    public int TurnoverColumn => Assets;

    /// <summary>The root mean square of each asset's returns.</summary>
    public double[] Sizes { get; }

    /// <summary>The size of a typical return, which tolerances are relative to.</summary>
    public double Scale { get; }

    public ReadOnlySpan<double> Column(int asset) => values.AsSpan(asset * Periods, Periods);

    public double At(int asset, int period) => values[(asset * Periods) + period];

    /// <summary>Writes a portfolio's return in each period.</summary>
    public void Combine(ReadOnlySpan<int> assets, ReadOnlySpan<double> weights, Span<double> returns)
    {
        returns.Clear();
        for (var i = 0; i < assets.Length; i++)
        {
            if (weights[i] != 0)
            {
                Vectors.AddScaled(returns, weights[i], Column(assets[i]));
            }
        }
    }
}
