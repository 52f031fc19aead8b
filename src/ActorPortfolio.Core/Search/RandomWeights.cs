using ActorPortfolio.Modeling;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Search;

/// <summary>Weights that meet the budget, the counts, the buy-ins and the caps, whatever the other rows say.</summary>
internal static class RandomWeights
{
    /// <summary>Random portfolios of a large market hold this many assets, so that evaluating one is cheap.</summary>
    private const int MostHoldings = 128;

    /// <summary>Uniform random weights on as many random assets as the bounds allow.</summary>
    public static (int[] Assets, double[] Weights) Draw(Bounds bounds, ref Rng random)
    {
        var count = bounds.ClampCount(MostHoldings);

        // The number of holdings is then the real choice, and moves can hardly change it.
        if (bounds.BuyInsCrowd(count))
        {
            count = bounds.MinAssets + random.Next(count - bounds.MinAssets + 1);
        }

        var assets = AssetSets.Grown([], count, bounds.Count, ref random);
        var weights = new double[count];
        for (var i = 0; i < count; i++)
        {
            weights[i] = 1 - random.NextDouble();
        }

        ScaleIntoBounds(assets, weights, bounds);
        return (assets, weights);
    }

    /// <summary>
    /// Scales positive weights by the factor at which they, each clipped to its buy-in and cap, meet the budget. Where
    /// these assets cannot meet it, all of them end clipped.
    /// </summary>
    public static void ScaleIntoBounds(ReadOnlySpan<int> assets, Span<double> weights, Bounds bounds)
    {
        // A clipped weight is marked by its sign. Each round settles the side, buy-in or cap, that is missed by more.
        while (true)
        {
            var open = 0.0;
            var budget = bounds.Budget;
            foreach (var weight in weights)
            {
                if (weight > 0)
                {
                    open += weight;
                }
                else
                {
                    budget += weight;
                }
            }

            if (!ClipWorseSide(assets, weights, bounds, factor: budget / open))
            {
                foreach (ref var weight in weights)
                {
                    weight = weight > 0 ? weight / open * budget : -weight;
                }

                return;
            }
        }
    }

    /// <returns>Whether any scaled weight was out of its bounds.</returns>
    private static bool ClipWorseSide(ReadOnlySpan<int> assets, Span<double> weights, Bounds bounds, double factor)
    {
        var overCaps = 0.0;
        var underBuyIns = 0.0;
        for (var i = 0; i < weights.Length; i++)
        {
            if (weights[i] > 0)
            {
                var scaled = weights[i] * factor;
                overCaps += Math.Max(scaled - bounds.Caps[assets[i]], 0);
                underBuyIns += Math.Max(bounds.BuyIns[assets[i]] - scaled, 0);
            }
        }

        if (overCaps + underBuyIns == 0)
        {
            return false;
        }

        var clipsCaps = overCaps >= underBuyIns;
        for (var i = 0; i < weights.Length; i++)
        {
            var limit = clipsCaps ? bounds.Caps[assets[i]] : bounds.BuyIns[assets[i]];
            var scaled = weights[i] * factor;
            var isBeyond = clipsCaps ? scaled > limit : scaled < limit;
            if (weights[i] > 0 && isBeyond)
            {
                weights[i] = -limit;
            }
        }

        return true;
    }
}
