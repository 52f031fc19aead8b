using System.Runtime.CompilerServices;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Markets;

/// <summary>
/// A matrix that is exactly symmetric, and positive semidefinite up to rounding. Engines reach it through these few
/// operations alone, so that none depends on whether it is stored whole or as factors.
/// </summary>
internal sealed class CovarianceMatrix
{
    private const int FewestBroad = 128;

    private readonly double[] cells;

    /// <param name="cells">The whole matrix, row by row. It must not be changed afterwards.</param>
    /// <param name="count">The number of assets.</param>
    public CovarianceMatrix(double[] cells, int count)
        : this(cells, null, count)
    {
    }

    public CovarianceMatrix(FactorModel factors)
        : this([], factors, factors.Specific.Length)
    {
    }

    private CovarianceMatrix(double[] cells, FactorModel? factors, int count)
    {
        this.cells = cells;
        Factors = factors;
        Spare = factors?.Spare;
        Count = count;
        Variances = new double[count];
        for (var asset = 0; asset < count; asset++)
        {
            Variances[asset] = this[asset, asset];
        }

        TypicalVariance = Typical(Variances);
    }

    public int Count { get; }

    /// <summary>Null for a matrix that is stored whole.</summary>
    public FactorModel? Factors { get; }

    /// <summary>Null where nothing is known of it, as for a sample covariance.</summary>
    public SpareVariance? Spare { get; init; }

    /// <summary>The diagonal.</summary>
    public double[] Variances { get; }

    /// <summary>A positive scale for tolerances: the median variance, which one odd series does not move.</summary>
    public double TypicalVariance { get; }

    public double this[int first, int second]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Factors is null ? cells[(first * Count) + second] : Factors.Entry(first, second);
    }

    /// <summary>A copy of the whole matrix, row by row.</summary>
    public double[] ToArray()
    {
        var copy = GramMatrix.Allocate(Count);
        var everyAsset = History.Sequence(0, Count);
        for (var row = 0; row < Count; row++)
        {
            Turns.Offer();
            Gather(row, everyAsset, copy.AsSpan(row * Count));
        }

        return copy;
    }

    /// <summary>Writes one asset's covariance with each of some others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Gather(int asset, ReadOnlySpan<int> others, Span<double> target)
    {
        if (Factors is null)
        {
            Vectors.Gather(Row(asset), others, target);
        }
        else
        {
            Factors.Gather(asset, others, target);
        }
    }

    /// <summary>target += Σx, for the portfolio x.</summary>
    public void AddProduct(Span<double> target, ReadOnlySpan<int> assets, ReadOnlySpan<double> weights)
    {
        if (Factors is null)
        {
            Vectors.AddRows(target, cells, assets, weights);
        }
        else
        {
            Factors.AddProduct(target, assets, weights);
        }
    }

    /// <summary>target += Σx, for the x that moves an amount from one asset to another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddMove(Span<double> target, int seller, int buyer, double amount)
    {
        if (Factors is null)
        {
            Vectors.AddScaledDifference(target, amount, Row(buyer), Row(seller));
        }
        else
        {
            Factors.AddMove(target, seller, buyer, amount);
        }
    }

    /// <summary>The covariance of each of a portfolio's assets with the portfolio.</summary>
    public double[] WithEach(ReadOnlySpan<int> assets, ReadOnlySpan<double> weights)
    {
        if (IsBroad(assets))
        {
            var product = new double[Count];
            AddProduct(product, assets, weights);
            return Vectors.Gathered(product, assets);
        }

        var covariances = new double[assets.Length];
        for (var i = 0; i < assets.Length; i++)
        {
            covariances[i] = With(assets[i], assets, weights);
        }

        return covariances;
    }

    /// <summary>The covariance of one asset with a portfolio.</summary>
    public double With(int asset, ReadOnlySpan<int> assets, ReadOnlySpan<double> weights) =>
        Factors is null ? Vectors.SparseDot(Row(asset), assets, weights) : Factors.With(asset, assets, weights);

    /// <summary>x'Σx by the plain formula.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double VarianceOf(ReadOnlySpan<int> assets, ReadOnlySpan<double> weights)
    {
        if (Factors is not null)
        {
            return Factors.VarianceOf(assets, weights);
        }

        if (IsBroad(assets))
        {
            return Math.Max(Vectors.Dot(WithEach(assets, weights), weights), 0);
        }

        var variance = 0.0;
        for (var i = 0; i < assets.Length; i++)
        {
            var withEarlier = Vectors.SparseDot(Row(assets[i]), assets[..i], weights);
            variance += weights[i] * ((2 * withEarlier) + (Variances[assets[i]] * weights[i]));
        }

        return Math.Max(variance, 0);
    }

    /// <summary>The covariance of some of the assets, numbered in the order given.</summary>
    public CovarianceMatrix Subset(ReadOnlySpan<int> assets)
    {
        if (Factors is not null)
        {
            return new CovarianceMatrix(Factors.Subset(assets.ToArray()));
        }

        var subset = GramMatrix.Allocate(assets.Length);
        for (var row = 0; row < assets.Length; row++)
        {
            Gather(assets[row], assets, subset.AsSpan(row * assets.Length));
        }

        return new CovarianceMatrix(subset, assets.Length) { Spare = Spare?.Subset(assets) };
    }

    /// <summary>With one more asset, which has no risk.</summary>
    public CovarianceMatrix WithRiskless()
    {
        if (Factors is not null)
        {
            return new CovarianceMatrix(Factors.WithRiskless());
        }

        var wider = GramMatrix.Allocate(Count + 1);
        for (var row = 0; row < Count; row++)
        {
            Row(row).CopyTo(wider.AsSpan(row * (Count + 1)));
        }

        return new CovarianceMatrix(wider, Count + 1) { Spare = Spare?.WithRiskless() };
    }

    /// <summary>With an amount added to every variance.</summary>
    public CovarianceMatrix WithRidge(double ridge)
    {
        if (ridge == 0)
        {
            return this;
        }

        if (Factors is not null)
        {
            return new CovarianceMatrix(Factors.WithRidge(ridge));
        }

        var raised = ToArray();
        for (var asset = 0; asset < Count; asset++)
        {
            raised[(asset * Count) + asset] += ridge;
        }

        return new CovarianceMatrix(raised, Count) { Spare = SpareVariance.Uniform(Count, ridge).Plus(Spare) };
    }

    /// <summary>(1 − share) · this + share · target</summary>
    public CovarianceMatrix Towards(FactorModel target, double share)
    {
        if (Factors is not null)
        {
            return new CovarianceMatrix(Factors.Towards(target, share));
        }

        var blend = new CovarianceMatrix(target).ToArray();
        Vectors.Scale(blend, share);
        Vectors.AddScaled(blend, 1 - share, cells);
        return new CovarianceMatrix(blend, Count) { Spare = target.Spare?.Times(share).Plus(Spare?.Times(1 - share)) };
    }

    private static double Typical(double[] variances)
    {
        var median = OrderStatistics.Select([.. variances], variances.Length / 2);
        if (median > 0)
        {
            return median;
        }

        var largest = Vectors.LargestSize(variances);
        return largest > 0 ? largest : 1;
    }

    /// <summary>Whether whole rows, in vectors, are quicker than the portfolio's own cells, one by one.</summary>
    private bool IsBroad(ReadOnlySpan<int> assets) => assets.Length >= Math.Max(FewestBroad, Count * 3 / 4);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<double> Row(int asset) => cells.AsSpan(asset * Count, Count);
}
