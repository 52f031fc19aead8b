using static ActorPortfolio.Options.OptionDefinition;

namespace ActorPortfolio.Options;

/// <summary>The parameters of the paper's methods.</summary>
internal static class PaperOptionRows
{
    public static OptionDefinition[] All =>
    [
        OfSearch(
            "move-size", OptionGroup.Paper, "SHARE",
            "q, the weight that one move shifts between two assets (0.001; up to 0.003 under holding limits).",
            (search, text) => search with { MoveSize = text.PositiveShare() }),
        OfSearch(
            "initial-temperature", OptionGroup.Paper, "T",
            "Ti (tuned by Eq. 1).",
            (search, text) => search with { InitialTemperature = text.Positive() }),
        OfSearch(
            "final-temperature", OptionGroup.Paper, "T",
            "Tf (tuned by Eq. 4).",
            (search, text) => search with { FinalTemperature = text.Positive() }),
        OfSearch(
            "cooling", OptionGroup.Paper, "ALPHA",
            "Alpha, the factor from one temperature to the next (0.95).",
            (search, text) => search with { Cooling = text.Probability() }),
        OfSearch(
            "chain-length", OptionGroup.Paper, "N",
            "Lmin, the moves at the first temperature.",
            (search, text) => search with { ChainLength = text.Whole(1) }),
        OfSearch(
            "max-chain-length", OptionGroup.Paper, "N",
            "Lmax, the moves at the last temperature (tuned by Eq. 12).",
            (search, text) => search with { MaxChainLength = text.Whole(1) }),
        OfSearch(
            "chain-growth", OptionGroup.Paper, "BETA",
            "Beta, the factor from one chain length to the next (tuned by Eq. 8).",
            (search, text) => search with { ChainGrowth = text.Number(1) }),
        OfSearch(
            "initial-acceptance", OptionGroup.Paper, "P",
            "The chance of accepting the largest deterioration at Ti (0.95).",
            (search, text) => search with { InitialAcceptance = text.Probability() }),
        OfSearch(
            "final-acceptance", OptionGroup.Paper, "P",
            "The chance of accepting the smallest deterioration at Tf (0.01).",
            (search, text) => search with { FinalAcceptance = text.Probability() }),
        OfSearch(
            "exploration", OptionGroup.Paper, "P",
            "The chance of trying any given neighbour at Tf (0.99).",
            (search, text) => search with { Exploration = text.Probability() }),
        OfSearch(
            "pilot-runs", OptionGroup.Paper, "N",
            "The pilot runs that measure deteriorations for the tuning (30).",
            (search, text) => search with { PilotRuns = text.Whole(1, 10_000) }),
        OfSearch(
            "pilot-initial-temperature", OptionGroup.Paper, "T",
            "The pilot runs' first temperature (100).",
            (search, text) => search with { PilotInitialTemperature = text.Positive() }),
        OfSearch(
            "pilot-final-temperature", OptionGroup.Paper, "T",
            "The pilot runs' last temperature (0.00001).",
            (search, text) => search with { PilotFinalTemperature = text.Positive() }),
        OfSearch(
            "pilot-chain-length", OptionGroup.Paper, "N",
            "The pilot runs' moves at each temperature (100).",
            (search, text) => search with { PilotChainLength = text.Whole(1, 1_000_000) }),
        OfSearch(
            "tolerance-decay", OptionGroup.Paper, "DELTA",
            "Delta, by which taipo's tolerance falls faster in the last temperatures (0.96).",
            (search, text) => search with { ToleranceDecay = text.PositiveShare() }),
        OfSearch(
            "tolerance-decay-start", OptionGroup.Paper, "SHARE",
            "The share of taipo's temperatures before delta applies (0.9).",
            (search, text) => search with { ToleranceDecayStart = text.Share() }),
        OfSearch(
            "thresholds", OptionGroup.Paper, "N",
            "The number of thresholds that ta generates.",
            (search, text) => search with { Thresholds = text.Whole(1, 1_000_000) }),
        OfSearch(
            "threshold-moves", OptionGroup.Paper, "N",
            "The moves of ta at each threshold.",
            (search, text) => search with { ThresholdMoves = text.Whole(1) }),
        OfSearch(
            "population", OptionGroup.Paper, "N",
            "The individuals of an island (50 for genpo).",
            (search, text) => search with { Population = text.Whole(2, OptionTable.MostIndividuals) }),
        OfSearch(
            "generations", OptionGroup.Paper, "N",
            "The most generations of genpo (100).",
            (search, text) => search with { Generations = text.Whole(1) }),
        OfSearch(
            "mutation-rate", OptionGroup.Paper, "SHARE",
            "The share of genpo's population that mutates in each cycle (8%).",
            (search, text) => search with { MutationRate = text.Share() }),
        OfSearch(
            "gain-tolerance", OptionGroup.Paper, "X",
            "The smallest relative improvement that genpo counts as a gain (1e-9).",
            (search, text) => search with { GainTolerance = text.Number(0) }),
        OfSearch(
            "gilli-samples", OptionGroup.Paper, "N",
            "The random portfolios that scale Gilli's penalty (1000).",
            (search, text) => search with { GilliSamples = text.Whole(2, 1_000_000) }),
    ];
}
