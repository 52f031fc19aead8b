using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace ActorPortfolio.Numerics;

/// <summary>
/// Passes of eight lanes over the padded lines of an <see cref="AlignedMatrix"/>. Lanes are added to each other only in
/// a fixed order, so a processor with narrower vectors gives the same bits in more steps.
/// </summary>
internal static class WideVectors
{
    public const int Lanes = 8;

    /// <summary>A padded line, eight numbers at a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<Vector512<double>> Blocks(Span<double> line) =>
        MemoryMarshal.Cast<double, Vector512<double>>(line);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double SumLanes(Vector512<double> lanes) => Vectors.SumLanes(lanes.GetLower() + lanes.GetUpper());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(Span<double> a, Span<double> b)
    {
        var first = Blocks(a);
        var second = Blocks(b[..a.Length]);
        var sum = Vector512<double>.Zero;
        for (var block = 0; block < first.Length; block++)
        {
            sum += first[block] * second[block];
        }

        return SumLanes(sum);
    }

    /// <summary>The nearest number within a range, and its floor for a NaN, on every processor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> Clamp(Vector512<double> value, Vector512<double> floor, Vector512<double> cap)
    {
        var raised = Vector512.ConditionalSelect(Vector512.GreaterThan(value, floor), value, floor);
        return Vector512.ConditionalSelect(Vector512.LessThan(raised, cap), raised, cap);
    }

    /// <summary>target += factor · source</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(Span<double> target, double factor, ReadOnlySpan<double> source)
    {
        ref var sums = ref MemoryMarshal.GetReference(target);
        ref var values = ref MemoryMarshal.GetReference(source[..target.Length]);
        var scale = Vector512.Create(factor);
        for (nuint at = 0; at + Lanes <= (nuint)target.Length; at += Lanes)
        {
            var sum = Vector512.LoadUnsafe(ref sums, at) + (scale * Vector512.LoadUnsafe(ref values, at));
            sum.StoreUnsafe(ref sums, at);
        }
    }

    /// <summary>target += firstFactor · first + secondFactor · second</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddTwoScaled(
        Span<double> target,
        double firstFactor,
        ReadOnlySpan<double> first,
        double secondFactor,
        ReadOnlySpan<double> second)
    {
        ref var sums = ref MemoryMarshal.GetReference(target);
        ref var firstValues = ref MemoryMarshal.GetReference(first[..target.Length]);
        ref var secondValues = ref MemoryMarshal.GetReference(second[..target.Length]);
        var firstScale = Vector512.Create(firstFactor);
        var secondScale = Vector512.Create(secondFactor);
        for (nuint at = 0; at + Lanes <= (nuint)target.Length; at += Lanes)
        {
            var sum = Vector512.LoadUnsafe(ref sums, at);
            sum += firstScale * Vector512.LoadUnsafe(ref firstValues, at);
            sum += secondScale * Vector512.LoadUnsafe(ref secondValues, at);
            sum.StoreUnsafe(ref sums, at);
        }
    }

    /// <summary>target += factor · source², element by element</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaledSquares(Span<double> target, double factor, ReadOnlySpan<double> source)
    {
        ref var sums = ref MemoryMarshal.GetReference(target);
        ref var values = ref MemoryMarshal.GetReference(source[..target.Length]);
        var scale = Vector512.Create(factor);
        for (nuint at = 0; at + Lanes <= (nuint)target.Length; at += Lanes)
        {
            var value = Vector512.LoadUnsafe(ref values, at);
            var sum = Vector512.LoadUnsafe(ref sums, at) + (scale * value * value);
            sum.StoreUnsafe(ref sums, at);
        }
    }

    /// <summary>target *= factor</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Scale(Span<double> target, double factor)
    {
        ref var values = ref MemoryMarshal.GetReference(target);
        var scale = Vector512.Create(factor);
        for (nuint at = 0; at + Lanes <= (nuint)target.Length; at += Lanes)
        {
            (scale * Vector512.LoadUnsafe(ref values, at)).StoreUnsafe(ref values, at);
        }
    }
}
