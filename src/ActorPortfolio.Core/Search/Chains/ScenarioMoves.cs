using ActorPortfolio.Modeling.Measures;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Search.Chains;

/// <summary>Keeps the period returns, so that a trial is one vector pass however many assets are held.</summary>
internal struct ScenarioMoves(RiskMeasure measure) : IMoveEvaluator
{
    private readonly IRiskGauge gauge = measure.CreateGauge();
    private double[] returns = new double[measure.Table.Periods];
    private double[] trialReturns = new double[measure.Table.Periods];
    private double excess;
    private double trialExcess;

    public double Load(ReadOnlySpan<int> assets, ReadOnlySpan<double> weights)
    {
        measure.Table.Combine(assets, weights, returns);
        excess = measure.ExcessOf(assets, weights);
        return measure.CostOf(gauge.Risk(returns), excess);
    }

    public double Trial(int seller, int buyer, double amount)
    {
        PeriodVectors.Shift(trialReturns, returns, amount, measure.Table.Column(buyer), measure.Table.Column(seller));
        trialExcess = excess + (amount * (measure.Excesses[buyer] - measure.Excesses[seller]));
        return measure.CostOf(gauge.Risk(trialReturns), trialExcess);
    }

    public void Accept(int seller, int buyer, double amount)
    {
        // The arrays trade places, so nothing is copied.
        (returns, trialReturns) = (trialReturns, returns);
        excess = trialExcess;
    }
}
