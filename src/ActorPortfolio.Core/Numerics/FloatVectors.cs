using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace ActorPortfolio.Numerics;

/// <summary>
/// Passes in single precision, for work whose result is checked afterwards. Lengths are multiples of
/// <see cref="Lanes"/>, and lanes are added in a fixed order, so any processor gives the same bits.
/// </summary>
internal static class FloatVectors
{
    public const int Lanes = 16;

    public static int Padded(int length) => (length + Lanes - 1) / Lanes * Lanes;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<float> a, ReadOnlySpan<float> b)
    {
        var first = Blocks(a);
        var second = Blocks(b[..a.Length]);
        var even = Vector512<float>.Zero;
        var odd = Vector512<float>.Zero;
        var block = 0;
        for (; block + 1 < first.Length; block += 2)
        {
            even += first[block] * second[block];
            odd += first[block + 1] * second[block + 1];
        }

        if (block < first.Length)
        {
            even += first[block] * second[block];
        }

        var (low, high) = Vector512.Widen(even + odd);
        return WideVectors.SumLanes(low + high);
    }

    /// <summary>The same with every product and sum in double precision.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double PreciseDot(ReadOnlySpan<float> a, ReadOnlySpan<float> b)
    {
        var first = Blocks(a);
        var second = Blocks(b[..a.Length]);
        var low = Vector512<double>.Zero;
        var high = Vector512<double>.Zero;
        for (var block = 0; block < first.Length; block++)
        {
            low += Vector512.WidenLower(first[block]) * Vector512.WidenLower(second[block]);
            high += Vector512.WidenUpper(first[block]) * Vector512.WidenUpper(second[block]);
        }

        return WideVectors.SumLanes(low + high);
    }

    /// <summary>target += factor · source</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(Span<float> target, double factor, ReadOnlySpan<float> source) =>
        Combine(target, target, factor, source);

    /// <summary>target = start + factor · source</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Combine(Span<float> target, ReadOnlySpan<float> start, double factor, ReadOnlySpan<float> source)
    {
        var sums = MemoryMarshal.Cast<float, Vector512<float>>(target);
        var starts = Blocks(start[..target.Length]);
        var values = Blocks(source[..target.Length]);
        var scale = Vector512.Create((float)factor);
        for (var block = 0; block < sums.Length; block++)
        {
            sums[block] = starts[block] + (scale * values[block]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Scale(Span<float> target, double factor)
    {
        foreach (ref var block in MemoryMarshal.Cast<float, Vector512<float>>(target))
        {
            block *= (float)factor;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<Vector512<float>> Blocks(ReadOnlySpan<float> values) =>
        MemoryMarshal.Cast<float, Vector512<float>>(values);
}
