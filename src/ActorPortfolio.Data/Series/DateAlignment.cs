using ActorPortfolio.Markets;
using ActorPortfolio.Text;

namespace ActorPortfolio.Data.Series;

/// <summary>
/// Weekly and monthly series from different markets date the same period a day or two apart, around holidays and
/// weekends. Kept as separate rows, those would count as extra periods.
/// </summary>
internal static class DateAlignment
{
    public static MarketData Align(MarketData data, Notes notes)
    {
        if (data.Dates is not { } dates || SharedFrequency(data, dates) is not { } frequency)
        {
            return data;
        }

        var (targets, merged) = (new int[dates.Length], new List<DateOnly> { dates[0] });
        for (int row = 1, start = 0; row < dates.Length; row++)
        {
            var days = dates[row].DayNumber - dates[start].DayNumber;
            var isSamePeriod = frequency == Frequency.Weekly ? days <= 2 : days <= 5 && dates[row].Month == dates[start].Month;
            if (isSamePeriod && !AnyAssetHasTwo(data, start, row))
            {
                merged[^1] = dates[row];
            }
            else
            {
                merged.Add(dates[start = row]);
            }

            targets[row] = merged.Count - 1;
        }

        if (merged.Count == dates.Length)
        {
            return data;
        }

        notes.Add($"The {frequency.Name} series of ", data.Source, $" date some periods a few days apart; {Phrases.Counted(dates.Length - merged.Count, "date")} moved to the later day.");
        return data with
        {
            Dates = [.. merged],
            Values = Moved(data.Values, targets, merged.Count),
            TradedCloses = data.TradedCloses is { } closes ? Moved(closes, targets, merged.Count) : null,
        };
    }

    private static double[] Moved(double[] columns, int[] targets, int rows)
    {
        var moved = new double[columns.Length / targets.Length * rows];
        Array.Fill(moved, double.NaN);
        for (var cell = 0; cell < columns.Length; cell++)
        {
            if (!double.IsNaN(columns[cell]))
            {
                moved[(cell / targets.Length * rows) + targets[cell % targets.Length]] = columns[cell];
            }
        }

        return moved;
    }

    // Null for daily data and for a mixture, which the estimate refuses.
    private static Frequency? SharedFrequency(MarketData data, DateOnly[] dates)
    {
        Frequency? shared = null;
        for (var asset = 0; asset < data.Assets.Length; asset++)
        {
            var own = Frequency.Of(dates, data.Column(asset), share: 0.8);
            if (own == Frequency.Daily || (own is not null && own != (shared ??= own)))
            {
                return null;
            }
        }

        return shared;
    }

    private static bool AnyAssetHasTwo(MarketData data, int firstRow, int lastRow) =>
        Enumerable.Range(0, data.Assets.Length).Any(asset => History.Present(data.Column(asset)[firstRow..(lastRow + 1)]) > 1);
}
