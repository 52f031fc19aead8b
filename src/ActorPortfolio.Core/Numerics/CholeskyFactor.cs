using System.Runtime.CompilerServices;

namespace ActorPortfolio.Numerics;

/// <summary>
/// The factor L of a positive semidefinite matrix that gains and loses one row at a time, each in O(size²).
/// MathNet.Numerics factorises only whole matrices, and only definite ones.
/// </summary>
internal sealed class CholeskyFactor
{
    // A row that depends on the others gets this share of its diagonal as curvature, so that a step along it runs into
    // a limit instead of failing.
    private const double SmallestPivotShare = 1e-11;
    private const double DependentShare = 1e-9;
    private const int FirstCapacity = 32;
    private const int MostOnStack = 256;

    // The lower triangle, row after row; the diagonal's reciprocals spare the solves their divisions.
    private double[] packed;
    private double[] reciprocals;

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
        if (Size == reciprocals.Length)
        {
            Array.Resize(ref reciprocals, Size * 3 / 2);
            Array.Resize(ref packed, Offset(reciprocals.Length));
        }

        var row = packed.AsSpan(Offset(Size), Size + 1);
        entries[..Size].CopyTo(row);
        SolveLower(row);
        var diagonal = entries[Size];
        var pivot = diagonal - Vectors.Dot(row[..Size], row);
        var least = Math.Max(SmallestPivotShare * diagonal, smallestPivot);
        var unexplained = pivot < -least ? RedoWithoutDependentRows(entries, row) : pivot;
        row[Size] = Math.Sqrt(Math.Max(Math.Abs(unexplained), least));
        reciprocals[Size] = 1 / row[Size];
        Size++;
        return pivot / diagonal;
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
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SolveLower(Span<double> vector)
    {
        for (var row = 0; row < Size; row++)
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
