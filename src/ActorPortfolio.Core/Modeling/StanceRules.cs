using ActorPortfolio.Numerics;

namespace ActorPortfolio.Modeling;

/// <summary>The stances that each asset may take, the weights that they stand for, and how they are counted.</summary>
internal sealed class StanceRules
{
    private readonly double[] floors;
    private readonly double[] caps;
    private readonly double[] buyIns;
    private readonly double[] kept;

    /// <param name="floors">Each asset's lowest weight.</param>
    /// <param name="caps">Its highest.</param>
    /// <param name="buyIns">The least size of its weight if it is held.</param>
    /// <param name="kept">Its present weight where trades are counted, else zero.</param>
    /// <param name="counts">The limits on numbers of holdings and trades.</param>
    public StanceRules(double[] floors, double[] caps, double[] buyIns, double[] kept, CountLimit[] counts)
    {
        this.floors = floors;
        this.caps = caps;
        this.buyIns = buyIns;
        this.kept = kept;
        Counts = counts;
        Allowed = [.. Enumerable.Range(0, caps.Length).Select(AllowedFor)];

        var limitsOf = Array.ConvertAll(caps, _ => new List<int>());
        for (var limit = 0; limit < counts.Length; limit++)
        {
            foreach (var asset in counts[limit].Members)
            {
                limitsOf[asset].Add(limit);
            }
        }

        CountsOf = Array.ConvertAll(limitsOf, limits => limits.ToArray());
    }

    /// <summary>The single stances, for loops over them.</summary>
    public static ReadOnlySpan<Stance> Each => [Stance.Out, Stance.Kept, Stance.Long, Stance.Short];

    public Stance[] Allowed { get; }

    public CountLimit[] Counts { get; }

    /// <summary>By asset, the places in <see cref="Counts"/> of the limits that it is a member of.</summary>
    public int[][] CountsOf { get; }

    public StanceRules WithCounts(CountLimit[] counts) => new(floors, caps, buyIns, kept, counts);

    /// <summary>The stances in which a member adds to a limit's count.</summary>
    public Stance Counted(CountLimit limit, int asset)
    {
        var isHeldNow = limit.Kind == CountKind.Trades && kept[asset] != 0;
        return Stance.Free | (isHeldNow ? Stance.Out : Stance.Kept);
    }

    /// <summary>The smallest range that holds the weights of some allowed stances.</summary>
    public (double Floor, double Cap) RangeOf(int asset, Stance stances)
    {
        var floor = double.PositiveInfinity;
        var cap = double.NegativeInfinity;
        if (stances.HasFlag(Stance.Out))
        {
            Cover(0, 0);
        }

        if (stances.HasFlag(Stance.Kept))
        {
            Cover(kept[asset], kept[asset]);
        }

        if (stances.HasFlag(Stance.Long))
        {
            Cover(Math.Max(floors[asset], buyIns[asset]), caps[asset]);
        }

        if (stances.HasFlag(Stance.Short))
        {
            Cover(floors[asset], Math.Min(caps[asset], 0 - buyIns[asset]));
        }

        return (floor, cap);

        void Cover(double from, double to)
        {
            floor = Math.Min(floor, from);
            cap = Math.Max(cap, to);
        }
    }

    /// <summary>The stance that a weight is counted under, even if it is below the buy-in.</summary>
    public Stance Of(int asset, double weight)
    {
        if (weight == 0)
        {
            return Stance.Out;
        }

        if (Allowed[asset].HasFlag(Stance.Kept) && Math.Abs(weight - kept[asset]) <= Tolerances.Dust)
        {
            return Stance.Kept;
        }

        return weight > 0 ? Stance.Long : Stance.Short;
    }

    /// <summary>Every asset's stance in a portfolio. Without a buy-in, a holding is free to change sides.</summary>
    public Stance[] Of(Portfolio portfolio)
    {
        var stances = new Stance[caps.Length];
        stances.AsSpan().Fill(Stance.Out);
        foreach (var (asset, weight) in portfolio.Assets.Zip(portfolio.Weights))
        {
            stances[asset] = Widened(asset, Of(asset, weight));
        }

        return stances;
    }

    /// <summary>Both sides in place of one, where no buy-in parts them.</summary>
    public Stance Widened(int asset, Stance stance)
    {
        var crossesZero = (stance & Stance.Free) != Stance.None && buyIns[asset] == 0;
        return crossesZero ? Allowed[asset] & Stance.Free : stance;
    }

    /// <summary>The members of a limit that some stances count.</summary>
    public int Count(CountLimit limit, ReadOnlySpan<Stance> stances)
    {
        var count = 0;
        foreach (var asset in limit.Members)
        {
            count += (stances[asset] & Counted(limit, asset)) != Stance.None ? 1 : 0;
        }

        return count;
    }

    /// <summary>Whether a portfolio that is within the floors and caps also meets the counts and the buy-ins.</summary>
    public bool Allows(Portfolio portfolio)
    {
        foreach (var (asset, weight) in portfolio.Assets.Zip(portfolio.Weights))
        {
            if (Math.Abs(weight) < buyIns[asset] - Tolerances.Dust)
            {
                return false;
            }
        }

        var stances = Of(portfolio);
        return Array.TrueForAll(Counts, limit => limit.Breach(Count(limit, stances)) == 0);
    }

    private Stance AllowedFor(int asset)
    {
        var floor = floors[asset];
        var cap = caps[asset];
        var present = kept[asset];
        var isWithinRange = present >= floor - Tolerances.Dust && present <= cap + Tolerances.Dust;
        var mayKeep = present != 0 && isWithinRange && Math.Abs(present) >= buyIns[asset] - Tolerances.Dust;
        return (floor <= 0 && cap >= 0 ? Stance.Out : Stance.None)
            | (mayKeep ? Stance.Kept : Stance.None)
            | (cap > 0 ? Stance.Long : Stance.None)
            | (floor < 0 ? Stance.Short : Stance.None);
    }
}
