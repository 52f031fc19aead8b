using ActorPortfolio.Markets;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Modeling.Objectives;

/// <summary>
/// An objective of a quadratic term V = x'Σx and a gain E = μ'x + Offset, less any penalty on trades. Both are its
/// own, and need not be the market's covariance and expected returns, which results report.
/// </summary>
internal abstract class MomentObjective(CovarianceMatrix covariance, double[] means) : Objective
{
    /// <summary>Σ.</summary>
    public CovarianceMatrix Covariance { get; } = covariance;

    /// <summary>μ.</summary>
    public double[] Means { get; } = means;

    public double Offset { get; init; }

    /// <summary>The cost as a function of V and E.</summary>
    public abstract IMomentCost Formula { get; }

    public override bool IsConvex => true;

    public override double Scale => Formula.IsRatio ? 1 : Covariance.TypicalVariance;

    public override double ScaleOfReturn =>
        Formula.IsRatio ? 0 : Math.Abs(Formula.Of(0, -Vectors.LargestSize(Means)) - Formula.Of(0, 0));

    public override string WhyUnbounded =>
        "The Sharpe ratio is unbounded: some portfolio earns more than the MARR with no risk in this data. "
        + "That happens with a price that never moves, or with too few periods for the number of assets. "
        + "Use --covariance ledoit-wolf, a longer history, --exclude or --max-assets.";

    /// <summary>A formula of the market's own moments.</summary>
    public static MomentObjective Of<TCost>(Market market, TCost formula)
        where TCost : struct, IMomentCost =>
        new MomentObjective<TCost>(market.Covariance, market.Means, formula);

    /// <summary>A formula of a squared risk alone, to which any penalty on trades is added.</summary>
    public static MomentObjective OfRisk<TCost>(SquaredRisk risk, TCost formula, TradePenalty? penalty)
        where TCost : struct, IMomentCost
    {
        var gains = Array.ConvertAll(risk.Slopes ?? new double[risk.Matrix.Count], slope => 0 - slope);
        if (risk.Slopes is null && penalty is null)
        {
            return new MomentObjective<TCost>(risk.Matrix, gains, formula);
        }

        return new MomentObjective<ChargedRiskCost<TCost>>(risk.Matrix, gains, new ChargedRiskCost<TCost>(formula))
        {
            Offset = -risk.Constant,
            Penalty = penalty,
        };
    }

    /// <summary>E.</summary>
    public double GainOf(ReadOnlySpan<int> assets, ReadOnlySpan<double> weights) =>
        Vectors.SparseDot(Means, assets, weights) + GainBesideMeans(assets, weights);

    /// <summary>E − μ'x.</summary>
    public double GainBesideMeans(ReadOnlySpan<int> assets, ReadOnlySpan<double> weights) =>
        Offset - (Penalty?.Of(assets, weights) ?? 0);

    /// <summary>The same formula of another quadratic term.</summary>
    public abstract MomentObjective With(CovarianceMatrix covariance);

    /// <summary>Hands over the formula as its own type, so that a hot loop can be compiled for it.</summary>
    public abstract TResult Accept<TResult>(IMomentCostVisitor<TResult> visitor);
}

internal interface IMomentCostVisitor<out TResult>
{
    TResult Visit<TCost>(MomentObjective objective, TCost formula)
        where TCost : struct, IMomentCost;
}

internal sealed class MomentObjective<TCost>(CovarianceMatrix covariance, double[] means, TCost formula)
    : MomentObjective(covariance, means)
    where TCost : struct, IMomentCost
{
    public override IMomentCost Formula { get; } = formula;

    public override double Cost(ReadOnlySpan<int> assets, ReadOnlySpan<double> weights) =>
        formula.Of(Covariance.VarianceOf(assets, weights), GainOf(assets, weights));

    public override double ValueOf(double cost) => formula.ValueOf(cost);

    public override MomentObjective With(CovarianceMatrix covariance) =>
        new MomentObjective<TCost>(covariance, Means, formula) { Offset = Offset, Penalty = Penalty };

    public override TResult Accept<TResult>(IMomentCostVisitor<TResult> visitor) => visitor.Visit(this, formula);
}
