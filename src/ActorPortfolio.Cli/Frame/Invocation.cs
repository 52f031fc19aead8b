using System.CommandLine;
using ActorPortfolio.Markets;
using ActorPortfolio.Options;
using ActorPortfolio.Orders;
using ActorPortfolio.Reports;
using ActorPortfolio.Reports.Html;
using ActorPortfolio.Reports.Text;

namespace ActorPortfolio.Cli.Frame;

/// <summary>One call of a command: what was typed, already checked, and the way to print its result.</summary>
internal sealed class Invocation
{
    private const int MostThreads = 1024;

    private readonly ProductCommand command;
    private readonly ICaller caller;
    private RequestFiles? files;
    private MarketData? data;
    private Market? market;
    private bool hasEstimated;
    private bool hasPrinted;

    public Invocation(ProductCommand command, ICaller caller)
    {
        (this.command, this.caller) = (command, caller);
        var options = new List<KeyValuePair<string, string>>();
        foreach (var option in command.TableOptions)
        {
            if (caller.TextOf(option) is { } text)
            {
                options.Add(new(option.Name[2..], text));
                Settings = OptionTable.Find(option.Name[2..]).Set(Settings, text);
            }
        }

        Options = options;
        Format = TextOf("--format") is { } format ? (OutputFormat)new OptionText("format", format).IndexIn("table", "json", "csv") : OutputFormat.Table;
        Threads = TextOf("--threads") is { } threads ? new OptionText("threads", threads).Whole(1, MostThreads) : Environment.ProcessorCount;
    }

    public ParseResult Parsed => caller.Parsed;

    /// <summary>The options of <see cref="OptionTable"/> that were given, as typed and without dashes.</summary>
    public IReadOnlyList<KeyValuePair<string, string>> Options { get; }

    /// <summary>Those options, typed. Files are only named here, not read.</summary>
    public Settings Settings { get; } = new();

    public OutputFormat Format { get; }

    public int Threads { get; }

    /// <summary>Set when the caller no longer waits, as after Ctrl-C.</summary>
    public CancellationToken Cancellation => caller.Cancellation;

    /// <summary>The exit status of work that printed its result.</summary>
    public int Status => caller.HasCancelled ? ExitCode.Interrupted : ExitCode.Done;

    private string[] DataPaths => caller.DataPaths;

    /// <summary>Every file that the command names, read on the first call.</summary>
    public RequestFiles ReadFiles()
    {
        if (files is not null)
        {
            return files;
        }

        Estimation.RefuseIdleParameters([Settings.Market]);
        var hasMeans = Settings.MeansFile is not null || Settings.Market.Mean == MeanKind.Equilibrium;
        if (DataPaths.Length == 0 && (!hasMeans || Settings.CovarianceFile is null))
        {
            throw new InputException($"DATA is missing. {WhatToGive()}\nSee '{command.FullName} --help'.");
        }

        using var progress = new ProgressLine(elapsed => $"Reading the data, {ProgressLine.Clock(elapsed.TotalSeconds)}");
        IEnumerable<string> ValuesOf(string name) =>
            Options.Where(option => option.Key == name).Select(option => option.Value);

        return files = new RequestFiles(DataPaths, Settings, ValuesOf, path => path);
    }

    /// <summary>The data, whose warnings include those on the other files.</summary>
    public MarketData ReadData()
    {
        if (data is not null)
        {
            return data;
        }

        var read = ReadFiles().Data;
        var settings = ReadFiles().Apply(Settings);
        OneCurrency.Require(read, settings);
        return data = OwnInputUse.WarnOfHindsight(read, [settings]);
    }

    /// <summary><see cref="Settings"/> with the content of each file that they name.</summary>
    public Settings ReadMandate()
    {
        ReadData();
        return ReadFiles().Apply(Settings);
    }

    public Market ReadMarket() => market ?? Estimate(ReadData(), ReadMandate().Market);

    public Market Estimate(MarketData read, MarketOptions options)
    {
        using var progress = new ProgressLine(elapsed => $"Estimating the market, {ProgressLine.Clock(elapsed.TotalSeconds)}");
        hasEstimated = true;
        return market = MarketEstimator.Estimate(read, options, Threads);
    }

    /// <summary>Runs the command. A refusal is preceded by the warnings that may explain it.</summary>
    public int Run()
    {
        try
        {
            return command.Invoke(this);
        }
        catch (InputException) when (!hasPrinted)
        {
            foreach (var warning in WarningsOfRefusal())
            {
                Terminal.Warn(warning);
            }

            throw;
        }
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

        if (Settings.Optimize.Trace && Format != OutputFormat.Json && TextOf("--report") is null)
        {
            Terminal.Note("The epochs and migrations of --trace are in --format json, and --report draws them.");
        }

        caller.Deliver(view, Format, () => PageOf(view, repeatWith ?? Options));
        return Status;
    }

    private string WhatToGive() => Settings switch
    {
        { MeansFile: not null } => "Give prices to estimate the covariance from, or add --covariance-file.",
        { CovarianceFile: not null } =>
            "Give prices to estimate the expected returns from, or add --means or --mean equilibrium.",
        _ => $"{command.Data?.Description} Or give both --means and --covariance-file.",
    };

    /// <summary>A limit may have been refused only because assets were left out, as these warnings say.</summary>
    private IReadOnlyList<string> WarningsOfRefusal()
    {
        // A backtest has no one market. A frontier's is estimated among its runs, and so once more here.
        if (data is not null && !hasEstimated && !Settings.WalksForward)
        {
            try
            {
                ReadMarket();
            }
            catch (InputException)
            {
                // Then the market itself is what was refused.
                return [];
            }
        }

        return market is { LeftOut.Count: > 0 } ? market.Warnings : [];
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

    private string? TextOf(string name) =>
        command.Options.FirstOrDefault(option => option.Name == name) is { } option ? caller.TextOf(option) : null;
}
