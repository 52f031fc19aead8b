using System.Globalization;
using ActorPortfolio.Text;

namespace ActorPortfolio.Options;

/// <summary>
/// Every option that can change a result, defined once for the command line, experiment files and nodes.
/// </summary>
internal static class OptionTable
{
    public const int MostMembers = 1024;
    public const int MostIndividuals = 10_000;

    public static IReadOnlyList<OptionDefinition> All { get; } =
    [
        .. ReadingOptionRows.All,
        .. MarketOptionRows.All,
        .. ProblemOptionRows.All,
        .. MandateOptionRows.All,
        .. SearchOptionRows.All,
        .. PaperOptionRows.All,
        .. DecisionOptionRows.All,
    ];

    /// <summary>Finds an option by its name or alias, without dashes.</summary>
    /// <exception cref="InputException">There is none; the message suggests the nearest.</exception>
    public static OptionDefinition Find(string name) =>
        All.FirstOrDefault(option => option.Name == name || option.Alias == name)
        ?? throw new InputException(
            $"There is no option '{name}'.{Spelling.Suggest(name, All.Select(option => option.Name))}");

    public static OptimizeOptions SetOnOptimize(OptimizeOptions options, string name, string value)
    {
        var changed = Find(name).Set(new Settings { Optimize = options }, value).Optimize;
        return !ReferenceEquals(changed, options)
            ? changed
            : throw new InputException(
                $"'{name}' is not an option of the search. "
                + "Set it on MarketOptions, or through a property such as Groups, Holdings or Team.");
    }

    /// <summary>
    /// Holds a library caller's properties to the rules of their options, and spells names as the table does.
    /// </summary>
    public static OptimizeOptions Checked(OptimizeOptions options)
    {
        (string Name, double? Value)[] numbers =
        [
            ("confidence", options.Confidence),
            ("lambda", options.Lambda),
            ("min-assets", options.MinAssets),
            ("max-assets", options.MaxAssets),
            ("min-weight", options.MinWeight),
            ("max-trades", options.MaxTrades),
            ("l2", options.L2),
            ("shrinkage", options.Shrinkage),
            ("chains", options.Chains),
            ("islands", options.Islands),
            ("epochs", options.Epochs),
            ("time-limit", options.TimeLimit),
            ("gap", options.Gap),
        ];
        foreach (var (name, value) in numbers)
        {
            if (value is { } given)
            {
                Find(name).Set(new Settings(), given.ToString(CultureInfo.InvariantCulture));
            }
        }

        // These can pass 1, which their options read only with a percent sign.
        (string Name, double? Value)[] shares =
        [
            ("max-weight", options.MaxWeight),
            ("max-turnover", options.MaxTurnover),
            ("trade-penalty", options.TradePenalty),
            ("cash", options.Cash),
            ("max-short", options.MaxShort),
            ("net", options.Net),
            ("max-gross", options.MaxGross),
            ("max-risk", options.MaxRisk),
            ("max-tracking-error", options.MaxTrackingError),
        ];
        foreach (var (name, value) in shares)
        {
            if (value is { } given)
            {
                Find(name).Set(new Settings(), (100 * given).ToString(CultureInfo.InvariantCulture) + "%");
            }
        }

        if (!double.IsFinite(options.Marr) || !double.IsFinite(options.MinReturn ?? 0))
        {
            throw new InputException("--marr and --min-return take a finite yearly rate, such as 0.08.");
        }

        return options.With("objective", options.Objective).With("algorithm", options.Algorithm);
    }
}
