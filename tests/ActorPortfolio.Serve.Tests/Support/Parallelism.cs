// Endless runs and browsers side by side would starve the heartbeats of the clusters here.
[assembly: CollectionBehavior(DisableTestParallelization = true)]

namespace ActorPortfolio.Serve.Tests.Support;

/// <summary>Tests that leave a server as they found it share one.</summary>
[CollectionDefinition(nameof(SharedServer))]
public sealed class SharedServer : ICollectionFixture<RunningServer>;
