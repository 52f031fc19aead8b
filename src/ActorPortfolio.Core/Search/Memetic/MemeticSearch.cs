using ActorPortfolio.Modeling;
using ActorPortfolio.Numerics;
using ActorPortfolio.Solvers;

namespace ActorPortfolio.Search.Memetic;

/// <summary>
/// What the memetic chains and islands share: both search sets of assets, and every portfolio that they keep is the end
/// of a descent. An epoch is a fixed number of descents. The team's barrier decides when to stop, unless the best
/// portfolio meets the relaxation's bound first.
/// </summary>
internal abstract class MemeticSearch(Problem problem, Once<Relaxed?> relaxation) : ISearch
{
    // The size of random sets where no relaxation tells how many assets the optimum holds.
    private const int UnguidedSize = 20;

    // Each random asset in a fresh set takes the descent a step to replace, and steps on a large set are dear.
    private const int MostRandomAssets = 30;
    private const int MostKickedOut = 10;

    private readonly Pool<ISetDescent> descents = new(() => SetDescents.For(problem.Model));

    public abstract IReadOnlyList<KeyValuePair<string, double>> Parameters { get; }

    public int? Epochs => null;

    protected int DescentsPerEpoch { get; } = SetDescents.PerEpoch(problem.Model);

    private Bounds Bounds => problem.Bounds;

    public MemberState Start(Rng random, bool leads) => descents.Use(descent =>
    {
        var before = descent.Evaluations;
        var start = FirstPortfolio(descent, leads, ref random);
        var best = start.Cost < problem.Anchor.Cost ? start : problem.Anchor;
        var evaluations = descent.Evaluations - before + 1;
        return new MemberState(random, Epoch: 0, evaluations, Stall: 0, IsUnbeatable(best), best, [start]);
    });

    public MemberState Advance(MemberState state) => descents.Use(descent =>
    {
        var before = descent.Evaluations;
        var next = Search(state, descent);
        return next with
        {
            Epoch = state.Epoch + 1,
            Evaluations = state.Evaluations + descent.Evaluations - before,
            Finished = IsUnbeatable(next.Best),
        };
    });

    /// <summary>One epoch's changes to the generator, the stall count, the best portfolio and the population.</summary>
    protected abstract MemberState Search(MemberState state, ISetDescent descent);

    /// <summary>A descent from a random set, a random part of which comes from the relaxation's holdings.</summary>
    protected Portfolio? Fresh(ISetDescent descent, Portfolio best, ref Rng random)
    {
        int[] favoured = [.. relaxation.Value?.Portfolio?.Assets ?? []];
        var size = Bounds.ClampCount(UsualSize(best, favoured.Length) + random.Next(3) - 1);

        // Single adds and drops are then large steps that a descent seldom takes.
        if (Bounds.BuyInsCrowd(size) && random.Next(2) == 0)
        {
            size = Bounds.MinAssets + random.Next(Bounds.MaxAssets - Bounds.MinAssets + 1);
        }

        random.Shuffle(favoured.AsSpan());
        var randomAssets = random.Next(Math.Min(size, MostRandomAssets) + 1);
        var seeds = favoured.AsSpan(0, Math.Min(favoured.Length, size - randomAssets));
        seeds.Sort();
        return descent.Descend(AssetSets.Grown(seeds, size, problem.Count, ref random), best, [], ref random);
    }

    /// <summary>A descent after a few holdings are replaced at random and kept out for a while.</summary>
    protected Portfolio? Kicked(ISetDescent descent, Portfolio from, ref Rng random)
    {
        int[] assets = [.. from.Assets];
        random.Shuffle(assets.AsSpan());
        var mostRemoved = Math.Min(3 + (assets.Length / 4), MostKickedOut);
        var removed = Math.Min(1 + random.Next(mostRemoved), assets.Length);
        var kept = assets.AsSpan(removed);
        kept.Sort();
        var size = Bounds.ClampCount(kept.Length + random.Next(removed + 2));
        var set = AssetSets.Grown(kept, size, problem.Count, ref random);
        return descent.Descend(set, from, tabu: assets.AsSpan(0, removed), ref random);
    }

    /// <summary>
    /// The leader starts from the relaxation's largest holdings, and the others at random, so that their agreement
    /// means something.
    /// </summary>
    private Portfolio FirstPortfolio(ISetDescent descent, bool leads, ref Rng random)
    {
        var anchor = problem.Anchor;
        var relaxed = relaxation.Value?.Portfolio;
        if (relaxed is not null && Bounds.Allows(relaxed))
        {
            return problem.Objective.Evaluate(relaxed.Assets, relaxed.Weights);
        }

        Portfolio? found = null;
        if (leads)
        {
            found = descent.Descend(AssetSets.Round(relaxed ?? anchor, Bounds, ref random), anchor, [], ref random);
        }

        found ??= Fresh(descent, anchor, ref random);
        found ??= descent.Descend(anchor.Assets, anchor, [], ref random);
        return found ?? anchor;
    }

    private int UsualSize(Portfolio best, int relaxedSize)
    {
        if (relaxedSize == 0)
        {
            return Math.Max(best.Assets.Length, UnguidedSize);
        }

        // The anchor is merely feasible, and says nothing of how many assets are worth holding. It is known by its
        // content, since a member that has been stored or sent holds a copy.
        var hasSearched = !best.SameAs(problem.Anchor);
        return hasSearched ? best.Assets.Length : Math.Max(best.Assets.Length, relaxedSize);
    }

    private bool IsUnbeatable(Portfolio best)
    {
        var meetsBound = best.Cost <= relaxation.Value?.Bound + (1e-10 * Math.Abs(best.Cost));
        return meetsBound || problem.Count == 1 || problem.Objective.IsUnbounded(best.Cost);
    }
}
