using ActorPortfolio.Cli.Clusters;
using ActorPortfolio.Cli.Frame;
using ActorPortfolio.Experiments;
using ActorPortfolio.Options;
using ActorPortfolio.Reports.Portfolios;

namespace ActorPortfolio.Cli.Commands;

internal static class FrontierCommand
{
    private static readonly OptionGroup[] ProblemGroups =
    [
        OptionGroup.Reading,
        OptionGroup.Market,
        OptionGroup.Model,
        OptionGroup.Limits,
        OptionGroup.Search,
        OptionGroup.Paper,
    ];

    public static ProductCommand Create() =>
        new ProductCommand(
            "frontier",
            "Trace the efficient frontier, with or without limits, on threads or on a cluster.",
            "frontier prices.csv --points 20",
            "frontier prices.csv --spacing return --max-assets 10 --min-weight 1% --report frontier.html",
            "frontier prices.csv --spacing risk --objective cvar")
            .WithData().WithOptions(OptionGroup.Frontier).WithFormat().WithReport().WithThreads().AddClientOptions()
            .WithOptions(ProblemGroups, except: ["lambda", "gilli-samples"])
            .Runs(Run);

    private static int Run(Invocation call)
    {
        var cells = FrontierCells.For(call.Options);
        var data = call.ReadData();
        var plan = Plans.Create(call, ExperimentKind.Frontier, data, cells);
        var outcomes = Plans.Run(call, plan, data, "points");
        if (outcomes.All(outcome => outcome.Result is null))
        {
            call.Cancellation.ThrowIfCancellationRequested();
            throw new InputException($"No point of the frontier has a portfolio. {outcomes[0].Error}");
        }

        var status = call.Print(new FrontierView(outcomes, cells.Length, call.ReadMarket, call.Settings.Spacing)
        {
            Mandate = call.ReadMandate().Optimize,
        });
        var hasFailures = outcomes.Any(outcome => outcome.Result is null);
        return status == ExitCode.Done && hasFailures ? ExitCode.Failed : status;
    }
}
