using ActorPortfolio.Limits;
using ActorPortfolio.Numerics;
using ActorPortfolio.Search.Teams;

namespace ActorPortfolio.Search.Memetic;

/// <summary>Operations on sets of assets, which are ascending arrays.</summary>
internal static class AssetSets
{
    /// <summary>The set with random assets added until it has the given size.</summary>
    public static int[] Grown(ReadOnlySpan<int> set, int size, int marketSize, ref Rng random)
    {
        var grown = new List<int>(size);
        grown.AddRange(set);
        while (grown.Count < size)
        {
            var asset = random.Next(marketSize);
            if (grown.BinarySearch(asset) is < 0 and var place)
            {
                grown.Insert(~place, asset);
            }
        }

        return [.. grown];
    }

    /// <summary>The set without one asset and with another; −1 stands for none.</summary>
    public static int[] Swapped(ReadOnlySpan<int> set, int leaving, int entering)
    {
        var swapped = new int[set.Length - (leaving < 0 ? 0 : 1) + (entering < 0 ? 0 : 1)];
        var count = 0;
        foreach (var asset in set)
        {
            if (entering >= 0 && entering < asset)
            {
                (swapped[count++], entering) = (entering, -1);
            }

            if (asset != leaving)
            {
                swapped[count++] = asset;
            }
        }

        if (entering >= 0)
        {
            swapped[count] = entering;
        }

        return swapped;
    }

    /// <summary>A set of an allowed size near a portfolio: its largest holdings, down to half the floor.</summary>
    public static int[] Round(Candidate portfolio, PortfolioLimits limits, ref Rng random)
    {
        var size = Math.Clamp(portfolio.Weights.Count(weight => weight >= limits.Floor / 2), limits.MinAssets, limits.MaxAssets);
        var kept = Array.ConvertAll(Ranking.Smallest(Array.ConvertAll(portfolio.Weights, weight => -weight), size), place => portfolio.Assets[place]);
        Array.Sort(kept);
        return Grown(kept, size, limits.Count, ref random);
    }
}
