using System.CommandLine;
using ActorPortfolio.Reports;

namespace ActorPortfolio.Cli.Frame;

/// <summary>Whoever asks for a command and takes its result: a shell, or a client of the server.</summary>
internal interface ICaller
{
    /// <summary>The command line. A client of the server has typed nothing but the command's name.</summary>
    ParseResult Parsed { get; }

    string[] DataPaths { get; }

    CancellationToken Cancellation { get; }

    bool HasCancelled { get; }

    /// <summary>The option's value as typed, or null where it was not given.</summary>
    string? TextOf(Option option);

    /// <param name="view">The result.</param>
    /// <param name="format">The value of <c>--format</c>.</param>
    /// <param name="report">Makes the HTML report, for a caller who wants one.</param>
    void Deliver(IResultView view, OutputFormat format, Func<string> report);
}
