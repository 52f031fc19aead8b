using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using ActorPortfolio.Markets;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Modeling.Measures;

/// <summary>The gains above the MARR over the shortfalls below it, which is 1 + mean excess / mean shortfall.</summary>
internal sealed class Omega : RatioMeasure
{
    public Omega(ReturnTable table, Market market, double marr, double budget = 1)
        : base(table, budget * marr / market.Summary.PeriodsPerYear)
    {
        var periodMarr = marr / market.Summary.PeriodsPerYear;
        Excesses[table.TurnoverColumn] = -table.Drag;

        // Omega adds up period returns, whichever --mean the market has.
        double[] ones = [.. Enumerable.Repeat(1.0, table.Periods)];
        RatioMeans = new double[table.Assets];
        for (var asset = 0; asset < table.Assets; asset++)
        {
            Excesses[asset] = (Vectors.Dot(ones, table.Column(asset)) / table.Periods) - periodMarr;
            RatioMeans[asset] = (Excesses[asset] + periodMarr) * market.Summary.PeriodsPerYear;
        }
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
            even += Shortfall(threshold, ref first, period);
            odd += Shortfall(threshold, ref first, period + Vectors.Lanes);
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
