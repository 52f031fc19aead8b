namespace ActorPortfolio.Cluster.Nodes;

/// <summary>Why one membership of a node ends.</summary>
/// <param name="RejoinBecause">Set if the node is to start afresh; else it drains and stops.</param>
/// <param name="Refusal">Set if it stops with an error.</param>
internal sealed record NodeEnding(string? RejoinBecause = null, Exception? Refusal = null);

/// <summary>Collects the news that ends a membership. The first counts.</summary>
internal sealed class NodeFate
{
    private readonly TaskCompletionSource<NodeEnding> ending = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource up = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public Task<NodeEnding> Ending => ending.Task;

    public Task Up => up.Task;

    public void Joined() => up.TrySetResult();

    public void Rejoin(string reason) => ending.TrySetResult(new NodeEnding(RejoinBecause: reason));

    public void Refuse(Exception reason) => ending.TrySetResult(new NodeEnding(Refusal: reason));

    public void Stop() => ending.TrySetResult(new NodeEnding());
}
