using System.CommandLine;
using ActorPortfolio.Cli.Frame;
using ActorPortfolio.Cluster.Security;

namespace ActorPortfolio.Cli.Clusters;

internal static class CertificatesCommand
{
    public static ProductCommand Create() =>
        new ProductCommand("certificates", "Make a private certificate authority, with certificates for nodes and clients.", "cluster certificates certs")
            .With(new Argument<string>("DIR") { Description = "The folder to write them to." })
            .WithFormat()
            .Runs(Run);

    private static int Run(Invocation call)
    {
        var files = Certificates.Create(call.Parsed.GetRequiredValue<string>("DIR"));
        string[] names = ["authority", "authorityKey", "node", "nodeKey", "client", "clientKey"];
        Terminal.Note(
            $"Valid for {Certificates.Years} years. Give nodes ca.pem, node.pem and node.key, and clients ca.pem, client.pem and client.key, each with --tls DIR. "
            + "Nothing needs ca.key; keep it secret, or delete it.");
        return call.Print(new FactsView([.. names.Zip(files, (name, file) => (name, (string?)file))]));
    }
}
