using ActorPortfolio.Markets;

namespace ActorPortfolio.Modeling.Objectives;

/// <summary>A rule that gives the weights outright, such as risk parity. Its value is their risk.</summary>
/// <param name="covariance">The market's.</param>
/// <param name="allocation">The weight of every asset.</param>
internal sealed class RuleObjective(CovarianceMatrix covariance, double[] allocation) : Objective
{
    public override double Scale => Math.Sqrt(covariance.TypicalVariance);

    public override bool IsConvex => true;

    public override string WhyUnbounded => "";

    public Portfolio Portfolio()
    {
        var (assets, weights, _) = Modeling.Portfolio.WithoutDust(History.Sequence(0, covariance.Count), allocation, 0);
        return Evaluate(assets, weights);
    }

    public override double Cost(ReadOnlySpan<int> assets, ReadOnlySpan<double> weights) =>
        Math.Sqrt(covariance.VarianceOf(assets, weights));

    public override double ValueOf(double cost) => cost;
}
