using ActorPortfolio.Data.Spellings;
using ActorPortfolio.Data.Tables;
using ActorPortfolio.Markets;
using static ActorPortfolio.Text.Phrases;

namespace ActorPortfolio.Data.Layouts;

/// <summary>Columns of values that share their dates. Most tables are one block; downloads pasted side by side are several.</summary>
/// <param name="Dates">The date column, or those of year, month and perhaps day; none for a table without dates.</param>
/// <param name="Values">The columns to read.</param>
internal sealed record Block(List<Column> Dates, List<Column> Values);

/// <summary>Which cells of a table mean what, judged from its first rows.</summary>
internal sealed class Layout
{
    private Layout(Table table, Body body, bool wantsReturns)
    {
        (Table, Body) = (table, body);
        var width = 0;
        body.Rows.ForEach(row => width = Math.Max(width, row.Width));
        body.Above.ForEach(row => width = Math.Max(width, row.Width));
        Columns = new List<Column>(width);
        for (var index = 0; index < width; index++)
        {
            Columns.Add(new Column(index, body.Rows));
        }

        Header = new Header(body, Columns, cellsCanShift: table.Separator is not null);
        WantsReturns = wantsReturns;
        DateColumns = Columns.FindAll(column => column.Kind == CellKind.Date);
        DateParts = DateColumns.Count > 0 ? [] : FindDateParts();
        RowNumbers = Columns.FindAll(column => !DateParts.Contains(column) && IsRowNumber(column));
    }

    public Table Table { get; }

    public Body Body { get; }

    public Header Header { get; }

    public bool WantsReturns { get; }

    public List<Column> Columns { get; }

    public List<Column> DateColumns { get; }

    /// <summary>Year, month and perhaps day, where each has a column of its own.</summary>
    public List<Column> DateParts { get; }

    public List<Column> RowNumbers { get; }

    public bool IsDated => DateColumns.Count > 0 || DateParts.Count > 0;

    /// <summary>The number of cells that a row of data should have.</summary>
    public int Width => field > 0 ? field : field = Header.Row is null ? Body.Rows[0].Width
        : Columns.FindLastIndex(column => column.Heading.Length > 0 || column.Kind == CellKind.Date || RowNumbers.Contains(column)) + 1;

    /// <summary>Null where the table holds no data.</summary>
    public static Layout? Find(Table table, MarketOptions options)
    {
        var sign = options.DecimalSign ?? DecimalSign.Point;
        var sample = SampleRow.Take(table, sign);
        if (Body.DatesAcross(sample) is { } dates)
        {
            table = Grid.Transposed(table, dates.Line);
            sample = SampleRow.Take(table, sign);
        }

        return Body.Find(sample) is { } body ? new Layout(table, body, options.Returns || options.Percent) : null;
    }

    /// <summary>Gives each column of values the date column before it.</summary>
    public List<Block> Blocks(List<Column> values)
    {
        if (DateColumns.Count == 0)
        {
            RefuseUnreadDates();
            return [new Block(DateParts, values)];
        }

        var blocks = new List<Block>();
        var previous = -1;
        foreach (var column in values)
        {
            var between = DateColumns.FindAll(date => date.Index > previous && date.Index < column.Index);
            if (between.Count > 0 || blocks.Count == 0)
            {
                var choices = between.Count > 0 ? between : DateColumns;
                blocks.Add(new Block([choices.Find(date => date.Role == Role.Date) ?? choices[0]], []));
            }

            blocks[^1].Values.Add(column);
            previous = column.Index;
        }

        SizeLimits.CheckSize(Table.Source, values.Count, Table.ExpectedRows - Body.Above.Count - 1);
        return blocks;
    }

    private List<Column> FindDateParts()
    {
        Column? Part(Role role) => Columns.Find(column => column.Role == role && column.IsWhole && column.Kind != CellKind.Blank);

        return Part(Role.Year) is { } year && Part(Role.Month) is { } month ? Part(Role.Day) is { } day ? [year, month, day] : [year, month] : [];
    }

    private bool IsRowNumber(Column column)
    {
        if (column.Kind != CellKind.Number || !column.IsWhole)
        {
            return false;
        }

        var isLeading = DateColumns.Count > 0 ? column.Index < DateColumns[0].Index : Columns.FindIndex(other => other.Kind != CellKind.Blank) == column.Index;
        var counts = column.CountingStep() != 0;
        var countsFromEnd = column.CountingStep() > 0 ? column.Values[0] <= 2 : Math.Abs(column.Values[0] - Table.ExpectedRows) <= Body.Above.Count + 3;
        return column.Role switch
        {
            Role.Year or Role.Month or Role.Day => column.Heading != "DAY" || isLeading || Columns.Exists(other => other.Role == Role.Month),
            Role.Ticker => false,

            // Sorting or filtering a table leaves its old row numbers out of order. T, X and Index also name assets.
            Role.RowNumber => counts || isLeading || Array.TrueForAll(column.Values, value => !(value > Table.ExpectedRows)) && column.Values.Distinct().Count() == column.Values.Length,
            _ when column.Heading == "#" || (column.Heading == "" && isLeading && Header.Row is not null) => true,
            _ => counts && (isLeading ? IsDated || countsFromEnd : countsFromEnd && column.Numbers >= 10),
        };
    }

    // Rows taken in file order would be backwards if their unreadable dates ran newest first.
    private void RefuseUnreadDates()
    {
        foreach (var column in DateParts.Count > 0 ? [] : Columns)
        {
            var cell = Body.Rows[0][column.Index];
            var figures = Enumerable.Range(0, cell.Length).Count(at => char.IsDigit(cell[at]) && (at == 0 || !char.IsDigit(cell[at - 1])));
            var looksDated = column.Kind == CellKind.Text ? figures >= 3 || (figures == 2 && (column.Role == Role.Date || column.Index == 0))
                    || ((column.Role is Role.Date or Role.Month or Role.Year or Role.Day or Role.RowNumber || column.Index == 0) && PeriodLabels.HideOrder(Body.Rows.ConvertAll(row => row[column.Index])))
                : column.Kind == CellKind.Number && column.Role == Role.Date && !RowNumbers.Contains(column) && (column.Index == 0 || column.Heading is not ("DATA" or "TIME" or "DT"));
            if (looksDated)
            {
                throw new InputException($"{Table.Place(Body.Rows[0].Line)}: {Words.Quote(cell)} is not a date that can be read. Write the dates year first, such as 2018-06-29.");
            }
        }

        var assets = Columns.Count(column => column.MayHoldValues) - RowNumbers.Count - DateParts.Count;
        SizeLimits.CheckSize(Table.Source, assets, Table.ExpectedRows - Body.Above.Count - 1);
    }

    /// <summary>A column as messages name it.</summary>
    public static string Describe(Column column) => column.Heading.Length > 0 ? Words.Quote(column.Heading) : $"column {Whole(column.Index + 1)}";
}
