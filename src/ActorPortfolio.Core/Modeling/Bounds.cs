using ActorPortfolio.Numerics;

namespace ActorPortfolio.Modeling;

/// <summary>
/// What each asset may weigh, and how many may be held. Under plain bounds an asset is either not held, or between its
/// buy-in and its cap, and the weights add up to 1. Any others come with <see cref="Stances"/>.
/// </summary>
internal sealed record Bounds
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
        Floors = new double[caps.Length];
        IsUniform = true;
        SmallestBuyIn = double.PositiveInfinity;
        for (var asset = 0; asset < caps.Length; asset++)
        {
            SmallestBuyIn = Math.Min(SmallestBuyIn, buyIns[asset]);
            LargestCap = Math.Max(LargestCap, caps[asset]);
            HasBuyIns |= buyIns[asset] > 0;
            IsUniform &= buyIns[asset] == buyIns[0] && caps[asset] == caps[0];
        }
    }

    public int Count => Caps.Length;

    public double[] BuyIns { get; }

    /// <summary>Each asset's lowest weight: negative if it may be sold short, positive if it must be held.</summary>
    public double[] Floors { get; init; }

    public double[] Caps { get; }

    /// <summary>
    /// Null for plain bounds, which have engines of their own and suit the paper's methods. With stances,
    /// <see cref="MinAssets"/> and <see cref="MaxAssets"/> only guide the search.
    /// </summary>
    public StanceRules? Stances { get; init; }

    public bool IsPlain => Stances is null;

    /// <summary>Whether every asset has the same buy-in and cap.</summary>
    public bool IsUniform { get; }

    public int MinAssets { get; }

    public int MaxAssets { get; }

    public double SmallestBuyIn { get; }

    public double LargestCap { get; }

    public bool HasBuyIns { get; }

    /// <summary>Whether some buy-in is not the user's, but only there to make a minimum count mean something.</summary>
    public bool HasTokenBuyIns { get; init; }

    /// <summary>What the weights add up to.</summary>
    public double Budget { get; init; } = 1;

    /// <summary>
    /// The most that Σ|weight| can be. Proofs rest on it wherever they bound how far a total or a risk can go.
    /// </summary>
    public double MostGross { get; init; } = 1;

    /// <summary>Whether any set of assets may be held at any small weight, which makes the problem convex.</summary>
    public bool IsConvex => !HasBuyIns && (Stances is null ? MaxAssets >= Count : Stances.Counts is []);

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
    public bool BuyInsCrowd(int holdings) => holdings * SmallestBuyIn > MostGross / 2;

    /// <summary>What the buy-ins of some long holdings leave of the budget; negative where they do not fit.</summary>
    public double RoomAfterBuyIns(ReadOnlySpan<int> assets)
    {
        var room = Budget;
        foreach (var asset in assets)
        {
            room -= BuyIns[asset];
        }

        return room;
    }

    /// <summary>
    /// Whether choosing these assets is also a knapsack problem: buy-ins differ, and theirs leave too little room for
    /// one more.
    /// </summary>
    public bool IsPacked(ReadOnlySpan<int> assets) => !IsUniform && RoomAfterBuyIns(assets) < 2 * SmallestBuyIn;

    /// <summary>Whether a portfolio that is within the caps also meets the counts and the buy-ins.</summary>
    public bool Allows(Portfolio portfolio)
    {
        if (Stances is not null)
        {
            return Stances.Allows(portfolio);
        }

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
