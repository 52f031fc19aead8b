using ActorPortfolio.Cli.Clusters;
using ActorPortfolio.Cli.Frame;
using ActorPortfolio.Cli.Serve.Backends;
using ActorPortfolio.Cli.Serve.Safety;
using ActorPortfolio.Cluster.Storage;

namespace ActorPortfolio.Cli.Serve;

/// <summary>How the server runs. None of it can change a result.</summary>
internal sealed record ServerSettings(ListenAddress Address, OwnHosts Hosts, Tokens Tokens, ServerLimits Limits)
{
    /// <summary>The embedded node's store; null in front of a cluster.</summary>
    public StoreLocation? Store { get; init; }

    /// <summary>The compute threads of each solve.</summary>
    public int Threads { get; init; }

    /// <summary>Whether another program has started it for its own use.</summary>
    public bool IsPrivate { get; init; }

    /// <exception cref="InputException">A value does not suit its option, or options conflict.</exception>
    public static ServerSettings Of(Invocation call)
    {
        RefuseIdleOptions(call);
        var address = ListenAddress.Of(call);
        var hosts = new OwnHosts(address, call.Text("--allow-host"));
        return new ServerSettings(address, hosts, Tokens.FromEnvironment(), ServerLimits.Of(call))
        {
            Store = ClusterCommands.IsGiven(call) ? null : StoreLocation.Parse(call.Text("--store")),
            Threads = call.Threads,
            IsPrivate = call.Text("--private") == "true",
        };
    }

    private static void RefuseIdleOptions(Invocation call)
    {
        var ofEmbeddedNode = Array.Find(EmbeddedBackend.OptionNames, name => call.Text("--" + name) is not null);
        if (ClusterCommands.IsGiven(call) && ofEmbeddedNode is not null)
        {
            throw new InputException(
                $"--{ofEmbeddedNode} has no effect with --cluster, as the nodes have their own. Leave it out.");
        }

        if (!ClusterCommands.IsGiven(call) && call.Text("--tls") is not null)
        {
            throw new InputException(
                "--tls holds the certificates that reach the nodes of --cluster. Add --cluster, or serve HTTPS with "
                + "--https-certificate and --https-key.");
        }
    }
}
