using static ActorPortfolio.Text.Phrases;

namespace ActorPortfolio.Markets;

/// <summary>What any market's data must keep to, whether it comes from a file or from another node.</summary>
internal static class SizeLimits
{
    public const int MostAssets = 20_000;
    public const int MostCells = 100_000_000;
    public const int LongestName = 256;

    /// <summary>No mean or covariance is so large, and the searches' products of smaller ones stay finite.</summary>
    public const double LargestMoment = 1e40;

    /// <summary>Call before allocating.</summary>
    public static void CheckSize(string source, long assets, long rows)
    {
        if (assets > MostAssets)
        {
            throw new InputException(
                $"{source} holds more than the limit of {Whole(MostAssets)} assets. Give a file with fewer.");
        }

        if (assets * rows > MostCells)
        {
            throw new InputException(
                $"{source} makes a table of {Whole(assets)} assets by {Whole(rows)} rows, "
                + "more than the limit of 100 million cells. Give fewer assets or dates.");
        }
    }

    /// <summary>For names that no reader has checked.</summary>
    /// <exception cref="InputException">There are none or too many, or one is empty or repeated.</exception>
    public static void CheckNames(string source, IReadOnlyList<string> names)
    {
        CheckSize(source, names.Count, 0);
        if (names.Count == 0)
        {
            throw new InputException($"There is no asset in {source}. Give at least one.");
        }

        var seen = new HashSet<string>(StringComparer.Ordinal);
        foreach (var name in names)
        {
            if (string.IsNullOrWhiteSpace(name) || !IsText(name))
            {
                throw new InputException(
                    $"In {source}, asset {Whole(seen.Count + 1)} has no usable name. "
                    + $"Give it one line of 1 to {Whole(LongestName)} characters.");
            }

            if (!seen.Add(name))
            {
                throw new InputException($"{name} is in {source} twice. Keep one of them, or rename it.");
            }
        }
    }

    public static void Validate(MarketData data)
    {
        var assets = data.Assets.Length;
        var isMoments = data.Kind == SeriesKind.Moments;
        Require(isMoments || data.Kind is SeriesKind.Prices or SeriesKind.Returns, "its kind is unknown");
        var fillsColumns = assets > 0 && data.Values.Length > 0 && data.Values.Length % assets == 0;
        Require(fillsColumns, "its values do not fill a column for each asset");
        CheckSize(data.Source, assets, data.Rows);
        var names = new HashSet<string>(StringComparer.Ordinal);
        foreach (var name in data.Assets)
        {
            Require(!string.IsNullOrWhiteSpace(name) && IsText(name), "an asset's name is empty, too long or not text");
            Require(names.Add(name), $"it names {name} twice");
        }

        var hasBenchmarks = data.Benchmarks.Length > 0;
        Require(data.Benchmarks.All(names.Contains) && !(isMoments && hasBenchmarks), "a benchmark has no column");
        if (data.Dates is { } dates)
        {
            Require(!isMoments && dates.Length == data.Rows, "its dates do not match its rows");
            for (var row = 1; row < dates.Length; row++)
            {
                Require(dates[row - 1] < dates[row], "its dates are repeated or out of order");
            }
        }

        Require(!isMoments || data.Rows == assets + 1, "its covariance is not square");
        var noun = data.Kind switch
        {
            SeriesKind.Prices => "price",
            SeriesKind.Returns => "return",
            _ => "mean or covariance",
        };
        for (var asset = 0; asset < assets; asset++)
        {
            var isValid = isMoments ? HasValidMoments(data, asset) : HasValidSeries(data, asset);
            Require(isValid, $"{data.Assets[asset]} has an impossible {noun}");
        }

        Require(HasValidTradedCloses(data), "its traded closes do not match its prices");
        if (data.Currencies is { } currencies)
        {
            Require(currencies.Length == assets && currencies.All(IsText), "its currencies do not match its assets");
        }

        void Require(bool holds, string fault)
        {
            if (!holds)
            {
                throw new InputException(
                    $"The market data of {data.Source} is damaged: {fault}. Send it again from its files.");
            }
        }
    }

    /// <summary>A price is above 0, and a return loses no more than everything.</summary>
    public static bool IsPossible(SeriesKind kind, double value) =>
        double.IsFinite(value) && (kind == SeriesKind.Prices ? value > 0 : value >= -1);

    private static bool IsText(string name) => name.Length <= LongestName && !name.Any(char.IsControl);

    private static bool HasValidTradedCloses(MarketData data)
    {
        if (data.TradedCloses is not { } closes)
        {
            return true;
        }

        var isValid = data.Kind == SeriesKind.Prices && closes.Length == data.Values.Length;
        for (var cell = 0; isValid && cell < closes.Length; cell++)
        {
            var isMissing = double.IsNaN(data.Values[cell]);
            isValid = isMissing ? double.IsNaN(closes[cell]) : IsPossible(SeriesKind.Prices, closes[cell]);
        }

        return isValid;
    }

    private static bool HasValidSeries(MarketData data, int asset)
    {
        foreach (var value in data.Column(asset))
        {
            if (!double.IsNaN(value) && !IsPossible(data.Kind, value))
            {
                return false;
            }
        }

        return true;
    }

    private static bool HasValidMoments(MarketData data, int asset)
    {
        var column = data.Column(asset);
        for (var other = 0; other <= asset; other++)
        {
            if (!(Math.Abs(column[1 + other]) < LargestMoment) || column[1 + other] != data.Column(other)[1 + asset])
            {
                return false;
            }
        }

        return Math.Abs(column[0]) < LargestMoment && column[1 + asset] >= 0;
    }
}
