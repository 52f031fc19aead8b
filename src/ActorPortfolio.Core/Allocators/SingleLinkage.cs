using System.Runtime.CompilerServices;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Allocators;

/// <summary>
/// Single-linkage clustering on the distance √((1 − ρ)/2), in O(n²) time and O(n) memory. Clusters are numbered, and
/// ties are broken, as in SciPy, whose leaf order the published method uses.
/// </summary>
internal static class SingleLinkage
{
    private const int None = -1;

    /// <summary>The assets as the dendrogram lists them. Of two clusters that merge, the older comes first.</summary>
    /// <param name="count">The number of assets.</param>
    /// <param name="correlationOf">It is asked once for each pair.</param>
    public static int[] LeafOrder(int count, Func<int, int, double> correlationOf)
    {
        // The assets are clusters 0 … n − 1, and each merger makes the next number.
        var parents = new int[(2 * count) - 1];
        Array.Fill(parents, None);
        List<(int Older, int Newer)> mergers = [];
        foreach (var link in Links(count, correlationOf).OrderBy(link => link.Distance))
        {
            var one = RootOf(link.Previous, parents);
            var other = RootOf(link.Asset, parents);
            parents[one] = count + mergers.Count;
            parents[other] = count + mergers.Count;
            mergers.Add((Math.Min(one, other), Math.Max(one, other)));
        }

        // A stack of our own, since the tree can be as deep as it has leaves.
        List<int> order = [];
        var pending = new Stack<int>([parents.Length - 1]);
        while (pending.TryPop(out var cluster))
        {
            if (cluster < count)
            {
                order.Add(cluster);
            }
            else
            {
                pending.Push(mergers[cluster - count].Newer);
                pending.Push(mergers[cluster - count].Older);
            }
        }

        return [.. order];
    }

    /// <summary>
    /// Prim's algorithm. An asset joins the tree at the distance at which its cluster merges with that of the asset
    /// that joined just before it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static List<Link> Links(int count, Func<int, int, double> correlationOf)
    {
        var distances = new double[count];
        Array.Fill(distances, double.PositiveInfinity);
        List<int> outside = [.. Enumerable.Range(1, count - 1)];
        List<Link> links = [];
        var latest = 0;
        while (outside.Count > 0)
        {
            Turns.Offer();
            var nearest = outside[0];
            foreach (var asset in outside)
            {
                var distance = Math.Sqrt(Math.Clamp((1 - correlationOf(latest, asset)) / 2, 0, 1));
                distances[asset] = Math.Min(distances[asset], distance);
                nearest = distances[asset] < distances[nearest] ? asset : nearest;
            }

            links.Add(new Link(latest, nearest, distances[nearest]));
            outside.Remove(nearest);
            latest = nearest;
        }

        return links;
    }

    private static int RootOf(int asset, int[] parents)
    {
        var root = asset;
        while (parents[root] != None)
        {
            root = parents[root];
        }

        // The next search from this asset starts where this one ended.
        if (root != asset)
        {
            parents[asset] = root;
        }

        return root;
    }

    private sealed record Link(int Previous, int Asset, double Distance);
}
