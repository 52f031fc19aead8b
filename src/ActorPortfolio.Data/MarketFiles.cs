using ActorPortfolio.Markets;

namespace ActorPortfolio.Data;

/// <summary>Reads prices or returns from files as people save them.</summary>
public static class MarketFiles
{
    /// <summary>Reads files or folders, joined on their dates, and estimates their market.</summary>
    /// <exception cref="InputException">A file is missing, damaged or ambiguous.</exception>
    public static Market Read(IReadOnlyList<string> paths, MarketOptions? options = null)
    {
        options ??= new MarketOptions();
        return MarketEstimator.Estimate(ReadData(paths, options), options, Environment.ProcessorCount);
    }

    /// <summary>Reads without estimating. The path <c>-</c> is standard input.</summary>
    internal static MarketData ReadData(IReadOnlyList<string> paths, MarketOptions options)
    {
        var path = paths is [var only] && File.Exists(only) ? only : throw new InputException($"Cannot find the file {string.Join(", ", paths)}.");
        var text = File.ReadAllText(path);
        if (OrLibraryFile.Matches(text))
        {
            return OrLibraryFile.Read(new StringReader(text), path);
        }

        var rows = text.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries).Select(line => line.Split(',')).ToArray();
        if (rows.Length < 2)
        {
            throw new InputException($"{path} is empty.");
        }

        var invariant = System.Globalization.CultureInfo.InvariantCulture;
        DateOnly[]? dates = DateOnly.TryParse(rows[1][0], invariant, out _) ? [.. rows.Skip(1).Select(row => DateOnly.Parse(row[0], invariant))] : null;
        var values = Enumerable.Range(1, rows[0].Length - 1).SelectMany(column => rows.Skip(1).Select(row =>
            row[column].Length == 0 ? double.NaN : double.Parse(row[column], invariant) / (options.Percent ? 100 : 1)));
        var data = new MarketData(path, options.Returns ? SeriesKind.Returns : SeriesKind.Prices, rows[0][1..], dates, [.. values], []);
        data.Validate();
        return data;
    }
}
