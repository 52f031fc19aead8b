using ActorPortfolio.Data.Spellings;
using ActorPortfolio.Data.Tables;
using ActorPortfolio.Markets;
using ActorPortfolio.Text;

namespace ActorPortfolio.Data.Mandates;

/// <summary>A row of a mandate's file, which is small enough to be held whole.</summary>
/// <param name="Table">The file or sheet.</param>
/// <param name="Line">The row's number in it.</param>
/// <param name="Cells">Without the empty cells at the end, or the empty columns at the table's left.</param>
/// <param name="StartsPart">Whether it is the first row of its sheet, or follows an empty one.</param>
internal sealed record MandateRow(Table Table, int Line, string[] Cells, bool StartsPart)
{
    private const int MostCells = 2_000_000;

    public string Place => Table.Place(Line);

    public int Filled => Cells.Count(cell => cell.Length > 0);

    public string this[int column] => (uint)column < (uint)Cells.Length ? Cells[column] : "";

    /// <summary>The rows of every visible sheet, or of the text, without comments and empty rows.</summary>
    public static List<MandateRow> ReadAll(InputFile file, MandateContext context)
    {
        var rows = new List<MandateRow>();
        var cells = 0;
        foreach (var table in TablesOf(file, context.Sign))
        {
            var own = new List<MandateRow>();
            while (table.Next())
            {
                if ((cells += table.Width) > MostCells)
                {
                    throw new InputException(
                        $"{file.Source} holds more than the limit of 2 million cells for a file of a mandate. "
                        + "Check that this is the right file.");
                }

                var texts = Enumerable.Range(0, table.Width).Select(table.Text).ToArray();
                var isComment = texts is [['#', _, ..], ..] && !context.IsKnown(texts[0]);
                var isAside = isComment || texts.All(text => text.AsSpan().Trim("-:=`").IsEmpty)
                    || texts[0].StartsWith("sep=", StringComparison.OrdinalIgnoreCase);
                if (!isAside)
                {
                    own.Add(new MandateRow(table, table.Line, texts[..(Array.FindLastIndex(texts, text => text.Length > 0) + 1)], own.Count == 0 || table.Line > own[^1].Line + 1));
                }
            }

            var margin = own.Where(row => row.Filled > 1).Select(row => Array.FindIndex(row.Cells, cell => cell.Length > 0)).DefaultIfEmpty().Min();
            rows.AddRange(own.Where(row => row.Cells.Length > margin).Select(row => row with { Cells = row.Cells[margin..] }));
            table.Dispose();
        }

        return rows.Count > 0 ? rows : throw new InputException($"{file.Source} is empty. Save it again.");
    }

    public NumberTraits Traits(int column) =>
        NumberText.Read(this[column], DecimalSign.Point, inPercent: false, out _, hasGapCodes: false);

    /// <summary>Whether a cell is missing, or is a code such as -999, which in holdings is a short.</summary>
    public bool MarksGap(int column) =>
        NumberText.Read(this[column], DecimalSign.Point, inPercent: false, out _) == NumberTraits.IsMissing;

    public bool IsNumber(int column) => (Traits(column) & NumberTraits.IsNumber) != 0;

    /// <summary>Empty, or a mark such as "-" or "n/a".</summary>
    public bool IsMissing(int column) => Traits(column) == NumberTraits.IsMissing;

    /// <summary>Whether it has a name or a label and a number, as a header or a title has not.</summary>
    public bool HasAmount => Filled > 1 && Enumerable.Range(0, Cells.Length).Any(IsNumber);

    /// <summary>A cell that overflows its header has probably been split at a decimal comma.</summary>
    public void RefuseCellsBeyond(int width)
    {
        if (Cells.Length > width && Table.Separator is not null)
        {
            throw new InputException(
                $"{Place} has {Phrases.Counted(Cells.Length, "cell")}, but the table has {Phrases.Counted(width, "column")}. Put numbers and names that hold the separator in quotes, or name the extra column.");
        }
    }

    /// <summary>The visible sheets of a workbook, or the one table of any other file.</summary>
    public static List<Table> TablesOf(InputFile file, DecimalSign? sign)
    {
        if (file.IsWorkbook)
        {
            return Workbook.Read(file, null, sign).ConvertAll(sheet => sheet.Table);
        }

        return [file.IsParquet ? ParquetTable.Open(file, sign) : new CsvTable(file)];
    }
}
