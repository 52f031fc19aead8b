using ActorPortfolio.Numerics;

namespace ActorPortfolio.Allocators;

/// <summary>
/// An asset's returns with their gaps. A pair's covariance comes from the periods that it shares, so dividing that by
/// the risks of two whole histories would give no correlation: the risks must come from the shared periods too.
/// </summary>
internal sealed class GappedReturns
{
    // A variance below this share of the sum of squares is what rounding leaves of a constant.
    private const double ConstantShare = 1e-12;

    // All three are 0 in a gap.
    private readonly double[] presence;
    private readonly double[] deviations;
    private readonly double[] squares;

    private readonly Sums whole;

    /// <param name="returns">NaN in a gap.</param>
    public GappedReturns(double[] returns)
    {
        var mean = returns.Where(value => !double.IsNaN(value)).DefaultIfEmpty().Average();
        presence = Array.ConvertAll(returns, value => double.IsNaN(value) ? 0.0 : 1.0);
        deviations = Array.ConvertAll(returns, value => double.IsNaN(value) ? 0 : value - mean);
        squares = Array.ConvertAll(deviations, deviation => deviation * deviation);
        whole = Over(presence);
    }

    private bool IsComplete => whole.Periods == presence.Length;

    /// <summary>Pearson's, over the periods that both have; 0 where either does not vary in those.</summary>
    public double CorrelationWith(GappedReturns other)
    {
        var own = other.IsComplete ? whole : Over(other.presence);
        var theirs = IsComplete ? other.whole : other.Over(presence);
        if (!own.Varies || !theirs.Varies)
        {
            return 0;
        }

        var products = Vectors.Dot(deviations, other.deviations) - (own.Deviations * theirs.Deviations / own.Periods);
        return products / Math.Sqrt(own.Variation * theirs.Variation);
    }

    private Sums Over(double[] periods) =>
        new(Vectors.Dot(presence, periods), Vectors.Dot(deviations, periods), Vectors.Dot(squares, periods));

    private readonly record struct Sums(double Periods, double Deviations, double Squares)
    {
        /// <summary>The sum of squares about the mean of these very periods.</summary>
        public double Variation => Squares - (Deviations * Deviations / Periods);

        public bool Varies => Periods > 1 && Variation > ConstantShare * Squares;
    }
}
