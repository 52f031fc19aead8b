using System.Runtime.CompilerServices;

namespace ActorPortfolio.Modeling.Objectives;

/// <summary>The negated expected return.</summary>
internal readonly struct ReturnCost : IMomentCost
{
    public bool IsRatio => false;

    public bool IsLinear => true;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Of(double variance, double expectedReturn) => -expectedReturn;

    public double Tradeoff(in FaceFrontier face) => double.PositiveInfinity;

    public double Bound(in Certificate certificate) => -certificate.Return - certificate.Slack;

    // Unlike −cost, 0 − cost never gives a negative zero.
    public double ValueOf(double cost) => 0 - cost;
}
