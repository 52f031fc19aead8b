using ActorPortfolio.Data;
using ActorPortfolio.Data.Mandates;
using ActorPortfolio.Data.Tables;
using ActorPortfolio.Experiments;
using ActorPortfolio.Markets;
using ActorPortfolio.Options;
using ActorPortfolio.Orders;

namespace ActorPortfolio.Cli.Frame;

internal static class ExperimentFile
{
    private const int MostBytes = 16 << 20;

    /// <summary>Reads an experiment and the files that it names, and tries every cell on the data.</summary>
    /// <exception cref="InputException">Anything in it would keep a cell from running.</exception>
    public static (ExperimentPlan Plan, MarketData Data) Load(string path, int threads)
    {
        var text = Read(path);
        try
        {
            using var progress = new ProgressLine(elapsed => $"Checking the experiment, {ProgressLine.Clock(elapsed.TotalSeconds)}");
            var spec = SpecParser.Parse(text, Path.GetFileNameWithoutExtension(path) is { Length: > 0 } name ? name : "experiment");
            string Beside(string file) => Path.Combine(Path.GetDirectoryName(path) ?? "", file);
            IEnumerable<string> NamesOf(string option) => spec.ValuesOf(option).Select(text => text.Trim()).Distinct();
            Dictionary<string, T> ReadEach<T>(string option, Func<string, T> read) =>
                NamesOf(option).ToDictionary(file => file, file => read(Beside(file)));

            var reading = Settings.Parse(spec.Options).Market;
            var data = MarketFiles.ReadData([.. spec.Data.Select(file => file == "-" ? file : Beside(file))], reading);
            foreach (var benchmark in NamesOf("benchmark"))
            {
                data = BenchmarkFile.Join(data, benchmark, Beside(benchmark), reading);
            }

            var context = new MandateContext(reading.DecimalSign, data.Assets);
            var plan = spec.ToPlan(
                data,
                ReadEach("groups", file => MandateFiles.ReadGroups(file, context)),
                ReadEach("holdings", file => MandateFiles.ReadHoldings(file, context)),
                ReadEach("benchmark-weights", file => MandateFiles.ReadBenchmarkWeights(file, context)));
            data = data with { Warnings = [.. data.Warnings, .. context.Warnings] };
            PlanValidator.Validate(plan);
            for (var cell = 0; data.Currencies is not null && cell < plan.Cells.Count; cell++)
            {
                OneCurrency.Require(data, plan.SettingsOf(cell));
            }

            new RunSource(plan, data, threads).Validate();
            return (plan, data);
        }
        catch (InputException error)
        {
            throw new InputException($"{path}: {error.Message}", error);
        }
    }

    private static string Read(string path)
    {
        try
        {
            return !File.Exists(path) ? throw new InputException($"Cannot find the experiment file '{path}'.{(Directory.Exists(path) ? " That is a folder." : "")}")
                : new FileInfo(path).Length > MostBytes ? throw new InputException($"{path} is over 16 MB, which no experiment file is. Give the JSON file that names the data.")
                : Decode(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"Cannot read the experiment file {path}: {error.Message}", error);
        }
    }

    private static string Decode(string path)
    {
        using var file = InputFile.Of(path, "", File.OpenRead(path));
        var text = TextEncodings.ReadAll(file, out var encoding);
        if (TextEncodings.IsGuess(encoding) || text.Contains('\ufffd', StringComparison.Ordinal))
        {
            Terminal.Warn($"Read as {encoding.WebName}: {path}. If names look wrong, save as UTF-8.");
        }

        return text;
    }
}
