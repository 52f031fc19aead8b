using ActorPortfolio.Markets;
using static ActorPortfolio.Text.Phrases;

namespace ActorPortfolio.Data.Series;

/// <summary>Joins the rows of every table on their dates. A value may be given twice, but not differently.</summary>
internal sealed class SeriesJoin(string source, MarketOptions options, Notes notes)
{
    private readonly List<Records> tables = [];
    private readonly List<string> names = [];
    private readonly Dictionary<string, int> assets = new(StringComparer.OrdinalIgnoreCase);
    private long cells;

    public void Add(Records records)
    {
        tables.Add(records);
        foreach (var name in records.Assets)
        {
            if (assets.TryAdd(name, names.Count))
            {
                names.Add(name);
            }
        }

        SizeLimits.CheckSize(source, names.Count, 0);
        if ((cells += (long)records.Rows * records.Columns) > SizeLimits.MostCells)
        {
            throw new InputException($"{source} holds more than the limit of 100 million cells. Give fewer assets or dates.");
        }
    }

    public MarketData ToData(SeriesKind kind)
    {
        if (tables.Count > 1 && tables.Find(table => table.Days is null) is { } undated)
        {
            throw new InputException($"{undated.Table.Source} has no dates, so it cannot be joined with other files. Add its dates, or put all assets in one table.");
        }

        var calendar = tables[0].Days is null ? null : new Calendar(tables);
        var rows = calendar?.Dates.Length ?? tables[0].Rows;
        if (rows == 0)
        {
            throw new InputException($"{source} has dates but no {(kind == SeriesKind.Prices ? "price" : "return")} on any of them. Download it again, or check its dates.");
        }

        SizeLimits.CheckSize(source, names.Count, rows);
        var values = new double[names.Count * rows];
        for (var cell = 0; cell < values.Length; cell++)
        {
            values[cell] = double.NaN;
        }

        tables.ForEach(table => Fill(values, rows, table, calendar));
        var data = new MarketData(source, kind, [.. names], calendar?.Dates, values, []);
        var terms = new TermsJoin(data, notes);
        foreach (var table in tables)
        {
            if (table.Terms.HasCloses || table.Terms.HasCurrencies)
            {
                AddTerms(terms, rows, table, calendar);
            }
        }

        data = DateAlignment.Align(terms.ToData(), notes);
        var hasPercentSigns = tables.Exists(table => table.HasPercentSigns);
        return data with { Warnings = [.. notes.ToArray(), .. SeriesDoubts.Of(data, options, hasPercentSigns)] };
    }

    private static int TargetOf(Records table, int row, int rows, Calendar? calendar) =>
        calendar?.RowOf(table.Days![row]) ?? (table.IsNewestFirst ? rows - 1 - row : row);

    // Where each of a table's assets stands among those of all tables.
    private int[] PlacesOf(Records table)
    {
        var places = new int[table.Assets.Count];
        for (var asset = 0; asset < places.Length; asset++)
        {
            places[asset] = assets[table.Assets[asset]];
        }

        return places;
    }

    private void AddTerms(TermsJoin terms, int rows, Records table, Calendar? calendar)
    {
        var places = PlacesOf(table);
        for (var row = 0; row < table.Rows; row++)
        {
            var own = table.Row(row);
            var target = TargetOf(table, row, rows, calendar);
            for (var column = 0; column < own.Length; column++)
            {
                if (!double.IsNaN(own[column]))
                {
                    var asset = places[table.AssetAt(row, column)];
                    terms.Add(asset, target, table.Terms.CloseAt(row, column), table.Terms.CurrencyAt(row, column));
                }
            }
        }
    }

    private void Fill(double[] values, int rows, Records table, Calendar? calendar)
    {
        var places = PlacesOf(table);
        var repeats = false;
        for (var row = 0; row < table.Rows; row++)
        {
            var own = table.Row(row);
            var target = TargetOf(table, row, rows, calendar);
            for (var column = 0; column < own.Length; column++)
            {
                if (!double.IsNaN(own[column]))
                {
                    ref var cell = ref values[(places[table.AssetAt(row, column)] * rows) + target];
                    repeats |= !double.IsNaN(cell);
                    cell = double.IsNaN(cell) || cell == own[column] ? own[column] : throw Conflict(table, row, column, cell);
                }
            }
        }

        if (repeats)
        {
            notes.Add("Duplicate dates or tickers with the same values were counted once in ", table.Table.Source);
        }
    }

    private InputException Conflict(Records table, int row, int column, double earlier)
    {
        var name = table.Assets[table.AssetAt(row, column)];
        var (other, otherRow) = (
            from candidate in tables
            from index in Enumerable.Range(0, candidate.Rows)
            where candidate.Days is null ? index == row : candidate.Days[index] == table.Days![row]
            where Enumerable.Range(0, candidate.Columns).Any(at => candidate.Row(index)[at] == earlier && assets[candidate.Assets[candidate.AssetAt(index, at)]] == assets[name])
            select (candidate, index)).First();
        var date = table.Days is null ? "" : $" on {Iso(DateOnly.FromDayNumber(table.Days[row]))}";
        var place = table.Table.Place(table.Lines[row]);
        var (first, second) = (earlier.ToString(System.Globalization.CultureInfo.InvariantCulture), table.Row(row)[column].ToString(System.Globalization.CultureInfo.InvariantCulture));
        return new InputException(
            other.Table != table.Table ? $"{place}: duplicate ticker {name} has {second}{date}, but {first} in {other.Table.Place(other.Lines[otherRow])}. Rename one of the two, or leave one file out."
            : other != table || otherRow == row ? $"{place}: duplicate ticker {name} heads two columns that differ{date}: {first} and {second}. Rename or delete one."
            : $"{place}: duplicate date with conflicting values: {name} has {second}{date}, but {first} in {table.Table.RowName(other.Lines[otherRow])}. " +
                "Keep one row for each date (of intraday data, each day's last). If the rows are of different assets, head their names Ticker.");
    }

    /// <summary>The days on which some table has a value.</summary>
    private sealed class Calendar
    {
        private readonly int first = int.MaxValue;
        private readonly int[] rowOfDay;

        public Calendar(List<Records> tables)
        {
            var last = 0;
            foreach (var table in tables)
            {
                foreach (var day in table.Days!)
                {
                    (first, last) = (Math.Min(first, day), Math.Max(last, day));
                }
            }

            var used = new bool[last == 0 ? 0 : last - first + 1];
            var count = 0;
            foreach (var table in tables)
            {
                for (var row = 0; row < table.Rows; row++)
                {
                    if (!used[table.Days![row] - first] && HasValue(table.Row(row)))
                    {
                        (used[table.Days[row] - first], count) = (true, count + 1);
                    }
                }
            }

            (rowOfDay, Dates) = (new int[used.Length], new DateOnly[count]);
            for (int day = 0, row = 0; day < used.Length; day++)
            {
                if (used[day])
                {
                    Dates[rowOfDay[day] = row++] = DateOnly.FromDayNumber(first + day);
                }
            }
        }

        public DateOnly[] Dates { get; }

        public int RowOf(int day) => rowOfDay[day - first];

        private static bool HasValue(ReadOnlySpan<double> row)
        {
            foreach (var value in row)
            {
                if (!double.IsNaN(value))
                {
                    return true;
                }
            }

            return false;
        }
    }
}
