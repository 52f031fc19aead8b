using ActorPortfolio.Options;
using ActorPortfolio.Text;

namespace ActorPortfolio.Orders;

/// <summary>What the budget holds beyond the holdings. It counts towards the limits, and not as turnover.</summary>
internal static class NewCash
{
    /// <summary>Runs a search for which the holdings are weights of the whole budget.</summary>
    /// <returns>The search's result, whose turnover leaves out the investing of the cash, as the limit does.</returns>
    public static OptimizeResult Invest(
        Account account,
        OptimizeOptions options,
        Func<OptimizeOptions, OptimizeResult> search)
    {
        if (options.Holdings is null || account.CashWeight == 0)
        {
            return search(options);
        }

        var allowance = CashOnTop.TurnoverToInvest(account.CashWeight);
        try
        {
            var result = search(CashOnTop.Apply(options, account.Weights));
            return result with { Turnover = Math.Max(0, result.Turnover.GetValueOrDefault() - allowance) };
        }
        catch (InputException error) when (error.Message.StartsWith("--max-turnover", StringComparison.Ordinal))
        {
            throw new InputException(
                $"{error.Message} Both figures include {Percent.Of(allowance)} for investing the new cash, "
                + "which comes on top of the --max-turnover that you give.",
                error);
        }
    }
}
