using ActorPortfolio.Numerics;

namespace ActorPortfolio.Modeling;

/// <summary>
/// What each asset may weigh, and how many may be held. An asset is either not held, or between its buy-in and its cap.
/// </summary>
internal sealed class Bounds
{
    /// <param name="buyIns">Each asset's smallest weight if it is held.</param>
    /// <param name="caps">Each asset's largest weight.</param>
    /// <param name="minAssets">The fewest held; at least as many as the largest cap needs.</param>
    /// <param name="maxAssets">The most held; no more than the smallest buy-in allows.</param>
    public Bounds(double[] buyIns, double[] caps, int minAssets, int maxAssets)
    {
        BuyIns = buyIns;
        Caps = caps;
        MinAssets = minAssets;
        MaxAssets = maxAssets;
        SmallestBuyIn = double.PositiveInfinity;
        for (var asset = 0; asset < caps.Length; asset++)
        {
            SmallestBuyIn = Math.Min(SmallestBuyIn, buyIns[asset]);
            LargestCap = Math.Max(LargestCap, caps[asset]);
            HasBuyIns |= buyIns[asset] > 0;
        }
    }

    public int Count => Caps.Length;

    public double[] BuyIns { get; }

    public double[] Caps { get; }

    public int MinAssets { get; }

    public int MaxAssets { get; }

    public double SmallestBuyIn { get; }

    public double LargestCap { get; }

    public bool HasBuyIns { get; }

    /// <summary>What the weights add up to.</summary>
    public double Budget { get; } = 1;

    /// <summary>
    /// The most that Σ|weight| can be: the budget, as no weight is negative. Proofs rest on it wherever they bound how
    /// far a total or a risk can go.
    /// </summary>
    public double MostGross => Budget;

    /// <summary>Whether any set of assets may be held at any small weight, which makes the problem convex.</summary>
    public bool IsConvex => !HasBuyIns && MaxAssets >= Count;

    /// <summary>The same buy-in and cap for every asset.</summary>
    public static Bounds Uniform(int count, double buyIn, double cap, int minAssets, int maxAssets)
    {
        var buyIns = new double[count];
        var caps = new double[count];
        buyIns.AsSpan().Fill(buyIn);
        caps.AsSpan().Fill(cap);
        return new Bounds(buyIns, caps, minAssets, maxAssets);
    }

    /// <summary>The fewest assets that can carry a total weight under a cap.</summary>
    public static int FewestAt(double cap, double total) =>
        (int)Math.Clamp(Math.Ceiling((total - Tolerances.Dust) / cap), 0, int.MaxValue);

    /// <summary>The allowed number of holdings that is nearest to a wanted one.</summary>
    public int ClampCount(int holdings) => Math.Clamp(holdings, MinAssets, MaxAssets);

    /// <summary>Whether so many buy-ins take most of the budget, which leaves the weights little freedom.</summary>
    public bool BuyInsCrowd(int holdings) => holdings * SmallestBuyIn > Budget / 2;

    /// <summary>Whether a portfolio that is within the caps also meets the counts and the buy-ins.</summary>
    public bool Allows(Portfolio portfolio)
    {
        var (assets, weights, _) = portfolio;
        for (var i = 0; i < assets.Length; i++)
        {
            if (weights[i] < BuyIns[assets[i]] - Tolerances.Dust)
            {
                return false;
            }
        }

        return assets.Length >= MinAssets && assets.Length <= MaxAssets;
    }
}
