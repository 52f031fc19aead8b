using ActorPortfolio.Exact;
using ActorPortfolio.Numerics;
using ActorPortfolio.Search.Genetic;
using ActorPortfolio.Search.Teams;

namespace ActorPortfolio.Search.Memetic;

/// <summary>A genetic algorithm on distinct local optima. It fills its population first, and starts a new one when that stops changing.</summary>
internal sealed class MemeticIsland(Problem problem, Lazy<Relaxed?> relaxation, int size) : MemeticSearch(problem, relaxation)
{
    public const int DefaultSize = 12;

    public override IReadOnlyList<KeyValuePair<string, double>> Parameters => [new("population", size)];

    protected override MemberState Search(MemberState state, ISetDescent descent)
    {
        var (random, stall, best) = (state.Random, state.Stall, state.Best);
        List<Candidate> population = [.. state.Population];
        for (var step = 0; step < DescentsPerEpoch; step++)
        {
            var found = population.Count < size && stall % 2 == 0 ? Fresh(descent, best, ref random) : Child(population, descent, ref random);
            best = Better(best, found);
            stall++;
            if (found is not null && stall > 2 * size)
            {
                (population, stall) = ([Fresh(descent, best, ref random) ?? found], 0);
                best = Better(best, population[0]);
            }
            else if (found is not null && (population.Count < size || found.Cost < population[^1].Cost)
                && !population.Exists(other => other.Assets.AsSpan().SequenceEqual(found.Assets)))
            {
                Populations.Insert(population, found, size);
                stall = 0;
            }
        }

        return state with { Random = random, Stall = stall, Best = best, Population = [.. population] };
    }

    /// <summary>Keeps what both parents hold, and draws the rest from what either holds. Parents too alike are kicked instead.</summary>
    private Candidate? Child(List<Candidate> population, ISetDescent descent, ref Rng random)
    {
        Candidate mother = Populations.Tournament(population, ref random), father = population[random.Next(population.Count)];
        int[] common = Array.FindAll(mother.Assets, asset => father.WeightOf(asset) > 0);
        int[] either = [.. Array.FindAll(mother.Assets, asset => father.WeightOf(asset) == 0), .. Array.FindAll(father.Assets, asset => mother.WeightOf(asset) == 0)];
        if (either.Length <= 4)
        {
            return Kicked(descent, mother, ref random);
        }

        random.Shuffle(either.AsSpan());
        int[] set = [.. common, .. either.AsSpan(0, (random.Next(2) == 0 ? mother : father).Assets.Length - common.Length)];
        Array.Sort(set);
        return descent.Descend(set, mother, [], ref random);
    }
}
