using System.Runtime.CompilerServices;
using ActorPortfolio.Cli.Backtests;
using ActorPortfolio.Cli.Clusters;
using ActorPortfolio.Cli.Frame;
using ActorPortfolio.Experiments;
using ActorPortfolio.Markets;
using ActorPortfolio.Options;
using ActorPortfolio.Reports;
using ActorPortfolio.Reports.Portfolios;
using ActorPortfolio.Reports.Text;
using ActorPortfolio.Runs;
using ActorPortfolio.Runs.Teams;

namespace ActorPortfolio.Cli.Commands;

internal static class OptimizeCommand
{
    public static ProductCommand Create() =>
        new ProductCommand(
            "optimize",
            "Find one portfolio, and prove how good it is.",
            "optimize prices.csv --marr 8%",
            "optimize prices.csv --max-assets 10 --min-weight 2% --max-weight 20% --report portfolio.html",
            "optimize prices.csv --max-assets 10 --covariance nonlinear --validate",
            "optimize prices.csv --benchmark index.csv --objective tracking --max-assets 10",
            "optimize prices.csv --max-assets 10 --algorithm exact --cluster 10.0.0.1:4053",
            "optimize prices.csv --algorithm taipo --objective gilli --format json")
            .WithData().WithFormat().WithReport().WithThreads()
            .WithOptions(OptionGroup.Reading, OptionGroup.Market, OptionGroup.Model, OptionGroup.Limits, OptionGroup.Search, OptionGroup.Paper, OptionGroup.Trading, OptionGroup.Orders)
            .WithOptions(OptionGroup.Validation)
            .AddClientOptions("Search, prove and validate on these nodes; the data travels with the request.")
            .With("Cluster", ClusterCommands.TextOption("--id", "ID", "The run's id, to come back to (a random one)."))
            .Runs(Run);

    private static int Run(Invocation call)
    {
        var settings = call.ReadMandate();
        var isRemote = ClusterCommands.IsGiven(call);
        if (!isRemote)
        {
            RefuseClusterOptions(call);
            Footprint.RequireRoomHere(settings, call.ReadData());
        }

        var market = call.ReadMarket();
        var validation = ValidationStep.Prepare(call, settings, market);
        var result = OrderStep.Search(settings, market, options =>
            isRemote ? RemoteSearch.RunAsync(call).GetAwaiter().GetResult() : Search(call, market, options));
        if (result.StoppedBy == StopReason.Interrupted)
        {
            Terminal.Note("Interrupted. This is the best portfolio so far.");
        }

        var groups = settings.GroupsFile is null ? null : GroupWeight.Of(market, settings.Optimize, result.Holdings);
        var orders = OrderStep.Plan(settings, market, result);
        var validated = result.StoppedBy == StopReason.Interrupted ? null : validation?.Run();
        var view = new PortfolioView(result, market, orders, groups)
        {
            Mandate = settings.Optimize,
            Validation = validated is null ? null : new ValidationSection(result, validated),
        };
        if (call.Format == OutputFormat.Csv && view.Validation is { } section)
        {
            // A file of weights has no place for them.
            Terminal.Note(section.Summary);
        }

        // An operator may have cancelled the run on the cluster, which no signal here has told.
        var exit = call.Print(view, RepeatOptions(call, result));
        return exit == ExitCode.Done && result.StoppedBy == StopReason.Interrupted ? ExitCode.Interrupted : exit;
    }

    private static void RefuseClusterOptions(Invocation call)
    {
        if (Array.Find(["--id", "--tls"], option => call.Text(option) is not null) is { } idle)
        {
            throw new InputException($"In optimize, {idle} belongs to --cluster. Add that, or leave it out.");
        }
    }

    private static OptimizeResult Search(Invocation call, Market market, OptimizeOptions options)
    {
        StrongBox<RunStatus>? latest = null;
        using var progress = new ProgressLine(elapsed => $"{Describe(Volatile.Read(ref latest)?.Value, options)}, {ProgressLine.Clock(elapsed.TotalSeconds)}");
        return Optimizer.Optimize(market, options, new RunControl(call.Threads, status => Volatile.Write(ref latest, new(status)), call.Cancellation));
    }

    private static string Describe(RunStatus? latest, OptimizeOptions options) => latest switch
    {
        null => "Searching",
        ({ Bound: not null } or { Nodes: not null }) and { } status =>
            $"Proving: best {options.Objective} {Cell.Significant(status.Value, 7)}{StatusText.Proof(status)}",
        { } status => $"Epoch {Cell.Whole(status.Epoch)}{(status.ExpectedEpochs is { } all ? $" of {Cell.Whole(all)}" : "")}: best {options.Objective} {Cell.Significant(status.Value, 7)}",
    };

    // A clock cannot be repeated, but the number of epochs that it allowed can.
    private static IReadOnlyList<KeyValuePair<string, string>>? RepeatOptions(Invocation call, OptimizeResult result) =>
        result.StoppedBy is StopReason.TimeLimit or StopReason.Interrupted
            ? [.. call.Options.Where(option => option.Key is not ("time-limit" or "epochs")), new("epochs", Cell.Digits(result.Epochs).Exact)]
            : null;
}
