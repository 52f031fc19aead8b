using ActorPortfolio.Markets;
using ActorPortfolio.Modeling;
using ActorPortfolio.Options;
using ActorPortfolio.Proofs;
using ActorPortfolio.Search;
using ActorPortfolio.Text;

namespace ActorPortfolio.Runs.Building;

/// <summary>Compiles options into the model that every engine reads.</summary>
internal static class ModelBuilder
{
    /// <param name="market">The user's market.</param>
    /// <param name="options">The user's options, with the objective's defaults filled in.</param>
    /// <exception cref="InputException">The options do not suit the market, or counting shows a clash.</exception>
    public static Model Build(Market market, OptimizeOptions options)
    {
        market = options.WithCashIn(market);
        var held = options.HeldIn(market);
        var (universe, bounds) = BoundsOf(market, options, held);
        var trades = held is null ? null : TradesOf(universe, bounds, held);

        var inputs = new LimitInputs(market, universe, bounds, options, trades);
        Row[] rows = [.. LinearLimitTable.All.SelectMany(limit => limit.Rows(inputs))];
        var penalty = trades is not null && options.TradePenalty > 0
            ? new TradePenalty(trades, PerTurnover: 2 * options.TradePenalty)
            : null;
        var objectiveInputs = new ObjectiveInputs(universe, bounds, options) { Penalty = penalty };
        var objective = ObjectiveTable.Find(options.Objective).Create(objectiveInputs);
        return new Model(universe, objective, bounds, rows, trades?.Held, [.. CapsOf(universe, options)]);
    }

    /// <summary>The model with one portfolio that meets it.</summary>
    /// <exception cref="InputException">As for <see cref="Build"/>, or no portfolio meets the limits.</exception>
    public static Problem BuildProblem(Market market, OptimizeOptions options) =>
        BuildWithRoot(market, options).Problem;

    /// <summary>
    /// As <see cref="BuildProblem"/>, with the optimum where finding that was the way to a portfolio.
    /// </summary>
    public static (Problem Problem, RootSolution? Root) BuildWithRoot(Market market, OptimizeOptions options)
    {
        var model = Build(market, options);
        var definition = ObjectiveTable.Find(options.Objective);
        if (definition.NeedsExcessReturn)
        {
            Unboundedness.RefuseCash(model, options);
        }

        // Beyond plain bounds, any portfolio takes as long to find as the best.
        var isSolvedAtOnce = model.Objective.IsConvex && model.Bounds.IsConvex && !model.Bounds.IsPlain;
        var root = isSolvedAtOnce || definition.IsRule ? RootSolution.Of(model) : null;
        var anchor = root?.Relaxed.Portfolio is { } best && (best.Cost < -1e-9 || !definition.NeedsExcessReturn)
            ? model.Objective.Evaluate(best.Assets, best.Weights)
            : FeasibleStart.Find(model, definition.NeedsExcessReturn ? options.Marr : null);
        Unboundedness.Refuse(model, options, anchor);
        return (new Problem(model, anchor), root);
    }

    /// <summary>The assets that may be held, and the bounds on them.</summary>
    private static (Market Universe, Bounds Bounds) BoundsOf(
        Market market, OptimizeOptions options, IReadOnlyDictionary<string, double>? held)
    {
        var note = ObjectiveTable.Find(options.Objective).DefaultsNote;
        var screened = options.MarrScreen ? MarrScreen.Apply(market, options.Marr) : market;
        var isUniform = options.Bounds.Count == 0 && !market.HasCash && Combinations.BeyondPlain(options) is [];
        if (isUniform)
        {
            return (screened, BoundsBuilder.Build(screened.Count, options, note));
        }

        var ranges = AssetRanges.Of(screened, options);
        int[] kept = [.. Enumerable.Range(0, ranges.Length).Where(asset => ranges[asset].MayBeHeld)];
        if (kept is [])
        {
            throw new InputException("--bounds and --min-weight let no asset be held. Raise some maximums.");
        }

        var universe = screened.Subset(kept);
        return (universe, MandateBounds.Build(universe, options, Array.ConvertAll(kept, i => ranges[i]), held, note));
    }

    private static Trades TradesOf(Market universe, Bounds bounds, IReadOnlyDictionary<string, double> held)
    {
        // A short that may not stay is bought back whatever the weight, so it needs no breakpoint.
        var weights = new double[universe.Count];
        for (var asset = 0; asset < weights.Length; asset++)
        {
            var lowest = Math.Min(bounds.Floors[asset], 0);
            weights[asset] = Math.Max(held.GetValueOrDefault(universe.Assets[asset]), lowest);
        }

        return new Trades(weights, Offset: -(bounds.Budget - held.Values.Sum(Math.Abs)) / 2);
    }

    private static IEnumerable<RiskCap> CapsOf(Market universe, OptimizeOptions options)
    {
        if (options.MaxRisk is { } risk)
        {
            yield return new RiskCap("--max-risk", new SquaredRisk(universe.Covariance), risk);
        }

        if (options.MaxTrackingError is { } error)
        {
            var benchmark = MomentObjectives.BenchmarkFor("--max-tracking-error", universe);
            yield return new RiskCap("--max-tracking-error", SquaredRisk.Tracking(benchmark, options.Net), error);
        }
    }
}
