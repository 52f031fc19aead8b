using ActorPortfolio.Numerics;

namespace ActorPortfolio.Markets;

/// <summary>
/// What an estimate is known to do without: Σ − diag(Diagonal) − Shared·1' − 1·Shared' is still semidefinite.
/// Shrinkage, a ridge and a factor model all leave such a diagonal, and proofs turn it into a tighter bound.
/// </summary>
/// <param name="Diagonal">Never negative.</param>
/// <param name="Shared">Null but for returns less a benchmark's. On the budget it is only a linear term.</param>
internal sealed record SpareVariance(double[] Diagonal, double[]? Shared = null)
{
    public static SpareVariance Uniform(int count, double variance) => new([.. Enumerable.Repeat(variance, count)]);

    public SpareVariance Subset(ReadOnlySpan<int> assets) =>
        new(Vectors.Gathered(Diagonal, assets), Shared is null ? null : Vectors.Gathered(Shared, assets));

    /// <summary>With one more asset, which has no risk. A shared term would reach that asset too.</summary>
    public SpareVariance? WithRiskless() => Shared is null ? new SpareVariance([.. Diagonal, 0]) : null;

    public SpareVariance Times(double factor) => new(
        Array.ConvertAll(Diagonal, variance => factor * variance),
        Shared is null ? null : Array.ConvertAll(Shared, shared => factor * shared));

    /// <summary>That of the sum of two matrices.</summary>
    public SpareVariance Plus(SpareVariance? other)
    {
        if (other is null)
        {
            return this;
        }

        var shared = Shared is null || other.Shared is null ? Shared ?? other.Shared : Sum(Shared, other.Shared);
        return new SpareVariance(Sum(Diagonal, other.Diagonal), shared);
    }

    /// <summary>That of the same returns less those of a portfolio, given with every weight.</summary>
    public SpareVariance? Less(double[] weights) =>
        Shared is null ? this with { Shared = [.. Diagonal.Zip(weights, (own, weight) => -own * weight)] } : null;

    private static double[] Sum(double[] first, double[] second) => [.. first.Zip(second, (one, other) => one + other)];
}
