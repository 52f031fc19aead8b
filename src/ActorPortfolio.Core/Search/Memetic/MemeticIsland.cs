using ActorPortfolio.Modeling;
using ActorPortfolio.Numerics;
using ActorPortfolio.Search.Genetic;
using ActorPortfolio.Solvers;

namespace ActorPortfolio.Search.Memetic;

/// <summary>
/// A genetic algorithm on distinct local optima. It fills its population first, and starts a new one when that stops
/// changing.
/// </summary>
internal sealed class MemeticIsland(Problem problem, Once<Relaxed?> relaxation, int size)
    : MemeticSearch(problem, relaxation)
{
    public const int DefaultSize = 12;

    // Parents that differ in no more assets than this would only breed themselves again.
    private const int TooAlike = 4;

    public override IReadOnlyList<KeyValuePair<string, double>> Parameters => [new("population", size)];

    protected override MemberState Search(MemberState state, ISetDescent descent)
    {
        var random = state.Random;
        var stall = state.Stall;
        var best = state.Best;
        List<Portfolio> population = [.. state.Population];
        for (var step = 0; step < DescentsPerEpoch; step++)
        {
            var fills = population.Count < size && stall % 2 == 0;
            var found = fills ? Fresh(descent, best, ref random) : Child(population, descent, ref random);
            stall++;
            if (found is null)
            {
                continue;
            }

            best = Better(best, found);
            var hasConverged = stall > 2 * size;
            if (hasConverged)
            {
                var founder = Fresh(descent, best, ref random) ?? found;
                population = [founder];
                best = Better(best, founder);
                stall = 0;
            }
            else if (EarnsAPlace(found, population))
            {
                Populations.Insert(population, found, size);
                stall = 0;
            }
        }

        return state with { Random = random, Stall = stall, Best = best, Population = [.. population] };
    }

    private static Portfolio Better(Portfolio best, Portfolio found) => found.Beats(best) ? found : best;

    private bool EarnsAPlace(Portfolio found, List<Portfolio> population)
    {
        var isGoodEnough = population.Count < size || found.Cost < population[^1].Cost;
        return isGoodEnough && !population.Exists(other => other.HasAssets(found.Assets));
    }

    /// <summary>Keeps what both parents hold, and draws the rest from what either holds.</summary>
    private Portfolio? Child(List<Portfolio> population, ISetDescent descent, ref Rng random)
    {
        var mother = Populations.Tournament(population, ref random);
        var father = population[random.Next(population.Count)];
        var common = Array.FindAll(mother.Assets, asset => father.WeightOf(asset) != 0);
        var mothersOwn = Array.FindAll(mother.Assets, asset => father.WeightOf(asset) == 0);
        var fathersOwn = Array.FindAll(father.Assets, asset => mother.WeightOf(asset) == 0);
        int[] either = [.. mothersOwn, .. fathersOwn];
        if (either.Length <= TooAlike)
        {
            return Kicked(descent, mother, ref random);
        }

        random.Shuffle(either.AsSpan());
        var drawn = random.Next(2) == 0 ? mothersOwn.Length : fathersOwn.Length;
        int[] set = [.. common, .. either.AsSpan(0, drawn)];
        Array.Sort(set);
        return descent.Descend(set, mother, [], ref random);
    }
}
