using ActorPortfolio.Text;
using static System.FormattableString;

namespace ActorPortfolio.Backtests;

/// <summary>What the user should know of a walk. All that it says of holdings is read from the two ledgers.</summary>
internal sealed class BacktestWarnings(
    BacktestSchedule schedule,
    List<BacktestWindow> windows,
    Ledger strategy,
    Ledger equal,
    WipeOut? wipeOut)
{
    private PriceHistory Prices => schedule.Prices;

    private int LastRow => schedule.DecisionRow(windows.Count - 1) + windows[^1].Periods;

    public IEnumerable<string> List()
    {
        if (wipeOut is not null)
        {
            yield return $"The strategy lost all its money {wipeOut.When}. It holds nothing afterwards, and those "
                + "periods earn 0%. Any loss beyond the wealth is not counted.";
        }

        if (windows.Count < schedule.Windows)
        {
            yield return Invariant(
                $"These figures cover only the first {windows.Count} of {schedule.Windows} windows.");
        }

        var failed = windows.FindAll(window => window.Result is null);
        if (failed.Count > 0)
        {
            yield return Invariant($"{failed.Count} of {windows.Count} windows had no portfolio ")
                + $"and kept the holdings. The first, from {NameOf(failed[0])}: {failed[0].Error}";
        }

        foreach (var warning in OfHoldings())
        {
            yield return warning;
        }

        var warned = windows.FindAll(window => window.Result?.Warnings.Count > 0);
        if (warned is [{ Result: { } result } first, ..])
        {
            yield return Invariant($"{warned.Count} of {windows.Count} windows had warnings of their own, ")
                + $"which --format json lists. The first, from {NameOf(first)}: {result.Warnings[0]}";
        }
    }

    private static string NameOf(BacktestWindow window) =>
        window.From is { } from ? Phrases.Iso(from) : Invariant($"period {window.FirstPeriod}");

    private IEnumerable<string> OfHoldings()
    {
        if (Names(ledger => ledger.Entries.SelectMany(entry => entry.Halted.Assets)) is { } halted)
        {
            yield return $"These were held and had no price on the day of a rebalance: {halted}. "
                + "Each was left as it was that day, and only the rest of the money was rebalanced.";
        }

        if (Names(ledger => ledger.Entries.SelectMany(entry => entry.Ended.Assets)) is { } ended)
        {
            var covered = strategy.Entries.Any(entry => entry.Ended.Weights.Any(weight => weight < 0))
                ? " A short position was bought back at it."
                : "";
            yield return $"Prices stopped while these were held: {ended}. "
                + "Each stayed at its last price and was sold at it, which flatters the result if the company failed."
                + covered;
        }

        if (Names(ledger => ledger.Held.Assets.Where(IsStaleAtEnd)) is { } stale)
        {
            yield return $"These are still held at the end, without a recent price: {stale}. "
                + "Each counts at its last price, which flatters the result if the company failed.";
        }

        if (Prices.WipedOut(LastRow) is { Length: > 0 } wipedOut)
        {
            var names = Phrases.Listed(Array.ConvertAll(wipedOut, asset => Prices.Assets[asset]));
            yield return $"{names} fell by 100%. Whatever was held long was lost, and none was bought afterwards.";
        }
    }

    private bool IsStaleAtEnd(int asset) => !Prices.IsCash(asset) && Prices.IsStale(asset, LastRow);

    /// <summary>The assets that something befell in either ledger, or null if there are none.</summary>
    private string? Names(Func<Ledger, IEnumerable<int>> assetsOf)
    {
        var ofStrategy = assetsOf(strategy).Distinct().Order().ToList();
        var ofEqualOnly = assetsOf(equal).Except(ofStrategy).Order();
        List<string> names =
        [
            .. ofStrategy.Select(asset => Prices.Assets[asset]),
            .. ofEqualOnly.Select(asset => $"{Prices.Assets[asset]} (equal weights only)"),
        ];
        return names.Count > 0 ? Phrases.Listed(names) : null;
    }
}
