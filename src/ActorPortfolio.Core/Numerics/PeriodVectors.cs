using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace ActorPortfolio.Numerics;

/// <summary>Passes over period returns that write to another vector, with the same bits at any vector width.</summary>
internal static class PeriodVectors
{
    private const int Lanes = 4;

    /// <summary>target = source + amount · (plus − minus)</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Shift(Span<double> target, ReadOnlySpan<double> source, double amount, ReadOnlySpan<double> plus, ReadOnlySpan<double> minus)
    {
        ref var t = ref MemoryMarshal.GetReference(target);
        ref var s = ref MemoryMarshal.GetReference(source[..target.Length]);
        ref var p = ref MemoryMarshal.GetReference(plus[..target.Length]);
        ref var m = ref MemoryMarshal.GetReference(minus[..target.Length]);
        var i = 0;
        for (var scale = Vector256.Create(amount); i <= target.Length - Lanes; i += Lanes)
        {
            (Vectors.Load(ref s, i) + (scale * (Vectors.Load(ref p, i) - Vectors.Load(ref m, i)))).StoreUnsafe(ref t, (nuint)i);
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
            (Vectors.Load(ref t, i) & Vector256.GreaterThan(Vectors.Load(ref s, i), Vector256<double>.Zero)).StoreUnsafe(ref t, (nuint)i);
        }

        for (; i < target.Length; i++)
        {
            target[i] = test[i] > 0 ? target[i] : 0;
        }
    }
}
