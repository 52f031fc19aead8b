using ActorPortfolio.Statistics;

namespace ActorPortfolio.Reports.Charts;

internal static class Gaps
{
    /// <summary>The relative distance from a bound, kept above rounding so that a logarithmic axis shows it.</summary>
    public static double Of(double value, double bound) =>
        Math.Max(Ranks.RelativeTolerance, Math.Abs((value / bound) - 1));
}
