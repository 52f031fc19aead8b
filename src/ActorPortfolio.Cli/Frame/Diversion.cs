using System.Collections.Concurrent;

namespace ActorPortfolio.Cli.Frame;

/// <summary>
/// Takes what a command would say on standard error, while it runs for a client of the server. Thread-safe.
/// </summary>
internal sealed class Diversion
{
    private static readonly AsyncLocal<Diversion?> InForce = new();

    private readonly ConcurrentQueue<string> warnings = new();
    private volatile ProgressLine? progress;

    public static Diversion? Current => InForce.Value;

    /// <summary>The line of the latest step of the work.</summary>
    public ProgressLine? Progress { get => progress; set => progress = value; }

    public IReadOnlyList<string> Warnings => [.. warnings];

    public void Add(string warning) => warnings.Enqueue(warning);

    public T During<T>(Func<T> work)
    {
        InForce.Value = this;
        try
        {
            return work();
        }
        finally
        {
            InForce.Value = null;
        }
    }
}
