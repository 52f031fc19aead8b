using System.CommandLine;
using ActorPortfolio.Cli.Frame;
using ActorPortfolio.Experiments;
using ActorPortfolio.Markets;
using ActorPortfolio.Runs.Results;

namespace ActorPortfolio.Cli.Clusters;

/// <summary>The command line's way into the cluster.</summary>
internal static class ClusterCommands
{
    /// <summary>The <c>experiment</c>, <c>cluster</c> and <c>node</c> commands.</summary>
    public static IEnumerable<ProductCommand> Create() =>
    [
        new ProductCommand("experiment", "Run and manage studies of many runs, on this machine or on a cluster.", "experiment run examples/paper.json", "experiment list")
            .With(CreateRun())
            .With(Palette(OperatorCommands.Experiment)),
        new ProductCommand("cluster", "See and change the nodes of a cluster.", "cluster show --cluster 127.0.0.1:4053", "cluster certificates certs")
            .With(Palette(OperatorCommands.Cluster))
            .With(CertificatesCommand.Create()),
        NodeCommand.Create(),
    ];

    /// <summary>Adds <c>--cluster</c> and the options that reaching one needs.</summary>
    public static ProductCommand AddClientOptions(this ProductCommand command) => command.AddClientOptions("Run on these nodes; the data travels with the request.");

    public static bool IsGiven(Invocation call) => call.Text("--cluster") is not null;

    public static bool IsStrict(Invocation call) => call.Text("--strict") == "true";

    /// <summary>Runs a validated plan on the nodes of <c>--cluster</c>, showing progress.</summary>
    /// <returns>The outcomes in the order of their runs: all of them, unless interrupted.</returns>
    public static Task<IReadOnlyList<RunOutcome>> RunAsync(Invocation call, ExperimentPlan plan, MarketData data) => ExperimentRun.ForCommandAsync(call, plan, data);

    /// <summary>The value of an option, or null where it was not given or the command does not have it.</summary>
    public static string? Text(this Invocation call, string name) => call.Parsed.CommandResult.Command.Options.FirstOrDefault(option => option.Name == name) switch
    {
        Option<string> option => call.Parsed.GetValue(option),
        Option<bool> flag when call.Parsed.GetResult(flag) is { Implicit: false } => call.Parsed.GetValue(flag) ? "true" : "false",
        _ => null,
    };

    public static Option<string> TextOption(string name, string value, string help) => new(name) { HelpName = value, Description = help };

    public static ProductCommand AddClientOptions(this ProductCommand command, string help) => command.With(
        "Cluster",
        TextOption("--cluster", "HOST:PORT,...", help),
        TextOption("--tls", "DIR", $"The folder with ca.pem, client.pem and client.key, for nodes that use TLS; also {Endpoints.TlsVariable}."));

    private static ProductCommand CreateRun() => new ProductCommand(
            "run", "Start an experiment, show its progress and print its results.", "experiment run examples/paper.json", "experiment run study.json --cluster 10.0.0.1:4053 --tls certs")
        .With(new Argument<string>("SPEC") { Description = OperatorCommands.Spec.Help })
        .WithId().AddClientOptions().WithStore().WithEmbeddedNode().WithFormat().WithReport().WithStrict()
        .RunsAsync(ExperimentRun.StartAsync);

    private static IEnumerable<ProductCommand> Palette(string palette) => OperatorCommands.All.Where(command => command.Palette == palette).Select(Create);

    private static ProductCommand Create(OperatorCommand definition)
    {
        var (ofCluster, resumes) = (definition.Palette == OperatorCommands.Cluster, definition.Restart is not null);
        var command = new ProductCommand(definition.Name, definition.Help, $"{definition.Palette} {definition.Name} {definition.Argument?.Example}".Trim())
            .AddClientOptions(ofCluster ? "Any of the cluster's nodes (127.0.0.1:4053)." : "Any of the cluster's nodes. Without it, the store is used directly.")
            .WithFormat();
        command = definition.Argument is { } argument ? command.With(new Argument<string>(argument.Name) { Description = argument.Help }) : command;
        command = definition.Argument == OperatorCommands.Spec ? command.WithId() : command;
        command = ofCluster ? command : command.WithStore();
        command = resumes ? command.WithEmbeddedNode() : command;
        command = resumes || definition.Name == "results" ? command.WithReport() : command;
        command = definition.Name == "results" ? command.WithRuns() : command;
        command = definition.CanBeStrict ? command.WithStrict() : command;
        return command.RunsAsync(call => definition.Restart is { } restart && (!IsGiven(call) || IsStrict(call))
            ? ExperimentRun.RestartAsync(call, restart)
            : ServeAsync(call, definition, ofCluster));
    }

    private static async Task<int> ServeAsync(Invocation call, OperatorCommand definition, bool needsNodes)
    {
        var argument = definition.Argument is { } wanted ? call.Parsed.GetRequiredValue<string>(wanted.Name) : "";
        using var console = new TerminalConsole(call);
        var endpoint = needsNodes || IsGiven(call) ? Endpoints.Remote(call) : (Cluster.Calls.IEndpoint)Endpoints.Bare(call);
        await using ((IAsyncDisposable)endpoint)
        {
            var done = await definition.Run(new OperatorCall(endpoint, argument, console)
            {
                ChosenId = call.Text("--id"),
                WantsData = call.Text("--report") is not null,
                ListsRuns = call.Text("--runs") == "true",
                IsStrict = IsStrict(call),
            });
            return done || call.Status == ExitCode.Interrupted ? call.Status : ExitCode.Failed;
        }
    }

    private static ProductCommand WithId(this ProductCommand command) =>
        command.With("Options", TextOption("--id", "ID", "The experiment's id (a random one). Giving the same experiment the same id again makes no second one."));

    private static ProductCommand WithRuns(this ProductCommand command) => command.With(
        "Output", new Option<bool>("--runs") { Description = "Print a record for each run, in place of each cell." });

    private static ProductCommand WithStrict(this ProductCommand command) => command.With(
        "Options", new Option<bool>("--strict") { Description = "Exit with 1 if any run has failed." });

    private static ProductCommand WithStore(this ProductCommand command) =>
        command.With("Without a cluster", TextOption("--store", NodeOptions.Store.Value!, NodeOptions.Store.Help));

    private static ProductCommand WithEmbeddedNode(this ProductCommand command) =>
        command.WithThreads().With("Without a cluster", NodeOptions.Spread.ToOption(), NodeOptions.CheckpointEvery.ToOption());
}
