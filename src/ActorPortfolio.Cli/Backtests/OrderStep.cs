using ActorPortfolio.Markets;
using ActorPortfolio.Options;
using ActorPortfolio.Orders;
using ActorPortfolio.Reports;
using ActorPortfolio.Reports.Orders;

namespace ActorPortfolio.Cli.Backtests;

/// <summary>What <c>optimize</c> does about <c>--budget</c>.</summary>
internal static class OrderStep
{
    /// <summary>Runs the search with the budget's cash in hand. First it refuses what cannot become orders.</summary>
    public static OptimizeResult Search(Settings settings, Market market, Func<OptimizeOptions, OptimizeResult> search)
    {
        if (settings.Budget is not null)
        {
            return NewCash.Invest(market, settings, search);
        }

        if (settings.Cost > 0 || settings.LotSize != 1)
        {
            var option = settings.Cost > 0 ? "--cost" : "--lot-size";
            throw new InputException(
                $"{option} applies to orders, and does not change the weights. Add --budget, or leave it out.");
        }

        return search(settings.Optimize);
    }

    /// <summary>The orders that buy the portfolio, or null where none were asked for.</summary>
    public static IResultView? Plan(Settings settings, Market market, OptimizeResult result) =>
        settings.Budget is null ? null : new OrderView(OrderPlanner.Plan(market, result.Holdings, settings));
}
