using ActorPortfolio.Data.Series;
using ActorPortfolio.Data.Tables;
using ActorPortfolio.Markets;
using ActorPortfolio.Text;

namespace ActorPortfolio.Data;

/// <summary>Reads prices or returns from files as people save them.</summary>
public static class MarketFiles
{
    /// <summary>
    /// Reads files or folders, joined on their dates, and estimates their market. None is needed where the options have
    /// their own covariance, and their own means or those of the equilibrium.
    /// </summary>
    /// <exception cref="InputException">A file is missing, damaged or ambiguous.</exception>
    public static Market Read(IReadOnlyList<string> paths, MarketOptions? options = null)
    {
        options ??= new MarketOptions();
        Estimation.RefuseIdleParameters([options]);
        var data = (paths, options) switch
        {
            ([], { OwnMeans: { } means, OwnCovariance: { } table }) =>
                OwnInputs.ToData("the given moments", means, table, options),
            ([], { Mean: MeanKind.Equilibrium, OwnCovariance: { } table }) =>
                OwnInputs.ToData("the given covariance", table, options),
            _ => ReadWithBenchmark(paths, options),
        };
        return MarketEstimator.Estimate(data, options, Environment.ProcessorCount);
    }

    /// <summary><see cref="ReadData"/>, and the benchmark's file if the options name one.</summary>
    internal static MarketData ReadWithBenchmark(IReadOnlyList<string> paths, MarketOptions options)
    {
        var data = ReadData(paths, options);
        return options.Benchmark is { } name ? BenchmarkFile.Join(data, name, path: name, options) : data;
    }

    /// <summary>
    /// Reads without estimating. The path <c>-</c> is standard input. Every asset and date is kept; the options that
    /// choose among them only excuse a bad cell that they leave out.
    /// </summary>
    internal static MarketData ReadData(IReadOnlyList<string> paths, MarketOptions options)
    {
        if (paths.Count == 0)
        {
            throw new InputException("No data was named. Give a file or folder of prices, or - for standard input.");
        }

        var notes = new Notes();
        var source = paths is ["-"] ? "standard input" : Phrases.Listed(paths);
        var reader = new MarketReader(source, options, notes);
        foreach (var path in paths)
        {
            foreach (var file in Uploads.IsFolder(path) ? TablesIn(path, notes) : [path])
            {
                InputFile.Read(file, reader.Add);
            }
        }

        try
        {
            return reader.ToData();
        }
        catch (OutOfMemoryException error)
        {
            throw new InputException($"{source} is too large for the memory there is. Give fewer assets or dates.", error);
        }
    }

    // In ordinal order, because a folder's own order differs between machines.
    private static List<string> TablesIn(string folder, Notes notes)
    {
        var tables = new List<string>();
        try
        {
            foreach (var path in Uploads.EntriesOf(folder).Order(StringComparer.Ordinal))
            {
                var name = Path.GetFileName(path);
                if (name.StartsWith('.') || name.StartsWith("~$", StringComparison.Ordinal) || name is "Thumbs.db" or "desktop.ini" or "__MACOSX")
                {
                    continue;
                }

                var isProse = Path.GetFileNameWithoutExtension(name).ToLowerInvariant() is "readme" or "leeme" or "license" or "licence" or "notes" or "notas";
                if (InputFile.HasTableExtension(name) && !isProse && !Uploads.IsFolder(path))
                {
                    tables.Add(path);
                }
                else
                {
                    notes.Add("Passed over ", name, $" in {folder}. To read a file of another kind or a folder inside, name it as well.");
                }
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"The folder {folder} cannot be read: {error.Message}", error);
        }

        SizeLimits.CheckSize(folder, tables.Count, 0);
        return tables.Count > 0 ? tables : throw new InputException(
            $"The folder {folder} has no .csv, .tsv, .txt, .xlsx, .xls or .parquet file. "
            + "Name the files, or the folder that holds them.");
    }
}
