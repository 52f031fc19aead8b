using ActorPortfolio.Limits;
using ActorPortfolio.Markets;

namespace ActorPortfolio.Options;

/// <summary>
/// The contents of the files of bounds, exposures, risk budgets, means, covariance, views and teams, each under its
/// option's text.
/// </summary>
internal sealed record MandateTables
{
    public static MandateTables None { get; } = new();

    public Dictionary<string, AssetBounds[]> Bounds { get; init; } = [];

    public Dictionary<string, Exposure[]> Exposures { get; init; } = [];

    public Dictionary<string, KeyValuePair<string, double>[]> RiskBudgets { get; init; } = [];

    public Dictionary<string, KeyValuePair<string, double>[]> Means { get; init; } = [];

    public Dictionary<string, CovarianceTable> Covariances { get; init; } = [];

    public Dictionary<string, AssetView[]> Views { get; init; } = [];

    public Dictionary<string, TeamMember[]> Teams { get; init; } = [];

    public bool IsEmpty =>
        Bounds.Count + Exposures.Count + RiskBudgets.Count + Means.Count + Covariances.Count + Views.Count == 0
        && Teams.Count == 0;

    /// <summary>The content of the file that an option names; null where it names none.</summary>
    /// <exception cref="InputException">The content is not there.</exception>
    public static T? ContentOf<T>(IReadOnlyDictionary<string, T> files, string? name)
        where T : class
    {
        if (name is null)
        {
            return null;
        }

        return files.GetValueOrDefault(name) ?? throw new InputException(
            $"The experiment names '{name}' but does not carry its content. Submit it again.");
    }

    /// <summary>The settings with the content of each file that they name.</summary>
    /// <exception cref="InputException">A content is not there, or replaces an option that was given too.</exception>
    public Settings Apply(Settings settings)
    {
        var market = settings.Market with
        {
            OwnMeans = ContentOf(Means, settings.MeansFile),
            OwnCovariance = ContentOf(Covariances, settings.CovarianceFile),
            Views = ContentOf(Views, settings.ViewsFile),

            // Only where it counts, so that cells which differ in the MARR alone share a market.
            Marr = settings.Market.Mean == MeanKind.Equilibrium ? settings.Optimize.Marr : 0,
        };
        OwnInputs.RefuseReplacedOptions(market, settings.NamesMean, settings.NamesCovariance);
        return settings with
        {
            Market = market,
            Optimize = settings.Optimize with
            {
                Bounds = ContentOf(Bounds, settings.BoundsFile) ?? [],
                Exposures = ContentOf(Exposures, settings.ExposuresFile) ?? [],
                RiskBudgets = ContentOf(RiskBudgets, settings.RiskBudgetsFile),
                Team = ContentOf(Teams, settings.TeamFile) ?? [],
            },
        };
    }
}
