using ActorPortfolio.Markets;
using ActorPortfolio.Modeling;

namespace ActorPortfolio.Options;

/// <summary>What an objective is built from.</summary>
/// <param name="Market">The assets that may be held.</param>
/// <param name="Bounds">The limits on them.</param>
/// <param name="Options">The user's options, with the objective's defaults filled in.</param>
internal sealed record ObjectiveInputs(Market Market, Bounds Bounds, OptimizeOptions Options)
{
    /// <summary>What it pays for trading, if anything.</summary>
    public TradePenalty? Penalty { get; init; }
}

/// <summary>All that the product knows of one objective. No other code tells objectives apart by name.</summary>
internal sealed record ObjectiveDefinition
{
    /// <summary>The value of <c>--objective</c>.</summary>
    public required string Name { get; init; }

    /// <summary>What tables call its value.</summary>
    public required string ValueName { get; init; }

    /// <summary>The heading of a report on its portfolio.</summary>
    public required string Title { get; init; }

    /// <summary>Builds the formula; refuses a market that does not suit it.</summary>
    public required Func<ObjectiveInputs, Objective> Create { get; init; }

    /// <summary>Whether a larger value is better.</summary>
    public bool Maximises { get; init; }

    /// <summary>Whether it is a ratio that misleads where no portfolio beats the MARR.</summary>
    public bool NeedsExcessReturn { get; init; }

    /// <summary>The figure of every result that its value repeats, so that tables show it once.</summary>
    public ResultFigure? ValueFigure { get; init; }

    /// <summary>Whether <c>--lambda</c> is part of it, and so of its results.</summary>
    public bool TakesLambda { get; init; }

    /// <summary>Whether <c>--confidence</c> is part of it.</summary>
    public bool TakesConfidence { get; init; }

    /// <summary>Whether it has a variance for <c>--l2</c> to add to.</summary>
    public bool TakesL2 { get; init; }

    /// <summary>Whether a lower return is never better for it, so that a penalty on trades keeps it convex.</summary>
    public bool TakesTradePenalty { get; init; } = true;

    public bool TakesRiskBudgets { get; init; }

    /// <summary>Whether it gives the weights outright, and so takes no limit and no search.</summary>
    public bool IsRule { get; init; }

    /// <summary>Whether it minimises a risk, against which a frontier can be traced.</summary>
    public bool IsRisk { get; init; }

    /// <summary>Whether its value is the square of the risk that every result shows.</summary>
    public bool IsVariance { get; init; }

    /// <summary>Which of several portfolios of the same value it takes.</summary>
    public Func<OptimizeOptions, TieRule> Ties { get; init; } = _ => TieRule.Any;

    /// <summary>Fills in the options that it has defaults for.</summary>
    public Func<OptimizeOptions, OptimizeOptions> WithDefaults { get; init; } = options => options;

    /// <summary>Ends a message about clashing limits, where its defaults may be at fault.</summary>
    public string DefaultsNote { get; init; } = "";

    /// <summary>What the user should know of the problem as it was put.</summary>
    public Func<ObjectiveInputs, IEnumerable<string>> Warnings { get; init; } = _ => [];
}

/// <summary>The choice between portfolios that an objective values alike.</summary>
internal enum TieRule
{
    Any,

    /// <summary>For an objective of return alone: of equal returns, the least variance.</summary>
    LeastRisk,

    /// <summary>For an objective of risk alone: of equal risks, the highest return.</summary>
    HighestReturn,

    /// <summary>For a ratio that all multiples of a portfolio share: the largest of them.</summary>
    LargestScale,
}

/// <summary>A figure that results show whatever their objective.</summary>
internal enum ResultFigure
{
    Sharpe,
    TrackingError,
    Return,
    Risk,
}
