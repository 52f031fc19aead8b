using ActorPortfolio.Numerics;
using static ActorPortfolio.Text.Phrases;

namespace ActorPortfolio.Markets;

/// <summary>
/// The eigenvalues and eigenvectors of a sample covariance. With more assets than periods they come from the products
/// of the periods with each other, so that no matrix of the assets is formed.
/// </summary>
internal sealed class PrincipalComponents
{
    /// <summary>
    /// The work grows with the cube of the assets or periods, whichever are fewer. This takes minutes.
    /// </summary>
    public const int LargestSize = 5000;

    private const int AssetsPerBlock = 1024;

    private readonly History returns;
    private readonly double[] centres;
    private readonly double[] scales;
    private readonly int threads;
    private readonly SymmetricEigen eigen;

    /// <param name="returns">Without gaps.</param>
    /// <param name="scales">What each asset's returns are multiplied by.</param>
    /// <param name="threads">They never change a bit.</param>
    /// <exception cref="InputException">There are too many of both assets and periods.</exception>
    public PrincipalComponents(History returns, double[] scales, int threads)
    {
        var size = Math.Min(returns.Count, returns.Rows);
        if (size > LargestSize)
        {
            throw new InputException(
                $"--covariance nonlinear and factor take at most {Whole(LargestSize)} assets or at most as many "
                + $"periods, and there are {Whole(returns.Count)} and {Whole(returns.Rows)}. Choose fewer periods with "
                + "--from, or use --covariance single-index.");
        }

        this.returns = returns;
        this.scales = scales;
        this.threads = threads;
        centres = Moments.Means(returns, MeanKind.Arithmetic, 1);
        eigen = new SymmetricEigen(IsWide ? ProductsOfPeriods() : ProductsOfAssets(), size);
        var rounding = 1e-14 * size * eigen.Values[0];
        Variances = [.. eigen.Values.Take(returns.Rows - 1).TakeWhile(value => value > rounding)];
    }

    /// <summary>Of one period, the largest first, without those that are zero but for rounding.</summary>
    public double[] Variances { get; }

    private bool IsWide => returns.Count > returns.Rows;

    /// <summary>The first components as unit vectors over the assets, one after the other.</summary>
    public double[] Directions(int count)
    {
        var vectors = eigen.LeadingVectors(count, threads);
        if (!IsWide)
        {
            return vectors;
        }

        var periods = returns.Rows;
        var directions = new double[count * returns.Count];
        ComputeThreads.For(returns.Count, threads, asset =>
        {
            var deviations = Deviations(asset);
            for (var component = 0; component < count; component++)
            {
                var length = Math.Sqrt(Variances[component] * (periods - 1));
                var product = Vectors.Dot(deviations, vectors.AsSpan(component * periods, periods));
                directions[(component * returns.Count) + asset] = product / length;
            }
        });
        return directions;
    }

    private double[] Deviations(int asset)
    {
        var deviations = returns.Column(asset).ToArray();
        Vectors.Add(deviations, -centres[asset]);
        Vectors.Scale(deviations, scales[asset]);
        return deviations;
    }

    private double[] ProductsOfAssets()
    {
        var matrix = GramMatrix.Of(returns.Values, centres, 1.0 / (returns.Rows - 1), threads);
        for (var asset = 0; asset < scales.Length; asset++)
        {
            var row = matrix.AsSpan(asset * scales.Length, scales.Length);
            Vectors.Multiply(row, row, scales);
            Vectors.Scale(row, scales[asset]);
        }

        return matrix;
    }

    /// <summary>A block of assets at a time, so that the history is never copied whole.</summary>
    private double[] ProductsOfPeriods()
    {
        var periods = returns.Rows;
        var total = new double[periods * periods];
        var ofBlock = new double[total.Length];
        var turned = new double[periods * Math.Min(AssetsPerBlock, returns.Count)];
        var width = turned.Length / periods;
        for (var first = 0; first < returns.Count; first += width)
        {
            Array.Clear(turned);
            for (var lane = 0; lane < Math.Min(width, returns.Count - first); lane++)
            {
                var deviations = Deviations(first + lane);
                for (var period = 0; period < periods; period++)
                {
                    turned[(period * width) + lane] = deviations[period];
                }
            }

            GramMatrix.Fill(ofBlock, turned, new double[periods], 1.0 / (periods - 1), threads);
            Vectors.AddScaled(total, 1, ofBlock);
        }

        return total;
    }
}
