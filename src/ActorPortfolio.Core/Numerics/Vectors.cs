using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace ActorPortfolio.Numerics;

/// <summary>
/// Vector passes that give the same bits on any processor: always four lanes (emulated where the hardware has
/// fewer), a fixed order of summation, and no fused multiply-add.
/// </summary>
internal static class Vectors
{
    private const int Lanes = 4;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b) => InlineDot(a, b);

    /// <summary>For loops over short vectors, where a call would cost as much as the sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double InlineDot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        b = b[..a.Length];
        ref var x = ref MemoryMarshal.GetReference(a);
        ref var y = ref MemoryMarshal.GetReference(b);
        Vector256<double> even = default, odd = default;
        var i = 0;
        for (; i <= a.Length - (2 * Lanes); i += 2 * Lanes)
        {
            even += Load(ref x, i) * Load(ref y, i);
            odd += Load(ref x, i + Lanes) * Load(ref y, i + Lanes);
        }

        var sum = SumLanes(even + odd);
        for (; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    /// <summary>target += factor · source</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddScaled(Span<double> target, double factor, ReadOnlySpan<double> source)
    {
        source = source[..target.Length];
        ref var t = ref MemoryMarshal.GetReference(target);
        ref var s = ref MemoryMarshal.GetReference(source);
        var scale = Vector256.Create(factor);
        var i = 0;
        for (; i <= target.Length - Lanes; i += Lanes)
        {
            (Load(ref t, i) + (scale * Load(ref s, i))).StoreUnsafe(ref t, (nuint)i);
        }

        for (; i < target.Length; i++)
        {
            target[i] += factor * source[i];
        }
    }

    /// <summary>target += factor · (plus − minus)</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddScaledDifference(Span<double> target, double factor, ReadOnlySpan<double> plus, ReadOnlySpan<double> minus)
    {
        plus = plus[..target.Length];
        minus = minus[..target.Length];
        ref var t = ref MemoryMarshal.GetReference(target);
        ref var p = ref MemoryMarshal.GetReference(plus);
        ref var m = ref MemoryMarshal.GetReference(minus);
        var scale = Vector256.Create(factor);
        var i = 0;
        for (; i <= target.Length - Lanes; i += Lanes)
        {
            (Load(ref t, i) + (scale * (Load(ref p, i) - Load(ref m, i)))).StoreUnsafe(ref t, (nuint)i);
        }

        for (; i < target.Length; i++)
        {
            target[i] += factor * (plus[i] - minus[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double SumLanes(Vector256<double> lanes) => (lanes[0] + lanes[1]) + (lanes[2] + lanes[3]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> Load(ref double start, int offset) => Vector256.LoadUnsafe(ref start, (nuint)offset);
}
