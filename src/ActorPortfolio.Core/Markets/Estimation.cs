namespace ActorPortfolio.Markets;

/// <summary>How a market's moments came about.</summary>
/// <param name="MeansOption">The option that sets the means apart from the history's own; null where none does.</param>
/// <param name="CovarianceOption">The same for the covariance.</param>
/// <param name="IsShrunk">Whether the covariance was drawn towards a simpler one, so that it is not singular.</param>
/// <param name="CovarianceShapesMeans">Whether the means were worked out with the covariance.</param>
/// <param name="Parameters">The values that the estimates used, under their option names.</param>
internal sealed record Estimation(
    string? MeansOption,
    string? CovarianceOption,
    bool IsShrunk,
    bool CovarianceShapesMeans,
    IReadOnlyList<KeyValuePair<string, double>> Parameters)
{
    public static Estimation Plain { get; } = new(null, null, false, false, []);

    /// <summary>The values of <c>--mean</c>, in the order of <see cref="MeanKind"/>.</summary>
    public static string[] MeanNames { get; } = ["arithmetic", "geometric", "james-stein", "equilibrium"];

    /// <summary>The values of <c>--covariance</c>, in the order of <see cref="CovarianceKind"/>.</summary>
    public static string[] CovarianceNames { get; } =
        ["sample", "ledoit-wolf", "single-index", "nonlinear", "ewma", "factor"];

    public static string OptionOf(MeanKind kind) => $"--mean {MeanNames[(int)kind]}";

    public static string OptionOf(CovarianceKind kind) => $"--covariance {CovarianceNames[(int)kind]}";

    /// <param name="options">With any default that depends on the data filled in.</param>
    public static Estimation Of(MarketOptions options)
    {
        var isModelled = options.Mean is MeanKind.JamesStein or MeanKind.Equilibrium;
        var means = options switch
        {
            { Views.Count: > 0 } => "--views",
            { OwnMeans: not null } => "--means",
            _ => isModelled ? OptionOf(options.Mean) : null,
        };
        var covariance = options switch
        {
            { OwnCovariance: not null } => "--covariance-file",
            { Covariance: CovarianceKind.Sample } => null,
            _ => OptionOf(options.Covariance),
        };
        var isShrunk = options.Covariance is not (CovarianceKind.Sample or CovarianceKind.Ewma);
        var shapesMeans = isModelled || options.Views?.Count > 0;
        return new Estimation(means, covariance, isShrunk, shapesMeans, [.. UsedBy(options)]);
    }

    /// <summary>Holds a library's caller to the ranges of the options.</summary>
    /// <exception cref="InputException">A value is out of range.</exception>
    public static void Check(MarketOptions options)
    {
        (bool IsWrong, string Rule)[] rules =
        [
            (options.PeriodsPerYear < 1, "--periods-per-year takes a whole number of at least 1."),
            (!Enum.IsDefined(options.Mean), $"--mean takes one of {string.Join(", ", MeanNames)}."),
            (!Enum.IsDefined(options.Covariance), $"--covariance takes one of {string.Join(", ", CovarianceNames)}."),
            (options.HalfLife is not (null or >= 1), "--half-life takes a number of at least 1."),
            (options.Factors < 1, "--factors takes a whole number of at least 1."),
            (options.RiskAversion is not (null or (> 0 and <= Forecasts.MostRiskAversion)),
                $"--risk-aversion takes a number above 0, up to {Forecasts.MostRiskAversion}."),
            (!double.IsFinite(options.Marr), "--marr takes a finite yearly rate, such as 0.08."),
        ];
        if (Array.Find(rules, rule => rule.IsWrong).Rule is { } broken)
        {
            throw new InputException(broken);
        }
    }

    /// <summary>Refuses a parameter that no run uses. A grid may give it to other estimates too.</summary>
    /// <exception cref="InputException">Some run has it, and none has its estimate.</exception>
    public static void RefuseIdleParameters(IReadOnlyCollection<MarketOptions> runs)
    {
        Require("--half-life", run => run.HalfLife is not null, OptionOf(CovarianceKind.Ewma));
        Require("--factors", run => run.Factors is not null, OptionOf(CovarianceKind.Factor));
        Require("--risk-aversion", run => run.RiskAversion is not null, OptionOf(MeanKind.Equilibrium));
        Require("The market's --marr", run => run.Marr != 0, OptionOf(MeanKind.Equilibrium));

        void Require(string parameter, Func<MarketOptions, bool> isGiven, string estimate)
        {
            var isUsed = runs.Any(run => OptionOf(run.Covariance) == estimate || OptionOf(run.Mean) == estimate);
            if (runs.Any(isGiven) && !isUsed)
            {
                throw new InputException($"{parameter} belongs to {estimate}. Add that, or leave it out.");
            }
        }
    }

    private static IEnumerable<KeyValuePair<string, double>> UsedBy(MarketOptions options)
    {
        if (options.Covariance == CovarianceKind.Ewma)
        {
            yield return new("half-life", options.HalfLife ?? EwmaCovariance.DefaultHalfLife);
        }

        if (options is { Covariance: CovarianceKind.Factor, Factors: { } factors })
        {
            yield return new("factors", factors);
        }

        if (options.Mean == MeanKind.Equilibrium)
        {
            yield return new("risk-aversion", options.RiskAversion ?? Forecasts.DefaultRiskAversion);
        }
    }
}
