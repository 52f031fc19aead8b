using ActorPortfolio.Markets;

namespace ActorPortfolio;

/// <summary>A portfolio that passed the feasibility check. Every figure is recomputed from the final weights.</summary>
public sealed record OptimizeResult
{
    internal OptimizeResult()
    {
    }

    /// <summary>The search that ran; never <c>auto</c>.</summary>
    public string Algorithm { get; internal init; } = "";

    /// <summary>The objective's name.</summary>
    public string Objective { get; internal init; } = "";

    /// <summary>The seed that repeats this result.</summary>
    public long Seed { get; internal init; }

    /// <summary>The objective's value. Positive infinity is an unbounded ratio; it is never NaN.</summary>
    public double Value { get; internal init; }

    /// <summary>The Sharpe ratio at the MARR, or null for a portfolio without risk.</summary>
    public double? Sharpe { get; internal init; }

    /// <summary>The expected yearly return.</summary>
    public double ExpectedReturn { get; internal init; }

    /// <summary>The yearly standard deviation.</summary>
    public double Risk { get; internal init; }

    /// <summary>The weighted average correlation of the holdings, or null with shorts or one risky asset.</summary>
    public double? AverageCorrelation { get; internal init; }

    /// <summary>The held assets, largest weight first, so that shorts come last.</summary>
    public IReadOnlyList<Holding> Holdings { get; internal init; } = [];

    /// <summary>Whether the portfolio is proved to be within 1e-8 of the optimum.</summary>
    public bool IsOptimal { get; internal init; }

    /// <summary>A value that no feasible portfolio beats, or null where none is known.</summary>
    public double? Bound { get; internal init; }

    /// <summary>The distance from <see cref="Value"/> to <see cref="Bound"/>, relative to the bound.</summary>
    public double? Gap { get; internal init; }

    /// <summary>The number of portfolios evaluated.</summary>
    public long Evaluations { get; internal init; }

    /// <summary>The epochs run. As <see cref="OptimizeOptions.Epochs"/> it repeats a run that was cut short.</summary>
    public int Epochs { get; internal init; }

    /// <summary>The search time.</summary>
    public double Seconds { get; internal init; }

    /// <summary>Why the search ended.</summary>
    public StopReason StoppedBy { get; internal init; }

    /// <summary>The size and dates of the market.</summary>
    public MarketSummary Market { get; internal init; } = new(0, 0, null, null, 1);

    /// <summary>What the user should know about the data or the result.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>The values the search used, tuned or given, under their option names.</summary>
    public IReadOnlyList<KeyValuePair<string, double>> Parameters { get; internal init; } = [];

    /// <summary>The point's λ, for the <c>mean-variance</c> objective.</summary>
    public double? Lambda { get; internal init; }

    /// <summary>The turnover from the current holdings, where they were given.</summary>
    public double? Turnover { get; internal init; }

    /// <summary>The yearly tracking error, where the market has a benchmark.</summary>
    public double? TrackingError { get; internal init; }

    /// <summary>The slope against the benchmark; null without one, or where it does not vary.</summary>
    public double? Beta { get; internal init; }

    /// <summary>The yearly return above the benchmark over the tracking error; null without such an error.</summary>
    public double? InformationRatio { get; internal init; }

    /// <summary>The limits that the portfolio stands on.</summary>
    public IReadOnlyList<BindingLimit> BindingLimits { get; internal init; } = [];

    /// <summary>What the team did; null without <see cref="OptimizeOptions.Trace"/>, or if none searched.</summary>
    public SearchTrace? Trace { get; internal init; }

    internal IReadOnlyList<ConvergencePoint> Convergence { get; init; } = [];

    /// <summary>
    /// The holdings without cash. A stock may be called CASH too, but that one has a share of the risk.
    /// </summary>
    internal IEnumerable<Holding> Invested =>
        Holdings.Where(held => held is not { Asset: CashAsset.Name, RiskShare: 0 });

    internal string Status => IsOptimal ? "optimal" : "feasible";
}

/// <summary>A held asset.</summary>
/// <param name="Asset">Its name.</param>
/// <param name="Weight">Its fraction of the portfolio; negative for a short position.</param>
/// <param name="RiskShare">Its fraction of the portfolio's variance; negative for a hedge.</param>
public readonly record struct Holding(string Asset, double Weight, double RiskShare);

/// <summary>Why a search ended.</summary>
public enum StopReason
{
    /// <summary>It ran to its own end.</summary>
    Completed,

    /// <summary>It reached <see cref="OptimizeOptions.Epochs"/>.</summary>
    Epochs,

    /// <summary>It reached <see cref="OptimizeOptions.TimeLimit"/>.</summary>
    TimeLimit,

    /// <summary>It was cancelled.</summary>
    Interrupted,
}

/// <summary>The best objective value after so many evaluations.</summary>
internal readonly record struct ConvergencePoint(long Evaluations, double Value);
