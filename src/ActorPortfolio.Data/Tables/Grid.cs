using ActorPortfolio.Markets;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Data.Tables;

/// <summary>A table held in memory, all its text in one buffer.</summary>
internal sealed class Grid(string source, string rowNoun) : Table(source)
{
    // Shared strings let a small workbook repeat one long text in every cell.
    private const int MostCharacters = 128_000_000;
    private const int MostCellsToTranspose = 20_000_000;

    private readonly List<int> cellEnds = [0];
    private readonly List<int> rowEnds = [0];
    private readonly List<int> lines = [];
    private char[] text = new char[4096];
    private int row = -1;

    public override long ExpectedRows => lines.Count;

    public int Widest { get; private set; }

    protected override string RowNoun => rowNoun;

    public override ReadOnlySpan<char> this[int column] => At(row, column);

    /// <summary>The rows of a table from <paramref name="firstLine"/> on, as columns.</summary>
    public static Grid Transposed(Table table, int firstLine)
    {
        var upright = new Grid(table.Source, "row");
        for (table.Rewind(); table.Next();)
        {
            if (table.Line >= firstLine)
            {
                for (var column = 0; column < table.Width; column++)
                {
                    upright.Add(table[column]);
                }

                upright.EndRow(table.Line);
                SizeLimits.CheckSize(table.Source, upright.lines.Count - 1, upright.Widest);
                if ((long)upright.lines.Count * upright.Widest > MostCellsToTranspose)
                {
                    throw new InputException($"{table.Source} has its dates across the top, which is read up to 20 million cells. Save it with a row for each date.");
                }
            }
        }

        var turned = new Grid(table.Source, "column") { CountsFrom1904 = table.CountsFrom1904 };
        for (var column = 0; column < upright.Widest; column++)
        {
            for (var row = 0; row < upright.lines.Count; row++)
            {
                turned.Add(upright.At(row, column));
            }

            turned.EndRow(column + 1);
        }

        return turned;
    }

    public void Add(ReadOnlySpan<char> cell)
    {
        var end = cellEnds[^1] + cell.Length;
        if (end > text.Length)
        {
            Array.Resize(ref text, end <= MostCharacters ? Math.Min(2 * end, MostCharacters)
                : throw new InputException($"{Source} holds more than the limit of 128 million characters. Save it as CSV, with a row for each date."));
        }

        cell.CopyTo(text.AsSpan(cellEnds[^1]));
        cellEnds.Add(end);
    }

    /// <summary>Drops the row's trailing empty cells, and the row itself if that is all of them.</summary>
    public void EndRow(int line)
    {
        while (cellEnds.Count - 1 > rowEnds[^1] && cellEnds[^1] == cellEnds[^2])
        {
            cellEnds.RemoveAt(cellEnds.Count - 1);
        }

        if (cellEnds.Count - 1 > rowEnds[^1])
        {
            Widest = Math.Max(Widest, cellEnds.Count - 1 - rowEnds[^1]);
            rowEnds.Add(cellEnds.Count - 1);
            lines.Add(line);
        }
    }

    public override bool Next()
    {
        Turns.Offer();
        if (row + 1 >= lines.Count)
        {
            return false;
        }

        row++;
        (Line, Width) = (lines[row], rowEnds[row + 1] - rowEnds[row]);
        return true;
    }

    public override void Rewind() => row = -1;

    private ReadOnlySpan<char> At(int row, int column)
    {
        var cell = rowEnds[row] + column;
        return cell < rowEnds[row + 1] ? text.AsSpan(cellEnds[cell], cellEnds[cell + 1] - cellEnds[cell]) : [];
    }
}
