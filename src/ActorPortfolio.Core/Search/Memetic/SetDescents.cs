using ActorPortfolio.Modeling;
using ActorPortfolio.Modeling.Measures;
using ActorPortfolio.Modeling.Objectives;
using ActorPortfolio.Search.Tabu;

namespace ActorPortfolio.Search.Memetic;

/// <summary>Chooses the local search for a model's objective. Each descent serves one thread at a time.</summary>
internal static class SetDescents
{
    // Walks and descents on scenarios are slow and thorough, and a team that waits longer for a gain seldom gets one.
    private const int MostPatienceOfSlow = 8;

    public static ISetDescent For(Model model) => model.Objective switch
    {
        _ when model.Bounds.Stances is { } rules => new StanceDescent(model, rules),
        MomentObjective objective => new MomentDescent(model, objective),
        ScenarioObjective objective => new ScenarioDescent(model, objective),
        _ => throw new ArgumentException("No descent can search this objective.", nameof(model)),
    };

    /// <summary>A walk tries as many sets as dozens of plain descents, so an epoch needs fewer of them.</summary>
    public static int PerEpoch(Model model) => TabuWalk.Suits(model) ? 2 : 8;

    /// <summary>The epochs to wait for a gain. Local optima multiply with the holdings and with the market.</summary>
    public static int DefaultPatience(Model model)
    {
        var patience = 4 + (Math.Min(model.Bounds.MaxAssets, 40) * Math.ILogB(model.Count) / 12);
        var isSlow = model.Objective is ScenarioObjective || TabuWalk.Suits(model) || !model.Bounds.IsPlain;
        return isSlow ? Math.Min(patience, MostPatienceOfSlow) : patience;
    }
}
