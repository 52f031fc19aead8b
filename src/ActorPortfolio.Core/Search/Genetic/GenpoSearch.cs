using ActorPortfolio.Modeling;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Search.Genetic;

/// <summary>
/// GENPO (Frausto Solis et al. 2022, Alg. 4): a gene is an asset's weight. An epoch is one generation of
/// population / 2 cycles, each of which evaluates two children and the mutants.
/// </summary>
internal sealed class GenpoSearch(Problem problem, SearchParameters parameters) : ISearch
{
    public const int DefaultSize = 50;

    // Repeated shrinking would otherwise leave weights that are positive in name only.
    private const double SmallestGene = 1e-6;

    private readonly int size = parameters.Population ?? DefaultSize;
    private readonly int patience = parameters.Patience ?? 20;
    private readonly Pool<PortfolioRepair> repairs = new(() => new PortfolioRepair(problem));

    public IReadOnlyList<KeyValuePair<string, double>> Parameters =>
    [
        new("population", size),
        new("generations", parameters.Generations),
        new("mutation-rate", parameters.MutationRate),
        new("patience", patience),
        new("gain-tolerance", parameters.GainTolerance),
    ];

    public int? Epochs => parameters.Generations;

    public MemberState Start(Rng random, bool leads) => repairs.Use(repair =>
    {
        var population = new List<Portfolio>(size);
        while (population.Count < size)
        {
            Turns.Offer();
            Populations.Insert(population, repair.Random(ref random), size);
        }

        return MemberState.Initial(random, evaluations: size, finished: problem.Count == 1, [.. population]);
    });

    public MemberState Advance(MemberState state) => repairs.Use(repair =>
    {
        var random = state.Random;
        var evaluations = state.Evaluations;
        List<Portfolio> population = [.. state.Population];
        for (var cycle = 0; cycle < size / 2; cycle++)
        {
            Turns.Offer();
            evaluations += Breed(population, repair, ref random);
        }

        var fittest = population[0];
        var epoch = state.Epoch + 1;
        var stall = fittest.Beats(state.Best, parameters.GainTolerance) ? 0 : state.Stall + 1;
        var finished = epoch >= parameters.Generations || stall >= patience;
        var best = fittest.Cost < state.Best.Cost ? fittest : state.Best;
        return new MemberState(random, epoch, evaluations, stall, finished, best, [.. population]);
    });

    /// <summary>One parent's genes before the cut, and the other's from it on.</summary>
    private static Portfolio Cross(Portfolio head, Portfolio tail, int cut, PortfolioRepair repair, ref Rng random)
    {
        var headEnd = PlaceOf(head, cut);
        var tailStart = PlaceOf(tail, cut);
        return repair.Repair(
            [.. head.Assets.AsSpan(0, headEnd), .. tail.Assets.AsSpan(tailStart)],
            [.. head.Weights.AsSpan(0, headEnd), .. tail.Weights.AsSpan(tailStart)],
            head,
            ref random);
    }

    /// <summary>Where an asset stands among the holdings, or would stand.</summary>
    private static int PlaceOf(Portfolio portfolio, int asset)
    {
        var found = Array.BinarySearch(portfolio.Assets, asset);
        return found >= 0 ? found : ~found;
    }

    /// <summary>Runs one cycle, and gives the number of portfolios that it evaluated.</summary>
    private int Breed(List<Portfolio> population, PortfolioRepair repair, ref Rng random)
    {
        var mother = Populations.Tournament(population, ref random);
        var father = Populations.Tournament(population, ref random);
        var cut = 1 + random.Next(problem.Count - 1);
        Populations.Insert(population, Cross(mother, father, cut, repair, ref random), size);
        Populations.Insert(population, Cross(father, mother, cut, repair, ref random), size);

        // Rounded at random, so that a small population still mutates at the given rate.
        var mutants = (int)((parameters.MutationRate * size) + random.NextDouble());
        for (var mutant = 0; mutant < mutants; mutant++)
        {
            Turns.Offer();
            var parent = population[random.Next(size)];
            Populations.Insert(population, Mutate(parent, repair, ref random), size);
        }

        return 2 + mutants;
    }

    /// <summary>Redraws one gene between zero and twice its value, or twice the average if it is zero.</summary>
    private Portfolio Mutate(Portfolio parent, PortfolioRepair repair, ref Rng random)
    {
        var asset = random.Next(problem.Count);
        var old = parent.WeightOf(asset);
        var isHeld = old > 0;
        var gene = 2 * random.NextDouble() * (isHeld ? old : 1.0 / parent.Assets.Length);

        // The new gene, unless it is too small, goes between the holdings before the asset and those after it.
        var place = PlaceOf(parent, asset);
        var rest = isHeld ? place + 1 : place;
        var kept = gene >= SmallestGene ? 1 : 0;
        ReadOnlySpan<int> newAsset = [asset];
        ReadOnlySpan<double> newGene = [gene];
        return repair.Repair(
            [.. parent.Assets.AsSpan(0, place), .. newAsset[..kept], .. parent.Assets.AsSpan(rest)],
            [.. parent.Weights.AsSpan(0, place), .. newGene[..kept], .. parent.Weights.AsSpan(rest)],
            parent,
            ref random);
    }
}
