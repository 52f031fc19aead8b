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
    private const int MostOnStack = 512;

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

    /// <summary>Where a row starts in the packed triangle.</summary>
    public static int Offset(int row) => row * (row + 1) / 2;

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

    /// <summary>Removes a row and its column.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Remove(int index)
    {
        var cosines = Size <= MostOnStack ? stackalloc double[Size] : new double[Size];
        var sines = Size <= MostOnStack ? stackalloc double[Size] : new double[Size];
        new RowRemoval(packed, reciprocals, index, cosines, sines).Run();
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

    /// <summary>Makes room for so many rows at once.</summary>
    public void MakeRoom(int rows)
    {
        if (rows > reciprocals.Length)
        {
            Array.Resize(ref reciprocals, Math.Max(rows, reciprocals.Length * 3 / 2));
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
        var row = 0;
        for (; row <= vectors.Length - 4; row += 4)
        {
            // Four rows share each load of a known vector, and none waits for another's additions.
            var (first, second, third, fourth) = (vectors[row], vectors[row + 1], vectors[row + 2], vectors[row + 3]);
            ref var firstRow = ref packed[Offset(row)];
            ref var secondRow = ref packed[Offset(row + 1)];
            ref var thirdRow = ref packed[Offset(row + 2)];
            ref var fourthRow = ref packed[Offset(row + 3)];
            for (nint column = 0; column < row; column++)
            {
                var vector = Unsafe.Add(ref known, column);
                first -= vector * Unsafe.Add(ref firstRow, column);
                second -= vector * Unsafe.Add(ref secondRow, column);
                third -= vector * Unsafe.Add(ref thirdRow, column);
                fourth -= vector * Unsafe.Add(ref fourthRow, column);
            }

            FinishRowInLanes(vectors, row, first, solved: row);
            FinishRowInLanes(vectors, row + 1, second, solved: row);
            FinishRowInLanes(vectors, row + 2, third, solved: row);
            FinishRowInLanes(vectors, row + 3, fourth, solved: row);
        }

        for (; row < vectors.Length; row++)
        {
            FinishRowInLanes(vectors, row, vectors[row], solved: 0);
        }
    }

    /// <summary>Solves one row, from what is left of its right side after the first columns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void FinishRowInLanes(Span<Vector512<double>> vectors, int row, Vector512<double> rest, int solved)
    {
        for (var column = solved; column < row; column++)
        {
            rest -= vectors[column] * packed[Offset(row) + column];
        }

        vectors[row] = rest * reciprocals[row];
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
