using ActorPortfolio.Data.Spellings;
using ActorPortfolio.Markets;

namespace ActorPortfolio.Data.Mandates;

/// <summary>Limits on how many of a group's members are held.</summary>
internal static class GroupCounts
{
    private const string CountWords = "assets stocks tickers names holdings positions securities members constituents "
        + "count number num no nr n cardinality activos emisoras posiciones numero anzahl nombre";

    /// <summary>Whether a limit's heading, such as "max holdings", counts assets.</summary>
    /// <param name="heading">The heading.</param>
    /// <param name="own">Its words, without those of a classification's name.</param>
    public static bool AreHeadedBy(string heading, string own) =>
        (MandateWords.Says(own, CountWords) || heading.Contains('#', StringComparison.Ordinal))
        && !MandateWords.SaysPercent(heading) && !MandateWords.Says(own, "weight peso");

    /// <exception cref="InputException">The cell is no whole number of at least 0.</exception>
    public static int Read(NumberCell cell, DecimalSign? sign)
    {
        var count = NumberColumn.Read([cell], sign, areShares: false)[0];
        if (cell.IsPercent || !decimal.IsInteger(count) || count is < 0 or > SizeLimits.MostAssets)
        {
            throw new InputException(
                $"{cell.Row.Place}: {Words.Quote(cell.Heading)} seems to count assets, but {cell.Quoted} is no count. "
                + "Give a whole number, or head a limit on the group's weight min or max.");
        }

        return (int)count;
    }
}
