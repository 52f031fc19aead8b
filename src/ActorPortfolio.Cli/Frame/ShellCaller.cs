using System.CommandLine;
using ActorPortfolio.Reports;

namespace ActorPortfolio.Cli.Frame;

/// <summary>A command as it was typed. Its result goes to standard output, and a signal cancels it.</summary>
internal sealed class ShellCaller : ICaller, IDisposable
{
    private readonly ReportFile? reportFile;
    private Interruption? interruption;

    public ShellCaller(ParseResult parsed, ProductCommand command)
    {
        Parsed = parsed;
        DataPaths = command.Data is { } argument ? parsed.GetValue(argument) ?? [] : [];
        var report = command.Options.FirstOrDefault(option => option.Name == "--report");
        reportFile = report is not null && TextOf(report) is { } path ? new ReportFile(path) : null;
    }

    public ParseResult Parsed { get; }

    public string[] DataPaths { get; }

    /// <summary>Until a command first asks for it there is nothing to save, and a signal ends the process.</summary>
    public CancellationToken Cancellation => (interruption ??= new Interruption()).Token;

    public bool HasCancelled => interruption is { Token.IsCancellationRequested: true };

    public string? TextOf(Option option) => Parsed.GetResult(option) switch
    {
        null or { Implicit: true } => null,
        { Tokens: [.., var last] } => option.HelpName is null ? last.Value.ToLowerInvariant() : last.Value,
        _ => "true",
    };

    public void Deliver(IResultView view, OutputFormat format, Func<string> report)
    {
        using (var output = Terminal.OpenOutput())
        {
            ResultWriter.Write(view, format, output);
        }

        reportFile?.Write(report());
    }

    public void Dispose() => interruption?.Dispose();
}
