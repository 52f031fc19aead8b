using ActorPortfolio.Cli.Frame;
using ActorPortfolio.Options;
using ActorPortfolio.Reports.Portfolios;

namespace ActorPortfolio.Cli.Commands;

internal static class InspectCommand
{
    public static ProductCommand Create() =>
        new ProductCommand("inspect", "Show what was read from the files: dates, assets, returns and risks.", "inspect prices.csv", "inspect downloads/ --from 2020-01-01 --format json")
            .WithData().WithFormat().WithThreads().WithOptions(OptionGroup.Reading, OptionGroup.Market)
            .Runs(call => call.Print(new MarketView(call.ReadMarket())));
}
