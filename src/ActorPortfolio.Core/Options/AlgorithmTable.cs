using ActorPortfolio.Proofs;
using ActorPortfolio.Search.Chains;
using ActorPortfolio.Search.Genetic;
using ActorPortfolio.Search.Memetic;

namespace ActorPortfolio.Options;

/// <summary>Every algorithm. A new one is a search and a row here.</summary>
internal static class AlgorithmTable
{
    public const string DefaultName = "auto";

    /// <summary>The name in results that the exact solver found alone.</summary>
    public const string ExactName = "exact";

    private static readonly AlgorithmDefinition Memetic = new()
    {
        Name = "memetic",
        Chain = inputs => new MemeticChain(inputs.Problem, inputs.Relaxation),
        Island = inputs => new MemeticIsland(
            inputs.Problem,
            inputs.Relaxation,
            inputs.Parameters.Population ?? MemeticIsland.DefaultSize),
        DefaultChains = 2,
        DefaultIslands = 2,
        SearchesSets = true,
        Proof = ProofBudget.None,
    };

    private static readonly AlgorithmDefinition Saipo = new()
    {
        Name = "saipo",
        Chain = inputs => new ChainSearch<MetropolisRule>(inputs.Problem, Temperatures(inputs)),
        Island = inputs => new GenpoSearch(inputs.Problem, inputs.Parameters),
        DefaultChains = 1,
        Proof = ProofBudget.Short,
    };

    private static readonly AlgorithmDefinition[] All =
    [
        Memetic with
        {
            Name = DefaultName,
            NameOfSearch = Memetic.Name,
            SolvesConvexAlone = true,
            Proof = ProofBudget.Short,
        },
        Memetic with
        {
            Name = ExactName,
            NeedsConvexObjective = true,
            SolvesConvexAlone = true,
            Proof = ProofBudget.Unlimited,
        },
        Memetic,
        Saipo,
        Saipo with { Name = "taipo", Chain = Taipo },
        Saipo with { Name = "ta", Chain = ThresholdAccepting },
        Saipo with { Name = "genpo", DefaultChains = 0, DefaultIslands = 1 },
    ];

    public static string[] Names { get; } = Array.ConvertAll(All, algorithm => algorithm.Name);

    /// <exception cref="InputException">There is none of that name.</exception>
    public static AlgorithmDefinition Find(string name) => All[new OptionText("algorithm", name).IndexIn(Names)];

    private static Schedule Temperatures(SearchInputs inputs) =>
        AnalyticalTuning.Temperatures(inputs.Problem, inputs.Parameters, inputs.Threads);

    private static ChainSearch<ThresholdRule> Taipo(SearchInputs inputs)
    {
        var tolerances = AnalyticalTuning.Tolerances(Temperatures(inputs), inputs.Parameters);
        return new ChainSearch<ThresholdRule>(inputs.Problem, tolerances);
    }

    private static ChainSearch<ThresholdRule> ThresholdAccepting(SearchInputs inputs)
    {
        var thresholds = ThresholdSequence.Generate(inputs.Problem, inputs.Parameters);
        return new ChainSearch<ThresholdRule>(inputs.Problem, thresholds);
    }
}
