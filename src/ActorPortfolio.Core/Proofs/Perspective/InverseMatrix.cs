using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Proofs.Perspective;

/// <summary>
/// The inverse of a definite matrix that gains and loses one row at a time. Each operation is a vector pass with no
/// chain of dependent steps, which makes it several times quicker than a Cholesky factor of a few dozen rows. It is
/// less accurate, so it serves only where the answer is checked.
/// </summary>
internal sealed class InverseMatrix
{
    private AlignedMatrix cells = new(32, 32);
    private double[] scratch = new double[32];

    public int Size { get; private set; }

    /// <summary>The size, padded to whole vectors. Entries beyond the size are zero.</summary>
    public int Width => AlignedMatrix.Padded(Size);

    public void Clear() => Size = 0;

    public void CopyFrom(InverseMatrix other)
    {
        Size = 0;
        MakeRoom(other.Size);
        Size = other.Size;
        for (var row = 0; row < Size; row++)
        {
            var source = WideVectors.Blocks(other.Row(row));
            var target = WideVectors.Blocks(Row(row));
            for (var block = 0; block < source.Length; block++)
            {
                target[block] = source[block];
            }
        }
    }

    /// <summary>product = inverse · vector. The product is padded.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Multiply(ReadOnlySpan<double> vector, Span<double> product)
    {
        vector = vector[..Size];
        var stride = (nuint)cells.Width;
        for (var start = 0; start < vector.Length; start += WideVectors.Lanes)
        {
            // Two sums, so that one addition need not wait for the last.
            ref var column = ref cells[0, start];
            var even = Vector512<double>.Zero;
            var odd = Vector512<double>.Zero;
            var row = 0;
            for (; row + 1 < vector.Length; row += 2)
            {
                even += vector[row] * Vector512.LoadUnsafe(ref column, (nuint)row * stride);
                odd += vector[row + 1] * Vector512.LoadUnsafe(ref column, (nuint)(row + 1) * stride);
            }

            if (row < vector.Length)
            {
                even += vector[row] * Vector512.LoadUnsafe(ref column, (nuint)row * stride);
            }

            (even + odd).CopyTo(product[start..]);
        }
    }

    /// <summary>Adds a row to the matrix.</summary>
    /// <param name="entries">Its entries against the earlier rows.</param>
    /// <param name="diagonal">Its own.</param>
    /// <param name="smallestPivot">The least that the earlier rows may leave of that.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Append(ReadOnlySpan<double> entries, double diagonal, double smallestPivot)
    {
        MakeRoom(Size + 1);
        var last = Size;
        var image = scratch.AsSpan(0, AlignedMatrix.Padded(last + 1));
        image.Clear();
        Multiply(entries, image);
        var pivot = Math.Max(diagonal - Vectors.InlineDot(entries[..last], image), smallestPivot);
        Size++;
        Row(last).Clear();
        for (var row = 0; last % WideVectors.Lanes == 0 && row < last; row++)
        {
            Row(row)[last..].Clear();
        }

        image[last] = -1;
        AddOuterProduct(image, 1 / pivot);
    }

    /// <summary>Removes a row and its column. The last row takes its place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Remove(int place)
    {
        var removed = scratch.AsSpan(0, Width);
        Row(place).CopyTo(removed);
        AddOuterProduct(removed, -1 / removed[place]);
        var last = Size - 1;
        Row(last).CopyTo(Row(place));
        for (var row = 0; row < last; row++)
        {
            cells[row, place] = cells[row, last];
            cells[row, last] = 0;
        }

        Size--;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<double> Row(int row) => cells.Line(row)[..Width];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddOuterProduct(ReadOnlySpan<double> vector, double factor)
    {
        var stride = (nuint)cells.Width;
        var rows = vector[..Size];
        for (var start = 0; start < rows.Length; start += WideVectors.Lanes)
        {
            ref var column = ref cells[0, start];
            var scaled = factor * Vector512.Create(vector[start..]);
            for (var row = 0; row < rows.Length; row++)
            {
                var sum = Vector512.LoadUnsafe(ref column, (nuint)row * stride) + (rows[row] * scaled);
                sum.StoreUnsafe(ref column, (nuint)row * stride);
            }
        }
    }

    private void MakeRoom(int size)
    {
        if (size <= cells.Lines)
        {
            return;
        }

        // An odd number of cache lines in a row keeps a column's cells out of each other's cache sets.
        var capacity = AlignedMatrix.Padded(size * 3 / 2) | WideVectors.Lanes;
        var grown = new AlignedMatrix(capacity, capacity);
        for (var row = 0; row < Size; row++)
        {
            Row(row).CopyTo(grown.Line(row));
        }

        cells = grown;
        scratch = new double[capacity];
    }
}
