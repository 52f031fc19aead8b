using ActorPortfolio.Numerics;
using static ActorPortfolio.Text.Phrases;

namespace ActorPortfolio.Markets;

/// <summary>
/// Each covariance from the periods that its two assets share, about their means in those periods, as pandas has it.
/// </summary>
internal static class PairwiseCovariance
{
    public static double[] Estimate(History returns, int periodsPerYear, int threads, List<string> warnings)
    {
        var centres = Moments.Means(returns, MeanKind.Arithmetic, 1);
        var matrix = GramMatrix.Of(returns.Values, centres, 1, threads);
        var series = new GappedSeries[returns.Count];
        for (var asset = 0; asset < series.Length; asset++)
        {
            series[asset] = new GappedSeries(returns.Column(asset), centres[asset]);
        }

        var disjointPairs = new int[series.Length];
        ComputeThreads.For(
            series.Length, threads, asset => disjointPairs[asset] = FinishRow(matrix, series, asset, periodsPerYear));
        if (Array.FindIndex(disjointPairs, count => count > 0) is >= 0 and var example)
        {
            warnings.Add(
                $"Took the covariance as 0 for {Counted(disjointPairs.Sum(), "pair")} of assets with fewer than 2 "
                + $"periods in common, which flatters their mix. One such asset is {returns.Names[example]}; "
                + $"consider {Exclude([returns.Names[example]])} or --missing auto.");
        }

        // With more assets than periods the matrix is at best singular, and the gaps tip it over: no need to test.
        var tooLargeToClip = returns.Count > CovarianceRepair.MostAssetsToClip;
        var needsRepair = tooLargeToClip && returns.Count >= returns.Rows;
        if (needsRepair || !CovarianceRepair.IsSemidefinite(matrix, returns.Count))
        {
            var change = tooLargeToClip
                ? FillGapsWithMeans(matrix, returns, centres, series, threads)
                : CovarianceRepair.ClipEigenvalues(matrix, returns.Count);
            warnings.Add(WarningOfRepair(change));
        }

        return matrix;
    }

    public static string WarningOfRepair(string change) =>
        $"The pairwise covariance was not positive semidefinite, and was repaired: {change}. "
        + "--missing auto needs no repair.";

    // Turns the sums of products left of the diagonal into covariances, and counts the pairs that have none.
    private static int FinishRow(double[] matrix, GappedSeries[] series, int i, int periodsPerYear)
    {
        var disjointPairs = 0;
        for (var j = 0; j <= i; j++)
        {
            var shared = series[i].PeriodsSharedWith(series[j]);
            var products = matrix[(i * series.Length) + j];
            disjointPairs += shared < 2 ? 1 : 0;
            matrix[(i * series.Length) + j] = matrix[(j * series.Length) + i] = shared < 2 ? 0
                : Centred(products, series[i], series[j], shared) * periodsPerYear / (shared - 1);
        }

        return disjointPairs;
    }

    // The correlations of the series with each gap at its mean. They are semidefinite by construction, and need
    // neither an eigendecomposition nor a second matrix.
    private static string FillGapsWithMeans(
        double[] matrix, History returns, double[] centres, GappedSeries[] series, int threads)
    {
        var size = returns.Count;
        var risks = CovarianceRepair.Risks(matrix, size);
        GramMatrix.Fill(matrix, returns.Values, centres, 1, threads);
        var lengths = CovarianceRepair.Risks(matrix, size);
        var changes = new double[size];
        ComputeThreads.For(size, threads, i =>
        {
            for (var j = 0; j <= i; j++)
            {
                var (products, shared) = (matrix[(i * size) + j], series[i].PeriodsSharedWith(series[j]));
                var before = shared < 2 ? 0 : Centred(products, series[i], series[j], shared) / (shared - 1)
                    * Math.Sqrt((series[i].Periods - 1.0) * (series[j].Periods - 1.0));
                changes[i] = Math.Max(changes[i], Math.Abs(before - products) / (lengths[i] * lengths[j]));
                var repaired = products * (risks[i] / lengths[i]) * (risks[j] / lengths[j]);
                matrix[(i * size) + j] = matrix[(j * size) + i] = repaired;
            }
        });
        return $"gaps count as average periods, which moves a correlation by at most {Rounded(changes.Max())} "
            + "and keeps every variance";
    }

    // A sum of products, taken about the means of the periods that the two share.
    private static double Centred(double products, GappedSeries one, GappedSeries other, int shared) =>
        products - (one.SumWherePresent(other) * other.SumWherePresent(one) / shared);

    /// <summary>
    /// A series as its unbroken stretches, so that a pair costs a step per stretch rather than per period.
    /// </summary>
    private sealed class GappedSeries
    {
        // The start and end of each stretch in turn.
        private readonly int[] edges;
        private readonly double[] sumBefore;
        private readonly int[] countBefore;

        public GappedSeries(ReadOnlySpan<double> returns, double centre)
        {
            (sumBefore, countBefore) = (new double[returns.Length + 1], new int[returns.Length + 1]);
            var found = new List<int>();
            for (var period = 0; period <= returns.Length; period++)
            {
                var present = period < returns.Length && !double.IsNaN(returns[period]);
                if (present == (found.Count % 2 == 0))
                {
                    found.Add(period);
                }

                if (period < returns.Length)
                {
                    sumBefore[period + 1] = sumBefore[period] + (present ? returns[period] - centre : 0);
                    countBefore[period + 1] = countBefore[period] + (present ? 1 : 0);
                }
            }

            edges = found.ToArray();
        }

        public int Periods => countBefore[^1];

        public int PeriodsSharedWith(GappedSeries other)
        {
            var count = 0;
            for (var edge = 0; edge < other.edges.Length; edge += 2)
            {
                count += countBefore[other.edges[edge + 1]] - countBefore[other.edges[edge]];
            }

            return count;
        }

        public double SumWherePresent(GappedSeries other)
        {
            var sum = 0.0;
            for (var edge = 0; edge < other.edges.Length; edge += 2)
            {
                sum += sumBefore[other.edges[edge + 1]] - sumBefore[other.edges[edge]];
            }

            return sum;
        }
    }
}
