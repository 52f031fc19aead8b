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
    // The periods whose comparisons fit the bits of one word.
    private const int Block = 64;
    private const int Widenings = 2;

    private readonly double[] picked = new double[table.Periods];
    private readonly double[] ranked = new double[table.Periods];
    private double quantile;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Risk(ReadOnlySpan<double> returns)
    {
        var margin = 0.03 * Math.Max(Math.Abs(quantile), 0.1 * table.Scale);
        var count = Pick(returns, quantile + margin);

        // Too few were picked: widen the margin, and in the end take all.
        for (var tries = 0; count <= rank; tries++)
        {
            margin *= 5;
            count = Pick(returns, tries < Widenings ? quantile + margin : double.PositiveInfinity);
        }

        var tail = picked.AsSpan(0, count);
        tail.CopyTo(ranked);
        quantile = OrderStatistics.Select(ranked.AsSpan(0, count), rank);

        // Summed in the order of the periods, so that the extra returns that were picked change no bit.
        var beyond = 0.0;
        if (double.IsFinite(mass))
        {
            foreach (var value in tail)
            {
                beyond += double.MaxNative(quantile - value, 0);
            }
        }

        return (beyond / mass) - quantile;
    }

    /// <summary>Copies the returns up to a cut-off, in order, and gives their number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Pick(ReadOnlySpan<double> returns, double cutoff)
    {
        ref var first = ref MemoryMarshal.GetReference(returns);
        var limit = Vector256.Create(cutoff);
        var count = 0;
        var period = 0;
        while (period <= returns.Length - Vectors.Lanes)
        {
            var start = period;
            var lastLoad = Math.Min(start + Block, returns.Length) - Vectors.Lanes;
            var below = 0UL;
            for (; period <= lastLoad; period += Vectors.Lanes)
            {
                var isBelow = Vector256.LessThanOrEqual(Vectors.Load(ref first, period), limit);
                below |= (ulong)isBelow.ExtractMostSignificantBits() << (period - start);
            }

            // Each round takes the lowest bit, and clears it.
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
