using System.CommandLine;
using ActorPortfolio.Cli.Clusters;
using ActorPortfolio.Cli.Frame;
using ActorPortfolio.Cli.Serve.Backends;
using ActorPortfolio.Cli.Serve.Safety;
using ActorPortfolio.Cluster.Diagnostics;
using ActorPortfolio.Options;
using Microsoft.Extensions.Logging;
using static ActorPortfolio.Cli.Clusters.ClusterCommands;

namespace ActorPortfolio.Cli.Serve;

internal static class ServeCommand
{
    public static ProductCommand Create() => new ProductCommand(
            "serve",
            "Serve the dashboard and the HTTP API, on an embedded node or for a running cluster.",
            "serve",
            "serve --cluster 10.0.0.1:4053 --tls certs",
            "serve --http 0.0.0.0:4080 --https-certificate site.pem --https-key site.key --allow-host lab.example")
        .With(
            "Server",
            TextOption(
                "--http",
                "HOST:PORT",
                $"Where to listen (127.0.0.1:{ListenAddress.DefaultPort}; port 0 is any free one). "
                + $"Requests need the token in {Tokens.Variable}, or else the one that is printed. "
                + $"{Tokens.ReadVariable} may hold a second one, which only reads."),
            TextOption("--https-certificate", "FILE", "Serve HTTPS with this PEM certificate and its chain."),
            TextOption("--https-key", "FILE", "The certificate's private key, unless it is in the same file."),
            Flag("--insecure", "Listen beyond loopback without HTTPS, which shows tokens and data to the network."),
            TextOption("--allow-host", "NAME,...", "Further names that clients may call this server by."),
            TextOption(
                "--max-upload",
                "MB",
                $"The largest request ({ServerLimits.DefaultUploadMegabytes}). "
                + $"Range: 1 to {ServerLimits.MostUploadMegabytes}."),
            TextOption(
                "--max-solves",
                "N",
                $"The most solves at once ({ServerLimits.DefaultSolves}). Range: 1 to {ServerLimits.MostSolves}."),
            Flag("--private", "For a program that starts its own server: end when standard input closes, and leave "
                + "the store alone until an experiment needs it."))
        .With("Server", NodeOptionsNamed("log-level", "log-format"))
        .WithThreads()
        .AddClientOptions("Show and run experiments on these nodes, in place of an embedded node.")
        .With("Without a cluster", NodeOptionsNamed(EmbeddedBackend.OptionNames))
        .RunsAsync(RunAsync);

    private static async Task<int> RunAsync(Invocation call)
    {
        var settings = ServerSettings.Of(call);
        var log = LogFor(call, settings);

        // While it shuts down Akka writes to the console whatever it is told, which would break one event a line.
        Console.SetOut(TextWriter.Null);
        await using IBackend backend = settings.Store is { } store
            ? await EmbeddedBackend.StartAsync(call, store, log, waitsForNeed: settings.IsPrivate)
            : await ClusterBackend.ConnectAsync(call, log);
        await Server.RunAsync(settings, backend, log);

        // Being asked to stop is how a server is meant to end, and a service manager would take 130 for a failure.
        return ExitCode.Done;
    }

    private static LineLogger LogFor(Invocation call, ServerSettings settings)
    {
        var level = new OptionText("log-level", call.Text("--log-level") ?? "info");
        var format = new OptionText("log-format", call.Text("--log-format") ?? (Terminal.IsLive ? "text" : "json"));
        return new LineLogger(
            Console.Error.WriteLine,
            LogLevel.Debug + level.IndexIn("debug", "info", "warning", "error"),
            json: format.IndexIn("json", "text") == 0,
            text => settings.Tokens.Redact(settings.Store?.Redact(text) ?? text));
    }

    private static Option<bool> Flag(string name, string help) => new(name) { Description = help };

    private static Option[] NodeOptionsNamed(params string[] names) =>
        [.. NodeOptions.All.Where(option => names.Contains(option.Name)).Select(option => option.ToOption())];
}
