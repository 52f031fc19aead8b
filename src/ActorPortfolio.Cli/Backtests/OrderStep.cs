using ActorPortfolio.Markets;
using ActorPortfolio.Options;
using ActorPortfolio.Orders;
using ActorPortfolio.Reports;
using ActorPortfolio.Reports.Orders;

namespace ActorPortfolio.Cli.Backtests;

/// <summary>What <c>optimize</c> does about <c>--budget</c>.</summary>
internal static class OrderStep
{
    /// <summary>Refuses, before the search, what cannot become orders.</summary>
    public static void Check(Settings settings, Market market)
    {
        if (settings.Budget is not null)
        {
            OrderPlanner.Check(market, settings);
        }
        else if (settings.Cost > 0 || settings.LotSize > 1)
        {
            throw new InputException($"{(settings.Cost > 0 ? "--cost" : "--lot-size")} applies to orders, and does not change the weights. Add --budget, or leave it out.");
        }
    }

    /// <summary>The orders that buy the portfolio, or null where none were asked for.</summary>
    public static IResultView? Plan(Settings settings, Market market, OptimizeResult result) =>
        settings.Budget is null ? null : new OrderView(OrderPlanner.Plan(market, result.Holdings, settings));
}
