using ActorPortfolio.Numerics;
using ActorPortfolio.Runs.Results;

namespace ActorPortfolio.Backtests;

/// <summary>A portfolio's and a benchmark's returns over the same spans of time.</summary>
/// <param name="Portfolio">The portfolio's.</param>
/// <param name="Benchmark">The benchmark's.</param>
/// <param name="Ends">The place of each span's last period among the portfolio's.</param>
internal sealed record PairedReturns(double[] Portfolio, double[] Benchmark, int[] Ends)
{
    public double[] Active => [.. Portfolio.Zip(Benchmark, (portfolio, benchmark) => portfolio - benchmark)];

    /// <summary>Null without any span.</summary>
    public RelativeFigures? Compare(int periodsPerYear)
    {
        var active = Active;
        if (active.Length == 0)
        {
            return null;
        }

        var trackingError = Math.Sqrt(periodsPerYear * Vectors.Dot(active, active) / active.Length);
        var beta = Regression.Slope(Portfolio, Benchmark);
        return RelativeFigures.Of(trackingError, beta, periodsPerYear * active.Average());
    }
}
