using ActorPortfolio.Modeling;
using ActorPortfolio.Modeling.Measures;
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
            Create = MomentObjectives.Sharpe,
            TakesL2 = true,
            Maximises = true,
            NeedsExcessReturn = true,
            Ties = TiesOfRatio,
            ValueFigure = ResultFigure.Sharpe,
        },
        new()
        {
            Name = DefaultRiskName,
            ValueName = "Variance",
            Title = "Portfolio for the least variance",
            Create = MomentObjectives.Variance,
            TakesL2 = true,
            IsRisk = true,
            IsVariance = true,
        },
        new()
        {
            Name = FrontierName,
            ValueName = "Mean-variance objective",
            Title = "Mean-variance portfolio",
            Create = MomentObjectives.MeanVariance,
            TakesL2 = true,
            TakesLambda = true,
            Ties = TiesOfMeanVariance,
            WithDefaults = options => options with { Lambda = options.Lambda ?? 0.5 },
        },
        new()
        {
            Name = "yu",
            ValueName = "Yu objective",
            Title = "Portfolio for the Yu objective",
            Create = MomentObjectives.Yu,
            TakesL2 = true,
            TakesTradePenalty = false,
        },
        new()
        {
            Name = "gilli",
            ValueName = "Gilli objective",
            Title = "Portfolio for the Gilli objective",
            Create = MomentObjectives.Gilli,
            TakesL2 = true,
        },

        // Eq. 20–22. The paper gives no bounds; its tables hold 10 assets.
        new()
        {
            Name = "masese",
            ValueName = "Masese objective",
            Title = "Portfolio for the Masese objective",
            Create = MomentObjectives.Variance,
            TakesL2 = true,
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
            Create = OnHistory((table, of) => new Sortino(table, of.Market, of.Options.Marr, of.Bounds.Budget)),
            Maximises = true,
            NeedsExcessReturn = true,
            Ties = TiesOfRatio,
        },
        new()
        {
            Name = "omega",
            ValueName = "Omega ratio",
            Title = "Portfolio for the highest Omega ratio",
            Create = OnHistory((table, of) => new Omega(table, of.Market, of.Options.Marr, of.Bounds.Budget)),
            Maximises = true,
            NeedsExcessReturn = true,
            Ties = TiesOfRatio,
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
            Create = MomentObjectives.Tracking,
            TakesL2 = true,
            IsRisk = true,
            ValueFigure = ResultFigure.TrackingError,
            Warnings = WarnOfTracking,
        },
        new()
        {
            Name = "return",
            ValueName = "Expected return",
            Title = "Portfolio for the highest return",
            Create = MomentObjectives.Return,
            Maximises = true,
            ValueFigure = ResultFigure.Return,
            Ties = TiesOfReturn,
        },
        new()
        {
            Name = "risk-parity",
            ValueName = "Risk",
            Title = "Risk parity portfolio",
            Create = MomentObjectives.RiskParity,
            IsRule = true,
            TakesRiskBudgets = true,
            ValueFigure = ResultFigure.Risk,
        },
        new()
        {
            Name = "hrp",
            ValueName = "Risk",
            Title = "Hierarchical risk parity portfolio",
            Create = MomentObjectives.Hierarchical,
            IsRule = true,
            ValueFigure = ResultFigure.Risk,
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

    private static TieRule TiesOfMeanVariance(OptimizeOptions options) => options.Lambda switch
    {
        0 => TiesOfReturn(options),
        1 => TieRule.HighestReturn,
        _ => TieRule.Any,
    };

    // Under a penalty, portfolios of one value differ in return, by which ties are looked for.
    private static TieRule TiesOfReturn(OptimizeOptions options) =>
        options.TradePenalty > 0 ? TieRule.Any : TieRule.LeastRisk;

    private static TieRule TiesOfRatio(OptimizeOptions options) =>
        options.IsScaleFree ? TieRule.LargestScale : TieRule.Any;

    private static Func<ObjectiveInputs, Objective> OnHistory(Func<ReturnTable, ObjectiveInputs, RiskMeasure> create) =>
        inputs => new ScenarioObjective(create(HistoryOf(inputs), inputs)) { Penalty = inputs.Penalty };

    private static ReturnTable HistoryOf(ObjectiveInputs inputs)
    {
        var market = inputs.Market;
        var objective = inputs.Options.Objective;
        if (market.Returns is { } returns)
        {
            var drag = inputs.Penalty?.PerTurnover / market.Summary.PeriodsPerYear;
            return new ReturnTable(returns, market.Count, drag ?? 0);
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
        var (market, bounds, options) = inputs;
        var periods = market.Summary.Periods;
        var isHistorical = market.Benchmark?.IsHistorical == true;
        var isShrunk = options.Shrinkage > 0 || (market.Estimation.IsShrunk && !isHistorical);
        var fitsPeriods = periods > 0 && !isShrunk;
        if (fitsPeriods && bounds.MaxAssets > periods)
        {
            yield return $"With up to {Phrases.Counted(bounds.MaxAssets, "holding")} and only "
                + $"{Phrases.Counted(periods, "period")}, the tracking error can be zero. That fits the past, and says "
                + "little of the future. Use --shrinkage auto, a smaller --max-assets or a longer history, and check "
                + "it with backtest.";
        }
    }
}
