using ActorPortfolio.Numerics;

namespace ActorPortfolio.Markets;

/// <summary>
/// Ledoit and Wolf's shrinkage towards the single-index model (2003), whose index is the equally weighted market.
/// Like theirs, its moments are divided by the number of periods.
/// </summary>
internal sealed class SingleIndexShrinkage
{
    private readonly History returns;
    private readonly double[] centres;
    private readonly double[] sample;
    private readonly double[] index;
    private readonly double indexVariance;
    private readonly double[] betas;

    private SingleIndexShrinkage(History returns, int threads)
    {
        this.returns = returns;
        centres = Moments.Means(returns, MeanKind.Arithmetic, 1);
        sample = GramMatrix.Of(returns.Values, centres, 1.0 / returns.Rows, threads);
        index = new double[returns.Rows];
        for (var asset = 0; asset < Count; asset++)
        {
            Vectors.AddScaled(index, 1.0 / Count, Deviations(asset));
        }

        indexVariance = MeanProduct(index, index);

        // Assets that hedge each other exactly leave an index of mere rounding, which explains nothing.
        var moves = indexVariance > 1e-24 * Vectors.LargestSize(sample);
        betas = new double[Count];
        for (var asset = 0; moves && asset < Count; asset++)
        {
            betas[asset] = MeanProduct(Deviations(asset), index) / indexVariance;
        }
    }

    private int Count => returns.Count;

    /// <param name="returns">Without gaps.</param>
    /// <param name="periodsPerYear">The factor that makes it yearly.</param>
    /// <param name="threads">They never change a bit.</param>
    public static CovarianceMatrix Estimate(History returns, int periodsPerYear, int threads)
    {
        var shrinkage = new SingleIndexShrinkage(returns, threads);
        return shrinkage.Blend(shrinkage.Intensity(), periodsPerYear);
    }

    private static double MeanProduct(double[] one, double[] other) => Vectors.Dot(one, other) / one.Length;

    private static double[] Product(double[] one, double[] other)
    {
        var product = new double[one.Length];
        Vectors.Multiply(product, one, other);
        return product;
    }

    private double[] Deviations(int asset)
    {
        var deviations = returns.Column(asset).ToArray();
        Vectors.Add(deviations, -centres[asset]);
        return deviations;
    }

    private double Target(int i, int j) => i == j ? sample[(i * Count) + i] : betas[i] * betas[j] * indexVariance;

    private CovarianceMatrix Blend(double intensity, int periodsPerYear)
    {
        var specific = new double[Count];
        for (var i = 0; i < Count; i++)
        {
            Turns.Offer();
            specific[i] = Math.Max(Target(i, i) - (betas[i] * betas[i] * indexVariance), 0);
            for (var j = 0; j < Count; j++)
            {
                ref var cell = ref sample[(i * Count) + j];
                cell = periodsPerYear * (cell + (intensity * (Target(i, j) - cell)));
            }
        }

        var spare = new SpareVariance(specific).Times(periodsPerYear * intensity);
        return new CovarianceMatrix(sample, Count) { Spare = spare };
    }

    /// <summary>The paper's (π − ρ) / γ / T. Its sums over pairs of assets are taken period by period.</summary>
    private double Intensity()
    {
        var squares = new double[returns.Rows];
        var byBeta = new double[returns.Rows];
        var sampleNorm = 0.0;
        var distance = 0.0;
        var onDiagonal = 0.0;
        for (var asset = 0; asset < Count; asset++)
        {
            Turns.Offer();
            var deviations = Deviations(asset);
            var ownSquares = Product(deviations, deviations);
            Vectors.AddScaled(squares, 1, ownSquares);
            Vectors.AddScaled(byBeta, betas[asset], deviations);

            var variance = Target(asset, asset);
            var ownByBeta = Array.ConvertAll(deviations, deviation => betas[asset] * deviation);
            onDiagonal += MeanProduct(ownSquares, ownSquares) - (variance * variance);
            onDiagonal -= SharedError(ownSquares, ownByBeta);
            for (var other = 0; other < Count; other++)
            {
                var cell = sample[(asset * Count) + other];
                var misfit = cell - Target(asset, other);
                sampleNorm += cell * cell;
                distance += misfit * misfit;
            }
        }

        var samplingError = MeanProduct(squares, squares) - sampleNorm;
        var sharedError = onDiagonal + SharedError(squares, byBeta);
        return distance > 0 ? Math.Clamp((samplingError - sharedError) / distance / returns.Rows, 0, 1) : 0;
    }

    /// <summary>The covariance of the sample's errors with the model's, over all pairs of some assets.</summary>
    /// <param name="squares">In each period, the sum of their squared deviations.</param>
    /// <param name="byBeta">In each period, the sum of their deviations times their betas.</param>
    private double SharedError(double[] squares, double[] byBeta)
    {
        var withIndex = Product(byBeta, index);
        return (2 * MeanProduct(squares, withIndex))
            - MeanProduct(withIndex, withIndex)
            - (indexVariance * MeanProduct(byBeta, byBeta));
    }
}
