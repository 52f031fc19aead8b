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

        var values = new double[data.Assets.Length * merged.Count];
        Array.Fill(values, double.NaN);
        for (var cell = 0; cell < data.Values.Length; cell++)
        {
            if (!double.IsNaN(data.Values[cell]))
            {
                values[(cell / dates.Length * merged.Count) + targets[cell % dates.Length]] = data.Values[cell];
            }
        }

        notes.Add($"The {frequency.Name} series of ", data.Source, $" date some periods a few days apart; {Phrases.Counted(dates.Length - merged.Count, "date")} moved to the later day.");
        return data with { Dates = [.. merged], Values = values };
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
