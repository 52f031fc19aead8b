using ActorPortfolio.Cluster.Clients;

namespace ActorPortfolio.Cli.Serve.Backends;

/// <summary>The nodes that run the server's experiments. Any number of requests may call them at once.</summary>
internal interface IBackend : IAsyncDisposable
{
    /// <summary>For what a user asks: it waits through a fail-over.</summary>
    ExperimentClient Patient { get; }

    /// <summary>For what is asked again and again: it soon says that nobody answers.</summary>
    ExperimentClient Prompt { get; }
}
