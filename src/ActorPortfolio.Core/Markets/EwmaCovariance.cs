using ActorPortfolio.Numerics;
using static ActorPortfolio.Text.Phrases;

namespace ActorPortfolio.Markets;

/// <summary>
/// The exponentially weighted covariance. Each asset is centred on its plain mean, and each pair takes the weighted
/// mean of its products over the periods that the two share.
/// </summary>
internal static class EwmaCovariance
{
    public const double DefaultHalfLife = 60;

    // Below this share of the last period's weight, the products of a pair's weights leave the range of a double.
    private const double LeastWeight = 1e-100;

    /// <exception cref="InputException">All of an asset's returns are too old to count.</exception>
    public static double[] Estimate(
        History returns, double halfLife, int periodsPerYear, int threads, List<string> warnings)
    {
        var count = returns.Count;
        var roots = new double[returns.Rows];
        for (var period = 0; period < roots.Length; period++)
        {
            var age = roots.Length - 1 - period;
            roots[period] = PortableMath.Pow(0.5, age / halfLife / 2);
        }

        WarnOfShortMemory(roots, count, halfLife, warnings);
        var centres = Moments.Means(returns, MeanKind.Arithmetic, 1);
        var deviations = Weighted(returns, roots, (asset, value) => value - centres[asset]);
        if (!returns.HasGaps())
        {
            return GramMatrix.Of(deviations, new double[count], periodsPerYear / Vectors.Dot(roots, roots), threads);
        }

        var matrix = GramMatrix.Of(deviations, new double[count], periodsPerYear, threads);
        var shared = GramMatrix.Of(Weighted(returns, roots, (_, _) => 1), new double[count], 1, threads);
        RefuseForgotten(returns, shared, halfLife);
        for (var cell = 0; cell < matrix.Length; cell++)
        {
            matrix[cell] = shared[cell] > 0 ? matrix[cell] / shared[cell] : 0;
        }

        if (!CovarianceRepair.IsSemidefinite(matrix, count))
        {
            var change = count <= CovarianceRepair.MostAssetsToClip
                ? CovarianceRepair.ClipEigenvalues(matrix, count)
                : FillGapsWithMeans(matrix, deviations, count, threads);
            warnings.Add(PairwiseCovariance.WarningOfRepair(change));
        }

        return matrix;
    }

    /// <summary>A figure of each return, times the root of its period's weight; 0 in a gap.</summary>
    private static double[] Weighted(History returns, double[] roots, Func<int, double, double> figureOf)
    {
        var weighted = new double[returns.Values.Length];
        for (var asset = 0; asset < returns.Count; asset++)
        {
            Turns.Offer();
            var column = returns.Column(asset);
            for (var period = 0; period < roots.Length; period++)
            {
                var figure = double.IsNaN(column[period]) ? 0 : figureOf(asset, column[period]);
                weighted[(asset * roots.Length) + period] = roots[period] * figure;
            }
        }

        return weighted;
    }

    private static string FillGapsWithMeans(double[] matrix, double[] deviations, int count, int threads)
    {
        var risks = CovarianceRepair.Risks(matrix, count);
        GramMatrix.Fill(matrix, deviations, new double[count], 1, threads);
        var lengths = CovarianceRepair.Risks(matrix, count);
        for (var i = 0; i < count; i++)
        {
            for (var j = 0; j < count; j++)
            {
                matrix[(i * count) + j] *= (risks[i] / lengths[i]) * (risks[j] / lengths[j]);
            }
        }

        return "gaps count as average periods, which keeps every variance";
    }

    private static void RefuseForgotten(History returns, double[] shared, double halfLife)
    {
        string[] forgotten = [.. returns.Names.Where((_, asset) => shared[asset * (returns.Count + 1)] < LeastWeight)];
        if (forgotten.Length > 0)
        {
            throw new InputException(
                $"With --half-life {Figure(halfLife)}, the returns of {Listed(forgotten)} are too old to have any "
                + $"weight. Give a longer half-life, or use {Exclude(forgotten)}.");
        }
    }

    private static void WarnOfShortMemory(double[] roots, int assets, double halfLife, List<string> warnings)
    {
        var weights = Array.ConvertAll(roots, root => root * root);
        var total = weights.Sum();
        var periods = (long)Math.Round(total * total / Vectors.Dot(weights, weights));
        if (assets >= periods)
        {
            warnings.Add(
                $"With --half-life {Figure(halfLife)} the history counts as {Counted(periods, "period")}, for "
                + $"{Counted(assets, "asset")}, so some portfolios look safer than they are. "
                + "A longer half-life or --covariance nonlinear gives a steadier estimate.");
        }
    }
}
