using ActorPortfolio.Data.Series;
using ActorPortfolio.Markets;
using static ActorPortfolio.Text.Phrases;

namespace ActorPortfolio.Data;

/// <summary>Builds a market from numbers in memory, with the checks and the bits that a file would give.</summary>
public static class MarketArrays
{
    /// <summary>Estimates a market from prices.</summary>
    /// <param name="assets">Distinct names.</param>
    /// <param name="prices">A row for each date, with a price for each asset. NaN is a missing price.</param>
    /// <param name="dates">One for each row, in any order. Without them rows run from the oldest, and the options
    /// need <see cref="MarketOptions.PeriodsPerYear"/>.</param>
    /// <param name="options">How to estimate. A benchmark is one of the columns, or is given as weights.</param>
    /// <exception cref="InputException">The sizes do not match, or a price or an option is unsound.</exception>
    public static Market FromPrices(
        IReadOnlyList<string> assets,
        IReadOnlyList<IReadOnlyList<double>> prices,
        IReadOnlyList<DateOnly>? dates = null,
        MarketOptions? options = null)
    {
        if (options is { Returns: true } or { Percent: true })
        {
            throw new InputException("The options say that the prices are returns. Use MarketArrays.FromReturns.");
        }

        return FromSeries(SeriesKind.Prices, assets, prices, dates, options ?? new MarketOptions());
    }

    /// <summary>Estimates a market from simple returns.</summary>
    /// <param name="assets">Distinct names.</param>
    /// <param name="returns">A row for each period, with a return for each asset: fractions, or percentages with
    /// <see cref="MarketOptions.Percent"/>. NaN is a missing return.</param>
    /// <param name="dates">The day on which each period ends, in any order. Without them rows run from the oldest,
    /// and the options need <see cref="MarketOptions.PeriodsPerYear"/>.</param>
    /// <param name="options">How to estimate. A benchmark is one of the columns, or is given as weights.</param>
    /// <exception cref="InputException">The sizes do not match, or a return or an option is unsound.</exception>
    public static Market FromReturns(
        IReadOnlyList<string> assets,
        IReadOnlyList<IReadOnlyList<double>> returns,
        IReadOnlyList<DateOnly>? dates = null,
        MarketOptions? options = null) =>
        FromSeries(SeriesKind.Returns, assets, returns, dates, options ?? new MarketOptions());

    /// <summary>Takes yearly expected returns and a yearly covariance as they stand.</summary>
    /// <param name="assets">Distinct names.</param>
    /// <param name="means">One for each asset, as fractions.</param>
    /// <param name="covariance">A row for each asset, with a value for each.</param>
    /// <param name="options">Which assets to use, and a benchmark's weights.</param>
    /// <exception cref="InputException">
    /// The sizes do not match, the means look like percentages, or the matrix is no covariance.
    /// </exception>
    public static Market FromMoments(
        IReadOnlyList<string> assets,
        IReadOnlyList<double> means,
        IReadOnlyList<IReadOnlyList<double>> covariance,
        MarketOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(assets);
        ArgumentNullException.ThrowIfNull(means);
        ArgumentNullException.ThrowIfNull(covariance);
        options ??= new MarketOptions();
        if (options is { OwnMeans: not null } or { OwnCovariance: not null })
        {
            throw new InputException("The options hold means or a covariance too. Give each once.");
        }

        if (means.Count != assets.Count)
        {
            throw new InputException(
                $"There are {Counted(means.Count, "mean")} for {Counted(assets.Count, "asset")}. Give one for each.");
        }

        var table = new CovarianceTable(assets, covariance);
        KeyValuePair<string, double>[] named = [.. assets.Zip(means, KeyValuePair.Create)];
        OwnMeans.RefusePercentages("the means", named, "Give fractions, such as 0.07 for 7%.");
        return MarketFiles.Read([], options with { OwnMeans = named, OwnCovariance = table });
    }

    private static Market FromSeries(
        SeriesKind kind,
        IReadOnlyList<string> assets,
        IReadOnlyList<IReadOnlyList<double>> rows,
        IReadOnlyList<DateOnly>? dates,
        MarketOptions options)
    {
        ArgumentNullException.ThrowIfNull(assets);
        ArgumentNullException.ThrowIfNull(rows);
        if (options is { DateOrder: not null } or { DecimalSign: not null } or { Sheet: not null })
        {
            throw new InputException("DateOrder, DecimalSign and Sheet say how to read a file. Leave them out.");
        }

        Estimation.RefuseIdleParameters([options]);
        var source = kind == SeriesKind.Prices ? "the array of prices" : "the array of returns";
        SizeLimits.CheckNames(source, assets);
        SizeLimits.CheckSize(source, assets.Count, rows.Count);
        var order = OrderOf(source, rows.Count, dates);
        var values = new double[assets.Count * rows.Count];
        for (var row = 0; row < order.Length; row++)
        {
            var given = rows[order[row]];
            var place = $"In {source}, the row at index {Whole(order[row])}";
            if (given.Count != assets.Count)
            {
                throw new InputException(
                    $"{place} has {Counted(given.Count, "value")} for {Counted(assets.Count, "asset")}. "
                    + "Give a row for each date, with a value for each asset.");
            }

            for (var asset = 0; asset < assets.Count; asset++)
            {
                var value = options.Percent ? given[asset] / 100 : given[asset];
                if (!double.IsNaN(value) && !SizeLimits.IsPossible(kind, value))
                {
                    throw new InputException(
                        $"{place} has {Figure(given[asset])} for {assets[asset]}. {CureFor(kind)}");
                }

                values[(asset * rows.Count) + row] = value;
            }
        }

        var sorted = dates is null ? null : Array.ConvertAll(order, row => dates[row]);
        var data = new MarketData(source, kind, [.. assets], sorted, values, []);
        data = data with { Warnings = [.. SeriesDoubts.Of(data, options, hasPercentSigns: false)] };
        return MarketEstimator.Estimate(data, options, Environment.ProcessorCount);
    }

    private static string CureFor(SeriesKind kind) => kind == SeriesKind.Prices
        ? "A price is above 0: write NaN for a missing one, and give returns to MarketArrays.FromReturns."
        : "A return is finite and loses at most everything: if these are percentages, set MarketOptions.Percent.";

    /// <summary>The rows' indices from the oldest on.</summary>
    private static int[] OrderOf(string source, int rows, IReadOnlyList<DateOnly>? dates)
    {
        if (rows == 0 || (dates is not null && dates.Count != rows))
        {
            var beside = dates is null ? "" : $" and {Counted(dates.Count, "date")}";
            throw new InputException(
                $"There are {Counted(rows, "row")}{beside} in {source}. Give a row for each date.");
        }

        if (dates is null)
        {
            return History.Sequence(0, rows);
        }

        return dates.GroupBy(date => date).FirstOrDefault(same => same.Count() > 1) is { } repeated
            ? throw new InputException($"{Iso(repeated.Key)} is in {source} twice. Keep one row for each date.")
            : [.. Enumerable.Range(0, rows).OrderBy(row => dates[row])];
    }
}
