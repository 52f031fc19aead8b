using System.Runtime.CompilerServices;

namespace ActorPortfolio.Solvers.Scenarios;

/// <summary>
/// The hinges of a <see cref="HingeSimplex"/>. Their coefficients are kept column by column, so that a move changes all
/// of them in one vector pass for each variable.
/// </summary>
internal sealed class HingeTable
{
    private double[] coefficients = [];
    private double[] values = [];
    private double[] rates = [];
    private double[] sides = [];
    private int columns;

    public int Count { get; private set; }

    /// <summary>Each hinge's linear function at the present point. Its kink is at zero.</summary>
    public Span<double> Values => values.AsSpan(0, Count);

    /// <summary>How fast each value changes along the present move.</summary>
    public Span<double> Rates => rates.AsSpan(0, Count);

    /// <summary>+1 where a hinge counts, −1 where it does not, 0 on its kink.</summary>
    public Span<double> Sides => sides.AsSpan(0, Count);

    private int Capacity => values.Length;

    public Span<double> Column(int column) => coefficients.AsSpan(column * Capacity, Count);

    public void Clear(int columnCount)
    {
        Count = 0;
        columns = columnCount;
        if (coefficients.Length < columns * Capacity)
        {
            coefficients = new double[columns * Capacity];
        }
    }

    public void Add(ReadOnlySpan<double> row, double value)
    {
        if (Count == Capacity)
        {
            Grow();
        }

        for (var column = 0; column < row.Length; column++)
        {
            coefficients[(column * Capacity) + Count] = row[column];
        }

        values[Count] = value;
        sides[Count] = value > 0 ? 1 : -1;
        Count++;
    }

    /// <summary>target += factor · (a hinge's coefficients)</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddRowTo(Span<double> target, double factor, int hinge)
    {
        for (var column = 0; column < target.Length; column++)
        {
            target[column] += factor * coefficients[(column * Capacity) + hinge];
        }
    }

    public void CopyRowTo(Span<double> target, int hinge)
    {
        for (var column = 0; column < target.Length; column++)
        {
            target[column] = coefficients[(column * Capacity) + hinge];
        }
    }

    private void Grow()
    {
        // Never a power of two, whose rows would all fall into the same cache lines.
        var capacity = (2 * Capacity) + 72;
        var grown = new double[columns * capacity];
        for (var column = 0; column < columns; column++)
        {
            Column(column).CopyTo(grown.AsSpan(column * capacity));
        }

        coefficients = grown;
        rates = new double[capacity];
        Array.Resize(ref values, capacity);
        Array.Resize(ref sides, capacity);
    }
}
