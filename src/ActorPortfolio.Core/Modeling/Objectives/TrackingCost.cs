using System.Runtime.CompilerServices;
using ActorPortfolio.Markets;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Modeling.Objectives;

/// <summary>The squared tracking error, which is V on a benchmark's active moments. Users see its root.</summary>
internal readonly struct TrackingCost(CovarianceMatrix activeMoments) : IMomentCost
{
    // The root would magnify the rounding of a perfect fit into an error that no bound could ever meet.
    private readonly double perfectFit = Tolerances.CostRounding * activeMoments.TypicalVariance;

    public bool IsRatio => false;

    public double? FixedTradeoff => 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Of(double variance, double expectedReturn) => variance <= perfectFit ? 0 : variance;

    public double Tradeoff(in FaceFrontier face) => 0;

    public double Bound(in Certificate certificate) => Of(certificate.Parabola, certificate.Return);

    public double ValueOf(double cost) => Math.Sqrt(cost);
}
