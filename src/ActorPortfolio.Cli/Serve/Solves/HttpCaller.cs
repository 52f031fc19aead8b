using System.CommandLine;
using System.Diagnostics;
using System.Globalization;
using ActorPortfolio.Cli.Frame;
using ActorPortfolio.Cli.Serve.Http;
using ActorPortfolio.Reports;

namespace ActorPortfolio.Cli.Serve.Solves;

/// <summary>A result as it is sent.</summary>
/// <param name="Body">In the format that was asked for.</param>
/// <param name="Extras">In the further formats.</param>
/// <param name="WarningsInBody">Those that the client need not be told besides.</param>
internal sealed record SolveAnswer(byte[] Body, ServerEvent[] Extras, IReadOnlyList<string> WarningsInBody);

/// <summary>A client's request as a command sees it.</summary>
internal sealed class HttpCaller(
    ServedCommand command, SolveForm form, WantedAnswer wanted, int threads, CancellationToken cancellation) : ICaller
{
    private readonly long started = Stopwatch.GetTimestamp();
    private SolveAnswer? answer;

    public ParseResult Parsed => command.Bare;

    public string[] DataPaths => form.DataPaths;

    public CancellationToken Cancellation => cancellation;

    public bool HasCancelled => cancellation.IsCancellationRequested;

    /// <summary>Runs the command on this thread, with the form's files in place of the disk.</summary>
    public SolveAnswer Run() => form.Uploads.StandInForDisk(() =>
    {
        new Invocation(command.Command, this).Run();
        cancellation.ThrowIfCancellationRequested();
        return answer ?? throw new InvalidOperationException($"'{command.Name}' has ended without a result.");
    });

    public string? TextOf(Option option) => option.Name switch
    {
        "--threads" => threads.ToString(CultureInfo.InvariantCulture),

        // Like JSON, the report holds everything, so the command has nothing to add in a note.
        "--format" => (wanted.Format == ResultFormat.Html ? ResultFormat.Json : wanted.Format).Name,
        var name => form.Options.GetValueOrDefault(name[2..]),
    };

    public void Deliver(IResultView view, OutputFormat format, Func<string> report)
    {
        // What was cut short is of no use to a client that has left.
        cancellation.ThrowIfCancellationRequested();
        UploadForm.RefuseUnused(form.Uploads);
        var extras = Stopwatch.GetElapsedTime(started) >= wanted.ExtrasAfter ? wanted.Extras : [];
        answer = new SolveAnswer(
            Render(wanted.Format),
            Array.ConvertAll(extras, extra => new ServerEvent(extra.Name, Render(extra))),
            wanted.Format.HoldsWarnings ? view.Warnings : []);

        byte[] Render(ResultFormat form)
        {
            using var body = new MemoryStream();
            form.Write(view, report, body);
            return body.ToArray();
        }
    }
}
