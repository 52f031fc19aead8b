using ActorPortfolio.Downside;
using ActorPortfolio.Markets;
using ActorPortfolio.Options;

namespace ActorPortfolio.Objectives;

/// <param name="Name">The value of <c>--objective</c>.</param>
/// <param name="Create">Builds it on the assets that may be held; refuses a market that does not suit it.</param>
/// <param name="Maximises">Whether a larger value is better.</param>
/// <param name="NeedsExcessReturn">Whether it is a ratio that misleads where no portfolio beats the MARR.</param>
/// <param name="WithDefaults">Fills in the options that the objective has defaults for.</param>
internal sealed record ObjectiveDefinition(
    string Name,
    Func<Market, OptimizeOptions, Objective> Create,
    bool Maximises = false,
    bool NeedsExcessReturn = false,
    Func<OptimizeOptions, OptimizeOptions>? WithDefaults = null);

internal static class ObjectiveTable
{
    private static readonly ObjectiveDefinition[] All =
    [
        new("sharpe", (market, options) => new MomentObjective<SharpeCost>(market, new(options.Marr, market)), Maximises: true, NeedsExcessReturn: true),
        new("variance", (market, _) => new MomentObjective<MeanVarianceCost>(market, new(1))),
        new("mean-variance", (market, options) => new MomentObjective<MeanVarianceCost>(market, new(options.Lambda.GetValueOrDefault())),
            WithDefaults: options => options with { Lambda = options.Lambda ?? 0.5 }),
        new("yu", (market, options) => new MomentObjective<YuCost>(market, new(options.Marr))),
        new("gilli", GilliCost.CreateObjective),

        // Eq. 20–22. The paper gives no bounds; its tables hold 10 assets.
        new("masese", (market, _) => new MomentObjective<MeanVarianceCost>(market, new(1)),
            WithDefaults: options => options with { MaxAssets = options.MaxAssets ?? 10, MinWeight = options.MinWeight ?? 0.01 }),
        .. DownsideObjectives.All,
    ];

    public static string[] Names { get; } = Array.ConvertAll(All, objective => objective.Name);

    /// <exception cref="InputException">There is none of that name.</exception>
    public static ObjectiveDefinition Find(string name) => All[new OptionText("objective", name).IndexIn(Names)];
}
