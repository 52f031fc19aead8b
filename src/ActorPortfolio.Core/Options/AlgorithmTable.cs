using ActorPortfolio.Proofs;
using ActorPortfolio.Search.Chains;
using ActorPortfolio.Search.Genetic;
using ActorPortfolio.Search.Memetic;
using ActorPortfolio.Text;

namespace ActorPortfolio.Options;

/// <summary>Every algorithm. A new one is a search and a row here.</summary>
internal static class AlgorithmTable
{
    public const string DefaultName = "auto";

    /// <summary>The name in results that the exact solver found alone.</summary>
    public const string ExactName = "exact";

    /// <summary>The name in results that the members of <c>--team</c> found.</summary>
    public const string TeamName = "team";

    private static readonly string[] AnnealingOptions =
    [
        "move-size", "initial-temperature", "final-temperature", "cooling", "chain-length", "max-chain-length",
        "chain-growth", "initial-acceptance", "final-acceptance", "exploration", "pilot-runs",
        "pilot-initial-temperature", "pilot-final-temperature", "pilot-chain-length",
    ];

    private static readonly string[] TaipoOptions = [.. AnnealingOptions, "tolerance-decay", "tolerance-decay-start"];

    private static readonly string[] ThresholdOptions = ["move-size", "thresholds", "threshold-moves"];

    private static readonly string[] GenpoOptions =
        ["population", "generations", "mutation-rate", "patience", "gain-tolerance"];

    private static readonly AlgorithmDefinition Memetic = new()
    {
        Name = "memetic",
        Chain = new("memetic", [], inputs => new MemeticChain(inputs.Problem, inputs.Relaxation)),
        Island = new("memetic", ["population"], inputs => new MemeticIsland(
            inputs.Problem,
            inputs.Relaxation,
            inputs.Parameters.Population ?? MemeticIsland.DefaultSize)),
        DefaultChains = 2,
        DefaultIslands = 2,
        SearchesSets = true,
        Proof = ProofBudget.None,
    };

    private static readonly AlgorithmDefinition Saipo = new()
    {
        Name = "saipo",
        Chain = new("saipo", AnnealingOptions, Annealing),
        Island = new("genpo", GenpoOptions, inputs => new GenpoSearch(inputs.Problem, inputs.Parameters)),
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
        Saipo with { Name = "taipo", Chain = new("taipo", TaipoOptions, Taipo) },
        Saipo with { Name = "ta", Chain = new("ta", ThresholdOptions, ThresholdAccepting) },
        Saipo with { Name = "genpo", DefaultChains = 0, DefaultIslands = 1 },
    ];

    public static string[] Names { get; } = Array.ConvertAll(All, algorithm => algorithm.Name);

    /// <exception cref="InputException">There is none of that name.</exception>
    public static AlgorithmDefinition Find(string name) => All[new OptionText("algorithm", name).IndexIn(Names)];

    /// <exception cref="InputException">No member runs a search of that name.</exception>
    public static AlgorithmDefinition FindOfMember(string name)
    {
        var ofMembers = Array.FindAll(All, algorithm => algorithm.OwnKinds is not []);
        var names = Array.ConvertAll(ofMembers, algorithm => algorithm.Name);
        return Array.Find(ofMembers, algorithm => algorithm.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            ?? throw new InputException(
                $"A member's algorithm is one of {string.Join(", ", names)}, not '{name}'."
                + Spelling.Suggest(name, names));
    }

    /// <summary>
    /// The algorithm whose ways a run follows. A team with any memetic member stops and is bounded like a memetic one,
    /// and any other like the paper's methods.
    /// </summary>
    /// <exception cref="InputException">The options name none, or a member of their team is unsound.</exception>
    public static AlgorithmDefinition Of(OptimizeOptions options)
    {
        if (options.Team.Count == 0)
        {
            return Find(options.Algorithm);
        }

        var hasMemetic = MemberPlan.OfTeam(options).Any(member => member.Algorithm.SearchesSets);
        return (hasMemetic ? Memetic : Saipo) with { NameOfSearch = TeamName };
    }

    private static Schedule Temperatures(SearchInputs inputs) =>
        AnalyticalTuning.Temperatures(inputs.Problem, inputs.Parameters, inputs.Threads);

    private static ChainSearch<MetropolisRule> Annealing(SearchInputs inputs) =>
        new(inputs.Problem, Temperatures(inputs));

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
