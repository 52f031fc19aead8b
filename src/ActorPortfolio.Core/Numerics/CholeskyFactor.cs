using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace ActorPortfolio.Numerics;

/// <summary>
/// The factor L of a positive semidefinite matrix that gains and loses one row at a time, each in O(size²).
/// MathNet.Numerics factorises only whole matrices, and only definite ones.
/// </summary>
internal sealed class CholeskyFactor
{
    /// <summary>The rows that <see cref="AppendRows"/> can take side by side.</summary>
    public const int BlockRows = WideVectors.Lanes;

    // A row that depends on the others gets this share of its diagonal as curvature, so that a step along it runs into
    // a limit instead of failing.
    private const double SmallestPivotShare = 1e-11;
    private const double DependentShare = 1e-9;
    private const int FirstCapacity = 32;
    private const int MostOnStack = 256;

    // The lower triangle, row after row; the diagonal's reciprocals spare the solves their divisions.
    private double[] packed;
    private double[] reciprocals;
    private AlignedMatrix? lanes;

    /// <param name="capacity">The rows to make room for at once. It grows beyond that as needed.</param>
    public CholeskyFactor(int capacity = FirstCapacity)
    {
        reciprocals = new double[Math.Max(capacity, FirstCapacity)];
        packed = new double[Offset(reciprocals.Length)];
    }

    public int Size { get; private set; }

    public void Clear() => Truncate(0);

    /// <summary>Keeps only the first rows.</summary>
    public void Truncate(int size) => Size = size;

    /// <summary>Adds a row of the matrix.</summary>
    /// <param name="entries">Its entries against the earlier rows, and then its diagonal.</param>
    /// <param name="smallestPivot">The least curvature for a row whose diagonal may itself be zero.</param>
    /// <returns>The share of the diagonal that the earlier rows leave unexplained; about 0 if it depends.</returns>
    public double Append(ReadOnlySpan<double> entries, double smallestPivot = 0)
    {
        MakeRoom(Size + 1);
        entries[..Size].CopyTo(packed.AsSpan(Offset(Size)));
        return Complete(entries, solved: 0, smallestPivot);
    }

    /// <summary>Adds one row, or <see cref="BlockRows"/> of them, which share one pass over the factor.</summary>
    /// <param name="entries">For each row, its entries against the earlier rows and all of the new ones.</param>
    /// <param name="count">The number of rows.</param>
    public void AppendRows(ReadOnlySpan<double> entries, int count)
    {
        if (count == 1)
        {
            Append(entries);
            return;
        }

        var solved = Size;
        var width = solved + BlockRows;
        MakeRoom(width);
        if (lanes is null || lanes.Lines < solved)
        {
            lanes = new AlignedMatrix(reciprocals.Length, BlockRows);
        }

        var block = MemoryMarshal.CreateSpan(ref lanes[0, 0], solved * BlockRows);
        for (var row = 0; row < BlockRows; row++)
        {
            for (var column = 0; column < solved; column++)
            {
                block[(column * BlockRows) + row] = entries[(row * width) + column];
            }
        }

        SolveLowerInLanes(MemoryMarshal.Cast<double, Vector512<double>>(block));
        for (var row = 0; row < BlockRows; row++)
        {
            var own = entries.Slice(row * width, width);
            var target = packed.AsSpan(Offset(Size), Size);
            own[solved..Size].CopyTo(target[solved..]);
            for (var column = 0; column < solved; column++)
            {
                target[column] = block[(column * BlockRows) + row];
            }

            Complete(own, solved, smallestPivot: 0);
        }
    }

    /// <summary>Removes a row and its column; Givens rotations make the rest triangular again.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Remove(int index)
    {
        var cosines = Size <= MostOnStack ? stackalloc double[Size] : new double[Size];
        var sines = Size <= MostOnStack ? stackalloc double[Size] : new double[Size];
        for (var row = index + 1; row < Size; row++)
        {
            var source = packed.AsSpan(Offset(row), row + 1);
            var target = packed.AsSpan(Offset(row - 1), row);
            source[..index].CopyTo(target);
            var carried = source[index];
            for (var column = index + 1; column < row; column++)
            {
                target[column - 1] = (cosines[column] * source[column]) + (sines[column] * carried);
                carried = (cosines[column] * carried) - (sines[column] * source[column]);
            }

            var length = Math.Sqrt((source[row] * source[row]) + (carried * carried));
            cosines[row] = source[row] / length;
            sines[row] = carried / length;
            target[row - 1] = length;
            reciprocals[row - 1] = 1 / length;
        }

        Size--;
    }

    /// <summary>vector ← (LLᵀ)⁻¹ vector</summary>
    public void Solve(Span<double> vector)
    {
        SolveLower(vector);
        SolveUpper(vector);
    }

    /// <summary>vector ← L⁻¹ vector</summary>
    /// <param name="vector">The right side, and then the solution.</param>
    /// <param name="solved">How many of its first entries are the solution's already.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SolveLower(Span<double> vector, int solved = 0)
    {
        for (var row = solved; row < Size; row++)
        {
            var known = Vectors.InlineDot(packed.AsSpan(Offset(row), row), vector);
            vector[row] = (vector[row] - known) * reciprocals[row];
        }
    }

    /// <summary>vector ← L⁻ᵀ vector</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SolveUpper(Span<double> vector)
    {
        for (var row = Size - 1; row >= 0; row--)
        {
            vector[row] *= reciprocals[row];
            Vectors.AddScaled(vector[..row], -vector[row], packed.AsSpan(Offset(row), row));
        }
    }

    private static int Offset(int row) => row * (row + 1) / 2;

    private void MakeRoom(int rows)
    {
        if (rows > reciprocals.Length)
        {
            Array.Resize(ref reciprocals, reciprocals.Length * 3 / 2);
            Array.Resize(ref packed, Offset(reciprocals.Length));
        }
    }

    /// <summary>Finishes the next row, which is in place, with its first entries solved.</summary>
    private double Complete(ReadOnlySpan<double> entries, int solved, double smallestPivot)
    {
        var row = packed.AsSpan(Offset(Size), Size + 1);
        SolveLower(row, solved);
        var diagonal = entries[Size];
        var pivot = diagonal - Vectors.Dot(row[..Size], row);
        var least = Math.Max(SmallestPivotShare * diagonal, smallestPivot);
        var unexplained = pivot < -least ? RedoWithoutDependentRows(entries, row) : pivot;
        row[Size] = Math.Sqrt(Math.Max(Math.Abs(unexplained), least));
        reciprocals[Size] = 1 / row[Size];
        Size++;
        return pivot / diagonal;
    }

    /// <summary>
    /// Solves a right side in each lane. No lane is added to another, so any width gives the same bits.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SolveLowerInLanes(Span<Vector512<double>> vectors)
    {
        ref var known = ref MemoryMarshal.GetReference(vectors);
        for (var row = 0; row < vectors.Length; row++)
        {
            // Four sums, so that one addition need not wait for the last.
            Vector512<double> first = default, second = default, third = default, fourth = default;
            ref var entries = ref packed[Offset(row)];
            var column = 0;
            for (; column <= row - 4; column += 4)
            {
                ref var entry = ref Unsafe.Add(ref entries, column);
                ref var vector = ref Unsafe.Add(ref known, column);
                first += vector * entry;
                second += Unsafe.Add(ref vector, 1) * Unsafe.Add(ref entry, 1);
                third += Unsafe.Add(ref vector, 2) * Unsafe.Add(ref entry, 2);
                fourth += Unsafe.Add(ref vector, 3) * Unsafe.Add(ref entry, 3);
            }

            for (; column < row; column++)
            {
                first += vectors[column] * Unsafe.Add(ref entries, column);
            }

            vectors[row] = (vectors[row] - ((first + second) + (third + fourth))) * reciprocals[row];
        }
    }

    /// <summary>
    /// A new row's entry against a dependent row is rounding divided by a tiny pivot. Left in, it would grow with each
    /// further dependent row until it overflowed, and a negative pivot is the first sign of that.
    /// </summary>
    /// <returns>The new row's pivot without those entries.</returns>
    private double RedoWithoutDependentRows(ReadOnlySpan<double> entries, Span<double> row)
    {
        for (var column = 0; column < Size; column++)
        {
            var earlier = packed.AsSpan(Offset(column), column + 1);
            var isDependent = earlier[column] * earlier[column] < DependentShare * Vectors.Dot(earlier, earlier);
            var known = Vectors.Dot(earlier[..column], row);
            row[column] = isDependent ? 0 : (entries[column] - known) * reciprocals[column];
        }

        return entries[Size] - Vectors.Dot(row[..Size], row);
    }
}
