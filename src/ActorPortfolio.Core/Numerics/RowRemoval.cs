using System.Runtime.CompilerServices;
using static ActorPortfolio.Numerics.CholeskyFactor;

namespace ActorPortfolio.Numerics;

/// <summary>
/// Takes one row and its column out of a <see cref="CholeskyFactor"/>. Each later row moves up, and Givens rotations
/// fold its entry of the lost column into the others, which makes the factor triangular again.
/// </summary>
/// <param name="packed">The lower triangle, row after row.</param>
/// <param name="reciprocals">Of its diagonal.</param>
/// <param name="removed">The row to take out.</param>
/// <param name="cosines">Room for a rotation for each row of the factor.</param>
/// <param name="sines">Likewise.</param>
internal readonly ref struct RowRemoval(
    double[] packed, double[] reciprocals, int removed, Span<double> cosines, Span<double> sines)
{
    private readonly Span<double> cosines = cosines;
    private readonly Span<double> sines = sines;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run()
    {
        var row = removed + 1;
        for (; row <= cosines.Length - 4; row += 4)
        {
            RotateFourRows(row);
        }

        for (; row < cosines.Length; row++)
        {
            FinishRow(row, removed + 1, BeginRow(row));
        }
    }

    /// <returns>What is left of the lost column's entry, to carry to the next column.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Rotate(double cosine, double sine, double entry, double carried, out double rotated)
    {
        rotated = (cosine * entry) + (sine * carried);
        return (cosine * carried) - (sine * entry);
    }

    /// <summary>A row's rotations wait for each other, but those of different rows do not.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RotateFourRows(int row)
    {
        var first = BeginRow(row);
        var second = BeginRow(row + 1);
        var third = BeginRow(row + 2);
        var fourth = BeginRow(row + 3);
        var above = packed.AsSpan(Offset(row - 1), row);
        var firstRow = packed.AsSpan(Offset(row), row);
        var secondRow = packed.AsSpan(Offset(row + 1), row);
        var thirdRow = packed.AsSpan(Offset(row + 2), row);
        var fourthRow = packed.AsSpan(Offset(row + 3), row);
        for (var column = removed + 1; column < row; column++)
        {
            var cosine = cosines[column];
            var sine = sines[column];
            first = Rotate(cosine, sine, firstRow[column], first, out above[column - 1]);
            second = Rotate(cosine, sine, secondRow[column], second, out firstRow[column - 1]);
            third = Rotate(cosine, sine, thirdRow[column], third, out secondRow[column - 1]);
            fourth = Rotate(cosine, sine, fourthRow[column], fourth, out thirdRow[column - 1]);
        }

        FinishRow(row, row, first);
        FinishRow(row + 1, row, second);
        FinishRow(row + 2, row, third);
        FinishRow(row + 3, row, fourth);
    }

    /// <summary>Moves up the entries before the lost column, and gives the entry in it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double BeginRow(int row)
    {
        var source = packed.AsSpan(Offset(row), row + 1);
        source[..removed].CopyTo(packed.AsSpan(Offset(row - 1)));
        return source[removed];
    }

    /// <summary>Rotates the rest of a row, and then chooses the rotation that clears what is carried.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void FinishRow(int row, int firstColumn, double carried)
    {
        var source = packed.AsSpan(Offset(row), row + 1);
        var target = packed.AsSpan(Offset(row - 1), row);
        for (var column = firstColumn; column < row; column++)
        {
            carried = Rotate(cosines[column], sines[column], source[column], carried, out target[column - 1]);
        }

        var length = Math.Sqrt((source[row] * source[row]) + (carried * carried));
        cosines[row] = source[row] / length;
        sines[row] = carried / length;
        target[row - 1] = length;
        reciprocals[row - 1] = 1 / length;
    }
}
