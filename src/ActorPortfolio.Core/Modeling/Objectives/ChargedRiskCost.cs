using System.Runtime.CompilerServices;

namespace ActorPortfolio.Modeling.Objectives;

/// <summary>
/// A cost of risk alone, taken at V − E. Here E is no return: it carries what is charged on top of the variance, such
/// as a penalty on trades.
/// </summary>
internal readonly struct ChargedRiskCost<TCost>(TCost risk) : IMomentCost
    where TCost : struct, IMomentCost
{
    public bool IsRatio => false;

    public double? FixedTradeoff => 0.5;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Of(double variance, double expectedReturn) => risk.Of(Math.Max(variance - expectedReturn, 0), 0);

    public double Tradeoff(in FaceFrontier face) => 0.5;

    public double Bound(in Certificate certificate) => Of(certificate.Parabola, 0);

    public double ValueOf(double cost) => risk.ValueOf(cost);
}
