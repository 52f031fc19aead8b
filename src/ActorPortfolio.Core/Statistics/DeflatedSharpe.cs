using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace ActorPortfolio.Statistics;

/// <summary>Bailey and López de Prado's test of a Sharpe ratio that was the best of several (2014).</summary>
/// <param name="Probability">That the true ratio is above <paramref name="Hurdle"/>. 0.95 is the usual bar.</param>
/// <param name="Hurdle">The ratio of one period that the best of so many trials would reach with no skill.</param>
internal sealed record DeflatedSharpe(double Probability, double Hurdle)
{
    /// <param name="excess">The best trial's returns above the MARR, which vary.</param>
    /// <param name="ratios">Every distinct trial's Sharpe ratio of one period.</param>
    public static DeflatedSharpe Of(double[] excess, IReadOnlyList<double> ratios)
    {
        var spread = Sample.Of(ratios.Select(ratio => (double?)ratio))?.StandardDeviation;
        var hurdle = spread * ExpectedMaximum(Math.Max(ratios.Count, 2)) ?? 0;

        var mean = excess.Average();
        var variance = excess.Average(value => (value - mean) * (value - mean));
        var scores = Array.ConvertAll(excess, value => (value - mean) / Math.Sqrt(variance));
        var skewness = scores.Average(score => score * score * score);
        var kurtosis = scores.Average(score => score * score * score * score);
        var freedom = excess.Length - 1.0;
        var ratio = mean / Math.Sqrt(variance * excess.Length / freedom);
        var error = Math.Sqrt((1 - (skewness * ratio) + ((kurtosis - 1) / 4 * ratio * ratio)) / freedom);
        return new DeflatedSharpe(Normal.CDF(0, 1, (ratio - hurdle) / error), hurdle);
    }

    /// <summary>Of so many standard normal values.</summary>
    private static double ExpectedMaximum(int count) =>
        ((1 - Constants.EulerMascheroni) * Normal.InvCDF(0, 1, 1 - (1.0 / count)))
        + (Constants.EulerMascheroni * Normal.InvCDF(0, 1, 1 - (1 / (count * Math.E))));
}
