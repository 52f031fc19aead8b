namespace ActorPortfolio.Cluster.Storage;

/// <summary>How long a statement may take before PostgreSQL counts as lost.</summary>
internal enum Patience
{
    Short,

    /// <summary>For one that may move many megabytes, such as a market, or wait for other nodes.</summary>
    Long,
}
