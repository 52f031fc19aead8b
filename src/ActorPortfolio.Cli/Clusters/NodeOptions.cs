using System.CommandLine;
using ActorPortfolio.Cluster;
using ActorPortfolio.Cluster.Coordination;
using ActorPortfolio.Cluster.Nodes;
using ActorPortfolio.Cluster.Security;
using ActorPortfolio.Cluster.Storage;
using ActorPortfolio.Options;

namespace ActorPortfolio.Cli.Clusters;

/// <param name="Name">Without dashes, as a settings file has it.</param>
/// <param name="Value">How help shows the value; null for a flag.</param>
/// <param name="Help">One sentence, with the default.</param>
internal sealed record NodeOption(string Name, string? Value, string Help)
{
    public Option ToOption() => Value is null ? new Option<bool>("--" + Name) { Description = Help } : ClusterCommands.TextOption("--" + Name, Value, Help);
}

/// <summary>A node's settings, defined once for the command line and for settings files.</summary>
internal static class NodeOptions
{
    public static readonly NodeOption Store = new("store", "FILE|URL", "A SQLite file (in your data folder) or a postgres:// URL; also ACTORPORTFOLIO_STORE.");
    public static readonly NodeOption Spread = new("spread", "auto|always|never", "When the chains and islands of one run use several threads and nodes (auto: when that pays).");
    public static readonly NodeOption CheckpointEvery =
        new("checkpoint-every", "SECONDS", "How often a long run is saved (10). Range: 0 to 86400.");

    private const double LongestSeconds = 86_400;

    public static IReadOnlyList<NodeOption> All { get; } =
    [
        new("listen", "HOST:PORT", "Where to listen (127.0.0.1:4053; a free port for a worker). Beyond loopback it needs --tls or --insecure."),
        new("advertise", "HOST[:PORT]", "The address that other nodes reach this one at (that of --listen; for 0.0.0.0, this machine's)."),
        new("seeds", "HOST:PORT,...", "Nodes to find the cluster through, in any order; best all coordinators."),
        new("roles", "coordinator,worker", "What the node does (both)."),
        Store,
        new("threads", "N", "The compute threads (one per core). They never change a result. Range: 1 to 1024."),
        new("tls", "DIR", $"The folder with ca.pem, node.pem and node.key, for mutual TLS; also {Endpoints.TlsVariable}."),
        new("insecure", null, "Listen beyond loopback without TLS, for anyone who can reach the port."),
        Spread,
        CheckpointEvery,
        new(
            "failure-timeout",
            "SECONDS",
            "The silence after which a node counts as lost (3). Use the same on all nodes. Range: 1 to 86400."),
        new("log-level", "debug|info|warning|error", "The least that is logged (info)."),
        new("log-format", "json|text", "The form of log lines (text on a terminal, else json)."),
    ];

    /// <param name="text">Gives an option's value by its name, or null.</param>
    /// <exception cref="InputException">A value does not suit its option.</exception>
    public static NodeSettings Parse(Func<string, string?> text)
    {
        var roles = (text("roles") ?? "coordinator,worker").Split(',', StringSplitOptions.TrimEntries)
            .Select(role => new OptionText("roles", role).OneOf([NodeSettings.CoordinatorRole, NodeSettings.WorkerRole])).ToList();
        var coordinates = roles.Contains(NodeSettings.CoordinatorRole);
        var settings = new NodeSettings
        {
            Store = coordinates ? StoreLocation.Parse(text("store")) : null,
            IsWorker = roles.Contains(NodeSettings.WorkerRole),
            Listen = HostPort.Parse(text("listen") ?? "127.0.0.1", "--listen", coordinates ? HostPort.DefaultPort : 0),
            Advertise = text("advertise") is { } advertised ? HostPort.Parse(advertised, "--advertise", defaultPort: 0) : null,
            Seeds = text("seeds") is { Length: > 0 } seeds ? HostPort.ParseList(seeds, "--seeds") : [],
            Tls = text("tls") is { } folder ? TlsIdentity.ForNode(folder) : null,
            Insecure = text("insecure") is { } insecure && new OptionText("insecure", insecure).Flag(),
        };
        return WithWork(settings, text) with
        {
            Threads = text("threads") is { } threads ? new OptionText("threads", threads).Whole(1, 1024) : settings.Threads,
            FailureTimeout = Seconds("failure-timeout", text, least: 1) ?? settings.FailureTimeout,
        };
    }

    /// <summary>Applies the options that an embedded node has too.</summary>
    public static NodeSettings WithWork(NodeSettings settings, Func<string, string?> text) => settings with
    {
        Spread = text(Spread.Name) is { } spread ? (SpreadPolicy)new OptionText(Spread.Name, spread).IndexIn("auto", "always", "never") : settings.Spread,
        CheckpointInterval = Seconds(CheckpointEvery.Name, text, least: 0) ?? settings.CheckpointInterval,
    };

    private static TimeSpan? Seconds(string name, Func<string, string?> text, double least) =>
        text(name) is { } seconds ? TimeSpan.FromSeconds(Math.Min(new OptionText(name, seconds).Number(least), LongestSeconds)) : null;
}
