using ActorPortfolio.Allocators;
using ActorPortfolio.Markets;
using ActorPortfolio.Modeling;
using ActorPortfolio.Modeling.Objectives;
using ActorPortfolio.Search;
using ActorPortfolio.Text;

namespace ActorPortfolio.Options;

/// <summary>Builds the objectives of <see cref="ObjectiveTable"/> that need only means and covariances.</summary>
internal static class MomentObjectives
{
    public static MomentObjective Sharpe(ObjectiveInputs inputs)
    {
        var (market, bounds, options) = inputs;
        var covariance = market.Covariance.WithRidge(options.L2);
        var formula = new SharpeCost(options.Marr * bounds.Budget, covariance, bounds);
        return new MomentObjective<SharpeCost>(covariance, market.Means, formula) { Penalty = inputs.Penalty };
    }

    public static MomentObjective Variance(ObjectiveInputs inputs) =>
        OfRisk(inputs, new SquaredRisk(inputs.Market.Covariance), new MeanVarianceCost(1));

    public static MomentObjective MeanVariance(ObjectiveInputs inputs) =>
        Of(inputs, new MeanVarianceCost(inputs.Options.Lambda.GetValueOrDefault()));

    public static MomentObjective Return(ObjectiveInputs inputs) => Of(inputs, default(ReturnCost));

    public static MomentObjective Yu(ObjectiveInputs inputs) => Of(inputs, new YuCost(inputs.Options.Marr));

    public static MomentObjective Gilli(ObjectiveInputs inputs)
    {
        var (market, _, options) = inputs;
        var samples = options.Parameters.GilliSamples;
        var penalty = GilliPenalty.Of(market, options.Marr, samples);
        var formula = new GilliCost(options.Marr, penalty);
        return Of(inputs, formula, [new("gilli-samples", samples), new("gilli-penalty", penalty)]);
    }

    public static MomentObjective Tracking(ObjectiveInputs inputs)
    {
        var benchmark = BenchmarkFor("--objective tracking", inputs.Market);
        var risk = SquaredRisk.Tracking(benchmark, inputs.Bounds.Budget, inputs.Options.Shrinkage ?? 0);
        return OfRisk(inputs, risk, new TrackingCost(risk.Matrix));
    }

    public static RuleObjective RiskParity(ObjectiveInputs inputs)
    {
        var market = inputs.Market;
        var weights = Allocators.RiskParity.Weights(market.Covariance, BudgetsOf(inputs), market.Assets);
        return new RuleObjective(market.Covariance, weights);
    }

    public static RuleObjective Hierarchical(ObjectiveInputs inputs)
    {
        var market = inputs.Market;
        var weights = HierarchicalRiskParity.Weights(market.Covariance, market.Assets, market.GappedReturns);
        return new RuleObjective(market.Covariance, weights);
    }

    /// <exception cref="InputException">The market has none.</exception>
    public static Benchmark BenchmarkFor(string option, Market market) =>
        market.Benchmark ?? throw new InputException(
            $"{option} needs something to track. Name a column or a file of prices with --benchmark, "
            + "or give the index's weights with --benchmark-weights FILE.");

    private static MomentObjective<TCost> Of<TCost>(
        ObjectiveInputs inputs, TCost formula, KeyValuePair<string, double>[]? parameters = null)
        where TCost : struct, IMomentCost =>
        new(inputs.Market.Covariance.WithRidge(inputs.Options.L2), inputs.Market.Means, formula)
        {
            Penalty = inputs.Penalty,
            Parameters = parameters ?? [],
        };

    private static MomentObjective OfRisk<TCost>(ObjectiveInputs inputs, SquaredRisk risk, TCost formula)
        where TCost : struct, IMomentCost =>
        MomentObjective.OfRisk(
            risk with { Matrix = risk.Matrix.WithRidge(inputs.Options.L2) }, formula, inputs.Penalty);

    private static double[] BudgetsOf(ObjectiveInputs inputs) =>
        inputs.Options.RiskBudgets is { } budgets
            ? AssetFigures.InOrder(budgets, inputs.Market, "--risk-budgets", "budget")
            : [.. Enumerable.Repeat(1.0, inputs.Market.Count)];
}
