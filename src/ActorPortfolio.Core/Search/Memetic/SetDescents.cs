using ActorPortfolio.Modeling;
using ActorPortfolio.Modeling.Measures;
using ActorPortfolio.Modeling.Objectives;

namespace ActorPortfolio.Search.Memetic;

/// <summary>Chooses the local search for a model's objective. Each descent serves one thread at a time.</summary>
internal static class SetDescents
{
    // Descents on scenarios are slow, and a team that waits longer for a gain seldom gets one.
    private const int MostScenarioPatience = 8;

    public static ISetDescent For(Model model) => model.Objective switch
    {
        MomentObjective objective => new MomentDescent(model, objective),
        ScenarioObjective objective => new ScenarioDescent(model, objective.Measure),
        _ => throw new ArgumentException("No descent can search this objective.", nameof(model)),
    };

    /// <summary>The epochs to wait for a gain. Local optima multiply with the holdings and with the market.</summary>
    public static int DefaultPatience(Model model)
    {
        var patience = 4 + (Math.Min(model.Bounds.MaxAssets, 40) * Math.ILogB(model.Count) / 12);
        return model.Objective is ScenarioObjective ? Math.Min(patience, MostScenarioPatience) : patience;
    }
}
