using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace ActorPortfolio.Numerics;

/// <summary>
/// A work matrix whose lines start on a cache line and are padded with zeros to whole <see cref="WideVectors"/>, so
/// that no load straddles two cache lines and no pass needs a tail.
/// </summary>
internal sealed class AlignedMatrix
{
    private const int CacheLine = 64;
    private const int Lanes = WideVectors.Lanes;

    private readonly double[] cells;
    private readonly int start;

    public AlignedMatrix(int lines, int columns)
    {
        Lines = lines;
        Width = Padded(columns);
        cells = GC.AllocateArray<double>((lines * Width) + Lanes, pinned: true);
        var misalignment = (int)(Marshal.UnsafeAddrOfPinnedArrayElement(cells, 0) % CacheLine);
        start = (CacheLine - misalignment) % CacheLine / sizeof(double);
    }

    public int Lines { get; }

    /// <summary>The length of a line, with its padding.</summary>
    public int Width { get; }

    public ref double this[int line, int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref cells[start + (line * Width) + column];
    }

    public static int Padded(int columns) => (columns + Lanes - 1) / Lanes * Lanes;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Line(int line) => cells.AsSpan(start + (line * Width), Width);

    /// <summary>The start of a line. Only the caller makes sure that it is within the matrix.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Line(int line, int length) => MemoryMarshal.CreateSpan(
        ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(cells), start + (line * Width)), length);

    public void Clear() => Array.Clear(cells);

    /// <summary>target += Σ factors[i] · Line(lines[i]). Four lines share each pass over the target.</summary>
    /// <param name="target">Padded. It may be shorter than a line.</param>
    /// <param name="lines">The lines to add.</param>
    /// <param name="factors">One for each of them.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddLines(Span<double> target, ReadOnlySpan<int> lines, ReadOnlySpan<double> factors)
    {
        target = target[..Math.Min(target.Length, Width)];
        ref var sums = ref MemoryMarshal.GetReference(target);
        var i = 0;
        for (; i <= lines.Length - 4; i += 4)
        {
            ref var first = ref this[lines[i], 0];
            ref var second = ref this[lines[i + 1], 0];
            ref var third = ref this[lines[i + 2], 0];
            ref var fourth = ref this[lines[i + 3], 0];
            var firstFactor = Vector512.Create(factors[i]);
            var secondFactor = Vector512.Create(factors[i + 1]);
            var thirdFactor = Vector512.Create(factors[i + 2]);
            var fourthFactor = Vector512.Create(factors[i + 3]);
            for (nuint at = 0; at + Lanes <= (nuint)target.Length; at += Lanes)
            {
                var sum = Vector512.LoadUnsafe(ref sums, at);
                sum += firstFactor * Vector512.LoadUnsafe(ref first, at);
                sum += secondFactor * Vector512.LoadUnsafe(ref second, at);
                sum += thirdFactor * Vector512.LoadUnsafe(ref third, at);
                sum += fourthFactor * Vector512.LoadUnsafe(ref fourth, at);
                sum.StoreUnsafe(ref sums, at);
            }
        }

        for (; i < lines.Length; i++)
        {
            WideVectors.AddScaled(target, factors[i], Line(lines[i]));
        }
    }
}
