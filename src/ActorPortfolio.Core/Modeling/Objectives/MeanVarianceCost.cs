using System.Runtime.CompilerServices;

namespace ActorPortfolio.Modeling.Objectives;

/// <summary>λ·V − (1 − λ)·E: a frontier point. At λ = 1 it is the variance, and so Masese's model (Eq. 20).</summary>
internal readonly struct MeanVarianceCost(double lambda) : IMomentCost
{
    public bool IsRatio => false;

    public bool IsLinear => lambda == 0;

    public double? FixedTradeoff => lambda > 0 ? Tradeoff(default) : null;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Of(double variance, double expectedReturn) => (lambda * variance) - ((1 - lambda) * expectedReturn);

    public double Tradeoff(in FaceFrontier face) => (1 - lambda) / (2 * lambda);

    public double Bound(in Certificate certificate)
    {
        var onlyReturnCounts = double.IsInfinity(certificate.Tradeoff);
        if (onlyReturnCounts)
        {
            return -certificate.Return - certificate.Slack;
        }

        var isVariance = lambda == 1;
        return isVariance ? Math.Max(certificate.Parabola, 0) : lambda * certificate.Parabola;
    }

    public double ValueOf(double cost) => cost;
}
