using System.CommandLine;
using ActorPortfolio.Data;
using ActorPortfolio.Data.Mandates;
using ActorPortfolio.Markets;
using ActorPortfolio.Options;
using ActorPortfolio.Orders;
using ActorPortfolio.Reports;
using ActorPortfolio.Reports.Html;
using ActorPortfolio.Reports.Text;

namespace ActorPortfolio.Cli.Frame;

/// <summary>One call of a command: what was typed, already checked, and the way to print its result.</summary>
internal sealed class Invocation : IDisposable
{
    private const int MostThreads = 1024;

    private readonly ProductCommand command;
    private readonly ReportFile? report;
    private Interruption? interruption;
    private MarketData? data;
    private Settings? withMandate;
    private IReadOnlyList<string> unprintedWarnings = [];
    private bool hasPrinted;

    public Invocation(ParseResult parsed, ProductCommand command)
    {
        (Parsed, this.command) = (parsed, command);
        var options = new List<KeyValuePair<string, string>>();
        foreach (var option in command.TableOptions)
        {
            if (TextOf(option) is { } text)
            {
                options.Add(new(option.Name[2..], text));
                Settings = OptionTable.Find(option.Name[2..]).Set(Settings, text);
            }
        }

        Options = options;
        Format = TextOf("--format") is { } format ? (OutputFormat)new OptionText("format", format).IndexIn("table", "json", "csv") : OutputFormat.Table;
        Threads = TextOf("--threads") is { } threads ? new OptionText("threads", threads).Whole(1, MostThreads) : Environment.ProcessorCount;
        report = TextOf("--report") is { } path ? new ReportFile(path) : null;
    }

    public ParseResult Parsed { get; }

    /// <summary>The options of <see cref="OptionTable"/> that were given, as typed and without dashes.</summary>
    public IReadOnlyList<KeyValuePair<string, string>> Options { get; }

    /// <summary>Those options, typed. Groups and holdings are only named here, not read.</summary>
    public Settings Settings { get; } = new();

    public OutputFormat Format { get; }

    public int Threads { get; }

    /// <summary>Set by Ctrl-C or SIGTERM. Until a command first asks for it there is nothing to save, and they end the process.</summary>
    public CancellationToken Cancellation => (interruption ??= new Interruption()).Token;

    /// <summary>The exit status of work that printed its result.</summary>
    public int Status => interruption is { Token.IsCancellationRequested: true } ? ExitCode.Interrupted : ExitCode.Done;

    private string[] DataPaths => command.Data is { } argument ? Parsed.GetRequiredValue(argument) : [];

    /// <summary>The data, whose warnings include those on the files of groups, holdings and weights.</summary>
    public MarketData ReadData()
    {
        if (data is not null)
        {
            return data;
        }

        using var progress = new ProgressLine(elapsed => $"Reading the data, {ProgressLine.Clock(elapsed.TotalSeconds)}");
        var read = MarketFiles.ReadWithBenchmark(DataPaths, Settings.Market);
        if ((Settings.GroupsFile ?? Settings.HoldingsFile ?? Settings.BenchmarkWeightsFile) is not null)
        {
            // The data comes first, as its names show which column of a statement names the assets.
            var context = new MandateContext(Settings.Market.DecimalSign, read.Assets);
            var groups = Settings.GroupsFile is { } groupsFile ? MandateFiles.ReadGroups(groupsFile, context) : [];
            var holdings = Settings.HoldingsFile is { } heldFile ? MandateFiles.ReadHoldings(heldFile, context) : null;
            var weights = Settings.BenchmarkWeightsFile is { } weightsFile
                ? MandateFiles.ReadBenchmarkWeights(weightsFile, context)
                : null;
            withMandate = Settings with
            {
                Market = Settings.Market with { BenchmarkWeights = weights },
                Optimize = Settings.Optimize with { Groups = groups, Holdings = holdings },
            };
            read = read with { Warnings = [.. read.Warnings, .. context.Warnings] };
        }

        OneCurrency.Require(read, withMandate ?? Settings);
        return data = read;
    }

    /// <summary><see cref="Settings"/> with the groups, holdings and weights that their files give.</summary>
    public Settings ReadMandate()
    {
        ReadData();
        return withMandate ?? Settings;
    }

    public Market ReadMarket() => Estimate(ReadData(), ReadMandate().Market);

    public Market Estimate(MarketData read, MarketOptions options)
    {
        using var progress = new ProgressLine(elapsed => $"Estimating the market, {ProgressLine.Clock(elapsed.TotalSeconds)}");
        var market = MarketEstimator.Estimate(read, options, Threads);
        unprintedWarnings = market.LeftOut.Count > 0 ? market.Warnings : [];
        return market;
    }

    /// <summary>Prints the result and its warnings, then writes the report if one was asked for.</summary>
    /// <param name="view">The result.</param>
    /// <param name="repeatWith">The options that repeat it, where those that were typed would not.</param>
    /// <returns><see cref="Status"/>.</returns>
    public int Print(IResultView view, IReadOnlyList<KeyValuePair<string, string>>? repeatWith = null)
    {
        hasPrinted = true;
        foreach (var warning in view.Warnings)
        {
            Terminal.Warn(warning);
        }

        using (var output = Terminal.OpenOutput())
        {
            ResultWriter.Write(view, Format, output);
        }

        report?.Write(PageOf(view, repeatWith ?? Options));
        return Status;
    }

    public void Dispose()
    {
        // A limit may have been refused only because assets were left out, which their warnings explain.
        foreach (var warning in hasPrinted ? [] : unprintedWarnings)
        {
            Terminal.Warn(warning);
        }

        interruption?.Dispose();
    }

    private string PageOf(IResultView view, IReadOnlyList<KeyValuePair<string, string>> options)
    {
        var page = new ReportPage(view.Warnings);
        view.AddTo(page);
        if (data is not null)
        {
            // Built from the options that decide the result, so that no address or password of a cluster gets into the page.
            var words = options.Where(option => option.Key != "seed").Append(KeyValuePair.Create("seed", Cell.Digits(Settings.Optimize.Seed).Exact)).SelectMany(option =>
                OptionTable.Find(option.Key).ValueName is not null ? ["--" + option.Key, option.Value] : option.Value == "true" ? new[] { "--" + option.Key } : []);
            page.Section("Repeat this result", "The same data, options, seed and version give the same weights on any machine.")
                .Code($"{command.FullName} {string.Join(' ', DataPaths.Concat(words).Select(UserText.ForShell))}")
                .Table(new Table().Add("Data", data.Source).Add("SHA-256 of the data as read", data.ComputeHash()).Add("Version", ProductVersion.Text));
        }

        return page.ToString();
    }

    private string? TextOf(string name) => command.Options.FirstOrDefault(option => option.Name == name) is { } option ? TextOf(option) : null;

    private string? TextOf(Option option) => Parsed.GetResult(option) switch
    {
        null or { Implicit: true } => null,
        { Tokens: [.., var last] } => option.HelpName is null ? last.Value.ToLowerInvariant() : last.Value,
        _ => "true",
    };
}
