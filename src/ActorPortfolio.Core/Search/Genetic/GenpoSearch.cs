using ActorPortfolio.Modeling;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Search.Genetic;

/// <summary>
/// GENPO (Frausto Solis et al. 2022, Alg. 4): a gene is an asset's weight. An epoch is one generation of
/// population / 2 cycles, each of which evaluates two children and the mutants.
/// </summary>
internal sealed class GenpoSearch(Problem problem, SearchParameters parameters) : ISearch
{
    // Repeated shrinking would otherwise leave weights that are positive in name only.
    private const double SmallestGene = 1e-6;

    private readonly int size = parameters.Population ?? 50;
    private readonly int patience = parameters.Patience ?? 20;
    private readonly Pool<PortfolioRepair> repairs = new(() => new PortfolioRepair(problem));

    public IReadOnlyList<KeyValuePair<string, double>> Parameters =>
    [
        new("population", size), new("generations", parameters.Generations), new("mutation-rate", parameters.MutationRate),
        new("patience", patience), new("gain-tolerance", parameters.GainTolerance),
    ];

    public int? Epochs => parameters.Generations;

    public MemberState Start(Rng random, bool leads) => repairs.Use(repair =>
    {
        var population = new List<Portfolio>(size);
        while (population.Count < size)
        {
            Populations.Insert(population, repair.Random(ref random), size);
        }

        return new MemberState(random, 0, size, 0, problem.Count == 1, population[0], [.. population]);
    });

    public MemberState Advance(MemberState state) => repairs.Use(repair =>
    {
        var (random, evaluations) = (state.Random, state.Evaluations);
        List<Portfolio> population = [.. state.Population];
        for (var cycle = 0; cycle < size / 2; cycle++)
        {
            Portfolio mother = Populations.Tournament(population, ref random), father = Populations.Tournament(population, ref random);
            var cut = 1 + random.Next(problem.Count - 1);
            Populations.Insert(population, Cross(mother, father, cut, repair, ref random), size);
            Populations.Insert(population, Cross(father, mother, cut, repair, ref random), size);

            // Rounded at random, so that a small population still mutates at the given rate.
            var mutants = (int)((parameters.MutationRate * size) + random.NextDouble());
            for (var mutant = 0; mutant < mutants; mutant++)
            {
                Populations.Insert(population, Mutate(population[random.Next(size)], repair, ref random), size);
            }

            evaluations += 2 + mutants;
        }

        var gained = population[0].Cost < state.Best.Cost - (parameters.GainTolerance * Math.Abs(state.Best.Cost));
        var stall = gained ? 0 : state.Stall + 1;
        return new MemberState(
            random, state.Epoch + 1, evaluations, stall, state.Epoch + 1 >= parameters.Generations || stall >= patience,
            population[0].Cost < state.Best.Cost ? population[0] : state.Best, [.. population]);
    });

    private static Portfolio Cross(Portfolio head, Portfolio tail, int cut, PortfolioRepair repair, ref Rng random)
    {
        int headEnd = PlaceOf(head, cut), tailStart = PlaceOf(tail, cut);
        return repair.Repair(
            [.. head.Assets.AsSpan(0, headEnd), .. tail.Assets.AsSpan(tailStart)],
            [.. head.Weights.AsSpan(0, headEnd), .. tail.Weights.AsSpan(tailStart)],
            head,
            ref random);
    }

    private static int PlaceOf(Portfolio candidate, int asset) => Array.BinarySearch(candidate.Assets, asset) is var found && found >= 0 ? found : ~found;

    /// <summary>Redraws one gene uniformly between zero and twice its value, or twice the average for an asset not held.</summary>
    private Portfolio Mutate(Portfolio parent, PortfolioRepair repair, ref Rng random)
    {
        var asset = random.Next(problem.Count);
        var (place, old) = (PlaceOf(parent, asset), parent.WeightOf(asset));
        var gene = 2 * random.NextDouble() * (old > 0 ? old : 1.0 / parent.Assets.Length);
        var (rest, kept) = (old > 0 ? place + 1 : place, gene >= SmallestGene ? 1 : 0);
        ReadOnlySpan<int> newAsset = [asset];
        ReadOnlySpan<double> newGene = [gene];
        return repair.Repair(
            [.. parent.Assets.AsSpan(0, place), .. newAsset[..kept], .. parent.Assets.AsSpan(rest)],
            [.. parent.Weights.AsSpan(0, place), .. newGene[..kept], .. parent.Weights.AsSpan(rest)],
            parent,
            ref random);
    }
}
