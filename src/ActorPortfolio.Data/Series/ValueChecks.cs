using ActorPortfolio.Data.Layouts;
using ActorPortfolio.Data.Spellings;
using ActorPortfolio.Markets;
using static ActorPortfolio.Text.Phrases;

namespace ActorPortfolio.Data.Series;

/// <summary>Refuses values that cannot be prices or returns, and tables that hold the one in place of the other.</summary>
internal static class ValueChecks
{
    public static void Apply(Records records, List<Column> columns, MarketOptions options, Notes notes)
    {
        var kind = options.Returns || options.Percent ? SeriesKind.Returns : SeriesKind.Prices;
        var tally = new Tally(records, kind);
        if (kind == SeriesKind.Prices)
        {
            RefuseReturns(records, tally);
        }
        else
        {
            RefuseOtherUnits(records, tally, options.Percent);
        }

        if (tally.Impossible > 0)
        {
            RefuseImpossibleCells(records, columns, kind, options, notes);
        }
    }

    private static void RefuseReturns(Records records, Tally tally)
    {
        var source = records.Table.Source;
        if (records.HasPercentSigns && tally.MeanSize < 0.5)
        {
            throw new InputException($"{source} seems to hold returns rather than prices, as its values have percent signs. Add --returns.");
        }

        if (tally.Negative >= 2 && tally.Negative * 6 >= tally.Numbers && tally.MeanSize < 30)
        {
            var units = tally.MeanSize > 0.2 ? "--returns --percent, as they look like percentages" : "--returns, and --percent if they are in percent";
            throw new InputException(
                $"{source} seems to hold returns rather than prices: {Whole(tally.Negative)} of its {Whole(tally.Numbers)} values are negative, " +
                $"first in {records.Table.RowName(tally.FirstNegativeLine)}. Add {units}.");
        }

        // A price stays near its last value; a return is no nearer to that than to its mean. Pegged coins move too little to count.
        if (tally is { Negative: 0, MeanSize: < 1.03 } && records is { Rows: >= 30, Tickers: null } && (records.Days is null || DateColumn.Turns(records.Days) == 0))
        {
            var (step, distanceFromOne) = MeanMoves(records);
            if (tally.MeanSize < 0.3 && step > 0.5 * tally.MeanSize)
            {
                throw new InputException($"{source} seems to hold returns rather than prices, as its values are small and halve or double from row to row. Add --returns.");
            }

            if (distanceFromOne is > 0.003 and < 0.1 && step > 1.15 * distanceFromOne && records.Rows >= 60)
            {
                throw new InputException($"{source} seems to hold gross returns (1.01 for 1%) rather than prices. Subtract 1 from each, and add --returns.");
            }
        }
    }

    private static (double Step, double DistanceFromOne) MeanMoves(Records records)
    {
        double steps = 0, distances = 0, count = 0;
        for (var row = 1; row < records.Rows; row++)
        {
            for (var column = 0; column < records.Columns; column++)
            {
                double value = records.Row(row)[column], step = value - records.Row(row - 1)[column];
                (steps, distances, count) = double.IsFinite(step) ? (steps + Math.Abs(step), distances + Math.Abs(value - 1), count + 1) : (steps, distances, count);
            }
        }

        return (steps / count, distances / count);
    }

    private static void RefuseOtherUnits(Records records, Tally tally, bool inPercent)
    {
        var source = records.Table.Source;
        if (tally.Negative == 0 && !records.HasPercentSigns && (tally.MeanSize > 0.5 || (inPercent && tally.MeanSize > 0.05 && tally.Numbers >= 30)))
        {
            throw new InputException(
                $"{source} seems to hold prices rather than returns: no value is negative, and they average {Figure(tally.MeanSize * (inPercent ? 100 : 1))}. " +
                $"Drop --returns{(inPercent ? " and --percent" : "")}; if they are gross returns, subtract 1 from each.");
        }

        // A quarter of the money won or lost in an average period can be true of years, but not of days or weeks.
        var isShort = records.Days is { Count: > 10 } days && Math.Abs(days[^1] - days[0]) < 10 * days.Count && records.Tickers is null;
        if (!inPercent && !records.HasPercentSigns && tally.Negative > 1 && tally.MeanSize > (isShort ? 0.2 : 0.6) && tally.Large * 4 > tally.Numbers)
        {
            throw new InputException(
                $"{source} seems to hold returns in percent: as fractions, an average period would move {Whole((long)Math.Min(tally.MeanSize * 100, 1e15))}%. Add --percent.");
        }
    }

    // A cell that the options leave out anyway is no reason to stop, which makes --exclude and --from real cures.
    private static void RefuseImpossibleCells(Records records, List<Column> columns, SeriesKind kind, MarketOptions options, Notes notes)
    {
        var chosen = new HashSet<string>(options.Assets, StringComparer.OrdinalIgnoreCase);
        var excluded = new HashSet<string>(options.Exclude, StringComparer.OrdinalIgnoreCase);
        var isText = columns.ConvertAll(column => records.Columns > 1 && column.Numbers == 0 && !HasNumber(records, columns.IndexOf(column)));

        // A column of text is a remark only beside a column of numbers.
        var hasNumbers = Enumerable.Range(0, records.Columns).Any(column => HasNumber(records, column));
        for (var row = 0; row < records.Rows; row++)
        {
            var values = records.Row(row);
            for (var column = 0; column < values.Length; column++)
            {
                if (double.IsNaN(values[column]) || SizeLimits.IsPossible(kind, values[column]))
                {
                    continue;
                }

                var asset = records.Assets[records.AssetAt(row, column)];
                var date = records.Days is null ? (DateOnly?)null : DateOnly.FromDayNumber(records.Days[row]);
                var isUsed = asset.Equals(options.Benchmark, StringComparison.OrdinalIgnoreCase)
                    || (!excluded.Contains(asset) && (chosen.Count == 0 || chosen.Contains(asset)));
                var isRemark = isText[column] && hasNumbers;
                var isOutside = date < options.From || date > options.To;
                if (isUsed && !isRemark && !isOutside)
                {
                    throw Impossible(records, row, columns[column], asset, values[column], kind);
                }

                values[column] = double.NaN;
                notes.Add("Some cells of ", records.Table.Source, " are not valid values. They lie outside the chosen assets and dates or in a column of text, and count as missing.");
            }
        }
    }

    private static bool HasNumber(Records records, int column) => Enumerable.Range(0, records.Rows).Any(row => double.IsFinite(records.Row(row)[column]));

    private static InputException Impossible(Records records, int row, Column column, string asset, double value, SeriesKind kind)
    {
        var table = records.Table;
        for (table.Rewind(); table.Next() && table.Line < records.Lines[row];)
        {
            // The cell's text was not kept, so it is looked up again.
        }

        var noun = kind == SeriesKind.Prices ? "price" : "return";
        var date = records.Days is null ? "" : $" on {Iso(DateOnly.FromDayNumber(records.Days[row]))}";
        var fault = value == Records.Unreadable ? "is not a number"
            : kind == SeriesKind.Returns ? "is a loss of more than everything (if returns are in percent, add --percent)"
            : value == 0 ? "is zero, and a price must be above zero" : "is negative, and a price must be above zero (if the file holds returns, add --returns)";
        return new InputException(
            $"{table.Place(records.Lines[row])}: the {noun} of {asset}{date}, {Words.Quote(table[column.Index])}, {fault}. " +
            $"Correct it, empty the cell to mark it as missing, or use {Exclude([asset])}.");
    }

    private sealed class Tally
    {
        public Tally(Records records, SeriesKind kind)
        {
            long numbers = 0, negative = 0, large = 0, impossible = 0;
            var size = 0.0;
            for (var row = 0; row < records.Rows; row++)
            {
                foreach (var value in records.Row(row))
                {
                    if (double.IsFinite(value))
                    {
                        numbers++;
                        negative += value < 0 ? 1 : 0;
                        large += Math.Abs(value) > 0.2 ? 1 : 0;
                        size += Math.Abs(value);
                    }

                    impossible += double.IsNaN(value) || SizeLimits.IsPossible(kind, value) ? 0 : 1;
                }

                FirstNegativeLine = negative > 0 && FirstNegativeLine == 0 ? records.Lines[row] : FirstNegativeLine;
            }

            (Numbers, Negative, Large, Impossible, MeanSize) = (numbers, negative, large, impossible, size / numbers);
        }

        public long Numbers { get; }

        public long Negative { get; }

        public long Large { get; }

        public long Impossible { get; }

        public double MeanSize { get; }

        public int FirstNegativeLine { get; }
    }
}
