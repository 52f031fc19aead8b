using ActorPortfolio.Data.Spellings;
using ActorPortfolio.Markets;

namespace ActorPortfolio.Data.Layouts;

/// <summary>Where a table's data starts, below any titles and headings.</summary>
/// <param name="Above">The sampled rows before the data.</param>
/// <param name="Rows">The sampled rows of data.</param>
/// <param name="DateStyle">Which bare numbers are dates.</param>
internal sealed record Body(List<SampleRow> Above, List<SampleRow> Rows, DateStyle DateStyle)
{
    /// <summary>Null where no row holds a number.</summary>
    public static Body? Find(List<SampleRow> rows)
    {
        var width = 0;
        rows.ForEach(row => width = Math.Max(width, row.Width));
        var style = MarkNumericDates(rows, width, hasOtherDates: MainDateColumn(rows, width) >= 0);
        var dateColumn = MainDateColumn(rows, width);
        var first = dateColumn >= 0 ? FirstDatedRow(rows, dateColumn) : FirstUndatedRow(rows);
        if (first < 0)
        {
            return null;
        }

        // A first row with a slip in it is still data, and must be refused rather than passed over.
        var model = rows[first];
        while (first > 1 && IsFlawedData(rows[first - 1], rows[first - 2], model, dateColumn))
        {
            first--;
        }

        return new Body(rows.GetRange(0, first), rows.GetRange(first, rows.Count - first), style);
    }

    /// <summary>The row that holds the dates of a table lying on its side, or null.</summary>
    public static SampleRow? DatesAcross(List<SampleRow> rows)
    {
        var at = rows.FindIndex(row => row.Count(CellKind.Date) >= 3 && row.Count(CellKind.Date) + 3 >= row.Width - row.Count(CellKind.Blank) && row.Count(CellKind.Number) == 0);
        return at >= 0 && at + 1 < rows.Count && rows[at + 1].Count(CellKind.Date) == 0 && rows[at + 1].Count(CellKind.Number) > 0 ? rows[at] : null;
    }

    // The column with the most dates, provided that they stand beside a fair share of the numbers.
    private static int MainDateColumn(List<SampleRow> rows, int width)
    {
        var (counts, withNumbers, best) = (new int[width], 0, 0);
        foreach (var row in rows)
        {
            var hasNumbers = row.Count(CellKind.Number) > 0;
            withNumbers += hasNumbers ? 1 : 0;
            for (var column = 0; column < row.Width; column++)
            {
                counts[column] += row.Kind(column) == CellKind.Date && (hasNumbers || column == 0) ? 1 : 0;
            }
        }

        for (var column = 1; column < width; column++)
        {
            best = counts[column] > counts[best] ? column : best;
        }

        return width > 0 && counts[best] > 0 && counts[best] * 3 >= withNumbers ? best : -1;
    }

    private static DateStyle MarkNumericDates(List<SampleRow> rows, int width, bool hasOtherDates)
    {
        var found = DateStyle.None;
        var headers = rows.FindAll(row => row.Count(CellKind.Text) > 0 && row.Count(CellKind.Date) == 0 && !row.HasFraction);
        for (var column = 0; column < width; column++)
        {
            var numbered = rows.FindAll(row => row.Kind(column) == CellKind.Number);
            if (numbered.Count == 0 || !DateText.Read(numbered[numbered.Count / 2][column], DateStyle.Years).IsDate)
            {
                continue;
            }

            var named = headers.Exists(row => Vocabulary.RoleOf(row[column]) is Role.Date or Role.Year or Role.Month or Role.Day);
            var style = DateText.Read(numbered[numbered.Count / 2][column], DateStyle.Numbers).IsDate ? DateStyle.Numbers : DateStyle.Years;
            var dated = numbered.FindAll(row => DateText.Read(row[column], style).IsDate);

            // Beside real dates only whole numbers qualify: DATA and DAY are also tickers.
            var fits = style == DateStyle.Years
                ? !hasOtherDates && found == DateStyle.None && (named || (column == 0 && AreEvenlySpaced(dated, column, style)))
                    && !headers.Exists(row => Enumerable.Range(0, row.Width).Any(other => Vocabulary.RoleOf(row[other]) == Role.Month))
                : named ? !hasOtherDates || dated.TrueForAll(row => double.IsInteger(row.Value(column)))
                : !hasOtherDates && found == DateStyle.None && AreEvenlySpaced(dated, column, style);
            if (fits && dated.Count * 2 > numbered.Count)
            {
                dated.ForEach(row => row.MarkAsDate(column));
                found = style;
            }
        }

        return found;
    }

    private static bool AreEvenlySpaced(List<SampleRow> rows, int column, DateStyle style)
    {
        var counts = new int[2 * Frequency.All.Length];
        var steps = 0;
        for (var row = 1; row < rows.Count; row++)
        {
            var days = DateText.Read(rows[row][column], style).Dmy - DateText.Read(rows[row - 1][column], style).Dmy;
            steps += days == 0 ? 0 : 1;
            if (days != 0 && Frequency.IndexOf(Math.Abs(days)) is >= 0 and var index)
            {
                counts[(2 * index) + (days > 0 ? 0 : 1)]++;
            }
        }

        return steps > 0 && counts.Max() * 10 >= steps * 8;
    }

    private static int FirstDatedRow(List<SampleRow> rows, int dateColumn)
    {
        bool IsData(SampleRow row) => row.Kind(dateColumn) == CellKind.Date && row.Count(CellKind.Number) > 0;

        // A title may hold a date and a number too, but the first headings follow it.
        var first = rows.FindIndex(IsData);
        if (first >= 0 && rows.FindIndex(0, Math.Min(first + 2, rows.Count), row => Vocabulary.RoleOf(row[dateColumn]) == Role.Date) == first + 1)
        {
            first = rows.FindIndex(first + 1, IsData);
        }

        // Dates without any number are a table all the same, whose cells will be refused.
        return first >= 0 ? first : rows.FindIndex(1, row => row.Kind(dateColumn) == CellKind.Date);
    }

    private static int FirstUndatedRow(List<SampleRow> rows)
    {
        var withNumbers = rows.FindAll(row => row.Count(CellKind.Number) > 0);
        if (withNumbers.Count == 0)
        {
            return -1;
        }

        var usual = withNumbers[withNumbers.Count / 2];
        var first = rows.FindIndex(row => row.Count(CellKind.Number) * 2 > usual.Count(CellKind.Number) && row.Count(CellKind.Text) <= usual.Count(CellKind.Text) + 1);

        // Assets may be named by numbers: 0, 1, 2 or 7203, 6758.
        var hasHeadings = first > 0 && rows[first - 1].Count(CellKind.Text) >= usual.Count(CellKind.Number) - 1;
        var looksWhole = (rows[first].Traits & ~NumberTraits.IsNumber & ~NumberTraits.IsMissing) == 0;
        var namesAssets = Enumerable.Range(0, rows[first].Width).Count(column => rows[first].Value(column) == 0) <= 1;
        return !hasHeadings && looksWhole && namesAssets && first + 1 < rows.Count && rows[first + 1].HasFraction ? first + 1 : first;
    }

    private static bool IsFlawedData(SampleRow row, SampleRow above, SampleRow model, int dateColumn)
    {
        if (row.Kind(dateColumn) == CellKind.Date)
        {
            return true;
        }

        int numbers = 0, texts = 0;
        for (var column = 0; column < model.Width; column++)
        {
            numbers += model.Kind(column) == CellKind.Number && row.Kind(column) == CellKind.Number ? 1 : 0;
            texts += model.Kind(column) == CellKind.Number && row.Kind(column) == CellKind.Text ? 1 : 0;
        }

        // Whole numbers could be assets' codes, unless the headings have already been given.
        return numbers > 0 && numbers >= texts && Vocabulary.RoleOf(row[dateColumn]) == Role.Unknown
            && (row.HasFraction || row[dateColumn] is [>= '0' and <= '9', _, ..] || Vocabulary.RoleOf(above[dateColumn]) == Role.Date);
    }
}
