using ActorPortfolio.Markets;
using ActorPortfolio.Modeling;
using ActorPortfolio.Modeling.Measures;
using ActorPortfolio.Modeling.Objectives;
using ActorPortfolio.Search;
using ActorPortfolio.Text;

namespace ActorPortfolio.Options;

/// <summary>Every objective. A new one is a formula and a row here.</summary>
internal static class ObjectiveTable
{
    public const string DefaultName = "sharpe";

    /// <summary>The objective whose λ traces the efficient frontier.</summary>
    public const string FrontierName = "mean-variance";

    /// <summary>The risk that frontiers and ties go by, unless another is named.</summary>
    public const string DefaultRiskName = "variance";

    private static readonly ObjectiveDefinition[] All =
    [
        new()
        {
            Name = DefaultName,
            ValueName = "Sharpe ratio",
            Title = "Portfolio for the highest Sharpe ratio",
            Create = Sharpe,
            Maximises = true,
            NeedsExcessReturn = true,
            ValueFigure = ResultFigure.Sharpe,
        },
        new()
        {
            Name = DefaultRiskName,
            ValueName = "Variance",
            Title = "Portfolio for the least variance",
            Create = Variance,
            IsRisk = true,
            IsVariance = true,
        },
        new()
        {
            Name = FrontierName,
            ValueName = "Mean-variance objective",
            Title = "Mean-variance portfolio",
            Create = MeanVariance,
            TakesLambda = true,
            Ties = TiesOfMeanVariance,
            WithDefaults = options => options with { Lambda = options.Lambda ?? 0.5 },
        },
        new()
        {
            Name = "yu",
            ValueName = "Yu objective",
            Title = "Portfolio for the Yu objective",
            Create = inputs => MomentObjective.Of(inputs.Market, new YuCost(inputs.Options.Marr)),
        },
        new()
        {
            Name = "gilli",
            ValueName = "Gilli objective",
            Title = "Portfolio for the Gilli objective",
            Create = Gilli,
        },

        // Eq. 20–22. The paper gives no bounds; its tables hold 10 assets.
        new()
        {
            Name = "masese",
            ValueName = "Masese objective",
            Title = "Portfolio for the Masese objective",
            Create = Variance,
            IsRisk = true,
            IsVariance = true,
            WithDefaults = options => options with
            {
                MaxAssets = options.MaxAssets ?? 10,
                MinWeight = options.MinWeight ?? 0.01,
            },
            DefaultsNote = " Unless told otherwise, masese holds at most 10 assets of at least 1% each.",
        },
        new()
        {
            Name = "sortino",
            ValueName = "Sortino ratio",
            Title = "Portfolio for the highest Sortino ratio",
            Create = OnHistory((table, inputs) => new Sortino(table, inputs.Market, inputs.Options.Marr)),
            Maximises = true,
            NeedsExcessReturn = true,
        },
        new()
        {
            Name = "omega",
            ValueName = "Omega ratio",
            Title = "Portfolio for the highest Omega ratio",
            Create = OnHistory((table, inputs) => new Omega(table, inputs.Market, inputs.Options.Marr)),
            Maximises = true,
            NeedsExcessReturn = true,
        },
        new()
        {
            Name = "cvar",
            ValueName = "CVaR",
            Title = "Portfolio for the least CVaR",
            Create = OnHistory((table, inputs) => ConditionalValueAtRisk.At(table, inputs.Options.Confidence)),
            IsRisk = true,
            TakesConfidence = true,
            Warnings = WarnOfLongTail,
        },
        new()
        {
            Name = "var",
            ValueName = "Value at risk",
            Title = "Portfolio for the least value at risk",
            Create = OnHistory((table, inputs) => new ValueAtRisk(table, inputs.Options.Confidence)),
            IsRisk = true,
            TakesConfidence = true,
            Warnings = WarnOfLongTail,
        },
        new()
        {
            Name = "drawdown",
            ValueName = "Largest drawdown",
            Title = "Portfolio for the smallest drawdown",
            Create = OnHistory((table, _) => new Drawdown(table)),
            IsRisk = true,
        },
        new()
        {
            Name = "tracking",
            ValueName = "Tracking error",
            Title = "Portfolio for the least tracking error",
            Create = Tracking,
            IsRisk = true,
            ValueFigure = ResultFigure.TrackingError,
            Warnings = WarnOfTracking,
        },
    ];

    public static string[] Names { get; } = Array.ConvertAll(All, objective => objective.Name);

    /// <exception cref="InputException">There is none of that name.</exception>
    public static ObjectiveDefinition Find(string name) => All[new OptionText("objective", name).IndexIn(Names)];

    /// <summary>Whether an objective's value is the tracking error, by which its results are then judged.</summary>
    public static bool Tracks(string name) => Find(name).ValueFigure == ResultFigure.TrackingError;

    /// <summary>The names of those that have some trait.</summary>
    public static string[] NamesOf(Predicate<ObjectiveDefinition> hasTrait) =>
        Array.ConvertAll(Array.FindAll(All, hasTrait), objective => objective.Name);

    private static MomentObjective Sharpe(ObjectiveInputs inputs)
    {
        var (market, bounds, options) = inputs;
        return MomentObjective.Of(market, new SharpeCost(options.Marr, market.Covariance, bounds));
    }

    private static MomentObjective Variance(ObjectiveInputs inputs) =>
        MomentObjective.Of(inputs.Market, new MeanVarianceCost(1));

    private static MomentObjective MeanVariance(ObjectiveInputs inputs) =>
        MomentObjective.Of(inputs.Market, new MeanVarianceCost(inputs.Options.Lambda.GetValueOrDefault()));

    private static TieRule TiesOfMeanVariance(OptimizeOptions options) => options.Lambda switch
    {
        0 => TieRule.LeastRisk,
        1 => TieRule.HighestReturn,
        _ => TieRule.Any,
    };

    private static MomentObjective<GilliCost> Gilli(ObjectiveInputs inputs)
    {
        var (market, _, options) = inputs;
        var samples = options.Parameters.GilliSamples;
        var penalty = GilliPenalty.Of(market, options.Marr, samples);
        return new MomentObjective<GilliCost>(market.Covariance, market.Means, new GilliCost(options.Marr, penalty))
        {
            Parameters = [new("gilli-samples", samples), new("gilli-penalty", penalty)],
        };
    }

    private static MomentObjective<TrackingCost> Tracking(ObjectiveInputs inputs)
    {
        var benchmark = inputs.Market.Benchmark ?? throw new InputException(
            "--objective tracking needs something to track. Name a column or a file of prices with --benchmark, "
            + "or give the index's weights with --benchmark-weights FILE.");
        var active = benchmark.ActiveMoments;
        return new MomentObjective<TrackingCost>(active, benchmark.ActiveReturns, new TrackingCost(active));
    }

    private static Func<ObjectiveInputs, Objective> OnHistory(Func<ReturnTable, ObjectiveInputs, RiskMeasure> create) =>
        inputs => new ScenarioObjective(create(HistoryOf(inputs.Market, inputs.Options.Objective), inputs));

    private static ReturnTable HistoryOf(Market market, string objective)
    {
        if (market.Returns is { } returns)
        {
            return new ReturnTable(returns, market.Count);
        }

        if (market.Summary.Periods == 0)
        {
            throw new InputException(
                $"--objective {objective} needs a history of returns, and this data holds only means and covariances. "
                + "Give a file of prices or returns, or use --objective sharpe or variance.");
        }

        throw new InputException(
            $"--objective {objective} needs every asset's return in every period, and --missing pairwise keeps the "
            + "gaps. Use another --missing.");
    }

    private static IEnumerable<string> WarnOfLongTail(ObjectiveInputs inputs)
    {
        var confidence = inputs.Options.Confidence;
        if (confidence < 0.5)
        {
            var given = Percent.Of(confidence);
            var rest = Percent.Of(1 - confidence);
            yield return $"--confidence {given} puts {rest} of the periods in the tail. "
                + $"For the worst {given}, use --confidence {rest}.";
        }
    }

    private static IEnumerable<string> WarnOfTracking(ObjectiveInputs inputs)
    {
        var (market, bounds, _) = inputs;
        var periods = market.Summary.Periods;
        var isHistorical = market.Benchmark?.IsHistorical == true;
        var fitsPeriods = periods > 0 && (isHistorical || !market.IsShrunk);
        if (fitsPeriods && bounds.MaxAssets > periods)
        {
            yield return $"With up to {Phrases.Counted(bounds.MaxAssets, "holding")} and only "
                + $"{Phrases.Counted(periods, "period")}, the tracking error can be zero. That fits the past, and says "
                + "little of the future. Use a smaller --max-assets or a longer history, and check it with backtest.";
        }

        if (isHistorical && market.IsShrunk)
        {
            yield return "--covariance changes the risk that is reported, but not the weights: the tracking error "
                + "against --benchmark comes from the periods themselves.";
        }
    }
}
