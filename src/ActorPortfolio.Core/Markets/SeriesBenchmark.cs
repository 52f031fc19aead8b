using ActorPortfolio.Numerics;

namespace ActorPortfolio.Markets;

/// <summary>
/// A benchmark with returns b of its own, such as an index. The tracking error is √(P · mean((r − b)²)), which counts
/// a steady lag as well as a wobble.
/// </summary>
internal sealed class SeriesBenchmark : Benchmark
{
    // Enough to give one guess at the index's weights where there are more assets than periods.
    private const double ShrinkageOfGuess = 0.1;

    // Each asset's return less the benchmark's, in the periods that the benchmark has.
    private readonly History active;
    private readonly int periodsPerYear;
    private readonly int threads;

    /// <param name="name">What to call it.</param>
    /// <param name="own">Its return in each period; NaN in a gap.</param>
    /// <param name="returns">The assets' returns in the same periods.</param>
    /// <param name="mean">How its own returns are averaged.</param>
    /// <param name="periodsPerYear">The factor that makes figures yearly.</param>
    /// <param name="threads">The threads that may form the matrix.</param>
    public SeriesBenchmark(string name, double[] own, History returns, MeanKind mean, int periodsPerYear, int threads)
    {
        Name = name;
        Returns = own;
        this.periodsPerYear = periodsPerYear;
        this.threads = threads;

        var alone = new History(returns.Source, false, [name], null, Array.FindAll(own, double.IsFinite));
        ExpectedReturn = Moments.Means(alone, mean, periodsPerYear)[0];
        Risk = Math.Sqrt(Moments.Covariance(alone, CovarianceKind.Sample, periodsPerYear, threads: 1)[0, 0]);

        active = Subtract(returns, own);
        ActiveReturns = Moments.Means(active, MeanKind.Arithmetic, periodsPerYear);
        Betas = new double[returns.Count];
        for (var asset = 0; asset < Betas.Length; asset++)
        {
            Betas[asset] = Regression.Slope(returns.Column(asset), own);
        }
    }

    private SeriesBenchmark(SeriesBenchmark other, double cashRate)
    {
        Name = other.Name;
        Returns = other.Returns;
        ExpectedReturn = other.ExpectedReturn;
        Risk = other.Risk;
        periodsPerYear = other.periodsPerYear;
        threads = other.threads;

        var ofCash = Returns.Where(own => !double.IsNaN(own)).Select(own => (cashRate / periodsPerYear) - own);
        active = other.active with
        {
            Names = [.. other.active.Names, CashAsset.Name],
            Values = [.. other.active.Values, .. ofCash],
        };
        ActiveReturns = Moments.Means(active, MeanKind.Arithmetic, periodsPerYear);
        Betas = [.. other.Betas, 0];
    }

    public override string Name { get; }

    public override bool IsHistorical => true;

    public override double ExpectedReturn { get; }

    public override double Risk { get; }

    public override double[] Betas { get; }

    public override double[] ActiveReturns { get; }

    public override double[] Returns { get; }

    public override double TrackingError(ReadOnlySpan<int> assets, ReadOnlySpan<double> weights)
    {
        if (active.HasGaps())
        {
            return Math.Sqrt(ActiveMoments.VarianceOf(assets, weights));
        }

        var differences = new double[active.Rows];
        Vectors.AddRows(differences, active.Values, assets, weights);
        return Math.Sqrt(periodsPerYear * Vectors.Dot(differences, differences) / differences.Length);
    }

    public override Benchmark WithCash(double rate) => new SeriesBenchmark(this, rate);

    protected override FactorModel EstimateSingleIndexMoments()
    {
        // The slopes are through the origin, as the moments are about zero.
        var own = Array.FindAll(Returns, double.IsFinite);
        var size = Math.Sqrt(periodsPerYear * Vectors.Dot(own, own) / own.Length);
        var loadings = new double[active.Count];
        var specific = new double[active.Count];
        for (var asset = 0; asset < loadings.Length; asset++)
        {
            loadings[asset] = size * Regression.SlopeThroughOrigin(active.Column(asset), own);
            specific[asset] = Math.Max(ActiveMoments.Variances[asset] - (loadings[asset] * loadings[asset]), 0);
        }

        // An index holds its members' own risks too, so what counts is a portfolio's distance from its weights.
        var weights = ImpliedWeights.Of(ActiveMoments.Towards(new FactorModel([loadings], specific), ShrinkageOfGuess));
        var exposure = Vectors.Dot(loadings, weights);
        var ofWeights = ActiveMoments.VarianceOf(History.Sequence(0, active.Count), weights);
        var beyondReach = Math.Sqrt(Math.Max(ofWeights - (exposure * exposure), 0));
        return new FactorModel([], specific).Less(weights)
            .WithFactor(loadings)
            .WithFactor(Array.ConvertAll(loadings, _ => beyondReach));
    }

    protected override CovarianceMatrix EstimateActiveMoments()
    {
        var cells = active.HasGaps()
            ? PairwiseMoments()
            : GramMatrix.Of(active.Values, new double[active.Count], (double)periodsPerYear / active.Rows, threads);
        return new CovarianceMatrix(cells, active.Count);
    }

    private static History Subtract(History returns, double[] own)
    {
        int[] periods = [.. Enumerable.Range(0, own.Length).Where(period => !double.IsNaN(own[period]))];
        var shared = returns.Part(History.Sequence(0, returns.Count), periods);
        var present = Vectors.Gathered(own, periods);
        double[] values = [.. shared.Values];
        for (var asset = 0; asset < shared.Count; asset++)
        {
            Vectors.AddScaled(values.AsSpan(asset * periods.Length, periods.Length), -1, present);
        }

        return shared with { Values = values };
    }

    /// <summary>A mean square is a covariance plus the product of the means. Each pair uses its own periods.</summary>
    private double[] PairwiseMoments()
    {
        // The market's own estimate has warned of these gaps already.
        var cells = PairwiseCovariance.Estimate(active, periodsPerYear, threads, warnings: []);
        var withoutBessel = (active.Rows - 1.0) / active.Rows;
        for (var i = 0; i < active.Count; i++)
        {
            for (var j = 0; j < active.Count; j++)
            {
                ref var cell = ref cells[(i * active.Count) + j];
                cell = (withoutBessel * cell) + (ActiveReturns[i] * ActiveReturns[j] / periodsPerYear);
            }
        }

        return cells;
    }
}
