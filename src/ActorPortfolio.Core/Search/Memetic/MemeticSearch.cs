using ActorPortfolio.Exact;
using ActorPortfolio.Numerics;
using ActorPortfolio.Search.Teams;

namespace ActorPortfolio.Search.Memetic;

/// <summary>
/// What the memetic chains and islands share: both search sets of assets, and every portfolio that they keep is the end
/// of a descent. An epoch is a fixed number of descents. The team's barrier decides when to stop, unless the best
/// portfolio meets the relaxation's bound first.
/// </summary>
internal abstract class MemeticSearch(Problem problem, Lazy<Relaxed?> relaxation) : ISearch
{
    protected const int DescentsPerEpoch = 8;

    // The size of random sets where no relaxation tells how many assets the optimum holds.
    private const int UnguidedSize = 20;

    // Each random asset in a fresh set takes the descent a step to replace, and steps on a large set are dear.
    private const int MostStrangers = 30;

    private readonly Pool<ISetDescent> descents = new(() => problem.Objective.CreateDescent(problem));

    public abstract IReadOnlyList<KeyValuePair<string, double>> Parameters { get; }

    public int? Epochs => null;

    protected Problem Problem => problem;

    /// <summary>The leader starts from the relaxation's largest holdings, and the others at random, so that their agreement means something.</summary>
    public MemberState Start(Rng random, bool leads) => descents.Use(descent =>
    {
        var before = descent.Evaluations;
        var relaxed = relaxation.Value?.Portfolio;
        var start = relaxed is not null && problem.Limits.AllowsHoldings(relaxed.Weights)
            ? problem.Objective.Evaluate(relaxed.Assets, relaxed.Weights)
            : (leads ? descent.Descend(AssetSets.Round(relaxed ?? problem.Anchor, problem.Limits, ref random), problem.Anchor, [], ref random) : null)
                ?? Fresh(descent, problem.Anchor, ref random)
                ?? descent.Descend(problem.Anchor.Assets, problem.Anchor, [], ref random)
                ?? problem.Anchor;
        var best = start.Cost < problem.Anchor.Cost ? start : problem.Anchor;
        return new MemberState(random, 0, descent.Evaluations - before + 1, 0, IsUnbeatable(best), best, [start]);
    });

    public MemberState Advance(MemberState state) => descents.Use(descent =>
    {
        var before = descent.Evaluations;
        var next = Search(state, descent);
        return next with { Epoch = state.Epoch + 1, Evaluations = state.Evaluations + descent.Evaluations - before, Finished = IsUnbeatable(next.Best) };
    });

    /// <summary>One epoch's changes to the generator, the stall count, the best portfolio and the population.</summary>
    protected abstract MemberState Search(MemberState state, ISetDescent descent);

    protected static Candidate Better(Candidate best, Candidate? found) => found is not null && found.Cost < best.Cost - (1e-13 * Math.Abs(best.Cost)) ? found : best;

    /// <summary>A descent from a random set, a random part of which comes from the relaxation's holdings.</summary>
    protected Candidate? Fresh(ISetDescent descent, Candidate best, ref Rng random)
    {
        var limits = problem.Limits;
        int[] favoured = [.. relaxation.Value?.Portfolio?.Assets ?? []];
        var usual = Math.Max(best.Assets.Length, favoured is [] ? UnguidedSize : ReferenceEquals(best, problem.Anchor) ? favoured.Length : 0);
        var size = Math.Clamp(usual + random.Next(3) - 1, limits.MinAssets, limits.MaxAssets);
        if (size * limits.Floor > 0.5 && random.Next(2) == 0)
        {
            // Where floors take most of the budget, single adds and drops are large steps that a descent seldom takes.
            size = limits.MinAssets + random.Next(limits.MaxAssets - limits.MinAssets + 1);
        }

        random.Shuffle(favoured.AsSpan());
        var seeds = favoured.AsSpan(0, Math.Min(favoured.Length, size - random.Next(Math.Min(size, MostStrangers) + 1)));
        seeds.Sort();
        return descent.Descend(AssetSets.Grown(seeds, size, problem.Count, ref random), best, [], ref random);
    }

    /// <summary>A descent after a few holdings are replaced at random and kept out for a while.</summary>
    protected Candidate? Kicked(ISetDescent descent, Candidate from, ref Rng random)
    {
        int[] assets = [.. from.Assets];
        random.Shuffle(assets.AsSpan());
        var removed = Math.Min(1 + random.Next(Math.Min(3 + (assets.Length / 4), 10)), assets.Length);
        var kept = assets.AsSpan(removed);
        kept.Sort();
        var size = Math.Clamp(kept.Length + random.Next(removed + 2), problem.Limits.MinAssets, problem.Limits.MaxAssets);
        return descent.Descend(AssetSets.Grown(kept, size, problem.Count, ref random), from, assets.AsSpan(0, removed), ref random);
    }

    private bool IsUnbeatable(Candidate best) =>
        problem.Count == 1 || double.IsInfinity(problem.Objective.ValueOf(best.Cost)) || best.Cost <= relaxation.Value?.Bound + (1e-10 * Math.Abs(best.Cost));
}
