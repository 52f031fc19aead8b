using ActorPortfolio.Markets;

namespace ActorPortfolio.Options;

/// <summary>Everything that options can say, typed.</summary>
internal sealed record Settings
{
    public MarketOptions Market { get; init; } = new();

    public OptimizeOptions Optimize { get; init; } = new();

    /// <summary>Only the client opens this path and the other files'; nodes get their content.</summary>
    public string? GroupsFile { get; init; }

    public string? HoldingsFile { get; init; }

    public string? BenchmarkWeightsFile { get; init; }

    public string? BoundsFile { get; init; }

    public string? ExposuresFile { get; init; }

    public string? RiskBudgetsFile { get; init; }

    public string? MeansFile { get; init; }

    public string? CovarianceFile { get; init; }

    public string? ViewsFile { get; init; }

    public string? TeamFile { get; init; }

    /// <summary>Whether <c>--mean</c> was given, which its default value does not show.</summary>
    public bool NamesMean { get; init; }

    /// <summary>Whether <c>--covariance</c> was given.</summary>
    public bool NamesCovariance { get; init; }

    public int Points { get; init; } = 50;

    public Spacing Spacing { get; init; }

    public int? Window { get; init; }

    public int? Step { get; init; }

    /// <summary>The calendar on which a backtest trades, in place of <see cref="Step"/>.</summary>
    public RebalanceCalendar? Rebalance { get; init; }

    /// <summary>Whether any option of a backtest's windows was given.</summary>
    public bool WalksForward => Window is not null || Step is not null || Rebalance is not null;

    public bool Validate { get; init; }

    public int? Folds { get; init; }

    public decimal Cost { get; init; }

    /// <summary>What a short position costs in a year, as a share of its size.</summary>
    public double BorrowCost { get; init; }

    public decimal? Budget { get; init; }

    public decimal LotSize { get; init; } = 1;

    /// <summary>
    /// Applies options given as names without dashes and values as typed. A flag is <c>true</c> or <c>false</c>.
    /// </summary>
    /// <exception cref="InputException">An option is unknown, or its value does not suit it.</exception>
    public static Settings Parse(IEnumerable<KeyValuePair<string, string>> options) =>
        options.Aggregate(
            new Settings(),
            (settings, option) => OptionTable.Find(option.Key).Set(settings, option.Value));
}
