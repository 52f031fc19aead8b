using ActorPortfolio.Numerics;
using ActorPortfolio.Text;
using static ActorPortfolio.Text.Phrases;

namespace ActorPortfolio.Markets;

/// <summary>What own means and an own covariance share: their names, and the options that they replace.</summary>
internal static class OwnInputs
{
    /// <summary>Whether the options give both moments, or a covariance from which the means follow.</summary>
    public static bool ReplaceData(MarketOptions options) =>
        options.OwnCovariance is not null && (options.OwnMeans is not null || options.Mean == MeanKind.Equilibrium);

    /// <summary>What stands in for DATA where the means follow from the covariance, and none are given.</summary>
    /// <exception cref="InputException">An option needs DATA.</exception>
    public static MarketData ToData(string source, CovarianceTable table, MarketOptions options) =>
        ToData(source, [.. table.Assets.Select(asset => KeyValuePair.Create(asset, 0.0))], table, options);

    /// <summary>What stands in for DATA where both are given. Its assets are in the order of the means.</summary>
    /// <exception cref="InputException">Their names differ, or an option needs DATA.</exception>
    public static MarketData ToData(
        string source, IReadOnlyList<KeyValuePair<string, double>> means, CovarianceTable table, MarketOptions options)
    {
        RefuseOptionsOfData(options);
        var assets = OwnMeans.NamesOf(means);
        var places = RequireSameNames(assets, table);
        var values = new double[assets.Length * (assets.Length + 1)];
        for (var asset = 0; asset < assets.Length; asset++)
        {
            var column = values.AsSpan(asset * (assets.Length + 1));
            column[0] = means[asset].Value;
            Vectors.Gather(table.Row(places[asset]), places, column[1..]);
        }

        return new MarketData(source, SeriesKind.Moments, assets, null, values, []);
    }

    /// <returns>The place in the table of each name of the means.</returns>
    /// <exception cref="InputException">One of them has a name that the other lacks.</exception>
    public static int[] RequireSameNames(string[] ofMeans, CovarianceTable table)
    {
        var places = Match(table.Assets, ofMeans);
        string[] onlyMeans = [.. ofMeans.Where((_, asset) => places[asset] < 0)];
        string[] onlyTable = [.. Unmatched(table.Assets, places)];
        if (onlyMeans.Length == 0 && onlyTable.Length == 0)
        {
            return places;
        }

        string[] faults =
        [
            onlyMeans.Length > 0 ? $"only the means have {Listed(onlyMeans)}" : "",
            onlyTable.Length > 0 ? $"only the covariance has {Listed(onlyTable)}" : "",
        ];
        throw new InputException(
            $"The names in {table.Source} differ from those of the means: "
            + $"{string.Join(", and ", faults.Where(fault => fault.Length > 0))}. "
            + "Give both the same assets, with no cell empty.");
    }

    /// <summary>Where each of a market's assets stands in an input, which may cover more than the data.</summary>
    /// <exception cref="InputException">The input lacks one of them.</exception>
    public static int[] Places(
        string option, IReadOnlyList<string> given, string[] assets, MarketData data, List<string> warnings)
    {
        var ofData = Match(given, data.Assets);
        string[] unknown = [.. Unmatched(given, ofData)];
        var columns = new AssetNames(data.Assets, data.Source);
        var places = Array.ConvertAll(assets, name => ofData[columns.IndexOf(name, option)]);
        string[] lacking = [.. assets.Where((_, asset) => places[asset] < 0)];
        if (lacking.Length > 0)
        {
            var near = Spelling.Nearest(lacking[0], unknown) is { } name ? $" It has '{name}', unlike the data." : "";
            throw new InputException(
                $"{option} lacks {Listed(lacking)}, of {data.Source}.{near} "
                + $"Give it every asset, or use {Exclude(lacking)}.");
        }

        if (unknown.Length > 0)
        {
            warnings.Add(
                $"Passed over {Counted(unknown.Length, "name")} in {option} that the data lacks: {Listed(unknown)}.");
        }

        return places;
    }

    /// <summary>Refuses a way of estimating what is given instead.</summary>
    /// <param name="options">The market's options.</param>
    /// <param name="namesMean">Whether <c>--mean</c> was given, even as its default.</param>
    /// <param name="namesCovariance">The same for <c>--covariance</c>.</param>
    public static void RefuseReplacedOptions(MarketOptions options, bool namesMean, bool namesCovariance)
    {
        if (options.OwnMeans is not null && (namesMean || options.Mean != MeanKind.Arithmetic))
        {
            throw new InputException("--means replaces the estimate that --mean chooses. Drop one of the two.");
        }

        if (options.OwnCovariance is not null && (namesCovariance || options.Covariance != CovarianceKind.Sample))
        {
            throw new InputException(
                "--covariance-file replaces the estimate that --covariance chooses. Drop one of the two.");
        }
    }

    private static void RefuseOptionsOfData(MarketOptions options)
    {
        (string Name, bool IsGiven)[] all =
        [
            ("--returns", options.Returns),
            ("--percent", options.Percent),
            ("--date-order", options.DateOrder is not null),
            ("--sheet", options.Sheet is not null),
        ];
        if (Array.Find(all, option => option.IsGiven).Name is { } name)
        {
            throw new InputException(
                $"{name} says how to read prices or returns, and there are only means and a covariance. "
                + "Drop the option.");
        }
    }

    /// <summary>The place among the given names of each asset, or −1.</summary>
    private static int[] Match(IReadOnlyList<string> given, string[] assets)
    {
        var names = new AssetNames(assets, "the data");
        var places = new int[assets.Length];
        Array.Fill(places, -1);
        for (var place = 0; place < given.Count; place++)
        {
            if (names.Find(given[place]) is not { } asset)
            {
                continue;
            }

            if (places[asset] >= 0)
            {
                throw new InputException(
                    $"'{given[places[asset]]}' and '{given[place]}' both name {assets[asset]}. Keep one of them.");
            }

            places[asset] = place;
        }

        return places;
    }

    private static IEnumerable<string> Unmatched(IReadOnlyList<string> given, int[] places) =>
        Enumerable.Range(0, given.Count).Except(places).Select(place => given[place]);
}
