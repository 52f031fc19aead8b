using ActorPortfolio.Search;
using static ActorPortfolio.Options.OptionDefinition;

namespace ActorPortfolio.Options;

/// <summary>The options that choose the search and its team.</summary>
internal static class SearchOptionRows
{
    public static OptionDefinition[] All =>
    [
        OfOptimize(
            "algorithm", OptionGroup.Search, "NAME",
            $"The search: {string.Join(", ", AlgorithmTable.Names)} "
            + "(auto: exact on a convex problem, else memetic).",
            (options, text) => options with { Algorithm = text.OneOf(AlgorithmTable.Names) }),
        OfOptimize(
            "seed", OptionGroup.Search, "N",
            "The seed, which fixes the result on any number of threads or machines (1).",
            (options, text) => options with { Seed = text.Long(long.MinValue, long.MaxValue) }),
        OfOptimize(
            "chains", OptionGroup.Search, "N",
            "The annealing chains in the team.",
            (options, text) => options with { Chains = text.Whole(0, OptionTable.MostMembers) }),
        OfOptimize(
            "islands", OptionGroup.Search, "N",
            "The genetic islands in the team.",
            (options, text) => options with { Islands = text.Whole(0, OptionTable.MostMembers) }),
        new(
            "team", OptionGroup.Search, "FILE",
            "A JSON array of members, each with its own algorithm and parameters.",
            (settings, text) => settings with { TeamFile = text.NotEmpty() }),
        OfSearch(
            "topology", OptionGroup.Search, "ring|torus|star|random|full|none",
            "Who sends portfolios to whom (ring).",
            (search, text) => search with { Topology = (Topology)text.IndexIn(Topologies.Names) }),
        OfSearch(
            "migrants", OptionGroup.Search, "N",
            "The portfolios that a member receives at each exchange (1).",
            (search, text) => search with { Migrants = text.Whole(0, OptionTable.MostIndividuals) }),
        OfSearch(
            "emigrants", OptionGroup.Search, "best|random",
            "Which portfolios a member sends: its best, or a random draw from its population (best).",
            (search, text) => search with { Emigrants = (Emigrants)text.IndexIn("best", "random") }),
        OfSearch(
            "replacement", OptionGroup.Search, "if-better|always",
            "When a migrant takes the place of a member's worst portfolio (if-better).",
            (search, text) => search with { Replacement = (Replacement)text.IndexIn("if-better", "always") }),
        OfSearch(
            "exchange-every", OptionGroup.Search, "N",
            "The epochs between exchanges (4).",
            (search, text) => search with { ExchangeEvery = text.Whole(1) }),
        OfOptimize(
            "trace", OptionGroup.Search, null,
            "Record each member's values by epoch, and each migration. It changes no result.",
            (options, text) => options with { Trace = text.Flag() }),
        OfOptimize(
            "epochs", OptionGroup.Search, "N",
            "Stop after this many epochs at most.",
            (options, text) => options with { Epochs = text.Whole(0) }),
        OfOptimize(
            "time-limit", OptionGroup.Search, "SECONDS",
            "Stop after this long, with the best portfolio so far.",
            (options, text) => options with { TimeLimit = text.Positive() }),
        OfSearch(
            "patience", OptionGroup.Search, "N",
            "How long to wait for a gain: generations of genpo (20), or epochs of memetic (from the problem's size).",
            (search, text) => search with { Patience = text.Whole(1) }),
        OfOptimize(
            "gap", OptionGroup.Search, "SHARE",
            "Prove until the gap is at most this, however long that takes, and stop there.",
            (options, text) => options with { Gap = text.Share() }),
        OfSearch(
            "proof-nodes", OptionGroup.Search, "N",
            "The most branch-and-bound nodes to spend on a proof (none for memetic, no limit for exact, else a "
            + "small budget).",
            (search, text) => search with { ProofNodes = text.Long(0, long.MaxValue) }),
    ];
}
