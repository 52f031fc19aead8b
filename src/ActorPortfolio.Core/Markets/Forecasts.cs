using ActorPortfolio.Numerics;

namespace ActorPortfolio.Markets;

/// <summary>Expected returns that lean on the covariance rather than on each asset's own past.</summary>
internal static class Forecasts
{
    public const double DefaultRiskAversion = 2.5;
    public const int MostRiskAversion = 1000;

    /// <summary>
    /// Draws the means to their own mean by the share of their spread that sampling alone would give (James and
    /// Stein). Below four assets nothing is gained, and they stay as they are.
    /// </summary>
    /// <param name="means">Yearly.</param>
    /// <param name="covariance">Yearly.</param>
    /// <param name="years">The length of the history that they come from.</param>
    /// <param name="warnings">Is told where nothing is shrunk, or nothing is left of the differences.</param>
    public static double[] JamesStein(double[] means, CovarianceMatrix covariance, double years, List<string> warnings)
    {
        var count = means.Length;
        if (count < 4)
        {
            warnings.Add("--mean james-stein needs four assets to shrink anything, so the means are the plain ones.");
            return means;
        }

        var grandMean = means.Sum() / count;
        var spread = means.Sum(mean => (mean - grandMean) * (mean - grandMean));

        // What all assets share moves the grand mean, and spreads nothing.
        var ofGrandMean = covariance.VarianceOf(History.Sequence(0, count), EqualWeights(count));
        var noise = Math.Max(covariance.Variances.Sum() - (count * ofGrandMean), 0) / years;
        var share = spread > 0 ? Math.Min((count - 3.0) / (count - 1) * noise / spread, 1) : 1;
        if (share == 1)
        {
            warnings.Add(
                "The assets' mean returns differ by no more than chance, so --mean james-stein expects the same "
                + "return of them all.");
        }

        return Array.ConvertAll(means, mean => grandMean + ((1 - share) * (mean - grandMean)));
    }

    /// <summary>The returns γ + δΣw, under which an investor would choose the weights w.</summary>
    /// <param name="covariance">Yearly.</param>
    /// <param name="weights">Null for equal ones.</param>
    /// <param name="options">They give γ and δ.</param>
    public static double[] Equilibrium(CovarianceMatrix covariance, double[]? weights, MarketOptions options)
    {
        var count = covariance.Count;
        var means = new double[count];
        covariance.AddProduct(means, History.Sequence(0, count), weights ?? EqualWeights(count));
        Vectors.Scale(means, options.RiskAversion ?? DefaultRiskAversion);
        Vectors.Add(means, options.Marr);
        return means;
    }

    private static double[] EqualWeights(int count) => [.. Enumerable.Repeat(1.0 / count, count)];
}
