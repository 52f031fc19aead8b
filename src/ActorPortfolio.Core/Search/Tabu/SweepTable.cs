using System.Runtime.CompilerServices;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Search.Tabu;

/// <summary>
/// The first lines of a symmetric matrix, and its whole diagonal, under the sweep operator of stepwise regression
/// (Goodnight 1979). With B the swept columns and N the others, it holds −M(B,B)⁻¹, the regression M(B,B)⁻¹·M(B,N), and
/// the residual M(N,N) − M(N,B)·M(B,B)⁻¹·M(B,N). A sweep costs one pass over the lines.
/// </summary>
internal sealed class SweepTable
{
    private readonly AlignedMatrix cells;
    private readonly AlignedMatrix scratch;
    private readonly bool[] isSwept;
    private readonly int[] sweptLines;
    private readonly double[] factors;

    /// <param name="mostLines">The most columns that have a line at one time.</param>
    /// <param name="columns">The size of the matrix.</param>
    public SweepTable(int mostLines, int columns)
    {
        cells = new AlignedMatrix(mostLines, columns);
        scratch = new AlignedMatrix(3, columns);
        isSwept = new bool[cells.Width];
        sweptLines = new int[mostLines];
        factors = new double[mostLines];
    }

    /// <summary>The columns that have a line: always the first ones.</summary>
    public int Lines { get; private set; }

    /// <summary>The length of a line, with its padding.</summary>
    public int Width => cells.Width;

    public Span<double> Diagonal => scratch.Line(0);

    public bool Fits(int lines, int columns) => lines <= cells.Lines && AlignedMatrix.Padded(columns) == Width;

    public bool IsSwept(int column) => isSwept[column];

    public Span<double> Line(int column) => cells.Line(column);

    /// <summary>Starts afresh with zeros, which the caller then replaces by the original matrix.</summary>
    public void Reset(int lines)
    {
        Lines = lines;
        cells.Clear();
        scratch.Clear();
        Array.Clear(isSwept);
    }

    /// <summary>Takes on the next column's line, which the caller has filled from the original matrix.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddLine()
    {
        var added = Lines;
        var line = Line(added);
        var count = 0;
        for (var column = 0; column < added; column++)
        {
            if (isSwept[column])
            {
                sweptLines[count] = column;
                factors[count] = -line[column];
                count++;
            }
        }

        cells.AddLines(line, sweptLines.AsSpan(0, count), factors);

        // The entries under the other lines are known already, by symmetry.
        for (var column = 0; column < added; column++)
        {
            line[column] = cells[column, added];
        }

        line[added] = Diagonal[added];
        Lines++;
    }

    /// <summary>Exchanges a column with the last that has a line, and then drops that line.</summary>
    public void RemoveLine(int column)
    {
        var last = Lines - 1;
        SwapColumns(column, last);
        Line(last).CopyTo(Line(column));
        Lines--;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SwapColumns(int first, int second)
    {
        for (var line = 0; line < Lines; line++)
        {
            Line(line).Swap(first, second);
        }

        Diagonal.Swap(first, second);
        isSwept.AsSpan().Swap(first, second);
    }

    /// <summary>Sweeps a column in, or out again if it is swept.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sweep(int column)
    {
        var pivot = Begin(column, scratch.Line(1));
        for (var line = 0; line < Lines; line++)
        {
            if (line != column)
            {
                Apply(pivot, line);
            }
        }
    }

    /// <summary>
    /// The first half of two sweeps in one pass. It brings only the two columns' own lines and the diagonal up to date,
    /// and <see cref="FinishPair"/> must follow.
    /// </summary>
    public Pivot BeginPair(int first, int second)
    {
        var pivot = Begin(first, scratch.Line(1));
        Apply(pivot, second);
        return pivot;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FinishPair(Pivot first, int secondColumn)
    {
        var second = Begin(secondColumn, scratch.Line(2));
        Apply(second, first.Column);
        for (var index = 0; index < Lines; index++)
        {
            if (index == first.Column || index == second.Column)
            {
                continue;
            }

            var line = Line(index);
            var firstFactor = first.Line[index] * first.Reciprocal;
            var secondFactor = second.Line[index] * second.Reciprocal;
            WideVectors.AddTwoScaled(line, -firstFactor, first.Line, -secondFactor, second.Line);
            line[first.Column] = (first.Sign * firstFactor) - (secondFactor * second.Line[first.Column]);
            line[second.Column] = second.Sign * secondFactor;
        }
    }

    /// <summary>Copies a column's line for the other lines' sake, then sweeps that line and the diagonal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Pivot Begin(int column, Span<double> copy)
    {
        var line = Line(column);
        line.CopyTo(copy);
        var pivot = new Pivot(column, copy, 1 / Diagonal[column], isSwept[column] ? -1 : 1);
        WideVectors.AddScaledSquares(Diagonal, -pivot.Reciprocal, line);
        WideVectors.Scale(line, pivot.Sign * pivot.Reciprocal);
        line[column] = -pivot.Reciprocal;
        Diagonal[column] = -pivot.Reciprocal;
        isSwept[column] = !isSwept[column];
        return pivot;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Apply(in Pivot pivot, int index)
    {
        var line = Line(index);
        var factor = pivot.Line[index] * pivot.Reciprocal;
        WideVectors.AddScaled(line, -factor, pivot.Line);
        line[pivot.Column] = pivot.Sign * factor;
    }

    /// <summary>A sweep that other lines have yet to take.</summary>
    public readonly ref struct Pivot(int column, ReadOnlySpan<double> line, double reciprocal, int sign)
    {
        public int Column { get; } = column;

        /// <summary>The column's line before the sweep.</summary>
        public ReadOnlySpan<double> Line { get; } = line;

        /// <summary>1 over the column's diagonal entry before the sweep.</summary>
        public double Reciprocal { get; } = reciprocal;

        /// <summary>+1 for a sweep in, and −1 for one out.</summary>
        public int Sign { get; } = sign;
    }
}
