using ActorPortfolio.Cli.Clusters;
using ActorPortfolio.Cli.Frame;
using ActorPortfolio.Experiments;
using ActorPortfolio.Options;
using ActorPortfolio.Reports.Portfolios;

namespace ActorPortfolio.Cli.Commands;

internal static class FrontierCommand
{
    public static ProductCommand Create() =>
        new ProductCommand(
            "frontier",
            "Trace the efficient frontier, with or without limits, on threads or on a cluster.",
            "frontier prices.csv --points 20",
            "frontier prices.csv --max-assets 10 --min-weight 1% --report frontier.html")
            .WithData().WithOptions(OptionGroup.Frontier).WithFormat().WithReport().WithThreads().AddClientOptions()
            .WithOptions(
                [OptionGroup.Reading, OptionGroup.Market, OptionGroup.Model, OptionGroup.Limits, OptionGroup.Search, OptionGroup.Paper],
                except: ["objective", "lambda", "confidence", "gilli-samples"])
            .Runs(Run);

    private static int Run(Invocation call)
    {
        var (data, points) = (call.ReadData(), call.Settings.Points);
        var outcomes = Plans.Run(call, Plans.Create(call, ExperimentKind.Frontier, data, FrontierCells.For(points)), data, "points");
        if (outcomes.All(outcome => outcome.Result is null))
        {
            call.Cancellation.ThrowIfCancellationRequested();
            throw new InputException($"No point of the frontier has a portfolio. {outcomes[0].Error}");
        }

        var status = call.Print(new FrontierView(outcomes, points, call.ReadMarket));
        return status == ExitCode.Done && outcomes.Any(outcome => outcome.Result is null) ? ExitCode.Failed : status;
    }
}
