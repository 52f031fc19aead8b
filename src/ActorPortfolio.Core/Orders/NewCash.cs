using ActorPortfolio.Limits;
using ActorPortfolio.Markets;
using ActorPortfolio.Options;
using ActorPortfolio.Runs;
using ActorPortfolio.Text;

namespace ActorPortfolio.Orders;

/// <summary>What the budget holds beyond the holdings. It counts towards the limits, and not as turnover.</summary>
internal static class NewCash
{
    /// <summary>Runs a search for which the holdings are weights of the whole budget.</summary>
    /// <returns>The search's result, whose turnover leaves out the investing of the cash, as the limit does.</returns>
    /// <exception cref="InputException">The holdings cannot become orders, or the search has no answer.</exception>
    public static OptimizeResult Invest(Market market, Settings settings, Func<OptimizeOptions, OptimizeResult> search)
    {
        if (WithCash(market, settings) is not var (withCash, allowance))
        {
            return search(settings.Optimize);
        }

        try
        {
            var result = search(withCash);
            return result with { Turnover = Math.Max(0, result.Turnover.GetValueOrDefault() - allowance) };
        }
        catch (InputException error)
        {
            if (allowance == 0 || !IsTurnoverAtFault(market, withCash))
            {
                throw;
            }

            throw new InputException(
                $"{error.Message} The turnovers here include {Percent.Of(allowance)} for investing the new cash, "
                + "which comes on top of the --max-turnover that you give.",
                error);
        }
    }

    /// <summary>The options of that search.</summary>
    public static OptimizeOptions OptionsOf(Market market, Settings settings) =>
        WithCash(market, settings)?.Options ?? settings.Optimize;

    /// <summary>
    /// The options, and the turnover that investing the cash adds; null where the budget changes neither.
    /// </summary>
    private static (OptimizeOptions Options, double Allowance)? WithCash(Market market, Settings settings)
    {
        var account = OrderPlanner.Check(market, settings);
        var options = settings.Optimize;
        if (options.Holdings is not { } holdings || AreWeightsOfBudget(holdings, account, options))
        {
            return null;
        }

        // With --cash it is a holding like any other, and a book that is not net long has none to invest.
        var isInvested = options.Cash is null && options.Net > 0;
        var cash = isInvested ? CashOnTop.Uninvested(account.Weights, options.Net) : 0;
        var allowance = isInvested ? CashOnTop.TurnoverToInvest(account.Uninvested(options.Net)) : 0;
        return (CashOnTop.Apply(options, account.Weights, cash), allowance);
    }

    /// <summary>Whether the holdings by themselves give the weights that they have in the budget.</summary>
    private static bool AreWeightsOfBudget(CurrentHoldings holdings, Account account, OptimizeOptions options) =>
        HeldWeights.AreRounded(holdings, options.Net) && account.Uninvested(net: 1) == 0;

    private static bool IsTurnoverAtFault(Market market, OptimizeOptions options)
    {
        if (options.MaxTurnover is null)
        {
            return false;
        }

        try
        {
            SearchPlan.Create(market, options with { MaxTurnover = null });
            return true;
        }
        catch (InputException)
        {
            return false;
        }
    }
}
