namespace ActorPortfolio.Markets;

/// <summary>
/// How files are read, and how a market is estimated from them. Each property is the command-line option of the same
/// name.
/// </summary>
public sealed record MarketOptions
{
    /// <summary>The first date to use.</summary>
    public DateOnly? From { get; init; }

    /// <summary>The last date to use.</summary>
    public DateOnly? To { get; init; }

    /// <summary>The only assets to use; all of them when empty.</summary>
    public IReadOnlyList<string> Assets { get; init; } = [];

    /// <summary>Assets to leave out.</summary>
    public IReadOnlyList<string> Exclude { get; init; } = [];

    /// <summary>Whether the files hold simple returns rather than prices.</summary>
    public bool Returns { get; init; }

    /// <summary>Whether those returns are in percent.</summary>
    public bool Percent { get; init; }

    /// <summary>The periods in a year; by default taken from the dates.</summary>
    public int? PeriodsPerYear { get; init; }

    /// <summary>What to do about missing values.</summary>
    public MissingPolicy Missing { get; init; }

    /// <summary>How returns are averaged.</summary>
    public MeanKind Mean { get; init; }

    /// <summary>How covariance is estimated.</summary>
    public CovarianceKind Covariance { get; init; }

    /// <summary>For <see cref="CovarianceKind.Ewma"/>: the periods in which a return's weight halves (60).</summary>
    public double? HalfLife { get; init; }

    /// <summary>
    /// For <see cref="CovarianceKind.Factor"/>: the number of factors (10, or fewer in a small market).
    /// </summary>
    public int? Factors { get; init; }

    /// <summary>For <see cref="MeanKind.Equilibrium"/>: the return asked for each unit of variance (2.5).</summary>
    public double? RiskAversion { get; init; }

    /// <summary>For <see cref="MeanKind.Equilibrium"/>: the yearly return of an asset without risk.</summary>
    public double Marr { get; init; }

    /// <summary>Opinions that the means are moved towards, by the model of Black and Litterman.</summary>
    public IReadOnlyList<AssetView>? Views { get; init; }

    /// <summary>Yearly expected returns by asset, in place of the estimate: <c>--means</c>.</summary>
    public IReadOnlyList<KeyValuePair<string, double>>? OwnMeans { get; init; }

    /// <summary>A yearly covariance, in place of the estimate: <c>--covariance-file</c>.</summary>
    public CovarianceTable? OwnCovariance { get; init; }

    /// <summary>What portfolios are measured against: a column, which is then no asset, or a file's path.</summary>
    public string? Benchmark { get; init; }

    /// <summary>A benchmark made of the data's assets, by weight or capitalisation. Only proportions count.</summary>
    public IReadOnlyList<KeyValuePair<string, double>>? BenchmarkWeights { get; init; }

    /// <summary>The order of day and month, where the dates leave it open.</summary>
    public DateOrder? DateOrder { get; init; }

    /// <summary>The decimal sign, where the numbers leave it open.</summary>
    public DecimalSign? DecimalSign { get; init; }

    /// <summary>The name or number of the workbook's sheet to read.</summary>
    public string? Sheet { get; init; }
}

/// <summary>What to do about missing values.</summary>
public enum MissingPolicy
{
    /// <summary>Carry prices over short gaps, then keep the largest complete block of assets and dates.</summary>
    Auto,

    /// <summary>Leave out every asset with a gap.</summary>
    DropAssets,

    /// <summary>Leave out every date with a gap.</summary>
    DropDates,

    /// <summary>Estimate each covariance from the dates that its two assets share.</summary>
    Pairwise,
}

/// <summary>How returns are averaged.</summary>
public enum MeanKind
{
    /// <summary>The mean return, times the periods in a year.</summary>
    Arithmetic,

    /// <summary>The compounded yearly growth rate.</summary>
    Geometric,

    /// <summary>The arithmetic means, drawn towards their own mean as far as chance explains their spread.</summary>
    JamesStein,

    /// <summary>The returns under which the benchmark's weights, or else equal weights, would be the best.</summary>
    Equilibrium,
}

/// <summary>How covariance is estimated.</summary>
public enum CovarianceKind
{
    /// <summary>The sample covariance.</summary>
    Sample,

    /// <summary>Ledoit and Wolf's 2004 shrinkage towards a scaled identity.</summary>
    LedoitWolf,

    /// <summary>Their 2003 shrinkage towards a model with one market index.</summary>
    SingleIndex,

    /// <summary>Their 2020 analytical shrinkage of each eigenvalue.</summary>
    Nonlinear,

    /// <summary>Exponential weights, so that recent periods count most.</summary>
    Ewma,

    /// <summary>Principal components and a diagonal, kept without a matrix of all pairs.</summary>
    Factor,
}

/// <summary>The order of day and month in a date.</summary>
public enum DateOrder
{
    /// <summary>Day, month, year.</summary>
    Dmy,

    /// <summary>Month, day, year.</summary>
    Mdy,
}

/// <summary>The sign before a number's fraction.</summary>
public enum DecimalSign
{
    /// <summary>1,234.5</summary>
    Point,

    /// <summary>1.234,5</summary>
    Comma,
}
