using System.Runtime.CompilerServices;
using ActorPortfolio.Numerics;
using ActorPortfolio.Proofs.Splits;

namespace ActorPortfolio.Proofs.Perspective;

/// <summary>
/// The columns that are still in play below some node, side by side, so that pricing them is a few vector passes. A
/// tree takes a narrower set whenever half of its columns are barred. The lines of P are fetched when first needed.
/// </summary>
internal sealed class ColumnSet
{
    // The lines of P that a set keeps take at most 32 MB, unless one portfolio needs more.
    private const int MostCachedCells = 1 << 22;

    // Stands for a diagonal of zero, so that dividing by it gives a finite number.
    private const double TinyDiagonal = 1e-200;

    private readonly QuadraticForm form;
    private readonly Split split;
    private readonly AlignedMatrix table;
    private readonly int[] ids;
    private readonly int[] assets;
    private readonly int[] origins;
    private readonly int[] slots;
    private AlignedMatrix lines;
    private int[] wanted = new int[64];
    private int usedSlots;
    private ColumnSet? parent;

    /// <summary>An empty set, to be filled by <see cref="Narrow"/>.</summary>
    public ColumnSet(QuadraticForm form, Split split, int capacity)
    {
        this.form = form;
        this.split = split;
        table = new AlignedMatrix((int)Field.FirstRow + form.Rows.Length, capacity);
        ids = new int[capacity];
        assets = new int[capacity];
        origins = new int[capacity];
        slots = new int[capacity];
        lines = new AlignedMatrix(Math.Min(capacity, wanted.Length), capacity);
    }

    /// <summary>The widest set of a tree.</summary>
    /// <param name="form">The problem.</param>
    /// <param name="split">Its quadratic term, taken apart.</param>
    /// <param name="columns">Those of the form that are open at the root, ascending.</param>
    public ColumnSet(QuadraticForm form, Split split, int[] columns)
        : this(form, split, columns.Length)
    {
        Count = columns.Length;
        Width = AlignedMatrix.Padded(Count);
        columns.CopyTo(ids, 0);
        Array.Fill(slots, -1);
        for (var column = 0; column < Count; column++)
        {
            Describe(column);
        }
    }

    private enum Field
    {
        Slope,
        Diagonal,
        HalfInverseDiagonal,
        InverseRoot,
        Floor,
        Cap,
        Sign,
        FirstRow,
    }

    public int Count { get; private set; }

    /// <summary>The count, padded to whole vectors.</summary>
    public int Width { get; private set; }

    public Span<double> Slopes => Line(Field.Slope);

    public Span<double> Diagonal => Line(Field.Diagonal);

    /// <summary>1 / 2d</summary>
    public Span<double> HalfInverseDiagonal => Line(Field.HalfInverseDiagonal);

    /// <summary>1 / √d</summary>
    public Span<double> InverseRoots => Line(Field.InverseRoot);

    public Span<double> Floors => Line(Field.Floor);

    public Span<double> Caps => Line(Field.Cap);

    public Span<double> Signs => Line(Field.Sign);

    public Span<double> Row(int row) => Line(Field.FirstRow + row);

    /// <summary>A column's number in the form.</summary>
    public int IdOf(int column) => ids[column];

    public ref readonly Column this[int column] => ref form.Columns[ids[column]];

    /// <summary>The other side of a column's asset, or −1.</summary>
    public int TwinOf(int column)
    {
        if (column > 0 && assets[column - 1] == assets[column])
        {
            return column - 1;
        }

        return column + 1 < Count && assets[column + 1] == assets[column] ? column + 1 : -1;
    }

    /// <summary>The size below which an open column counts as partly held, when the count's price is θ².</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double WholeSize(int column, double theta)
    {
        var size = theta * InverseRoots[column];
        var floor = Floors[column];
        var cap = Caps[column];
        return size < floor ? floor : size > cap ? cap : size;
    }

    /// <summary>Becomes some columns of a wider set, which must stay as it is while this one is used.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Narrow(ColumnSet wider, ReadOnlySpan<int> kept)
    {
        parent = wider;
        Count = kept.Length;
        Width = AlignedMatrix.Padded(Count);
        kept.CopyTo(origins);
        for (var column = 0; column < kept.Length; column++)
        {
            ids[column] = wider.ids[kept[column]];
            assets[column] = wider.assets[kept[column]];
        }

        for (var field = 0; field < table.Lines; field++)
        {
            Vectors.Gather(wider.table.Line(field), kept, table.Line(field));
            table.Line(field)[Count..Width].Clear();
        }

        ForgetLines();
    }

    /// <summary>A column's entries of P, valid until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> LineOf(int column)
    {
        if (slots[column] < 0)
        {
            MakeRoom(1);
            Fetch(column);
        }

        return lines.Line(slots[column])[..Width];
    }

    /// <summary>target += Σ factors[i] · (the line of columns[i])</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddLines(Span<double> target, ReadOnlySpan<int> columns, ReadOnlySpan<double> factors)
    {
        if (wanted.Length < columns.Length)
        {
            wanted = new int[2 * columns.Length];
        }

        MakeRoom(columns.Length);
        for (var i = 0; i < columns.Length; i++)
        {
            if (slots[columns[i]] < 0)
            {
                Fetch(columns[i]);
            }

            wanted[i] = slots[columns[i]];
        }

        lines.AddLines(target[..Width], wanted.AsSpan(0, columns.Length), factors);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<double> Line(Field field) => table.Line((int)field, Width);

    private void Describe(int column)
    {
        var (asset, _, floor, cap, _) = this[column];
        var sign = this[column].Sign;
        var spare = split.Diagonal[asset];
        var diagonal = Math.Max(spare, TinyDiagonal);

        // Below zero, d·x² is at least d·cap·x.
        var deficit = spare < 0 ? spare * cap : 0;
        assets[column] = asset;
        Slopes[column] = form.Slopes[ids[column]] + (sign * split.Slopes[asset]) + deficit;
        Diagonal[column] = diagonal;
        HalfInverseDiagonal[column] = 0.5 / diagonal;
        InverseRoots[column] = 1 / Math.Sqrt(diagonal);
        Floors[column] = floor;
        Caps[column] = cap;
        Signs[column] = sign;
        for (var row = 0; row < form.Rows.Length; row++)
        {
            Row(row)[column] = form.Rows[row].Slopes[ids[column]];
        }
    }

    private void ForgetLines()
    {
        usedSlots = 0;
        slots.AsSpan(0, Count).Fill(-1);
    }

    /// <summary>Makes sure that so many lines can be fetched while none is dropped.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void MakeRoom(int count)
    {
        if (usedSlots + count > lines.Lines && lines.Lines < Count)
        {
            GrowOrForget(count);
        }
    }

    private void GrowOrForget(int count)
    {
        var most = Math.Min(Math.Max(MostCachedCells / lines.Width, 2 * count), slots.Length);
        if (usedSlots + count > most && most < Count)
        {
            ForgetLines();
        }

        if (usedSlots + count > lines.Lines)
        {
            var grown = new AlignedMatrix(Math.Min(2 * (usedSlots + count), most), slots.Length);
            for (var slot = 0; slot < usedSlots; slot++)
            {
                lines.Line(slot).CopyTo(grown.Line(slot));
            }

            lines = grown;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fetch(int column)
    {
        var line = lines.Line(usedSlots)[..Width];
        slots[column] = usedSlots++;
        line[Count..].Clear();
        if (parent is not null)
        {
            Vectors.Gather(parent.LineOf(origins[column]), origins.AsSpan(0, Count), line);
            return;
        }

        split.Gather(assets[column], assets.AsSpan(0, Count), line);
        Vectors.Multiply(line, line, Signs);
        WideVectors.Scale(line, Signs[column]);
    }
}
