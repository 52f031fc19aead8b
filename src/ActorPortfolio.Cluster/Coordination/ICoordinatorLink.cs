using ActorPortfolio.Cluster.Wire;

namespace ActorPortfolio.Cluster.Coordination;

/// <summary>What only the coordinator knows.</summary>
/// <param name="Experiments">Those in progress, by id.</param>
/// <param name="Workers">The load on each worker.</param>
/// <param name="Trouble">Why the store cannot be used.</param>
internal sealed record LiveView(
    IReadOnlyDictionary<string, ExperimentStatus> Experiments, IReadOnlyList<NodeView> Workers, string? Trouble)
{
    /// <summary>By experiment, the answers so far that the store does not have yet.</summary>
    public Dictionary<string, InterimRecord[]> Interims { get; init; } = [];

    /// <summary>What a list of the nodes says beside them.</summary>
    public string Note => Trouble is null ? "" : $"Waiting for the store. {Trouble}";
}

/// <summary>How operators' requests reach the coordinator on their node.</summary>
internal interface ICoordinatorLink
{
    Task<LiveView> DescribeAsync(CancellationToken cancellation);

    /// <summary>Ends once the coordinator has caught up with the catalogue, or has found the store away.</summary>
    Task SettleAsync(CancellationToken cancellation);
}
