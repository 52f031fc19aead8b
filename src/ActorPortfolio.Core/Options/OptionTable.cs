using System.Globalization;
using ActorPortfolio.Markets;
using ActorPortfolio.Objectives;
using ActorPortfolio.Search.Teams;

namespace ActorPortfolio.Options;

/// <summary>Every option that can change a result, defined once for the command line, experiment files and nodes.</summary>
internal static class OptionTable
{
    public const int MostMembers = 1024;
    private const int MostIndividuals = 10_000;

    private static readonly string[] AlgorithmNames = ["auto", "exact", "memetic", "saipo", "taipo", "ta", "genpo"];

    public static IReadOnlyList<OptionDefinition> All { get; } =
    [
        new("returns", OptionGroup.Reading, null, "The files hold simple returns, as fractions, rather than prices.",
            (s, v) => s with { Market = s.Market with { Returns = v.Flag() } }),
        new("percent", OptionGroup.Reading, null, "With --returns: the returns are in percent.",
            (s, v) => s with { Market = s.Market with { Percent = v.Flag() } }),
        new("date-order", OptionGroup.Reading, "dmy|mdy", "The order of day and month, where the dates leave it open.",
            (s, v) => s with { Market = s.Market with { DateOrder = (DateOrder)v.IndexIn("dmy", "mdy") } }),
        new("decimal", OptionGroup.Reading, "point|comma", "The decimal sign, where the numbers leave it open.",
            (s, v) => s with { Market = s.Market with { DecimalSign = (DecimalSign)v.IndexIn("point", "comma") } }),
        new("sheet", OptionGroup.Reading, "NAME", "The name or number of the workbook's sheet to read.",
            (s, v) => s with { Market = s.Market with { Sheet = v.NotEmpty() } }),

        new("from", OptionGroup.Market, "DATE", "The first date to use, such as 2017-01-02.",
            (s, v) => s with { Market = s.Market with { From = v.Date() } }),
        new("to", OptionGroup.Market, "DATE", "The last date to use.",
            (s, v) => s with { Market = s.Market with { To = v.Date() } }),
        new("assets", OptionGroup.Market, "A,B,...", "Use only these assets.",
            (s, v) => s with { Market = s.Market with { Assets = v.Names() } }),
        new("exclude", OptionGroup.Market, "A,B,...", "Leave out these assets.",
            (s, v) => s with { Market = s.Market with { Exclude = v.Names() } }),
        new("periods-per-year", OptionGroup.Market, "N", "The periods in a year (from the dates: 252, 52, 12, or 365 where weekends trade).",
            (s, v) => s with { Market = s.Market with { PeriodsPerYear = v.Whole(1) } }),
        new("missing", OptionGroup.Market, "auto|drop-assets|drop-dates|pairwise", "What to do about missing values (auto).",
            (s, v) => s with { Market = s.Market with { Missing = (MissingPolicy)v.IndexIn("auto", "drop-assets", "drop-dates", "pairwise") } }),
        new("mean", OptionGroup.Market, "arithmetic|geometric", "How returns are averaged (arithmetic).",
            (s, v) => s with { Market = s.Market with { Mean = (MeanKind)v.IndexIn("arithmetic", "geometric") } }),
        new("covariance", OptionGroup.Market, "sample|ledoit-wolf", "How covariance is estimated (sample).",
            (s, v) => s with { Market = s.Market with { Covariance = (CovarianceKind)v.IndexIn("sample", "ledoit-wolf") } }),

        new("objective", OptionGroup.Model, "NAME", $"What to optimise: {string.Join(", ", ObjectiveTable.Names)} (sharpe).",
            (s, v) => s with { Optimize = s.Optimize with { Objective = v.OneOf(ObjectiveTable.Names) } }),
        new("marr", OptionGroup.Model, "RATE", "The minimum acceptable rate of return a year, such as 0.08 or 8% (0).",
            (s, v) => s with { Optimize = s.Optimize with { Marr = v.Rate() } }, "risk-free"),
        new("marr-screen", OptionGroup.Model, null, "Leave out assets whose expected return is below the MARR.",
            (s, v) => s with { Optimize = s.Optimize with { MarrScreen = v.Flag() } }),
        new("confidence", OptionGroup.Model, "LEVEL", "The confidence level of cvar and var (0.95).",
            (s, v) => s with { Optimize = s.Optimize with { Confidence = v.Probability() } }),
        new("lambda", OptionGroup.Model, "SHARE", "The weight of variance against return in mean-variance, from 0 to 1 (0.5).",
            (s, v) => s with { Optimize = s.Optimize with { Lambda = v.Share() } }),

        new("min-assets", OptionGroup.Limits, "N", "Hold at least this many assets.",
            (s, v) => s with { Optimize = s.Optimize with { MinAssets = v.Whole(1) } }),
        new("max-assets", OptionGroup.Limits, "N", "Hold at most this many assets.",
            (s, v) => s with { Optimize = s.Optimize with { MaxAssets = v.Whole(1) } }),
        new("min-weight", OptionGroup.Limits, "SHARE", "The smallest weight of an asset that is held, such as 2%.",
            (s, v) => s with { Optimize = s.Optimize with { MinWeight = v.Share() } }),
        new("max-weight", OptionGroup.Limits, "SHARE", "The largest weight of any asset.",
            (s, v) => s with { Optimize = s.Optimize with { MaxWeight = v.PositiveShare() } }),
        new("min-return", OptionGroup.Limits, "RATE", "The lowest expected return a year.",
            (s, v) => s with { Optimize = s.Optimize with { MinReturn = v.Rate() } }),
        new("groups", OptionGroup.Limits, "FILE", "Each asset's sector or country, with minimum and maximum weights for groups.",
            (s, v) => s with { GroupsFile = v.NotEmpty() }),
        new("holdings", OptionGroup.Limits, "FILE", "The portfolio held now, as weights, shares or values.",
            (s, v) => s with { HoldingsFile = v.NotEmpty() }),
        new("max-turnover", OptionGroup.Limits, "SHARE", "The most that may change hands: half the sum of the changes in weight.",
            (s, v) => s with { Optimize = s.Optimize with { MaxTurnover = v.Share() } }),

        new("algorithm", OptionGroup.Search, "NAME", $"The search: {string.Join(", ", AlgorithmNames)} (auto: exact on a convex problem, else memetic).",
            (s, v) => s with { Optimize = s.Optimize with { Algorithm = v.OneOf(AlgorithmNames) } }),
        new("seed", OptionGroup.Search, "N", "The seed, which fixes the result on any number of threads or machines (1).",
            (s, v) => s with { Optimize = s.Optimize with { Seed = v.Long(long.MinValue, long.MaxValue) } }),
        new("chains", OptionGroup.Search, "N", "The annealing chains in the team.",
            (s, v) => s with { Optimize = s.Optimize with { Chains = v.Whole(0, MostMembers) } }),
        new("islands", OptionGroup.Search, "N", "The genetic islands in the team.",
            (s, v) => s with { Optimize = s.Optimize with { Islands = v.Whole(0, MostMembers) } }),
        new("topology", OptionGroup.Search, "ring|full|none", "Who sends portfolios to whom (ring).",
            (s, v) => With(s, s.Optimize.Parameters with { Topology = (Topology)v.IndexIn("ring", "full", "none") })),
        new("migrants", OptionGroup.Search, "N", "The portfolios that a member receives at each exchange (1).",
            (s, v) => With(s, s.Optimize.Parameters with { Migrants = v.Whole(0, MostIndividuals) })),
        new("replacement", OptionGroup.Search, "if-better|always", "When a migrant takes the place of a member's worst portfolio (if-better).",
            (s, v) => With(s, s.Optimize.Parameters with { Replacement = (Replacement)v.IndexIn("if-better", "always") })),
        new("exchange-every", OptionGroup.Search, "N", "The epochs between exchanges (4).",
            (s, v) => With(s, s.Optimize.Parameters with { ExchangeEvery = v.Whole(1) })),
        new("epochs", OptionGroup.Search, "N", "Stop after this many epochs at most.",
            (s, v) => s with { Optimize = s.Optimize with { Epochs = v.Whole(0) } }),
        new("time-limit", OptionGroup.Search, "SECONDS", "Stop after this long, with the best portfolio so far.",
            (s, v) => s with { Optimize = s.Optimize with { TimeLimit = v.Positive() } }),
        new("patience", OptionGroup.Search, "N", "How long to wait for a gain: generations of genpo (20), or epochs of memetic (from the problem's size).",
            (s, v) => With(s, s.Optimize.Parameters with { Patience = v.Whole(1) })),
        new("proof-nodes", OptionGroup.Search, "N", "The most branch-and-bound nodes to spend on a proof (none for memetic, no limit for exact, else a small budget).",
            (s, v) => With(s, s.Optimize.Parameters with { ProofNodes = v.Long(0, long.MaxValue) })),

        new("move-size", OptionGroup.Paper, "SHARE", "q, the weight that one move shifts between two assets (0.001; up to 0.003 under holding limits).",
            (s, v) => With(s, s.Optimize.Parameters with { MoveSize = v.PositiveShare() })),
        new("initial-temperature", OptionGroup.Paper, "T", "Ti (tuned by Eq. 1).",
            (s, v) => With(s, s.Optimize.Parameters with { InitialTemperature = v.Positive() })),
        new("final-temperature", OptionGroup.Paper, "T", "Tf (tuned by Eq. 4).",
            (s, v) => With(s, s.Optimize.Parameters with { FinalTemperature = v.Positive() })),
        new("cooling", OptionGroup.Paper, "ALPHA", "Alpha, the factor from one temperature to the next (0.95).",
            (s, v) => With(s, s.Optimize.Parameters with { Cooling = v.Probability() })),
        new("chain-length", OptionGroup.Paper, "N", "Lmin, the moves at the first temperature.",
            (s, v) => With(s, s.Optimize.Parameters with { ChainLength = v.Whole(1) })),
        new("max-chain-length", OptionGroup.Paper, "N", "Lmax, the moves at the last temperature (tuned by Eq. 12).",
            (s, v) => With(s, s.Optimize.Parameters with { MaxChainLength = v.Whole(1) })),
        new("chain-growth", OptionGroup.Paper, "BETA", "Beta, the factor from one chain length to the next (tuned by Eq. 8).",
            (s, v) => With(s, s.Optimize.Parameters with { ChainGrowth = v.Number(1) })),
        new("initial-acceptance", OptionGroup.Paper, "P", "The chance of accepting the largest deterioration at Ti (0.95).",
            (s, v) => With(s, s.Optimize.Parameters with { InitialAcceptance = v.Probability() })),
        new("final-acceptance", OptionGroup.Paper, "P", "The chance of accepting the smallest deterioration at Tf (0.01).",
            (s, v) => With(s, s.Optimize.Parameters with { FinalAcceptance = v.Probability() })),
        new("exploration", OptionGroup.Paper, "P", "The chance of trying any given neighbour at Tf (0.99).",
            (s, v) => With(s, s.Optimize.Parameters with { Exploration = v.Probability() })),
        new("pilot-runs", OptionGroup.Paper, "N", "The pilot runs that measure deteriorations for the tuning (30).",
            (s, v) => With(s, s.Optimize.Parameters with { PilotRuns = v.Whole(1, 10_000) })),
        new("pilot-initial-temperature", OptionGroup.Paper, "T", "The pilot runs' first temperature (100).",
            (s, v) => With(s, s.Optimize.Parameters with { PilotInitialTemperature = v.Positive() })),
        new("pilot-final-temperature", OptionGroup.Paper, "T", "The pilot runs' last temperature (0.00001).",
            (s, v) => With(s, s.Optimize.Parameters with { PilotFinalTemperature = v.Positive() })),
        new("pilot-chain-length", OptionGroup.Paper, "N", "The pilot runs' moves at each temperature (100).",
            (s, v) => With(s, s.Optimize.Parameters with { PilotChainLength = v.Whole(1, 1_000_000) })),
        new("tolerance-decay", OptionGroup.Paper, "DELTA", "Delta, by which taipo's tolerance falls faster in the last temperatures (0.96).",
            (s, v) => With(s, s.Optimize.Parameters with { ToleranceDecay = v.PositiveShare() })),
        new("tolerance-decay-start", OptionGroup.Paper, "SHARE", "The share of taipo's temperatures before delta applies (0.9).",
            (s, v) => With(s, s.Optimize.Parameters with { ToleranceDecayStart = v.Share() })),
        new("thresholds", OptionGroup.Paper, "N", "The number of thresholds that ta generates.",
            (s, v) => With(s, s.Optimize.Parameters with { Thresholds = v.Whole(1, 1_000_000) })),
        new("threshold-moves", OptionGroup.Paper, "N", "The moves of ta at each threshold.",
            (s, v) => With(s, s.Optimize.Parameters with { ThresholdMoves = v.Whole(1) })),
        new("population", OptionGroup.Paper, "N", "The individuals of an island (50 for genpo).",
            (s, v) => With(s, s.Optimize.Parameters with { Population = v.Whole(2, MostIndividuals) })),
        new("generations", OptionGroup.Paper, "N", "The most generations of genpo (100).",
            (s, v) => With(s, s.Optimize.Parameters with { Generations = v.Whole(1) })),
        new("mutation-rate", OptionGroup.Paper, "SHARE", "The share of genpo's population that mutates in each cycle (8%).",
            (s, v) => With(s, s.Optimize.Parameters with { MutationRate = v.Share() })),
        new("gain-tolerance", OptionGroup.Paper, "X", "The smallest relative improvement that genpo counts as a gain (1e-9).",
            (s, v) => With(s, s.Optimize.Parameters with { GainTolerance = v.Number(0) })),
        new("gilli-samples", OptionGroup.Paper, "N", "The random portfolios that scale Gilli's penalty (1000).",
            (s, v) => With(s, s.Optimize.Parameters with { GilliSamples = v.Whole(2, 1_000_000) })),

        new("points", OptionGroup.Frontier, "N", "The points of the frontier, for lambda evenly spaced from 0 to 1 (50).",
            (s, v) => s with { Points = v.Whole(2, 100_000) }),

        new("window", OptionGroup.Backtest, "N", "The periods of history that each decision is estimated on.",
            (s, v) => s with { Window = v.Whole(2) }),
        new("step", OptionGroup.Backtest, "N", "The periods that each portfolio is held for.",
            (s, v) => s with { Step = v.Whole(1) }),

        new("cost", OptionGroup.Trading, "RATE", "The cost of trading, as a share of the amount traded, such as 0.1% (0).",
            (s, v) => s with { Cost = (decimal)v.ShareBelowOne() }),

        new("budget", OptionGroup.Orders, "AMOUNT", "Turn the weights into whole shares for this much money, at the last prices.",
            (s, v) => s with { Budget = v.Money() }),
        new("lot-size", OptionGroup.Orders, "N", "Trade in multiples of this many shares (1).",
            (s, v) => s with { LotSize = v.Whole(1) }),
    ];

    /// <summary>Finds an option by its name or alias, without dashes.</summary>
    /// <exception cref="InputException">There is none; the message suggests the nearest.</exception>
    public static OptionDefinition Find(string name) =>
        All.FirstOrDefault(option => option.Name == name || option.Alias == name)
        ?? throw new InputException($"There is no option '{name}'.{Spelling.Suggest(name, All.Select(option => option.Name))}");

    public static OptimizeOptions SetOnOptimize(OptimizeOptions options, string name, string value)
    {
        var changed = Find(name).Set(new Settings { Optimize = options }, value).Optimize;
        return !ReferenceEquals(changed, options)
            ? changed
            : throw new InputException($"'{name}' is not an option of the search. Set it on MarketOptions, or through the Groups and Holdings properties.");
    }

    /// <summary>Holds a library caller's properties to the rules of their options, and spells names as the table does.</summary>
    public static OptimizeOptions Checked(OptimizeOptions options)
    {
        (string Name, double? Value)[] numbers =
        [
            ("confidence", options.Confidence), ("lambda", options.Lambda), ("min-assets", options.MinAssets), ("max-assets", options.MaxAssets),
            ("min-weight", options.MinWeight), ("max-weight", options.MaxWeight), ("max-turnover", options.MaxTurnover),
            ("chains", options.Chains), ("islands", options.Islands), ("epochs", options.Epochs), ("time-limit", options.TimeLimit),
        ];
        foreach (var (name, value) in numbers)
        {
            if (value is { } given)
            {
                Find(name).Set(new Settings(), given.ToString(CultureInfo.InvariantCulture));
            }
        }

        return double.IsFinite(options.Marr) && double.IsFinite(options.MinReturn ?? 0)
            ? options.With("objective", options.Objective).With("algorithm", options.Algorithm)
            : throw new InputException("--marr and --min-return take a finite yearly rate, such as 0.08.");
    }

    private static Settings With(Settings settings, SearchParameters parameters) =>
        settings with { Optimize = settings.Optimize with { Parameters = parameters } };
}
