using ActorPortfolio.Downside.Measures;
using ActorPortfolio.Exact;
using ActorPortfolio.Limits;
using ActorPortfolio.Markets;
using ActorPortfolio.Numerics;
using ActorPortfolio.Objectives;
using ActorPortfolio.Search.Chains;
using ActorPortfolio.Search.Memetic;

namespace ActorPortfolio.Downside;

/// <summary>Offers a measure of period returns to every search.</summary>
internal sealed class DownsideObjective(RiskMeasure measure) : Objective
{
    [ThreadStatic]
    private static double[]? returns;

    private readonly Pool<IRiskGauge> gauges = new(measure.CreateGauge);

    // The simplex's nudges are 1e-12 of a typical return, ten times what the result's gap takes for rounding.
    public override double Scale => measure is RatioMeasure ? 1 : 100 * measure.Table.Scale;

    public override int MostPatience => 8;

    public override string WhyUnbounded =>
        "The ratio is unbounded: some portfolio has no period below the MARR in this data. That happens with too few periods for the number of assets, " +
        "or with an asset that never falls. Use a longer history, a higher --marr, --exclude or --max-assets, or --objective cvar.";

    // Omega adds up period returns, whichever --mean the market has.
    public override double[]? RatioMeans(Market market) =>
        measure is Omega omega ? Array.ConvertAll(omega.Excesses, excess => (excess + omega.Threshold) * market.Summary.PeriodsPerYear) : null;

    public override double Cost(ReadOnlySpan<int> assets, ReadOnlySpan<double> weights)
    {
        var series = returns = returns?.Length == measure.Table.Periods ? returns : new double[measure.Table.Periods];
        measure.Table.Combine(assets, weights, series);
        return measure.CostOf(gauges.Use(gauge => gauge.Risk(series)), measure.ExcessOf(assets, weights));
    }

    public override double ValueOf(double cost) => measure.ValueOf(cost);

    public override IChainKernel CreateKernel(PortfolioLimits limits) => new ChainKernel<ReturnMoves>(limits, new(measure));

    public override ISetDescent CreateDescent(Problem problem) => new DownsideDescent(problem, measure);

    public override IRelaxation? CreateRelaxation(PortfolioLimits limits) => measure.IsConvex ? new DownsideRelaxation(measure, limits) : null;
}
