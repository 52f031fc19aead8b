using ActorPortfolio.Numerics;
using static ActorPortfolio.Text.Phrases;

namespace ActorPortfolio.Markets;

/// <summary>
/// Ledoit and Wolf's analytical shrinkage (2020). It keeps the sample's eigenvectors, and moves each eigenvalue by
/// what a kernel estimate of their density, and its Hilbert transform, say that sampling has done to it.
/// </summary>
internal static class NonlinearShrinkage
{
    /// <summary>With fewer, the kernel around an eigenvalue reaches below zero.</summary>
    public const int FewestPeriods = 13;

    private const double Root5 = 2.23606797749979;
    private const double KernelHeight = 3 / (4 * Root5);

    /// <exception cref="InputException">There are too few periods.</exception>
    public static CovarianceMatrix Estimate(History returns, int periodsPerYear, int threads)
    {
        if (returns.Rows < FewestPeriods)
        {
            throw new InputException(
                $"--covariance nonlinear needs at least {FewestPeriods} periods, and has {Whole(returns.Rows)}. "
                + "Give a longer history, or use --covariance ledoit-wolf.");
        }

        var count = returns.Count;
        var components = new PrincipalComponents(returns, [.. Enumerable.Repeat(1.0, count)], threads);
        var (variances, unseen) = Shrink(components.Variances, count, freedom: returns.Rows - 1);
        var directions = components.Directions(variances.Length);

        // unseen · I + Σ (variance − unseen) · uu', with the terms of each sign as a matrix of products.
        var excesses = Array.ConvertAll(variances, variance => periodsPerYear * (variance - unseen));
        var matrix = GramMatrix.OfDirections(directions, excesses, count, threads);
        if (Array.Exists(excesses, excess => excess < 0))
        {
            var shortfalls = Array.ConvertAll(excesses, excess => -excess);
            Vectors.AddScaled(matrix, -1, GramMatrix.OfDirections(directions, shortfalls, count, threads));
        }

        for (var asset = 0; asset < count; asset++)
        {
            matrix[(asset * count) + asset] += periodsPerYear * unseen;
        }

        var smallest = variances.Length < count ? variances.Append(unseen).Min() : variances.Min();
        return new CovarianceMatrix(matrix, count) { Spare = SpareVariance.Uniform(count, periodsPerYear * smallest) };
    }

    /// <returns>The new eigenvalues, and the variance of every direction in which the sample has none.</returns>
    private static (double[] Variances, double Unseen) Shrink(double[] eigenvalues, int assets, int freedom)
    {
        // Assets or periods that repeat others add nothing, so the rank stands for the smaller of the two counts.
        var rank = eigenvalues.Length;
        var isSingular = assets > freedom;
        var concentration = isSingular ? 1 : (double)rank / freedom;
        var bandwidth = PortableMath.Pow(freedom, -1.0 / 3);
        var variances = Array.ConvertAll(eigenvalues, eigenvalue =>
        {
            Turns.Offer();
            var (density, transform) = KernelEstimate(eigenvalue, eigenvalues, bandwidth);
            var imaginary = Math.PI * concentration * eigenvalue * density;
            var real = 1 - concentration - (Math.PI * concentration * eigenvalue * transform);
            return eigenvalue / ((imaginary * imaginary) + (real * real));
        });
        if (!isSingular)
        {
            return (variances, 0);
        }

        var atZero = KernelEstimate(0, eigenvalues, bandwidth).Transform;
        return (variances, rank / (Math.PI * (assets - rank) * atZero));
    }

    /// <summary>The eigenvalues' density at a point, and its Hilbert transform, by Epanechnikov's kernel.</summary>
    private static (double Density, double Transform) KernelEstimate(double at, double[] eigenvalues, double bandwidth)
    {
        var density = 0.0;
        var transform = 0.0;
        foreach (var eigenvalue in eigenvalues)
        {
            var width = bandwidth * eigenvalue;
            var distance = (at - eigenvalue) / width;
            density += KernelHeight * Math.Max(1 - (distance * distance / 5), 0) / width;
            transform += TransformOfKernel(distance) / width;
        }

        return (density / eigenvalues.Length, transform / eigenvalues.Length);
    }

    private static double TransformOfKernel(double distance)
    {
        // Far out, the closed form is the difference of two nearly equal terms, and its series is exact to rounding.
        if (Math.Abs(distance) > 10)
        {
            var series = 0.0;
            for (var term = 12; term >= 0; term--)
            {
                series = (series * 5 / (distance * distance)) + (3.0 / (((2 * term) + 1) * ((2 * term) + 3)));
            }

            return -series / (Math.PI * distance);
        }

        var isAtEdge = Math.Abs(distance) == Root5;
        var logarithm = isAtEdge ? 0 : PortableMath.Log(Math.Abs((Root5 - distance) / (Root5 + distance)));
        return ((KernelHeight * (1 - (distance * distance / 5)) * logarithm) - (0.3 * distance)) / Math.PI;
    }
}
