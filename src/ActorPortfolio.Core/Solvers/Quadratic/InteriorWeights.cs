using ActorPortfolio.Modeling;
using ActorPortfolio.Modeling.Objectives;
using ActorPortfolio.Numerics;
using ActorPortfolio.Solvers.Interior;

namespace ActorPortfolio.Solvers.Quadratic;

/// <summary>
/// The weights of a moment objective under caps that are no point of its own frontier: one on another matrix, or two.
/// </summary>
internal sealed class InteriorWeights(Model model, MomentObjective objective) : IWeightSolver
{
    private Portfolio point = new([], [], 0);
    private MomentDuals? duals;

    public long Work { get; private set; }

    public double CostRounding => Tolerances.CostRounding * objective.Scale;

    public bool IsFeasible { get; private set; }

    public Portfolio? Solve(ReadOnlySpan<Variable> variables, double toBeat = double.PositiveInfinity)
    {
        var (subproblem, start) = Subproblem.Of(model, variables);
        var programme = new CappedSubproblem(model, subproblem, start);
        IsFeasible = programme.FindFeasible();
        Keep(subproblem, programme, riskWeight: 0, gainWeight: 0, scale: 1);
        if (IsFeasible)
        {
            var near = MomentsOf(programme.Centre());
            TradeoffSearch.Run(objective.Formula, near, tradeoff => SolveAt(tradeoff, subproblem, programme));
        }

        Work += programme.Work;
        var (assets, weights, _) = point;
        return IsFeasible && model.IsMetBy(assets, weights) ? objective.Evaluate(assets, weights) : null;
    }

    public Portfolio Point() => point;

    public Lagrangian Lagrangian() =>
        new MomentLagrangian(model, objective, duals ?? throw new InvalidOperationException("Nothing is solved yet."));

    private (double Variance, double Gain) MomentsOf(Portfolio portfolio) => (
        objective.Covariance.VarianceOf(portfolio.Assets, portfolio.Weights),
        objective.GainOf(portfolio.Assets, portfolio.Weights));

    private (double Variance, double Gain) SolveAt(double tradeoff, Subproblem subproblem, CappedSubproblem programme)
    {
        var riskWeight = double.IsInfinity(tradeoff) ? 0 : 1;
        var gainWeight = double.IsInfinity(tradeoff) ? 1 : tradeoff;
        var gains = Vectors.Gathered(objective.Means, subproblem.Assets);
        Vectors.AddScaled(gains, -objective.Penalty?.PerTurnover ?? 0, subproblem.Purchases);

        // The method's tolerances are absolute, so the cost is scaled to the size that it has near the answer.
        var typical = objective.Covariance.TypicalVariance;
        var variance = Math.Max(MomentsOf(programme.Centre()).Variance, 1e-4 * typical);
        var size = (riskWeight * variance) + (Math.Abs(gainWeight) * Vectors.LargestSize(gains));
        var scale = size > 0 ? size : 1;
        double[] slopes = [.. gains.Select(gain => -gainWeight * gain / scale), 0];
        programme.Minimise(new Form(slopes, 0, programme.Curvature(objective.Covariance, riskWeight / scale)), []);
        Keep(subproblem, programme, riskWeight, gainWeight, scale);
        return MomentsOf(programme.Centre());
    }

    private void Keep(Subproblem subproblem, CappedSubproblem programme, int riskWeight, double gainWeight, double scale)
    {
        var (assets, weights) = subproblem.Holdings(programme.Point, model.Bounds);
        point = new Portfolio(assets, weights, 0);
        var negligible = Tolerances.SolvedBreach * scale;
        duals = new MomentDuals(programme.Centre(), riskWeight, gainWeight, programme.RowDuals(scale), negligible)
        {
            Caps = programme.CapDuals(scale),
        };
    }
}
