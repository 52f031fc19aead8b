using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using ActorPortfolio.Markets;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Modeling.Measures;

/// <summary>The expected return above the MARR over the root mean square of the shortfalls, both yearly.</summary>
internal sealed class Sortino : RatioMeasure
{
    private readonly int periodsPerYear;

    public Sortino(ReturnTable table, Market market, double marr, double budget = 1)
        : base(table, budget * marr / market.Summary.PeriodsPerYear)
    {
        periodsPerYear = market.Summary.PeriodsPerYear;
        Excesses = [.. market.Means.Select(mean => (mean - marr) / periodsPerYear), -table.Drag];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Risk(ReadOnlySpan<double> returns)
    {
        ref var first = ref MemoryMarshal.GetReference(returns);
        var threshold = Vector256.Create(Threshold);

        // Two sums, so that one addition need not wait for the last.
        var even = Vector256<double>.Zero;
        var odd = Vector256<double>.Zero;
        var period = 0;
        for (; period <= returns.Length - (2 * Vectors.Lanes); period += 2 * Vectors.Lanes)
        {
            var low = Shortfall(threshold, ref first, period);
            var high = Shortfall(threshold, ref first, period + Vectors.Lanes);
            even += low * low;
            odd += high * high;
        }

        var sum = Vectors.SumLanes(even + odd);
        foreach (var value in returns[period..])
        {
            sum += Math.Max(Threshold - value, 0) * (Threshold - value);
        }

        return Math.Sqrt(sum / returns.Length);
    }

    public override double ValueOf(double cost) => Math.Sqrt(periodsPerYear) * ExcessPerRisk(cost);
}
