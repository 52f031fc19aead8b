using ActorPortfolio.Data.Spellings;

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
        var style = NumericDates.Mark(rows, width, MainDateColumn(rows, width));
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
