using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Modeling.Measures;

/// <summary>
/// A quantile of the losses, plus the mean of what lies beyond it. Nothing is sorted: one vector pass picks out the
/// returns below the last quantile and a margin, and the selection runs on those few.
/// </summary>
/// <param name="table">The returns.</param>
/// <param name="rank">The quantile's rank, counted from 0 at the worst return.</param>
/// <param name="mass">What the losses beyond the quantile are divided by; infinite for the quantile alone.</param>
internal sealed class TailGauge(ReturnTable table, int rank, double mass) : IRiskGauge
{
    private const int Block = 64;

    private readonly double[] picked = new double[table.Periods];
    private readonly double[] ranked = new double[table.Periods];
    private double quantile;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Risk(ReadOnlySpan<double> returns)
    {
        var margin = 0.03 * Math.Max(Math.Abs(quantile), 0.1 * table.Scale);
        var count = Pick(returns, quantile + margin);
        for (var tries = 0; count <= rank; tries++)
        {
            count = Pick(returns, tries < 2 ? quantile + (margin *= 5) : double.PositiveInfinity);
        }

        var tail = picked.AsSpan(0, count);
        tail.CopyTo(ranked);
        quantile = OrderStatistics.Select(ranked.AsSpan(0, count), rank);

        // Summed in the order of the periods, so that the extra returns that were picked change no bit.
        var beyond = 0.0;
        foreach (var value in double.IsFinite(mass) ? tail : [])
        {
            beyond += double.MaxNative(quantile - value, 0);
        }

        return (beyond / mass) - quantile;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Pick(ReadOnlySpan<double> returns, double cutoff)
    {
        ref var first = ref MemoryMarshal.GetReference(returns);
        var (count, period, limit) = (0, 0, Vector256.Create(cutoff));
        while (period <= returns.Length - 4)
        {
            var (start, below) = (period, 0UL);
            for (var end = Math.Min(period + Block, returns.Length) - 4; period <= end; period += 4)
            {
                below |= (ulong)Vector256.LessThanOrEqual(Vectors.Load(ref first, period), limit).ExtractMostSignificantBits() << (period - start);
            }

            for (; below != 0; below &= below - 1)
            {
                picked[count++] = returns[start + BitOperations.TrailingZeroCount(below)];
            }
        }

        foreach (var value in returns[period..])
        {
            picked[count] = value;
            count += value <= cutoff ? 1 : 0;
        }

        return count;
    }
}
