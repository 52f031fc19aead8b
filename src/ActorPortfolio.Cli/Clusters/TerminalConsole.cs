using ActorPortfolio.Cli.Frame;
using ActorPortfolio.Cluster.Wire;
using ActorPortfolio.Reports;
using ActorPortfolio.Reports.Text;

namespace ActorPortfolio.Cli.Clusters;

/// <summary>Shows operator commands on the command line: progress redrawn in place on a terminal, or a few lines a second in a log.</summary>
internal sealed class TerminalConsole(Invocation call) : IOperatorConsole, IDisposable
{
    private readonly TextConsole plain = new(Terminal.Note);
    private int linesDrawn;

    public CancellationToken Cancellation => call.Cancellation;

    public void Print(IResultView view)
    {
        Draw([]);
        call.Print(view);
    }

    public void Show(ExperimentStatus status)
    {
        if (Terminal.HasColour)
        {
            Draw(StatusText.Lines(status));
        }
        else
        {
            plain.Show(status);
        }
    }

    public void Dispose() => Draw([]);

    // The cursor is left at the top of the block, so that any other message simply overwrites it.
    private void Draw(string[] lines)
    {
        if (lines.Length + linesDrawn == 0)
        {
            return;
        }

        var (width, height) = (Console.WindowWidth > 1 ? Console.WindowWidth - 1 : 79, Console.WindowHeight > 2 ? Console.WindowHeight - 2 : 22);
        var shown = lines.Take(height).Select(UserText.Printable).Select(line => line[..Math.Min(line.Length, width)] + "\e[K\n").ToList();
        linesDrawn = shown.Count;
        Console.Error.Write($"\r{string.Concat(shown)}\e[J{(linesDrawn > 0 ? $"\e[{linesDrawn}A" : "")}");
    }
}
