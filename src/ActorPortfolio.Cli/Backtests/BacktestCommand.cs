using ActorPortfolio.Cli.Clusters;
using ActorPortfolio.Cli.Frame;
using ActorPortfolio.Options;

namespace ActorPortfolio.Cli.Backtests;

internal static class BacktestCommand
{
    public static ProductCommand Create() =>
        new ProductCommand("backtest", "Walk a strategy forward through the data, beside equal weights.", "backtest prices.csv --window 252 --step 21 --max-assets 10 --cost 0.1%")
            .WithData().WithFormat().WithReport().WithThreads().AddClientOptions()
            .WithOptions(OptionGroup.Backtest, OptionGroup.Trading)
            .WithOptions(OptionGroup.Reading, OptionGroup.Market, OptionGroup.Model, OptionGroup.Limits, OptionGroup.Search, OptionGroup.Paper)
            .Runs(_ => throw new NotSupportedException());
}
