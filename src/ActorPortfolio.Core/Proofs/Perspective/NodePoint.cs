using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Proofs.Perspective;

internal enum ColumnStatus : byte
{
    Barred,
    Open,
    Held,
}

/// <summary>
/// A node's decisions, and the solver's state there: the sizes, the gradient, and the inverse Hessian of the columns
/// that may move. A child starts from a copy, so it needs only the few steps that its one decision causes.
/// </summary>
/// <param name="widest">The most columns that it may have.</param>
internal sealed class NodePoint(ColumnSet widest)
{
    // Where P is singular, this share of a column's variance stands in as curvature. It slows no step that matters.
    private const double ProximalShare = 1e-6;
    private const double LeastCurvature = 1e-6;

    private readonly AlignedMatrix table = new(3, widest.Count);
    private readonly ColumnStatus[] statuses = new ColumnStatus[widest.Count];
    private readonly List<int> support = [];
    private readonly List<int> free = [];
    private readonly List<bool> isCurved = [];
    private double[] entries = new double[64];

    public ColumnSet Columns { get; private set; } = widest;

    public ReadOnlySpan<ColumnStatus> Statuses => statuses.AsSpan(0, Columns.Count);

    public Span<double> Sizes => table.Line(0, Columns.Width);

    /// <summary>The slopes plus 2Px.</summary>
    public Span<double> Gradient => table.Line(1, Columns.Width);

    /// <summary>0 for an open column and +∞ for any other, so that adding it takes those out of a ranking.</summary>
    public Span<double> Closed => table.Line(2, Columns.Width);

    /// <summary>The held columns, and the open ones that are free or have a size.</summary>
    public ReadOnlySpan<int> Support => CollectionsMarshal.AsSpan(support);

    /// <summary>The columns that may move. A column's place is its position here.</summary>
    public ReadOnlySpan<int> Free => CollectionsMarshal.AsSpan(free);

    /// <summary>
    /// By place, whether it moves where its cost is d·x², or below that size, where the cost is linear.
    /// </summary>
    public ReadOnlySpan<bool> IsCurved => CollectionsMarshal.AsSpan(isCurved);

    public InverseMatrix Inverse { get; } = new();

    public List<ActiveRow> ActiveRows { get; } = [];

    /// <summary>The count's price as last estimated; negative where too few are held.</summary>
    public double CountPrice { get; set; }

    /// <summary>The root of the price at which the columns' <see cref="ColumnSet.WholeSize"/> is taken.</summary>
    public double Theta { get; set; }

    /// <summary>How many counted columns may be held.</summary>
    public CountRange Holdings { get; set; }

    /// <summary>The held columns that count.</summary>
    public int HeldCount { get; private set; }

    public int OpenCount { get; private set; }

    /// <summary>Starts with every column open and no size.</summary>
    public void OpenAll()
    {
        var set = Columns;
        Array.Fill(statuses, ColumnStatus.Open, 0, set.Count);
        Sizes.Clear();
        set.Slopes.CopyTo(Gradient);
        Closed.Clear();
        Closed[set.Count..].Fill(double.PositiveInfinity);
        OpenCount = set.Count;
    }

    public void CopyFrom(NodePoint other)
    {
        Columns = other.Columns;
        other.Statuses.CopyTo(statuses);
        other.Sizes.CopyTo(Sizes);
        other.Gradient.CopyTo(Gradient);
        other.Closed.CopyTo(Closed);
        Replace(support, other.support);
        Replace(free, other.free);
        Replace(isCurved, other.isCurved);
        Replace(ActiveRows, other.ActiveRows);
        Inverse.CopyFrom(other.Inverse);
        CountPrice = other.CountPrice;
        Theta = other.Theta;
        Holdings = other.Holdings;
        HeldCount = other.HeldCount;
        OpenCount = other.OpenCount;
    }

    /// <summary>Moves to a narrower set, of the columns that are not barred.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void NarrowTo(ColumnSet narrower, Span<int> scratch)
    {
        var count = 0;
        for (var column = 0; column < Columns.Count; column++)
        {
            scratch[count] = column;
            count += statuses[column] != ColumnStatus.Barred ? 1 : 0;
        }

        var kept = scratch[..count];
        for (var column = 0; column < count; column++)
        {
            statuses[column] = statuses[kept[column]];
        }

        for (var line = 0; line < table.Lines; line++)
        {
            Vectors.Gather(table.Line(line), kept, table.Line(line));
        }

        Renumber(support, kept);
        Renumber(free, kept);
        foreach (ref var row in CollectionsMarshal.AsSpan(ActiveRows))
        {
            row.Column = row.Column < 0 ? row.Column : kept.BinarySearch(row.Column);
        }

        narrower.Narrow(Columns, kept);
        Columns = narrower;
        Sizes[count..].Clear();
        Gradient[count..].Clear();
        Closed[count..].Fill(double.PositiveInfinity);
    }

    /// <summary>Decides that an open column is held, and so that its asset's other side is not.</summary>
    public void Hold(int column)
    {
        statuses[column] = ColumnStatus.Held;
        Closed[column] = double.PositiveInfinity;
        OpenCount--;
        var place = Free.IndexOf(column);
        if (place >= 0 && !isCurved[place])
        {
            Fix(place);
        }

        if (!Support.Contains(column))
        {
            support.Add(column);
        }

        Move(column, Math.Max(Sizes[column], Columns.Floors[column]));
        if (Sizes[column] > Columns.Floors[column] && !Free.Contains(column))
        {
            Release(column, curved: true);
        }

        if (Columns[column].IsCounted)
        {
            HeldCount++;
            if (Columns.TwinOf(column) is var twin and >= 0 && statuses[twin] == ColumnStatus.Open)
            {
                Bar(twin);
            }
        }
    }

    /// <summary>Decides that an open column is not held.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Bar(int column)
    {
        statuses[column] = ColumnStatus.Barred;
        table[2, column] = double.PositiveInfinity;
        OpenCount--;
        if (table[0, column] != 0)
        {
            Drop(column);
        }
    }

    /// <summary>Sets one size, and keeps the gradient true.</summary>
    public void Move(int column, double size)
    {
        if (size != Sizes[column])
        {
            WideVectors.AddScaled(Gradient, 2 * (size - Sizes[column]), Columns.LineOf(column));
            Sizes[column] = size;
        }
    }

    /// <summary>Lets a column move.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Release(int column, bool curved)
    {
        if (entries.Length < free.Count)
        {
            entries = new double[2 * free.Count];
        }

        var line = Columns.LineOf(column);
        var diagonal = Columns.Diagonal[column];
        var proximal = LeastCurvature + (ProximalShare * Math.Abs(line[column] + diagonal));
        Vectors.Gather(line, Free, entries);
        Inverse.Append(entries, line[column] + proximal + (curved ? diagonal : 0), proximal);
        free.Add(column);
        isCurved.Add(curved);
        if (!Support.Contains(column))
        {
            support.Add(column);
        }
    }

    /// <summary>Keeps a free column where it is. The last one takes its place.</summary>
    public void Fix(int place)
    {
        var column = free[place];
        Inverse.Remove(place);
        RemoveUnordered(free, place);
        RemoveUnordered(isCurved, place);
        if (Sizes[column] == 0 && statuses[column] != ColumnStatus.Held)
        {
            RemoveUnordered(support, Support.IndexOf(column));
            ForgetRowsOf(column);
        }
    }

    /// <summary>Builds the inverse afresh, which clears the rounding that its updates have left.</summary>
    public void Refactor()
    {
        var moving = free.Zip(isCurved).ToArray();
        free.Clear();
        isCurved.Clear();
        Inverse.Clear();
        foreach (var (column, curved) in moving)
        {
            Release(column, curved);
        }
    }

    private static void Replace<T>(List<T> target, List<T> source)
    {
        CollectionsMarshal.SetCount(target, source.Count);
        CollectionsMarshal.AsSpan(source).CopyTo(CollectionsMarshal.AsSpan(target));
    }

    private static void RemoveUnordered<T>(List<T> items, int place)
    {
        items[place] = items[^1];
        items.RemoveAt(items.Count - 1);
    }

    private static void Renumber(List<int> columns, ReadOnlySpan<int> kept)
    {
        foreach (ref var column in CollectionsMarshal.AsSpan(columns))
        {
            column = kept.BinarySearch(column);
        }
    }

    private void Drop(int column)
    {
        Move(column, 0);
        if (Free.IndexOf(column) is var place and >= 0)
        {
            Fix(place);
            return;
        }

        RemoveUnordered(support, Support.IndexOf(column));
        ForgetRowsOf(column);
    }

    private void ForgetRowsOf(int column)
    {
        for (var index = ActiveRows.Count - 1; index >= 0; index--)
        {
            if (ActiveRows[index].Column == column)
            {
                ActiveRows.RemoveAt(index);
            }
        }
    }
}
