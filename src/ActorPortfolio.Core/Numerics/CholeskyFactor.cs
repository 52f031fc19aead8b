using System.Runtime.CompilerServices;

namespace ActorPortfolio.Numerics;

/// <summary>
/// The factor L of a positive semidefinite matrix that gains and loses one row at a time, each in O(size²).
/// MathNet.Numerics factorises only whole matrices, and only definite ones.
/// </summary>
internal sealed class CholeskyFactor
{
    // A row that depends on the others gets this much curvature, so a step along it runs into a limit instead of failing.
    private const double SmallestPivot = 1e-11;

    // The lower triangle, row after row; the diagonal's reciprocals spare the solves their divisions.
    private double[] packed = new double[Offset(32)];
    private double[] reciprocals = new double[32];

    public int Size { get; private set; }

    public void Clear() => Truncate(0);

    /// <summary>Keeps only the first rows.</summary>
    public void Truncate(int size) => Size = size;

    /// <summary>Adds a row of the matrix, given as its entries against the earlier rows and then its diagonal.</summary>
    /// <returns>The share of the diagonal that the earlier rows leave unexplained; about zero for a dependent row.</returns>
    public double Append(ReadOnlySpan<double> entries)
    {
        if (Size == reciprocals.Length)
        {
            Array.Resize(ref reciprocals, Size * 3 / 2);
            Array.Resize(ref packed, Offset(reciprocals.Length));
        }

        var row = packed.AsSpan(Offset(Size), Size + 1);
        entries[..Size].CopyTo(row);
        SolveLower(row);
        var pivot = entries[Size] - Vectors.Dot(row[..Size], row);
        row[Size] = Math.Sqrt(Math.Max(pivot, SmallestPivot * entries[Size]));
        reciprocals[Size] = 1 / row[Size];
        return pivot / entries[Size++];
    }

    /// <summary>Removes a row and its column; Givens rotations make the rest triangular again.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Remove(int index)
    {
        Span<double> cosines = Size <= 256 ? stackalloc double[Size] : new double[Size];
        Span<double> sines = Size <= 256 ? stackalloc double[Size] : new double[Size];
        for (var row = index + 1; row < Size; row++)
        {
            Span<double> source = packed.AsSpan(Offset(row), row + 1), target = packed.AsSpan(Offset(row - 1), row);
            source[..index].CopyTo(target);
            var carried = source[index];
            for (var column = index + 1; column < row; column++)
            {
                target[column - 1] = (cosines[column] * source[column]) + (sines[column] * carried);
                carried = (cosines[column] * carried) - (sines[column] * source[column]);
            }

            var length = Math.Sqrt((source[row] * source[row]) + (carried * carried));
            (cosines[row], sines[row]) = (source[row] / length, carried / length);
            (target[row - 1], reciprocals[row - 1]) = (length, 1 / length);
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
            vector[row] = (vector[row] - Vectors.InlineDot(packed.AsSpan(Offset(row), row), vector)) * reciprocals[row];
        }
    }

    /// <summary>vector ← L⁻ᵀ vector</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SolveUpper(Span<double> vector)
    {
        for (var row = Size - 1; row >= 0; row--)
        {
            Vectors.AddScaled(vector[..row], -(vector[row] *= reciprocals[row]), packed.AsSpan(Offset(row), row));
        }
    }

    private static int Offset(int row) => row * (row + 1) / 2;
}
