using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace ActorPortfolio.Numerics;

/// <summary>Passes over period returns that write to another vector, with the same bits at any vector width.</summary>
internal static class PeriodVectors
{
    private const int Lanes = Vectors.Lanes;

    /// <summary>target = source + amount · (plus − minus)</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Shift(
        Span<double> target,
        ReadOnlySpan<double> source,
        double amount,
        ReadOnlySpan<double> plus,
        ReadOnlySpan<double> minus)
    {
        ref var t = ref MemoryMarshal.GetReference(target);
        ref var s = ref MemoryMarshal.GetReference(source[..target.Length]);
        ref var p = ref MemoryMarshal.GetReference(plus[..target.Length]);
        ref var m = ref MemoryMarshal.GetReference(minus[..target.Length]);
        var scale = Vector256.Create(amount);
        var i = 0;
        for (; i <= target.Length - Lanes; i += Lanes)
        {
            var difference = Vectors.Load(ref p, i) - Vectors.Load(ref m, i);
            var shifted = Vectors.Load(ref s, i) + (scale * difference);
            shifted.StoreUnsafe(ref t, (nuint)i);
        }

        for (; i < target.Length; i++)
        {
            target[i] = source[i] + (amount * (plus[i] - minus[i]));
        }
    }

    /// <summary>Sets the target to zero wherever the test is not above zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void KeepWherePositive(Span<double> target, ReadOnlySpan<double> test)
    {
        ref var t = ref MemoryMarshal.GetReference(target);
        ref var s = ref MemoryMarshal.GetReference(test[..target.Length]);
        var i = 0;
        for (; i <= target.Length - Lanes; i += Lanes)
        {
            var isPositive = Vector256.GreaterThan(Vectors.Load(ref s, i), Vector256<double>.Zero);
            var kept = Vectors.Load(ref t, i) & isPositive;
            kept.StoreUnsafe(ref t, (nuint)i);
        }

        for (; i < target.Length; i++)
        {
            target[i] = test[i] > 0 ? target[i] : 0;
        }
    }
}
