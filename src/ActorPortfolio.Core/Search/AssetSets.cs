using ActorPortfolio.Modeling;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Search;

/// <summary>Operations on sets of assets, which are ascending arrays.</summary>
internal static class AssetSets
{
    /// <summary>Stands for no asset: the leaver of an add, or the newcomer of a drop.</summary>
    public const int None = -1;

    private const int FittingTries = 20;

    /// <summary>The set with random assets added until it has the given size.</summary>
    public static int[] Grown(ReadOnlySpan<int> set, int size, int marketSize, ref Rng random)
    {
        var grown = new List<int>(size);
        grown.AddRange(set);
        while (grown.Count < size)
        {
            var asset = random.Next(marketSize);
            var place = grown.BinarySearch(asset);
            if (place < 0)
            {
                grown.Insert(~place, asset);
            }
        }

        return [.. grown];
    }

    /// <summary>The set without one asset and with another. Either may be <see cref="None"/>.</summary>
    public static int[] Swapped(ReadOnlySpan<int> set, int leaving, int entering)
    {
        var removed = leaving == None ? 0 : 1;
        var added = entering == None ? 0 : 1;
        var swapped = new int[set.Length - removed + added];
        var count = 0;
        foreach (var asset in set)
        {
            if (entering != None && entering < asset)
            {
                swapped[count++] = entering;
                entering = None;
            }

            if (asset != leaving)
            {
                swapped[count++] = asset;
            }
        }

        if (entering != None)
        {
            swapped[count] = entering;
        }

        return swapped;
    }

    /// <summary>
    /// The set with holdings swapped for assets of smaller buy-ins, until those fit the budget or the tries run out.
    /// Dropping a holding would fit too, but then no search would ever hold as many as it can.
    /// </summary>
    public static int[] Fitted(int[] set, Bounds bounds, ref Rng random)
    {
        var buyIns = bounds.BuyIns;
        var triesLeft = FittingTries * set.Length;
        for (; triesLeft > 0 && bounds.RoomAfterBuyIns(set) < -Tolerances.Dust; triesLeft--)
        {
            var leaving = set.MaxBy(asset => buyIns[asset]);
            var entering = random.Next(bounds.Count);
            if (buyIns[entering] < buyIns[leaving] && Array.BinarySearch(set, entering) < 0)
            {
                set = Swapped(set, leaving, entering);
            }
        }

        return set;
    }

    /// <summary>A set of an allowed size near a portfolio: its largest holdings, down to half their buy-in.</summary>
    public static int[] Round(Portfolio portfolio, Bounds bounds, ref Rng random)
    {
        var assets = portfolio.Assets;
        var sizes = Array.ConvertAll(portfolio.Weights, Math.Abs);
        var worthHolding = 0;
        for (var i = 0; i < assets.Length; i++)
        {
            worthHolding += sizes[i] >= bounds.BuyIns[assets[i]] / 2 ? 1 : 0;
        }

        var size = bounds.ClampCount(worthHolding);
        var kept = Array.ConvertAll(Ranking.Largest(sizes, size), place => assets[place]);
        Array.Sort(kept);
        return Grown(kept, size, bounds.Count, ref random);
    }
}
