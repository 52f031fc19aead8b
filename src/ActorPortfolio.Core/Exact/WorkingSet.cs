using System.Runtime.CompilerServices;
using ActorPortfolio.Limits;
using ActorPortfolio.Markets;
using ActorPortfolio.Numerics;
using ActorPortfolio.Objectives;

namespace ActorPortfolio.Exact;

/// <summary>
/// The few assets that a solve has looked at, with dense copies of their data, numbered in order of arrival.
/// Row 0 is the budget; the limits' rows follow; with a turnover limit, the last row is the amount bought.
/// </summary>
internal sealed class WorkingSet
{
    private readonly Market market;
    private double[] covariance = [];
    private double[] coefficients = [];
    private int[] assets = [];
    private double[] weights = [];
    private double[] floors = [];
    private double[] kinks = [];
    private double[] means = [];
    private double[] gradient = [];

    public WorkingSet(Market market, PortfolioLimits limits)
    {
        (this.market, Limits) = (market, limits);
        TurnoverRow = limits.Turnover is null ? -1 : limits.Rows.Length + 1;
        Least = new double[limits.Rows.Length + (TurnoverRow < 0 ? 1 : 2)];
        Most = new double[Least.Length];
        for (var row = 0; row < Least.Length; row++)
        {
            (Least[row], Most[row]) = row == 0 ? (1, 1)
                : row == TurnoverRow ? (double.NegativeInfinity, limits.Turnover!.MostBought)
                : (limits.Rows[row - 1].Least, limits.Rows[row - 1].Most);
        }

        Grow(Math.Min(32, market.Count));
    }

    public PortfolioLimits Limits { get; }

    public int Count { get; private set; }

    public int Capacity => assets.Length;

    public int RowCount => Least.Length;

    /// <summary>−1 without a turnover limit.</summary>
    public int TurnoverRow { get; }

    public double[] Least { get; }

    public double[] Most { get; }

    public ReadOnlySpan<int> Assets => assets.AsSpan(0, Count);

    public Span<double> Weights => weights.AsSpan(0, Count);

    public ReadOnlySpan<double> Floors => floors.AsSpan(0, Count);

    /// <summary>The weight above which more of an asset counts as bought: what is held now, or 0.</summary>
    public ReadOnlySpan<double> Kinks => kinks.AsSpan(0, Count);

    public ReadOnlySpan<double> Means => means.AsSpan(0, Count);

    /// <summary>Σx, as of the last <see cref="UpdateGradient"/>.</summary>
    public ReadOnlySpan<double> Gradient => gradient.AsSpan(0, Count);

    public ReadOnlySpan<double> Covariances(int variable) => covariance.AsSpan(variable * Capacity, Count);

    /// <summary>The solver sets the turnover row's coefficients, to the side of its kink that each free variable is on.</summary>
    public Span<double> Row(int row) => coefficients.AsSpan(row * Capacity, Count);

    public void Clear() => Count = 0;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(int asset, double floor, double weight)
    {
        if (Count == Capacity)
        {
            Grow(Math.Min(Capacity * 3 / 2, market.Count));
        }

        var (variable, stride) = (Count++, Capacity);
        (assets[variable], floors[variable], weights[variable]) = (asset, floor, weight);
        (means[variable], kinks[variable]) = (market.Means[asset], Limits.Turnover?.Held[asset] ?? 0);
        var source = PortfolioMoments.Row(market, asset);
        for (var other = 0; other <= variable; other++)
        {
            covariance[(variable * stride) + other] = covariance[(other * stride) + variable] = source[assets[other]];
        }

        for (var row = 0; row < RowCount; row++)
        {
            coefficients[(row * stride) + variable] = row == 0 ? 1 : row == TurnoverRow ? 0 : Limits.Rows[row - 1].Coefficients[asset];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void UpdateGradient()
    {
        var sum = gradient.AsSpan(0, Count);
        sum.Clear();
        for (var variable = 0; variable < Count; variable++)
        {
            if (weights[variable] != 0)
            {
                Vectors.AddScaled(sum, weights[variable], Covariances(variable));
            }
        }
    }

    public double Total(int row) => row == TurnoverRow ? Limits.Turnover!.Bought(Assets, Weights) : Vectors.Dot(Row(row), Weights);

    private void Grow(int capacity)
    {
        covariance = Restrided(covariance, Count, capacity, capacity);
        coefficients = Restrided(coefficients, RowCount, RowCount, capacity);
        Array.Resize(ref assets, capacity);
        Array.Resize(ref weights, capacity);
        Array.Resize(ref floors, capacity);
        Array.Resize(ref kinks, capacity);
        Array.Resize(ref means, capacity);
        Array.Resize(ref gradient, capacity);
    }

    private double[] Restrided(double[] matrix, int usedRows, int rows, int stride)
    {
        var wider = new double[rows * stride];
        for (var row = 0; row < usedRows; row++)
        {
            matrix.AsSpan(row * Capacity, Count).CopyTo(wider.AsSpan(row * stride));
        }

        return wider;
    }
}
