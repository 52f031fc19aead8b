using ActorPortfolio.Data.Spellings;
using ActorPortfolio.Data.Tables;
using ActorPortfolio.Markets;

namespace ActorPortfolio.Data.Layouts;

internal enum CellKind
{
    Blank,
    Missing,
    Number,
    Date,
    Text,
}

/// <summary>One row of a table's start, with what each of its cells looks like.</summary>
internal sealed class SampleRow
{
    private readonly string[] cells;
    private readonly CellKind[] kinds;
    private readonly double[] values;

    public SampleRow(Table table, DecimalSign sign)
    {
        (Line, cells, kinds, values) = (table.Line, new string[table.Width], new CellKind[table.Width], new double[table.Width]);
        for (var column = 0; column < cells.Length; column++)
        {
            var traits = NumberText.Read(table[column], sign, inPercent: false, out values[column]);
            Traits |= traits;
            cells[column] = (traits & NumberTraits.IsNumber) != 0 ? table[column].ToString() : table.Text(column);
            kinds[column] = (traits & NumberTraits.IsNumber) != 0 ? CellKind.Number
                : cells[column].Length == 0 ? CellKind.Blank
                : (traits & NumberTraits.IsMissing) != 0 ? CellKind.Missing
                : DateText.Read(cells[column], DateStyle.None).IsDate ? CellKind.Date : CellKind.Text;
        }
    }

    public int Line { get; }

    public int Width => cells.Length;

    public NumberTraits Traits { get; }

    public bool HasFraction => (Traits & ~NumberTraits.IsNumber & ~NumberTraits.IsMissing) != 0 && Array.Exists(values, value => Math.Floor(value) < value);

    public string this[int column] => (uint)column < (uint)cells.Length ? cells[column] : "";

    public CellKind Kind(int column) => (uint)column < (uint)kinds.Length ? kinds[column] : CellKind.Blank;

    public double Value(int column) => column < values.Length ? values[column] : double.NaN;

    public void MarkAsDate(int column) => kinds[column] = CellKind.Date;

    public int Count(CellKind kind)
    {
        var count = 0;
        foreach (var own in kinds)
        {
            count += own == kind ? 1 : 0;
        }

        return count;
    }

    /// <summary>The rows from which a table's layout is judged: those above its data, and the first of the data.</summary>
    public static List<SampleRow> Take(Table table, DecimalSign sign)
    {
        const int DataRows = 40, MostRows = 500, MostCells = 400_000, FewestRows = 8;
        var rows = new List<SampleRow>();
        int withNumbers = 0, datesAlone = 0, cells = 0;
        for (table.Rewind(); withNumbers < DataRows && rows.Count < MostRows && (cells < MostCells || rows.Count < FewestRows) && table.Next();)
        {
            if (table.IsBlank() || table[0].StartsWith("sep=", StringComparison.OrdinalIgnoreCase))
            {
                continue;
            }

            var row = new SampleRow(table, sign);
            var hasNumbers = row.Count(CellKind.Number) > 0;

            // A series that starts late has many dates without values first; a few of them tell all there is.
            if (hasNumbers || row.Count(CellKind.Date) == 0 || ++datesAlone <= DataRows)
            {
                rows.Add(row);
                (withNumbers, cells) = (withNumbers + (hasNumbers ? 1 : 0), cells + row.Width);
            }
            else if ((long)datesAlone * row.Width > 10 * MostCells)
            {
                break;
            }
        }

        return rows;
    }
}
