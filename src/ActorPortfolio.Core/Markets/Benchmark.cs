using ActorPortfolio.Numerics;

namespace ActorPortfolio.Markets;

/// <summary>
/// What a market's portfolios are measured against. Where weights add up to 1, a portfolio's active return is the
/// weighted sum of its assets' own, so the squared tracking error is a variance of another matrix. Thread-safe.
/// </summary>
internal abstract class Benchmark
{
    private readonly Once<CovarianceMatrix> activeMoments;
    private readonly Once<FactorModel> singleIndexMoments;

    protected Benchmark()
    {
        activeMoments = new Once<CovarianceMatrix>(EstimateActiveMoments);
        singleIndexMoments = new Once<FactorModel>(EstimateSingleIndexMoments);
    }

    /// <summary>What tables and charts call it.</summary>
    public abstract string Name { get; }

    /// <summary>Whether its tracking error comes from the periods themselves, not from the covariance.</summary>
    public abstract bool IsHistorical { get; }

    /// <summary>Its own yearly return, averaged as the assets' are.</summary>
    public abstract double ExpectedReturn { get; }

    /// <summary>Its own yearly standard deviation.</summary>
    public abstract double Risk { get; }

    /// <summary>Each asset's slope against it.</summary>
    public abstract double[] Betas { get; }

    /// <summary>What each asset earns in a year above it.</summary>
    public abstract double[] ActiveReturns { get; }

    /// <summary>Its return in each of the market's periods, NaN in a gap; null without a history.</summary>
    public abstract double[]? Returns { get; }

    /// <summary>The matrix A for which x'Ax is the squared yearly tracking error. It is formed on first use.</summary>
    public CovarianceMatrix ActiveMoments => activeMoments.Value;

    /// <summary><see cref="ActiveMoments"/>, drawn some share of the way to the single-index one.</summary>
    public CovarianceMatrix ShrunkMoments(double share) =>
        share == 0 ? ActiveMoments : ActiveMoments.Towards(singleIndexMoments.Value, share);

    /// <summary>The yearly tracking error by the plain formula, which needs no matrix.</summary>
    public abstract double TrackingError(ReadOnlySpan<int> assets, ReadOnlySpan<double> weights);

    /// <summary>How a portfolio stands against it. What the weights leave of 1 earns nothing.</summary>
    /// <param name="assets">The held assets.</param>
    /// <param name="weights">Their weights.</param>
    /// <param name="net">What those add up to.</param>
    public (double TrackingError, double Beta, double ActiveReturn) Measure(int[] assets, double[] weights, double net)
    {
        if (net != 1)
        {
            return WithCash(0).Measure([.. assets, Betas.Length], [.. weights, 1 - net], net: 1);
        }

        var beta = Vectors.SparseDot(Betas, assets, weights);
        return (TrackingError(assets, weights), beta, Vectors.SparseDot(ActiveReturns, assets, weights));
    }

    /// <summary>The same benchmark for some of the assets, numbered in the order given.</summary>
    public Benchmark Subset(int[] assets) => new View(this, assets);

    /// <summary>The same benchmark for the assets and then cash, which earns some yearly rate.</summary>
    public abstract Benchmark WithCash(double rate);

    protected abstract CovarianceMatrix EstimateActiveMoments();

    /// <summary>The same matrix if the assets had nothing in common but the benchmark, which is made of them.</summary>
    protected abstract FactorModel EstimateSingleIndexMoments();

    private sealed class View(Benchmark whole, int[] kept) : Benchmark
    {
        public override string Name => whole.Name;

        public override bool IsHistorical => whole.IsHistorical;

        public override double ExpectedReturn => whole.ExpectedReturn;

        public override double Risk => whole.Risk;

        public override double[] Betas { get; } = Vectors.Gathered(whole.Betas, kept);

        public override double[] ActiveReturns { get; } = Vectors.Gathered(whole.ActiveReturns, kept);

        public override double[]? Returns => whole.Returns;

        public override double TrackingError(ReadOnlySpan<int> assets, ReadOnlySpan<double> weights) =>
            whole.TrackingError(Array.ConvertAll(assets.ToArray(), asset => kept[asset]), weights);

        public override Benchmark WithCash(double rate) => whole.WithCash(rate).Subset([.. kept, whole.Betas.Length]);

        protected override CovarianceMatrix EstimateActiveMoments() => whole.ActiveMoments.Subset(kept);

        protected override FactorModel EstimateSingleIndexMoments() => whole.singleIndexMoments.Value.Subset(kept);
    }
}
