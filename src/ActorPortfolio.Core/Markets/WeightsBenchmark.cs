using ActorPortfolio.Numerics;

namespace ActorPortfolio.Markets;

/// <summary>A benchmark that is a portfolio w of the market's assets. The error is √((x − w)'Σ(x − w)).</summary>
internal sealed class WeightsBenchmark : Benchmark
{
    public const string Title = "the given weights";

    private readonly CovarianceMatrix covariance;
    private readonly double[] own;

    // Σw and w'Σw.
    private readonly double[] covariances;
    private readonly double variance;

    /// <param name="weights">One for each asset of the market, adding up to 1.</param>
    /// <param name="market">Every asset that it holds.</param>
    public WeightsBenchmark(double[] weights, Market market)
    {
        own = weights;
        covariance = market.Covariance;
        var everyAsset = History.Sequence(0, market.Count);
        covariances = new double[market.Count];
        covariance.AddProduct(covariances, everyAsset, weights);
        variance = Vectors.Dot(covariances, weights);

        var expectedReturn = Vectors.Dot(market.Means, weights);
        ExpectedReturn = expectedReturn;
        Risk = Math.Sqrt(Math.Max(variance, 0));
        ActiveReturns = Array.ConvertAll(market.Means, mean => mean - expectedReturn);
        Betas = Array.ConvertAll(covariances, shared => shared / variance);
        if (market.Returns is { } returns)
        {
            Returns = new double[market.Summary.Periods];
            Vectors.AddRows(Returns, returns, everyAsset, weights);
        }
    }

    private WeightsBenchmark(WeightsBenchmark other, double cashRate)
    {
        own = [.. other.own, 0];
        covariance = other.covariance.WithRiskless();
        covariances = [.. other.covariances, 0];
        variance = other.variance;
        ExpectedReturn = other.ExpectedReturn;
        Risk = other.Risk;
        ActiveReturns = [.. other.ActiveReturns, cashRate - ExpectedReturn];
        Betas = [.. other.Betas, 0];
        Returns = other.Returns;
    }

    public override string Name => Title;

    public override bool IsHistorical => false;

    public override double ExpectedReturn { get; }

    public override double Risk { get; }

    public override double[] Betas { get; }

    public override double[] ActiveReturns { get; }

    public override double[]? Returns { get; }

    public override double TrackingError(ReadOnlySpan<int> assets, ReadOnlySpan<double> weights)
    {
        var differences = Array.ConvertAll(own, weight => -weight);
        for (var i = 0; i < assets.Length; i++)
        {
            differences[assets[i]] += weights[i];
        }

        return Math.Sqrt(covariance.VarianceOf(History.Sequence(0, differences.Length), differences));
    }

    public override Benchmark WithCash(double rate) => new WeightsBenchmark(this, rate);

    protected override FactorModel EstimateSingleIndexMoments()
    {
        var loadings = Array.ConvertAll(covariances, shared => Risk > 0 ? shared / Risk : 0);
        var specific = covariance.Variances.Zip(loadings, (all, loading) => Math.Max(all - (loading * loading), 0));
        return new FactorModel([loadings], [.. specific]).Less(own);
    }

    /// <summary>The covariance of the assets' returns less the benchmark's.</summary>
    protected override CovarianceMatrix EstimateActiveMoments()
    {
        if (covariance.Factors is { } factors)
        {
            return new CovarianceMatrix(factors.Less(own));
        }

        var count = covariance.Count;
        var cells = GramMatrix.Allocate(count);
        for (var i = 0; i < count; i++)
        {
            for (var j = 0; j < count; j++)
            {
                cells[(i * count) + j] = covariance[i, j] + variance - (covariances[i] + covariances[j]);
            }

            // Rounding can leave the variance of an asset that is the benchmark just below zero.
            cells[(i * count) + i] = Math.Max(cells[(i * count) + i], 0);
        }

        return new CovarianceMatrix(cells, count) { Spare = covariance.Spare?.Less(own) };
    }
}
