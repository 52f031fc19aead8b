using ActorPortfolio.Data.Layouts;
using static ActorPortfolio.Text.Phrases;

namespace ActorPortfolio.Data.Series;

/// <summary>In delimited text, one cell too many or too few moves every later value into another asset's column.</summary>
internal sealed class RowWidths(Layout layout)
{
    private int previousWidth, previousLine;
    private bool previousStandsAlone;

    /// <summary>The first of several short rows in a run, which is how some programs write empty last cells; or 0.</summary>
    public int FirstShortLine { get; private set; }

    /// <summary>Checks the table's current row of data.</summary>
    public void Check()
    {
        var table = layout.Table;
        if (table.Separator is not { } separator || table.Width == 1)
        {
            return;
        }

        for (var column = layout.Width; column < table.Width; column++)
        {
            if (!table[column].IsEmpty)
            {
                var cure = separator == ',' ? "Put numbers and names that hold a comma in quotes, or name the extra column." : "Delete the extra cell, or name its column.";
                throw new InputException($"{table.Place(table.Line)} has {Counted(column + 1, "cell")}, but the table has {Counted(layout.Width, "column")}. {cure}");
            }
        }

        var isShort = table.Width < layout.Width;
        if (table.Width != previousWidth)
        {
            Finish();
        }

        FirstShortLine = isShort && FirstShortLine == 0 ? table.Line : FirstShortLine;
        (previousStandsAlone, previousWidth, previousLine) = (isShort && table.Width != previousWidth, table.Width, table.Line);
    }

    public void Finish()
    {
        if (previousStandsAlone)
        {
            throw new InputException(
                $"{layout.Table.Place(previousLine)} has {Counted(previousWidth, "cell")}, but the table has {Counted(layout.Width, "column")}, so it is not clear whose value is missing. " +
                "Add the missing separators; if the file was cut short, download it again.");
        }
    }
}
