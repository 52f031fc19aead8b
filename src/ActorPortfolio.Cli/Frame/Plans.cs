using ActorPortfolio.Cli.Clusters;
using ActorPortfolio.Experiments;
using ActorPortfolio.Markets;
using ActorPortfolio.Options;
using ActorPortfolio.Runs.Results;

namespace ActorPortfolio.Cli.Frame;

/// <summary>Builds and runs the plans of commands that consist of many runs.</summary>
internal static class Plans
{
    /// <summary>A plan of one repetition whose cells share the command's options, with its files read in.</summary>
    public static ExperimentPlan Create(
        Invocation call, ExperimentKind kind, MarketData data, IReadOnlyList<ExperimentCell> cells)
    {
        var files = call.ReadFiles();
        return new ExperimentPlan
        {
            Name = call.Parsed.CommandResult.Command.Name,
            Kind = kind,
            DataHash = data.ComputeHash(),
            Seed = call.Settings.Optimize.Seed,
            Options = [.. call.Options.Where(option => IsOfRuns(option.Key, kind))],
            Cells = cells,
            Groups = files.Groups,
            Holdings = files.Holdings,
            BenchmarkWeights = files.BenchmarkWeights,
            Tables = files.Tables,
        };
    }

    /// <summary>Validates the plan and runs it with progress: on the nodes of <c>--cluster</c>, else on this machine's threads.</summary>
    /// <param name="call">The command, which has the options of <see cref="ClusterCommands.AddClientOptions"/>.</param>
    /// <param name="plan">The runs.</param>
    /// <param name="data">Their data.</param>
    /// <param name="things">What progress calls the runs, such as "windows".</param>
    /// <param name="source">The runs' source, where the command has made its own.</param>
    /// <returns>The outcomes in the order of their runs: all of them, unless interrupted.</returns>
    public static IReadOnlyList<RunOutcome> Run(
        Invocation call, ExperimentPlan plan, MarketData data, string things, RunSource? source = null)
    {
        source ??= new RunSource(plan, data, call.Threads);
        RequireRoom(call, plan, data);
        source.Validate();
        if (ClusterCommands.IsGiven(call))
        {
            Terminal.KeepLibrariesOffStandardOutput();
            return ClusterCommands.RunAsync(call, plan, data).GetAwaiter().GetResult();
        }

        var done = 0;
        using var progress = new ProgressLine(
            elapsed => ProgressLine.Count(Volatile.Read(ref done), plan.RunCount, things, elapsed),
            () => (Volatile.Read(ref done), plan.RunCount));
        return LocalRunner.Run(plan, source, call.Threads, _ => Interlocked.Increment(ref done), call.Cancellation);
    }

    /// <summary>Refuses at once what this machine could not hold. Nodes judge for themselves.</summary>
    private static void RequireRoom(Invocation call, ExperimentPlan plan, MarketData data)
    {
        if (!ClusterCommands.IsGiven(call))
        {
            Footprint.RequireRoomHere(plan.SettingsOf(0), data);
        }
    }

    /// <summary>
    /// The seed has its own place in a plan, and the orders of <c>optimize</c> are no part of its folds, nor those of
    /// its own run.
    /// </summary>
    private static bool IsOfRuns(string option, ExperimentKind kind) => OptionTable.Find(option) switch
    {
        { Name: "seed" } => false,
        { Group: OptionGroup.Orders } => kind == ExperimentKind.Portfolio,
        { Group: OptionGroup.Validation } => kind != ExperimentKind.Portfolio,
        { Group: OptionGroup.Trading } => kind is ExperimentKind.Backtest or ExperimentKind.Portfolio,
        _ => true,
    };
}
