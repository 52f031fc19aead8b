using ActorPortfolio.Cli.Frame;
using ActorPortfolio.Cluster;
using ActorPortfolio.Cluster.Clients;
using ActorPortfolio.Cluster.Diagnostics;
using ActorPortfolio.Cluster.Nodes;
using ActorPortfolio.Cluster.Security;
using ActorPortfolio.Cluster.Storage;
using Microsoft.Extensions.Logging;

namespace ActorPortfolio.Cli.Clusters;

/// <summary>Opens what a command talks to: running nodes, an embedded node, or the store alone.</summary>
internal static class Endpoints
{
    public const string TlsVariable = "ACTORPORTFOLIO_TLS";

    public static string? TlsFromEnvironment => Environment.GetEnvironmentVariable(TlsVariable) is { Length: > 0 } folder ? folder : null;

    public static RemoteCluster Remote(Invocation call)
    {
        if (Array.Find(["--store", "--spread", "--checkpoint-every"], name => call.Text(name) is not null) is { } unused)
        {
            Terminal.Warn($"{unused} has no effect with --cluster: the nodes have their own.");
        }

        var tls = (call.Text("--tls") ?? TlsFromEnvironment) is { } folder ? TlsIdentity.ForClient(folder) : null;
        string? said = null;
        return new RemoteCluster(HostPort.ParseList(call.Text("--cluster") ?? "127.0.0.1", "--cluster"), tls)
        {
            Waiting = reason =>
            {
                if (reason is not null && reason != said)
                {
                    Terminal.Note($"{reason} Trying again.");
                }

                said = reason;
            },
        };
    }

    public static BareStore Bare(Invocation call) => new(StoreLocation.Parse(call.Text("--store")));

    public static Task<EmbeddedNode> EmbeddedAsync(Invocation call)
    {
        var store = StoreLocation.Parse(call.Text("--store"));
        var settings = NodeOptions.WithWork(new NodeSettings { Store = store, Threads = call.Threads }, name => call.Text("--" + name));
        var debugging = Environment.GetEnvironmentVariable("ACTORPORTFOLIO_DEBUG") == "1";
        return EmbeddedNode.StartAsync(settings, new LineLogger(Terminal.Note, debugging ? LogLevel.Debug : LogLevel.Warning, json: false, store.Redact));
    }
}
