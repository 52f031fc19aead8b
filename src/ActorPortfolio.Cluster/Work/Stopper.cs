using System.Diagnostics.CodeAnalysis;

namespace ActorPortfolio.Cluster.Work;

/// <summary>A cancellation that any thread may set at any time, which one that has to be disposed is not.</summary>
[SuppressMessage("Design", "CA1001", Justification = "A source without a timer or a link holds nothing to free.")]
internal sealed class Stopper
{
    private readonly CancellationTokenSource source = new();

    public CancellationToken Token => source.Token;

    public bool IsStopped => source.IsCancellationRequested;

    public void Stop() => source.Cancel();
}
