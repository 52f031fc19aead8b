namespace ActorPortfolio.Runs.Results;

/// <summary>How a portfolio stands against a benchmark, in sample or out of it. Rates are yearly.</summary>
/// <param name="TrackingError">The size of the difference between their returns.</param>
/// <param name="Beta">The portfolio's slope against the benchmark; null where the benchmark does not vary.</param>
/// <param name="InformationRatio">The mean difference over the tracking error; null without such an error.</param>
internal readonly record struct RelativeFigures(double TrackingError, double? Beta, double? InformationRatio)
{
    // A smaller error is the rounding of a perfect fit, and a ratio to it would be noise.
    private const double SmallestError = 1e-7;

    public static RelativeFigures Of(double trackingError, double beta, double activeReturn) => new(
        trackingError,
        double.IsFinite(beta) ? beta : null,
        trackingError > SmallestError ? activeReturn / trackingError : null);
}
