using ActorPortfolio.Limits;
using ActorPortfolio.Markets;
using ActorPortfolio.Text;

namespace ActorPortfolio.Runs.Building;

/// <summary>
/// What one asset may weigh: from its floor to its cap, and either nothing or at least its buy-in in size.
/// </summary>
internal readonly record struct AssetRange(double Floor, double Cap, double BuyIn)
{
    public bool IsEmpty => Floor > Cap;

    public bool MayBeHeld => Floor != 0 || Cap != 0;

    public bool MustBeHeld => Floor > 0 || Cap < 0;

    /// <summary>
    /// The same weights, with ends that can be reached, and a buy-in only where it parts some from zero.
    /// </summary>
    public AssetRange Tight()
    {
        var floor = Floor > 0 ? Math.Max(Floor, BuyIn) : (-Floor < BuyIn ? 0 : Floor);
        var cap = Cap < 0 ? Math.Min(Cap, -BuyIn) : (Cap < BuyIn ? 0 : Cap);
        return new AssetRange(floor, cap, MustBeHeld ? 0 : BuyIn);
    }
}

/// <summary>Each asset's range, from its own bounds and else from the general options.</summary>
internal static class AssetRanges
{
    /// <param name="market">The assets that the screen has left.</param>
    /// <param name="options">The user's options.</param>
    /// <exception cref="InputException">An asset's bounds clash, or one that must be held is left out.</exception>
    public static AssetRange[] Of(Market market, OptimizeOptions options)
    {
        var general = new AssetRange(0 - options.MaxShort, options.MaxWeight ?? 1, options.MinWeight ?? 0);
        RefuseClash(general);
        var own = OwnBounds(market, options.Bounds);
        var ranges = new AssetRange[market.Count];
        for (var asset = 0; asset < ranges.Length; asset++)
        {
            // Cash comes last, and can be whatever the others leave of the budget.
            var usual = market.IsCash(asset)
                ? new AssetRange(0, Math.Max(options.Net - ranges.Sum(range => range.Floor), own[asset]?.Min ?? 0), 0)
                : general;
            ranges[asset] = own[asset] is { } given ? Apply(given, usual) : usual.Tight();
        }

        return ranges;
    }

    /// <summary>Each asset's own bounds; null where it has none.</summary>
    public static AssetBounds?[] OwnBounds(Market market, IReadOnlyList<AssetBounds> bounds)
    {
        var own = new AssetBounds?[market.Count];
        AssetNames? names = null;
        foreach (var given in bounds)
        {
            names ??= new AssetNames(market);
            var asset = names.IndexOf(given.Asset, "--bounds");
            if (asset < market.Count)
            {
                own[asset] = own[asset] is null
                    ? given
                    : throw new InputException($"--bounds names {given.Asset} twice. Keep one of the two.");
            }
            else if (given.Min > 0 || given.Max < 0)
            {
                throw new InputException(
                    $"--bounds makes the portfolio hold {given.Asset}, but that asset is left out, by --assets, "
                    + "--exclude, --marr-screen or a lack of prices. Bring it back, or remove that bound.");
            }
        }

        return own;
    }

    private static void RefuseClash(AssetRange general)
    {
        var (floor, cap, buyIn) = general;
        if (floor < 0 && -floor < buyIn)
        {
            throw new InputException(
                $"--min-weight {Percent.Of(buyIn)} is above --max-short {Percent.Of(-floor)}, so no short position "
                + $"would be large enough. Raise --max-short to {Percent.Of(buyIn)} or more, or lower --min-weight.");
        }

        if (cap < buyIn)
        {
            throw new InputException(BoundsBuilder.BuyInAboveCap(buyIn, cap));
        }
    }

    private static AssetRange Apply(AssetBounds own, AssetRange usual)
    {
        var range = new AssetRange(own.Min ?? usual.Floor, own.Max ?? usual.Cap, own.BuyIn ?? usual.BuyIn);
        var (floor, cap, buyIn) = range;
        if (!double.IsFinite(floor + cap + buyIn) || buyIn < 0)
        {
            throw new InputException($"--bounds must give {own.Asset} finite weights, and a buy-in of 0 or more.");
        }

        if (range.IsEmpty)
        {
            var least = own.Min is null ? "its floor from --max-short" : "a min of";
            var most = own.Max is null ? "--max-weight" : "its max of";
            var cure = own.Min is null
                ? "Give it a min too, or raise --max-short."
                : "Lower the first or raise the second.";
            throw new InputException(
                $"--bounds leaves {own.Asset} no weight: {least} {Percent.Of(floor)} is above {most} "
                + $"{Percent.Of(cap)}. {cure}");
        }

        var tight = range.Tight();
        var isOwnClash = own.BuyIn is not null && range.MayBeHeld && !tight.MayBeHeld;
        if (tight.IsEmpty || isOwnClash)
        {
            throw new InputException(
                $"--bounds keeps {own.Asset} between {Percent.Of(floor)} and {Percent.Of(cap)}, which is short of its "
                + $"buy-in of {Percent.Of(buyIn)}. Give it a buy-in of at most {Percent.Of(Math.Max(cap, -floor))}.");
        }

        return tight;
    }
}
