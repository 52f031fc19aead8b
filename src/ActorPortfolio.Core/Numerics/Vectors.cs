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
    public const int Lanes = 4;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b) => InlineDot(a, b);

    /// <summary>For loops over short vectors, where a call would cost as much as the sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double InlineDot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        b = b[..a.Length];
        ref var x = ref MemoryMarshal.GetReference(a);
        ref var y = ref MemoryMarshal.GetReference(b);
        var even = Vector256<double>.Zero;
        var odd = Vector256<double>.Zero;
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

    /// <summary>Σ values[indices[i]] · factors[i]</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double SparseDot(ReadOnlySpan<double> values, ReadOnlySpan<int> indices, ReadOnlySpan<double> factors)
    {
        // Two sums, so that one addition need not wait for the last.
        var even = 0.0;
        var odd = 0.0;
        var i = 0;
        for (; i + 1 < indices.Length; i += 2)
        {
            even += values[indices[i]] * factors[i];
            odd += values[indices[i + 1]] * factors[i + 1];
        }

        var last = i < indices.Length ? values[indices[i]] * factors[i] : 0;
        return even + odd + last;
    }

    /// <summary>target[i] = values[indices[i]]</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Gather(ReadOnlySpan<double> values, ReadOnlySpan<int> indices, Span<double> target)
    {
        target = target[..indices.Length];
        for (var i = 0; i < target.Length; i++)
        {
            target[i] = values[indices[i]];
        }
    }

    /// <summary>The values at some indices, in a new array.</summary>
    public static double[] Gathered(ReadOnlySpan<double> values, ReadOnlySpan<int> indices)
    {
        var gathered = new double[indices.Length];
        Gather(values, indices, gathered);
        return gathered;
    }

    /// <summary>The largest absolute value, or 0 for no values.</summary>
    public static double LargestSize(ReadOnlySpan<double> values)
    {
        var largest = 0.0;
        foreach (var value in values)
        {
            var size = Math.Abs(value);
            largest = size > largest ? size : largest;
        }

        return largest;
    }

    /// <summary>Adds the same amount to every element.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Add(Span<double> target, double amount)
    {
        ref var t = ref MemoryMarshal.GetReference(target);
        var added = Vector256.Create(amount);
        var i = 0;
        for (; i <= target.Length - Lanes; i += Lanes)
        {
            (Load(ref t, i) + added).StoreUnsafe(ref t, (nuint)i);
        }

        for (; i < target.Length; i++)
        {
            target[i] += amount;
        }
    }

    /// <summary>Multiplies every element by the same factor.</summary>
    public static void Scale(Span<double> target, double factor)
    {
        foreach (ref var value in target)
        {
            value *= factor;
        }
    }

    /// <summary>(a, b) ← (cosine · a − sine · b, sine · a + cosine · b), for lengths that fill the lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Rotate(Span<double> a, Span<double> b, double cosine, double sine)
    {
        b = b[..a.Length];
        for (var i = 0; i <= a.Length - Lanes; i += Lanes)
        {
            var first = Load(a, i);
            var second = Load(b, i);
            ((first * cosine) - (second * sine)).StoreUnsafe(ref a[i]);
            ((first * sine) + (second * cosine)).StoreUnsafe(ref b[i]);
        }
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

    /// <summary>target += Σ factors[i] · (the matrix's row rows[i]). Four rows share each pass.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddRows(
        Span<double> target, ReadOnlySpan<double> matrix, ReadOnlySpan<int> rows, ReadOnlySpan<double> factors)
    {
        ref var t = ref MemoryMarshal.GetReference(target);
        var width = target.Length;
        var row = 0;
        for (; row <= rows.Length - 4; row += 4)
        {
            var a = matrix.Slice(rows[row] * width, width);
            var b = matrix.Slice(rows[row + 1] * width, width);
            var c = matrix.Slice(rows[row + 2] * width, width);
            var d = matrix.Slice(rows[row + 3] * width, width);
            var factorA = factors[row];
            var factorB = factors[row + 1];
            var factorC = factors[row + 2];
            var factorD = factors[row + 3];
            var scaleA = Vector256.Create(factorA);
            var scaleB = Vector256.Create(factorB);
            var scaleC = Vector256.Create(factorC);
            var scaleD = Vector256.Create(factorD);
            var i = 0;
            for (; i <= width - Lanes; i += Lanes)
            {
                var sum = Load(ref t, i);
                sum += scaleA * Load(a, i);
                sum += scaleB * Load(b, i);
                sum += scaleC * Load(c, i);
                sum += scaleD * Load(d, i);
                sum.StoreUnsafe(ref t, (nuint)i);
            }

            for (; i < width; i++)
            {
                target[i] = target[i] + (factorA * a[i]) + (factorB * b[i]) + (factorC * c[i]) + (factorD * d[i]);
            }
        }

        for (; row < rows.Length; row++)
        {
            AddScaled(target, factors[row], matrix.Slice(rows[row] * width, width));
        }
    }

    /// <summary>target = a · b, element by element</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Multiply(Span<double> target, ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        a = a[..target.Length];
        b = b[..target.Length];
        var i = 0;
        for (; i <= target.Length - Lanes; i += Lanes)
        {
            (Load(a, i) * Load(b, i)).StoreUnsafe(ref target[i]);
        }

        for (; i < target.Length; i++)
        {
            target[i] = a[i] * b[i];
        }
    }

    /// <summary>target += factor · (plus − minus)</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddScaledDifference(
        Span<double> target, double factor, ReadOnlySpan<double> plus, ReadOnlySpan<double> minus)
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

    /// <summary>The larger of each pair, and the second for a NaN, on every processor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> AtLeast(Vector256<double> value, Vector256<double> least) =>
        Vector256.ConditionalSelect(Vector256.GreaterThan(value, least), value, least);

    /// <summary>The smaller of each pair, and the second for a NaN, on every processor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> AtMost(Vector256<double> value, Vector256<double> most) =>
        Vector256.ConditionalSelect(Vector256.LessThan(value, most), value, most);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double SumLanes(Vector256<double> lanes) => (lanes[0] + lanes[1]) + (lanes[2] + lanes[3]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> Load(ref double start, int offset) =>
        Vector256.LoadUnsafe(ref start, (nuint)offset);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> Load(ReadOnlySpan<double> values, int offset) =>
        Load(ref MemoryMarshal.GetReference(values), offset);
}
