using ActorPortfolio.Data.Layouts;
using ActorPortfolio.Data.Spellings;
using ActorPortfolio.Data.Tables;
using ActorPortfolio.Markets;

namespace ActorPortfolio.Data.Series;

/// <summary>Takes a table's rows one by one, and tells a block's data from notes, totals and further tables.</summary>
internal sealed class BlockReader
{
    private readonly Layout layout;
    private readonly Table table;
    private readonly bool inPercent;
    private readonly Column? ticker;
    private readonly int dateColumn;
    private readonly int[] valueColumns;
    private readonly Dictionary<string, int> tickers = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> tickersByCell;
    private DateReadings firstDate;
    private int lastDataLine;
    private bool followsNote, followsTitledHeader, hasEnded;

    // A row with values but no date: a fault if data follows it, and a total or the like if none does.
    private (int Line, string Label)? stray;

    public BlockReader(Layout layout, Block block, Column? ticker, DecimalSign[] signs, bool inPercent)
    {
        (this.layout, table, Block, this.ticker, Signs, this.inPercent) = (layout, layout.Table, block, ticker, signs, inPercent);
        tickersByCell = ticker is null ? default : tickers.GetAlternateLookup<ReadOnlySpan<char>>();
        var labels = layout.Columns.Find(column => column.Kind == CellKind.Text || layout.RowNumbers.Contains(column));
        dateColumn = block.Dates.Count > 0 ? block.Dates[0].Index : labels?.Index < block.Values[0].Index ? labels.Index : -1;
        (valueColumns, Evidence) = (new int[block.Values.Count], new DecimalEvidence[block.Values.Count]);
        for (var column = 0; column < valueColumns.Length; column++)
        {
            (valueColumns[column], Evidence[column]) = (block.Values[column].Index, new DecimalEvidence());
        }

        Dates = block.Dates.Count > 0 ? new DateColumn(table) : null;
        Records = new Records(table, valueColumns.Length, table.ExpectedRows, new TradingTerms(layout, block.Values))
        {
            Tickers = ticker is null ? null : [],
        };
    }

    public Block Block { get; }

    /// <summary>The decimal sign assumed for each column.</summary>
    public DecimalSign[] Signs { get; }

    public DecimalEvidence[] Evidence { get; }

    public DateColumn? Dates { get; }

    public Records Records { get; }

    /// <summary>Where a second table starts, or 0.</summary>
    public int NextTableLine { get; private set; }

    /// <summary>The first row with values below the last date, or 0.</summary>
    public int StrayLine => stray?.Line ?? 0;

    /// <summary>Reads the table's current row, and says whether it was data.</summary>
    public bool Read()
    {
        if (hasEnded)
        {
            return false;
        }

        var label = Block.Dates.Count > 1 ? JoinDateParts() : dateColumn >= 0 ? table[dateColumn] : [];
        var date = Dates is null ? default : DateText.Read(label, layout.Body.DateStyle);
        date = table.CountsFrom1904 ? DateText.From1904(label, date) : date;
        if (Dates is null ? !IsUndatedData(label) : !date.IsDate)
        {
            PassOver(label);
            return false;
        }

        // A date without figures beside it, as in "Downloaded,2024-06-30", is a note.
        if (Dates is not null && (table.Width < layout.Width || table[ticker?.Index ?? valueColumns[0]].IsEmpty) && CountValues() is (0, var texts)
            && (texts == 0 || valueColumns[0] < dateColumn))
        {
            return false;
        }

        // Under a title of its own, a table that starts again at the first date holds other figures.
        if (followsTitledHeader && ticker is null && date == firstDate)
        {
            hasEnded = true;
            return false;
        }

        if (stray is var (line, text))
        {
            throw NotADate(line, text);
        }

        (firstDate, lastDataLine) = (Records.Rows == 0 ? date : firstDate, table.Line);
        (followsNote, followsTitledHeader, NextTableLine) = (false, false, 0);
        Dates?.Add(date, label, table.Line);
        Records.Tickers?.Add(TickerOfRow());
        Records.Terms.ReadRow(Signs);
        var values = Records.AddRow(table.Line);
        for (var column = 0; column < values.Length; column++)
        {
            var cell = table[valueColumns[column]];
            var traits = NumberText.Read(cell, Signs[column], inPercent, out var value);
            values[column] = traits == NumberTraits.None ? StandIn(cell, column) : value;
            Evidence[column].Add(traits, cell, table.Line);
        }

        return true;
    }

    /// <summary>A last row whose label starts like a date is a slip rather than a total.</summary>
    public void Finish()
    {
        if (Dates is not null && stray is var (line, label) && label is [>= '0' and <= '9', ..] && label.Count(char.IsLetter) <= 4)
        {
            throw NotADate(line, label);
        }
    }

    private double StandIn(ReadOnlySpan<char> cell, int column) =>
        Conventions.IsLetterCode(cell) && Conventions.HasReturnCodes(layout, Block.Values[column])
            ? Records.LetterCode
            : Records.Unreadable;

    private string JoinDateParts()
    {
        var month = table[Block.Dates[1].Index].ToString();
        return $"{table[dateColumn]}-{month.PadLeft(2, '0')}-{(Block.Dates.Count > 2 ? table[Block.Dates[2].Index] : "01")}";
    }

    private bool IsUndatedData(ReadOnlySpan<char> label)
    {
        var (numbers, texts) = CountValues();
        return numbers > 0 && numbers >= texts && (dateColumn < 0 || !(label.IsEmpty || Vocabulary.IsSummary(label)));
    }

    private (int Numbers, int Texts) CountValues()
    {
        int numbers = 0, texts = 0;
        foreach (var column in valueColumns)
        {
            var traits = NumberText.Read(table[column], DecimalSign.Point, inPercent: false, out _);
            numbers += (traits & NumberTraits.IsNumber) != 0 ? 1 : 0;
            texts += traits == NumberTraits.None ? 1 : 0;
        }

        return (numbers, texts);
    }

    private void PassOver(ReadOnlySpan<char> label)
    {
        var (numbers, texts) = CountValues();
        var header = layout.Header.Row;
        if (header is not null && numbers + texts > 0 && Array.TrueForAll(valueColumns, column => table.Text(column).Equals(header[column], StringComparison.OrdinalIgnoreCase)))
        {
            // Files that were joined end to end repeat their header.
            (followsTitledHeader, NextTableLine) = (followsNote, followsNote ? table.Line : 0);
        }
        else if (numbers > 0 && followsTitledHeader)
        {
            hasEnded = true;
        }
        else if (numbers == 0 && texts == valueColumns.Length && table.Line > lastDataLine + 1 && (label.IsEmpty || Vocabulary.RoleOf(label.ToString()) != Role.Unknown))
        {
            (hasEnded, NextTableLine) = (true, table.Line);
        }
        else if (numbers > 0 || (texts > 0 && Dates is null))
        {
            stray ??= (table.Line, Dates is null && numbers == 0 ? table.Text(Array.Find(valueColumns, column => !table[column].IsEmpty)) : Words.Clean(label.ToString()));
        }
        else
        {
            followsNote |= !table.IsBlank();
        }
    }

    private int TickerOfRow()
    {
        var cell = table[ticker!.Index];
        if (Records.Tickers is [.., var previous] && cell.Equals(Records.Assets[previous], StringComparison.Ordinal))
        {
            return previous;
        }

        // Most tickers need no cleaning, so a known one is found without making a string of it.
        if (tickersByCell.TryGetValue(cell, out var known))
        {
            return known;
        }

        var name = table.Text(ticker.Index);
        if (!tickers.TryGetValue(name, out var asset))
        {
            SizeLimits.CheckSize(table.Source, ticker.Role is Role.Ticker or Role.Name ? tickers.Count + 1 : 0, 0);
            tickers[name] = asset = tickers.Count;
            Records.Assets.Add(name);
        }

        return asset;
    }

    private InputException NotADate(int line, string label) => new(
        Dates is null ? $"{table.Place(line)}: {(label.Length == 0 ? "a row without a label" : Words.Quote(label))} interrupts the numbers. Correct the row, or delete it."
        : label.Length == 0 ? $"{table.Place(line)} has values but no date. Give it one, or delete it."
        : $"{table.Place(line)}: {Words.Quote(label)} is not a date. Correct it, or delete the row.");
}
