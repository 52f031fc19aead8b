using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Modeling.Measures;

/// <summary>
/// Excess return over the risk of falling short of the MARR. The cost, −excess / (risk + |excess|), orders portfolios
/// as the ratio does, and is −1 rather than infinite where no period falls short.
/// </summary>
/// <param name="table">The returns.</param>
/// <param name="threshold">What the budget earns in one period at the MARR.</param>
internal abstract class RatioMeasure(ReturnTable table, double threshold) : RiskMeasure(table), IRiskGauge
{
    public const double UnboundedCost = -1;

    public double Threshold => threshold;

    /// <summary>For a cost below zero.</summary>
    public static double RiskPerExcess(double cost) => (1 + cost) / -cost;

    public abstract double Risk(ReadOnlySpan<double> returns);

    public override IRiskGauge CreateGauge() => this;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public override double CostOf(double risk, double excess)
    {
        if (risk > Negligible)
        {
            return -excess / (risk + Math.Abs(excess));
        }

        return excess > Negligible ? UnboundedCost : 0;
    }

    /// <summary>
    /// A plane that falls below zero by more than rounding bounds nothing, since the excess that the distance would be
    /// divided by could be as small as it likes.
    /// </summary>
    public override double CostBound(double lowest, double ratio, double excess)
    {
        if (excess <= Negligible)
        {
            var noneHasExcess = lowest >= -2 * Negligible;
            return noneHasExcess ? 0 : double.NegativeInfinity;
        }

        var staysAboveZero = ratio > 0 && lowest > -1e-8 * ratio * excess;
        return staysAboveZero ? -1 / (1 + ratio + (Math.Min(lowest, 0) / excess)) : double.NegativeInfinity;
    }

    public override double CostSlope(double cost, double excess) => cost * cost / excess;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected static Vector256<double> Shortfall(Vector256<double> threshold, ref double returns, int period)
    {
        var below = threshold - Vectors.Load(ref returns, period);
        return below & Vector256.GreaterThan(below, Vector256<double>.Zero);
    }

    protected static double ExcessPerRisk(double cost)
    {
        if (cost <= UnboundedCost)
        {
            return double.PositiveInfinity;
        }

        // Unlike −cost, 0 − cost never gives a negative zero.
        return (0 - cost) / Math.Max(1 - Math.Abs(cost), 1e-300);
    }
}
