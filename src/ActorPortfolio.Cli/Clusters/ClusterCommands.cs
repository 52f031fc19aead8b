using System.CommandLine;
using ActorPortfolio.Cli.Frame;
using ActorPortfolio.Experiments;
using ActorPortfolio.Markets;

namespace ActorPortfolio.Cli.Clusters;

/// <summary>The command line's way into the cluster.</summary>
internal static class ClusterCommands
{
    /// <summary>The <c>experiment</c>, <c>cluster</c> and <c>node</c> commands.</summary>
    public static IEnumerable<ProductCommand> Create() => [];

    /// <summary>Adds <c>--cluster</c> and the options that reaching one needs.</summary>
    public static ProductCommand AddClientOptions(this ProductCommand command) =>
        command.With("Cluster", new Option<string>("--cluster") { HelpName = "HOST:PORT,...", Description = "Run on these nodes; the data travels with the request." });

    public static bool IsGiven(Invocation call) => call.Parsed.GetValue<string>("--cluster") is not null;

    /// <summary>Runs a validated plan on the nodes of <c>--cluster</c>, showing progress.</summary>
    /// <returns>The outcomes in the order of their runs: all of them, unless interrupted.</returns>
    public static Task<IReadOnlyList<RunOutcome>> RunAsync(Invocation call, ExperimentPlan plan, MarketData data) => throw new NotSupportedException();
}
