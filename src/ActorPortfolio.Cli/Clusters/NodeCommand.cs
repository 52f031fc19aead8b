using ActorPortfolio.Cli.Frame;
using ActorPortfolio.Cluster.Diagnostics;
using ActorPortfolio.Cluster.Nodes;
using ActorPortfolio.Cluster.Storage;
using ActorPortfolio.Options;
using Microsoft.Extensions.Logging;

namespace ActorPortfolio.Cli.Clusters;

internal static class NodeCommand
{
    public static ProductCommand Create() => new ProductCommand(
            "node",
            "Run a node of a cluster until Ctrl-C or SIGTERM, which hand over its work.",
            "node",
            "node --roles worker --seeds 127.0.0.1:4053",
            "node --listen 10.0.0.1:4053 --seeds 10.0.0.1:4053,10.0.0.2:4053 --tls certs --store postgres://portfolio@db/portfolio")
        .With("Node", ClusterCommands.TextOption("--config", "FILE", "A JSON file with any of these options. The command line and the environment go before it."))
        .With("Node", [.. NodeOptions.All.Select(option => option.ToOption())])
        .RunsAsync(RunAsync);

    private static async Task<int> RunAsync(Invocation call)
    {
        var file = call.Text("--config") is { } path ? NodeFile.Read(path) : [];
        string? Text(string name) => call.Text("--" + name) ?? FromEnvironment(name) ?? file.GetValueOrDefault(name);

        // While it shuts down Akka writes to the console whatever it is told, which would break one event a line.
        Console.SetOut(TextWriter.Null);
        var settings = NodeOptions.Parse(Text);
        var level = LogLevel.Debug + new OptionText("log-level", Text("log-level") ?? "info").IndexIn("debug", "info", "warning", "error");
        var json = Text("log-format") is { } format ? new OptionText("log-format", format).IndexIn("json", "text") == 0 : Console.IsErrorRedirected;
        await ClusterNode.RunAsync(settings, new LineLogger(Console.Error.WriteLine, level, json, text => settings.Store?.Redact(text) ?? text), call.Cancellation);

        // Being asked to stop is how a node is meant to end, and a service manager would take 130 for a failure.
        return ExitCode.Done;
    }

    private static string? FromEnvironment(string name) => name switch
    {
        "store" => Environment.GetEnvironmentVariable(StoreLocation.Variable) is { Length: > 0 } store ? store : null,
        "tls" => Endpoints.TlsFromEnvironment,
        _ => null,
    };
}
