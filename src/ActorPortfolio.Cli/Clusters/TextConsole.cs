using System.Diagnostics;
using ActorPortfolio.Cluster.Calls;
using ActorPortfolio.Cluster.Wire;
using ActorPortfolio.Reports;

namespace ActorPortfolio.Cli.Clusters;

/// <summary>Shows operator commands where text can only be appended, as in a log or in pbm: progress comes once a second.</summary>
internal sealed class TextConsole(Action<string> write, CancellationToken cancellation = default) : IOperatorConsole
{
    private readonly Stopwatch sinceShown = new();

    public CancellationToken Cancellation => cancellation;

    /// <summary>Runs a command for a front end that has no exit status, only an answer or an error.</summary>
    /// <returns>Null if it succeeded, and else the text of the error.</returns>
    public async Task<string?> ServeAsync(OperatorCommand command, string argument, IEndpoint endpoint)
    {
        try
        {
            var succeeded = await Task.Run(() => command.Run(new OperatorCall(endpoint, argument, this)));
            return succeeded ? null : $"'{command.Palette} {command.Name}' failed, with the status shown above.";
        }
        catch (Exception error)
        {
            return error.Message;
        }
    }

    public void Print(IResultView view) =>
        write(string.Concat(view.Warnings.Select(warning => $"warning: {warning}\n")) + ResultWriter.ToText(view, OutputFormat.Table).TrimEnd());

    public void Show(ExperimentStatus status)
    {
        if (!sinceShown.IsRunning || sinceShown.Elapsed >= TimeSpan.FromSeconds(1))
        {
            sinceShown.Restart();
            write(string.Join('\n', StatusText.Lines(status)));
        }
    }
}
