using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Modeling.Measures;

/// <summary>The largest fall of compounded wealth from a peak, the starting wealth included.</summary>
internal sealed class Drawdown(ReturnTable table) : RiskMeasure(table), IRiskGauge
{
    // Keeps wealth finite, since a total loss would turn an infinity into NaN.
    private const double MostWealth = 1e200;

    /// <summary>
    /// Each step waits for the one before, so four quarters of the history are walked side by side and joined after.
    /// No value is NaN or a signed zero that matters, which makes the native minimum the same on every processor.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Risk(ReadOnlySpan<double> returns)
    {
        var quarter = returns.Length / 4;
        ref var first = ref MemoryMarshal.GetReference(returns);
        var one = Vector256<double>.One;

        // For each quarter: wealth as a share of its start and of its peak so far, and the least that each has been.
        var wealth = one;
        var lowest = one;
        var ofPeak = one;
        var leastOfPeak = one;
        for (var period = 0; period < quarter; period++)
        {
            ref var at = ref Unsafe.Add(ref first, period);
            var growth = one + Vector256.Create(
                at, Unsafe.Add(ref at, quarter), Unsafe.Add(ref at, 2 * quarter), Unsafe.Add(ref at, 3 * quarter));
            wealth = Vector256.MinNative(wealth * growth, Vector256.Create(MostWealth));
            lowest = Vector256.MinNative(lowest, wealth);
            ofPeak = Vector256.MinNative(ofPeak * growth, one);
            leastOfPeak = Vector256.MinNative(leastOfPeak, ofPeak);
        }

        // A fall either starts within a quarter, or goes on from a peak before it.
        var left = 1.0;
        var least = 1.0;
        for (var lane = 0; lane < 4; lane++)
        {
            least = Math.Min(least, Math.Min(leastOfPeak[lane], left * lowest[lane]));
            left = Math.Min(ofPeak[lane], left * wealth[lane]);
        }

        foreach (var value in returns[(4 * quarter)..])
        {
            left = Math.Min(left * (1 + value), 1);
            least = Math.Min(least, left);
        }

        // Shorts can lose more than all in one period, and there the fall ends.
        return 1 - Math.Max(least, 0);
    }

    public override IRiskGauge CreateGauge() => this;

    public override double CostOf(double risk, double excess) => risk > Negligible ? risk : 0;

    /// <summary>The solver's planes lie below the logarithm of the fall.</summary>
    public override double CostBound(double lowest, double ratio, double excess) =>
        lowest > 0 ? 1 - PortableMath.Exp(-lowest) : 0;

    public override double CostSlope(double cost, double excess) => 1 - cost;
}
