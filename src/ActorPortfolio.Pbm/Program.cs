using ActorPortfolio.Cli.Clusters;
using ActorPortfolio.Cli.Frame;
using ActorPortfolio.Cluster;
using ActorPortfolio.Cluster.Clients;
using ActorPortfolio.Cluster.Security;
using ActorPortfolio.Pbm;
using Akka.Hosting;
using Microsoft.Extensions.Hosting;
using Petabridge.Cmd.Host;

// A client of the cluster rather than part of a node, because pbm has no authentication and `submit` opens a path.
if (args is not [var nodes])
{
    Terminal.Error($"Give the cluster's nodes as HOST:PORT,... and, if they use TLS, the client's certificates in {Endpoints.TlsVariable}.");
    return ExitCode.BadInput;
}

var addresses = HostPort.ParseList(nodes, "The cluster");
var tls = Endpoints.TlsFromEnvironment is { } folder ? TlsIdentity.ForClient(folder) : null;
var builder = Host.CreateApplicationBuilder();
builder.Services.AddAkka("actorportfolio-pbm", akka => akka.AddPetabridgeCmd(new PetabridgeCmdOptions { Host = "127.0.0.1", Port = 9110 }, pbm =>
{
    foreach (var palette in OperatorCommands.All.GroupBy(command => command.Palette))
    {
        pbm.RegisterCommandPalette(new OperatorPalette(palette.Key, [.. palette], () => new RemoteCluster(addresses, tls)));
    }
}));
await builder.Build().RunAsync();
return ExitCode.Done;
