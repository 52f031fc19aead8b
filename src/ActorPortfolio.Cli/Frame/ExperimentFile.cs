using ActorPortfolio.Data.Tables;
using ActorPortfolio.Experiments;
using ActorPortfolio.Markets;
using ActorPortfolio.Options;
using ActorPortfolio.Orders;

namespace ActorPortfolio.Cli.Frame;

internal static class ExperimentFile
{
    private const int MostBytes = 16 << 20;

    /// <summary>Reads an experiment and the files that it names, and tries its cells on the data.</summary>
    /// <exception cref="InputException">Anything in it would keep a cell from running.</exception>
    public static (ExperimentPlan Plan, MarketData Data) Load(string path, int threads)
    {
        var text = Read(path);
        try
        {
            using var progress = new ProgressLine(elapsed => $"Checking the experiment, {ProgressLine.Clock(elapsed.TotalSeconds)}");
            var spec = SpecParser.Parse(text, Path.GetFileNameWithoutExtension(path) is { Length: > 0 } name ? name : "experiment");
            string Beside(string file) => Path.Combine(Path.GetDirectoryName(path) ?? "", file);
            var files = new RequestFiles(spec.Data, Settings.Parse(spec.Options), spec.ValuesOf, Beside);
            var plan = spec.ToPlan(files.Data, files.Groups, files.Holdings, files.BenchmarkWeights, files.Tables);
            PlanValidator.Validate(plan);
            if (spec.Data.Count == 0)
            {
                RequireOwnInputs(spec);
            }

            var cells = Enumerable.Range(0, plan.Tables.IsEmpty ? 0 : plan.Cells.Count).Select(plan.SettingsOf);
            var data = OwnInputUse.WarnOfHindsight(files.Data, cells);
            for (var cell = 0; data.Currencies is not null && cell < plan.Cells.Count; cell++)
            {
                OneCurrency.Require(data, plan.SettingsOf(cell));
            }

            // Whoever admits a large grid tries its cells too, and first sees whether there is the memory to run it.
            if (plan.Cells is not GridCells)
            {
                new RunSource(plan, data, threads).Validate();
            }

            return (plan, data);
        }
        catch (InputException error)
        {
            throw new InputException($"{path}: {error.Message}", error);
        }
    }

    private static void RequireOwnInputs(ExperimentSpec spec)
    {
        var axes = spec.Grid.Where(axis => axis.Option is "means" or "covariance-file");
        if (axes.FirstOrDefault(axis => axis.Values.Contains(null)) is { } omits)
        {
            throw new InputException(
                $"A cell without '{omits.Option}' needs an estimate, and the experiment names no data. "
                + "Add \"data\", or remove null from the grid.");
        }
    }

    private static string Read(string path)
    {
        if (Uploads.Open(path) is { } upload)
        {
            return upload.Length > MostBytes ? throw TooLarge(path) : Decode(path, upload);
        }

        try
        {
            return !File.Exists(path) ? throw new InputException($"Cannot find the experiment file '{path}'.{(Directory.Exists(path) ? " That is a folder." : "")}")
                : new FileInfo(path).Length > MostBytes ? throw TooLarge(path)
                : Decode(path, File.OpenRead(path));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"Cannot read the experiment file {path}: {error.Message}", error);
        }
    }

    private static InputException TooLarge(string path) =>
        new($"{path} is over 16 MB, which no experiment file is. Give the JSON file that names the data.");

    private static string Decode(string path, Stream content)
    {
        using var file = InputFile.Of(path, "", content);
        var text = TextEncodings.ReadAll(file, out var encoding);
        if (TextEncodings.IsGuess(encoding) || text.Contains('\ufffd', StringComparison.Ordinal))
        {
            Terminal.Warn($"Read as {encoding.WebName}: {path}. If names look wrong, save as UTF-8.");
        }

        return text;
    }
}
