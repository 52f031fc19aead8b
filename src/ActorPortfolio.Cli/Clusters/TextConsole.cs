using System.Diagnostics;
using ActorPortfolio.Cluster.Wire;
using ActorPortfolio.Reports;

namespace ActorPortfolio.Cli.Clusters;

/// <summary>Shows operator commands where text can only be appended, as in a log or in pbm: progress comes once a second.</summary>
internal sealed class TextConsole(Action<string> write) : IOperatorConsole
{
    private readonly Stopwatch sinceShown = new();

    public CancellationToken Cancellation => CancellationToken.None;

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
