using System.Globalization;
using ActorPortfolio.Data.Spellings;

namespace ActorPortfolio.Data.Tables;

/// <summary>Rows of text cells, read one after the other, from a delimited file or a sheet.</summary>
internal abstract class Table(string source) : IDisposable
{
    /// <summary>Enough for the most assets, with ten fields each.</summary>
    public const int MostColumns = 200_010;

    /// <summary>The file, and the sheet where there is one, as messages name them.</summary>
    public string Source { get; } = source;

    /// <summary>Null where cells have fixed places, so that one too many or too few cannot shift the rest.</summary>
    public virtual char? Separator => null;

    /// <summary>Whether it is in a workbook whose serial numbers count days from 1904 rather than 1900.</summary>
    public bool CountsFrom1904 { get; set; }

    /// <summary>About how many rows there are.</summary>
    public abstract long ExpectedRows { get; }

    /// <summary>The current row's number, from 1, as an editor or a spreadsheet shows it.</summary>
    public int Line { get; protected set; }

    /// <summary>The number of cells in the current row.</summary>
    public int Width { get; protected set; }

    /// <summary>A cell without surrounding spaces or quotes; empty beyond the row's end.</summary>
    public abstract ReadOnlySpan<char> this[int column] { get; }

    protected virtual string RowNoun => "line";

    public abstract bool Next();

    public abstract void Rewind();

    /// <summary>A cell as a name, without the apostrophe that marks a formula or a code as text.</summary>
    public virtual string Text(int column)
    {
        var cell = this[column];
        var isGuarded = cell is ['\'', ..] && cell.TrimStart("' ") is ['=' or '+' or '-' or '@', ..];
        var isCode = cell is ['\'', _, _, _, _, ..] && !cell[1..].ContainsAnyExceptInRange('0', '9');
        return Words.Clean((isGuarded || isCode ? cell[1..] : cell).ToString());
    }

    public string RowName(int line) => $"{RowNoun} {line.ToString(CultureInfo.InvariantCulture)}";

    public string Place(int line) => $"{Source}, {RowName(line)}";

    public bool IsBlank()
    {
        for (var column = 0; column < Width; column++)
        {
            if (!this[column].IsEmpty)
            {
                return false;
            }
        }

        return true;
    }

    public virtual void Dispose()
    {
    }
}
