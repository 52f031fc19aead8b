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
        Keep(programme, riskWeight: 0, gainWeight: 0, scale: 1);
        if (IsFeasible)
        {
            Minimise(programme, GainOf(subproblem));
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

    /// <summary>E, by column.</summary>
    private Form GainOf(Subproblem subproblem)
    {
        var gains = Vectors.Gathered(objective.Means, subproblem.Assets);
        Vectors.AddScaled(gains, -objective.Penalty?.PerTurnover ?? 0, subproblem.Purchases);
        return new Form([.. gains, 0], objective.GainBesideMeans([], []));
    }

    private void Minimise(CappedSubproblem programme, Form gain)
    {
        if (objective.Formula.Target is { } target)
        {
            SolveFor(target, programme, gain);
            return;
        }

        var near = MomentsOf(programme.Centre());
        TradeoffSearch.Run(objective.Formula, near, tradeoff => SolveAt(tradeoff, programme, gain));
    }

    /// <summary>
    /// The method's tolerances are absolute, so costs are scaled by the size that they have near the answer.
    /// </summary>
    private double UsualVariance(CappedSubproblem programme) =>
        Math.Max(MomentsOf(programme.Centre()).Variance, 1e-4 * objective.Covariance.TypicalVariance);

    private (double Variance, double Gain) SolveAt(double tradeoff, CappedSubproblem programme, Form gain)
    {
        var riskWeight = double.IsInfinity(tradeoff) ? 0 : 1;
        var gainWeight = double.IsInfinity(tradeoff) ? 1 : tradeoff;
        var size = (riskWeight * UsualVariance(programme)) + (gainWeight * Vectors.LargestSize(gain.Slopes));
        var scale = size > 0 ? size : 1;
        var curvature = programme.Curvature(objective.Covariance, riskWeight / scale);
        programme.Minimise(gain.Times(-gainWeight / scale) with { Curvature = curvature }, []);
        Keep(programme, riskWeight, gainWeight, scale);
        return MomentsOf(programme.Centre());
    }

    /// <summary>
    /// On a singular matrix many returns share one trade-off, so no search of that could find the target. The charge is
    /// a kink instead, whose slope is the trade-off.
    /// </summary>
    private void SolveFor(ReturnTarget target, CappedSubproblem programme, Form gain)
    {
        var scale = UsualVariance(programme);
        var unit = Math.Sqrt(scale);
        var surplus = (gain with { Constant = gain.Constant - target.Return }).Times(1 / unit);
        Kink[] charges = target.ShortfallSlope is { } slope
            ? [new(surplus.Times(-1), Up: Math.Max(slope / 2 / unit, Tolerances.Dust))]
            : [new(surplus.Times(-1), Up: 1) { IsSquared = true }, new(surplus, Up: 1) { IsSquared = true }];
        var curvature = programme.Curvature(objective.Covariance, 1 / scale);
        programme.Minimise(gain.Times(0) with { Curvature = curvature }, charges);

        var slopes = programme.HingeDuals;
        var pull = slopes is [var below, var above] ? below - above : Math.Clamp(slopes[0], 0, charges[0].Up);
        var tradeoff = unit * pull;
        Keep(programme, riskWeight: 1, tradeoff, scale);
    }

    private void Keep(CappedSubproblem programme, int riskWeight, double gainWeight, double scale)
    {
        point = programme.Answer();
        var negligible = Tolerances.SolvedBreach * scale;
        duals = new MomentDuals(programme.Centre(), riskWeight, gainWeight, programme.RowDuals(scale), negligible)
        {
            Caps = programme.CapDuals(scale),
        };
    }
}
