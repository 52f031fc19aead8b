using ActorPortfolio.Data.Spellings;
using ActorPortfolio.Markets;

namespace ActorPortfolio.Data.Layouts;

/// <summary>Tells columns of dates that are written as bare numbers, such as 45306 or 202401, from columns of prices.</summary>
internal static class NumericDates
{
    /// <summary>Marks their cells as dates, and says which numbers those are.</summary>
    /// <param name="rows">The sample.</param>
    /// <param name="width">Its widest row.</param>
    /// <param name="writtenDates">The column of dates that are not bare numbers, or −1.</param>
    public static DateStyle Mark(List<SampleRow> rows, int width, int writtenDates)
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

            var isNamed = headers.Exists(row => Vocabulary.RoleOf(row[column]) is Role.Date or Role.Year or Role.Month or Role.Day);
            var style = DateText.Read(numbered[numbered.Count / 2][column], DateStyle.Numbers).IsDate ? DateStyle.Numbers : DateStyle.Years;
            var dated = numbered.FindAll(row => DateText.Read(row[column], style).IsDate);
            bool fits;
            if (style == DateStyle.Years)
            {
                fits = writtenDates < 0 && found == DateStyle.None && !headers.Exists(NamesMonth) && (isNamed || (column == 0 && AreEvenlySpaced(dated, column, style)));
            }
            else if (writtenDates >= 0)
            {
                // DATA and DAY are also tickers, whose prices have fractions.
                fits = dated.TrueForAll(row => (isNamed && double.IsInteger(row.Value(column))) || IsSameDay(row[writtenDates], row[column]));
            }
            else
            {
                fits = isNamed || (found == DateStyle.None && AreEvenlySpaced(dated, column, style));
            }

            if (fits && dated.Count * 2 > numbered.Count)
            {
                dated.ForEach(row => row.MarkAsDate(column));
                found = style;
            }
        }

        return found;
    }

    private static bool NamesMonth(SampleRow row) => Enumerable.Range(0, row.Width).Any(column => Vocabulary.RoleOf(row[column]) == Role.Month);

    private static bool IsSameDay(string written, string number)
    {
        var (date, day) = (DateText.Read(written, DateStyle.None), DateText.Read(number, DateStyle.Numbers).Dmy);
        return day == date.Dmy || day == date.Mdy;
    }

    // A price that wanders through the range of serial numbers steps both ways, and by any amount.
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

        // Eight digits that all make dates are no coincidence, in whatever order they come.
        return (steps > 0 && counts.Max() * 10 >= steps * 8) || (rows.Count >= 10 && rows.TrueForAll(row => row[column].Length == 8 && row.Value(column) > 1.9e7));
    }
}
