using ActorPortfolio.Modeling;
using ActorPortfolio.Numerics;
using ActorPortfolio.Solvers;

namespace ActorPortfolio.Proofs;

/// <summary>
/// A node parts the stances that are open to one asset. A count that the decisions use up, or can only just reach,
/// settles its other members too.
/// </summary>
internal sealed class StanceBranching(StanceRelaxation solver) : IBranching
{
    private readonly StanceRules rules = solver.Rules;

    public long Work => solver.Work;

    public Stance[] AllOpen() => [.. rules.Allowed];

    public bool StillHolds(Relaxed relaxed, Stance[] open) =>
        relaxed.Portfolio is { } portfolio && IsWithin(portfolio, open);

    public Relaxed Solve(Stance[] open, Portfolio? start) => solver.Relax(open, start);

    // A dive takes the last part first, and to hold or trade an asset is the likelier to lead somewhere.
    public (int Asset, Stance First)? Choose(Relaxed relaxed, Stance[] open) =>
        relaxed.Portfolio is { } portfolio ? Choose(portfolio, open) : FirstOpen(open);

    public bool Propagate(Stance[] open)
    {
        for (var hasChanged = true; hasChanged;)
        {
            hasChanged = false;
            foreach (var limit in rules.Counts)
            {
                var possible = rules.Count(limit, open);
                var undecided = limit.Members.Count(asset => IsSplitBy(open[asset], rules.Counted(limit, asset)));
                var certain = possible - undecided;
                if (certain > limit.Most || possible < limit.Least)
                {
                    return false;
                }

                if (undecided > 0 && (certain == limit.Most || possible == limit.Least))
                {
                    Settle(limit, open, areCounted: certain != limit.Most);
                    hasChanged = true;
                }
            }
        }

        return true;
    }

    private static bool IsSplitBy(Stance open, Stance some) =>
        (open & some) != Stance.None && (open & ~some) != Stance.None;

    private static (int Asset, Stance First)? FirstOpen(Stance[] open)
    {
        var asset = Array.FindIndex(open, stances => byte.PopCount((byte)stances) > 1);
        return asset < 0 ? null : (asset, (Stance)(1 << byte.TrailingZeroCount((byte)open[asset])));
    }

    private bool IsWithin(Portfolio portfolio, Stance[] open)
    {
        var place = 0;
        for (var asset = 0; asset < open.Length; asset++)
        {
            var isHeld = place < portfolio.Assets.Length && portfolio.Assets[place] == asset;
            var weight = isHeld ? portfolio.Weights[place++] : 0;
            var isPlainlyOut = !isHeld && open[asset].HasFlag(Stance.Out);
            if (!isPlainlyOut && !Covers(asset, open[asset], weight))
            {
                return false;
            }
        }

        return true;
    }

    private bool Covers(int asset, Stance stances, double weight)
    {
        var (floor, cap) = rules.RangeOf(asset, stances);
        return weight >= floor - Tolerances.Dust && weight <= cap + Tolerances.Dust;
    }

    private void Settle(CountLimit limit, Stance[] open, bool areCounted)
    {
        foreach (var asset in limit.Members)
        {
            var counted = rules.Counted(limit, asset);
            if (IsSplitBy(open[asset], counted))
            {
                open[asset] &= areCounted ? counted : ~counted;
            }
        }
    }

    /// <summary>An asset at fault, and the stances of the first part.</summary>
    private (int Asset, Stance First)? Choose(Portfolio portfolio, Stance[] open)
    {
        if (!IsWithin(portfolio, open))
        {
            return null;
        }

        var stances = rules.Of(portfolio);
        var crowded = Array.Find(rules.Counts, limit => rules.Count(limit, stances) > limit.Most);
        var lacking = Array.Find(rules.Counts, limit => rules.Count(limit, stances) < limit.Least);
        return LargestCounted(crowded, portfolio, stances, open)
            ?? DeepestInAGap(portfolio, open)
            ?? FirstUncounted(lacking, stances, open)
            ?? FirstOpen(open);
    }

    /// <summary>
    /// The member that is farthest from not being counted, since keeping it out moves the bound most.
    /// </summary>
    private (int Asset, Stance First)? LargestCounted(
        CountLimit? limit, Portfolio portfolio, Stance[] stances, Stance[] open)
    {
        (int, Stance)? largest = null;
        var farthest = 0.0;
        foreach (var asset in limit?.Members ?? [])
        {
            var counted = rules.Counted(limit!, asset);
            if ((stances[asset] & counted) == Stance.None || !IsSplitBy(open[asset], counted))
            {
                continue;
            }

            var uncounted = open[asset] & ~counted;
            var distance = Math.Abs(portfolio.WeightOf(asset) - rules.RangeOf(asset, uncounted).Floor);
            if (distance > farthest)
            {
                largest = (asset, uncounted);
                farthest = distance;
            }
        }

        return largest;
    }

    /// <summary>The weight that is farthest from every open stance, such as one halfway to its buy-in.</summary>
    private (int Asset, Stance First)? DeepestInAGap(Portfolio portfolio, Stance[] open)
    {
        (int, Stance)? deepest = null;
        var farthest = Tolerances.Dust;
        var mustBeHeld = Enumerable.Range(0, open.Length).Where(asset => !open[asset].HasFlag(Stance.Out));
        foreach (var asset in portfolio.Assets.Concat(mustBeHeld))
        {
            var weight = portfolio.WeightOf(asset);
            var distance = double.PositiveInfinity;
            var below = Stance.None;
            foreach (var stance in StanceRules.Each)
            {
                if (open[asset].HasFlag(stance))
                {
                    var (floor, cap) = rules.RangeOf(asset, stance);
                    distance = Math.Min(distance, Math.Max(floor - weight, weight - cap));
                    below |= cap < weight ? stance : Stance.None;
                }
            }

            if (distance > farthest && IsSplitBy(open[asset], below))
            {
                deepest = (asset, weight > 0 ? below : open[asset] & ~below);
                farthest = distance;
            }
        }

        return deepest;
    }

    private (int Asset, Stance First)? FirstUncounted(CountLimit? limit, Stance[] stances, Stance[] open)
    {
        foreach (var asset in limit?.Members ?? [])
        {
            var counted = rules.Counted(limit!, asset);
            if ((stances[asset] & counted) == Stance.None && IsSplitBy(open[asset], counted))
            {
                return (asset, open[asset] & ~counted);
            }
        }

        return null;
    }
}
