using ActorPortfolio.Limits;
using ActorPortfolio.Markets;
using ActorPortfolio.Modeling;
using ActorPortfolio.Options;
using ActorPortfolio.Search;

namespace ActorPortfolio.Runs.Building;

/// <summary>Compiles options into the model that every engine reads.</summary>
internal static class ModelBuilder
{
    /// <param name="market">The user's market.</param>
    /// <param name="options">The user's options, with the objective's defaults filled in.</param>
    /// <exception cref="InputException">The options do not suit the market, or counting shows a clash.</exception>
    public static Model Build(Market market, OptimizeOptions options)
    {
        var definition = ObjectiveTable.Find(options.Objective);
        var universe = options.MarrScreen ? MarrScreen.Apply(market, options.Marr) : market;
        var bounds = BoundsBuilder.Build(universe.Count, options, definition.DefaultsNote);

        var held = options.Holdings is null ? null : HeldWeights.Of(options.Holdings, market);
        var inputs = new LimitInputs(market, universe, options, held);
        List<Row> rows = [];
        foreach (var limit in LinearLimitTable.All)
        {
            rows.AddRange(limit.Rows(inputs));
        }

        var heldWeights = held is null ? null : universe.Assets.Select(name => held.GetValueOrDefault(name)).ToArray();
        var objective = definition.Create(new ObjectiveInputs(universe, bounds, options));
        return new Model(universe, objective, bounds, rows.ToArray(), heldWeights);
    }

    /// <summary>The model with one portfolio that meets it.</summary>
    /// <exception cref="InputException">As for <see cref="Build"/>, or no portfolio meets the limits.</exception>
    public static Problem BuildProblem(Market market, OptimizeOptions options)
    {
        var model = Build(market, options);
        var needsExcessReturn = ObjectiveTable.Find(options.Objective).NeedsExcessReturn;
        return new Problem(model, FeasibleStart.Find(model, needsExcessReturn ? options.Marr : null));
    }
}
