using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using ActorPortfolio.Markets;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Modeling.Measures;

/// <summary>The gains above the MARR over the shortfalls below it, which is 1 + mean excess / mean shortfall.</summary>
internal sealed class Omega : RatioMeasure
{
    public Omega(ReturnTable table, Market market, double marr)
        : base(table, marr / market.Summary.PeriodsPerYear)
    {
        // Omega adds up period returns, whichever --mean the market has.
        double[] ones = [.. Enumerable.Repeat(1.0, table.Periods)];
        RatioMeans = new double[table.Assets];
        for (var asset = 0; asset < table.Assets; asset++)
        {
            Excesses[asset] = (Vectors.Dot(ones, table.Column(asset)) / table.Periods) - Threshold;
            RatioMeans[asset] = (Excesses[asset] + Threshold) * market.Summary.PeriodsPerYear;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Risk(ReadOnlySpan<double> returns)
    {
        ref var first = ref MemoryMarshal.GetReference(returns);
        var (even, odd, period) = (Vector256<double>.Zero, Vector256<double>.Zero, 0);
        for (var threshold = Vector256.Create(Threshold); period <= returns.Length - 8; period += 8)
        {
            (even, odd) = (even + Shortfall(threshold, ref first, period), odd + Shortfall(threshold, ref first, period + 4));
        }

        var sum = Vectors.SumLanes(even + odd);
        foreach (var value in returns[period..])
        {
            sum += Math.Max(Threshold - value, 0);
        }

        return sum / returns.Length;
    }

    public override double ValueOf(double cost) => 1 + ExcessPerRisk(cost);
}
