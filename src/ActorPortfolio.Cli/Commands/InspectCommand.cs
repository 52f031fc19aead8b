using ActorPortfolio.Cli.Frame;
using ActorPortfolio.Markets;
using ActorPortfolio.Options;
using ActorPortfolio.Reports.Portfolios;

namespace ActorPortfolio.Cli.Commands;

internal static class InspectCommand
{
    public static ProductCommand Create() =>
        new ProductCommand("inspect", "Show what was read from the files: dates, assets, returns and risks.", "inspect prices.csv", "inspect downloads/ --from 2020-01-01 --format json")
            .WithData().WithFormat().WithThreads().WithOptions(OptionGroup.Reading, OptionGroup.Market)
            .WithOption(OptionTable.Find("marr") with { Help = "The riskless rate of --mean equilibrium (0)." })
            .Runs(Run);

    private static int Run(Invocation call)
    {
        var data = call.ReadData();
        var options = call.ReadMandate().Market;
        Estimation.RefuseIdleParameters([options with { Marr = call.Settings.Optimize.Marr }]);
        if (data is { Dates: null, Kind: not SeriesKind.Moments } && options.PeriodsPerYear is null)
        {
            // Seeing what was read is how a user finds out what to give.
            const string Warning = "The data has no dates, so these figures are for one period, not for a year. Other commands need --periods-per-year, such as 252, 52 or 12.";
            (data, options) = (data with { Warnings = [.. data.Warnings, Warning] }, options with { PeriodsPerYear = 1 });
        }

        return call.Print(new MarketView(call.Estimate(data, options)));
    }
}
