using ActorPortfolio.Data.Tables;
using ActorPortfolio.Markets;
using static ActorPortfolio.Text.Phrases;

namespace ActorPortfolio.Data;

/// <summary>
/// Joins the file of <c>--benchmark</c> to the data as one more column. So it travels with the data, and no node ever
/// opens its path.
/// </summary>
internal static class BenchmarkFile
{
    /// <summary>Leaves the data as it is where the name is a column's, or no file's: the estimate judges it.</summary>
    /// <param name="data">The assets.</param>
    /// <param name="name">The option's text, which names the new column.</param>
    /// <param name="path">Where that text leads, if it is a path.</param>
    /// <param name="options">How the data was read.</param>
    /// <exception cref="InputException">The file is damaged, is not one series, or does not suit the data.</exception>
    public static MarketData Join(MarketData data, string name, string path, MarketOptions options)
    {
        var names = new AssetNames([.. data.Assets.Except(data.Benchmarks)], data.Source);
        var isColumn = names.Find(name) is not null || data.Benchmarks.Contains(name);
        if (isColumn || !Uploads.Exists(path) || data.Kind == SeriesKind.Moments)
        {
            return data;
        }

        var own = ReadSeries(name, path, options);
        var values = OnRowsOf(data, own);
        SizeLimits.CheckSize(data.Source, data.Assets.Length + 1, data.Rows);
        return data with
        {
            Assets = [.. data.Assets, name],
            Values = [.. data.Values, .. values],
            Warnings = [.. data.Warnings, .. own.Warnings, .. WarnOfCurrency(data, own)],
            TradedCloses = data.TradedCloses is { } closes ? [.. closes, .. values] : null,
            Currencies = data.Currencies is { } currencies ? [.. currencies, ""] : null,
            Benchmarks = [.. data.Benchmarks, name],
        };
    }

    private static MarketData ReadSeries(string name, string path, MarketOptions options)
    {
        if (name.Length > SizeLimits.LongestName || name.Any(char.IsControl))
        {
            throw new InputException(
                $"--benchmark takes a path of at most {Whole(SizeLimits.LongestName)} plain characters. "
                + "Move or rename the file.");
        }

        var own = Read(path, options);
        if (own.Kind == SeriesKind.Moments || own.Assets.Length > 1)
        {
            var content = own.Kind == SeriesKind.Moments ? "means and covariances" : Listed(own.Assets);
            throw new InputException(
                $"--benchmark takes a file of one series, and {own.Source} holds {content}. Keep one series in it, "
                + "or give it as a further file of data and name its column.");
        }

        return own;
    }

    private static MarketData Read(string path, MarketOptions options)
    {
        try
        {
            // These options speak of the data's own columns and sheets.
            return MarketFiles.ReadData([path], options with { Assets = [], Exclude = [], Sheet = null });
        }
        catch (InputException error)
        {
            var kind = options.Returns || options.Percent ? "returns" : "prices";
            throw new InputException(
                $"The file of --benchmark must hold one series of {kind}, as the data does. {error.Message}", error);
        }
    }

    private static double[] OnRowsOf(MarketData data, MarketData own)
    {
        if (data.Dates is { } dates && own.Dates is { } ownDates)
        {
            var frequency = Frequency.Of(ownDates, own.Values, share: 0.8);
            var ofAssets = Frequency.Of(dates, [], share: 0.5);
            BenchmarkColumn.RefuseOtherFrequency(own.Source, frequency, data.Source, ofAssets);
            if (!dates.Intersect(ownDates).Any())
            {
                throw new InputException(
                    $"The benchmark {own.Source} ({Span(ownDates)}) has no date in common with {data.Source} "
                    + $"({Span(dates)}). Give a benchmark with the same dates.");
            }

            return OnDates(dates, ownDates, own);
        }

        if (data.Dates is not null || own.Dates is not null)
        {
            var undated = data.Dates is null ? data.Source : own.Source;
            throw new InputException(
                $"The benchmark {own.Source} cannot be matched to {data.Source}, as {undated} has no dates. "
                + "Give both files dates, or put the benchmark in a column of the data.");
        }

        if (own.Rows != data.Rows)
        {
            throw new InputException(
                $"The benchmark {own.Source} has {Counted(own.Rows, "row")} and {data.Source} has "
                + $"{Whole(data.Rows)}, with no dates to match them by. Give both files dates, or the same rows.");
        }

        return own.Values;
    }

    private static double[] OnDates(DateOnly[] dates, DateOnly[] ownDates, MarketData own)
    {
        var values = new double[dates.Length];
        for (var row = 0; row < dates.Length; row++)
        {
            var ownRow = Array.BinarySearch(ownDates, dates[row]);
            values[row] = ownRow >= 0 ? own.Values[ownRow] : double.NaN;

            // The assets' return spans any dates that their file lacks, so the benchmark's must too.
            var compounds = own.Kind == SeriesKind.Returns && row > 0;
            for (var earlier = ownRow - 1; compounds && earlier >= 0 && ownDates[earlier] > dates[row - 1]; earlier--)
            {
                values[row] += own.Values[earlier] * (1 + values[row]);
            }
        }

        return values;
    }

    private static IEnumerable<string> WarnOfCurrency(MarketData data, MarketData own)
    {
        var ofAssets = (data.Currencies ?? []).Where(currency => currency.Length > 0).Distinct().ToList();
        if (own.Currencies is [{ Length: > 0 } currency]
            && ofAssets.Count > 0
            && !ofAssets.Exists(other => MixedCurrencies.MayBeSame(currency, other)))
        {
            yield return $"The benchmark {own.Source} is in {currency} and the assets are in {Listed(ofAssets)}, so "
                + "moves of exchange rates count as tracking error. Convert the benchmark.";
        }
    }

    private static string Span(DateOnly[] dates) => $"{Iso(dates[0])} to {Iso(dates[^1])}";
}
