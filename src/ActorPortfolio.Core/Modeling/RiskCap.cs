using ActorPortfolio.Markets;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Modeling;

/// <summary>The square of a risk: x'·Matrix·x + Slopes'·x + Constant, which is never negative.</summary>
internal sealed record SquaredRisk(CovarianceMatrix Matrix, double[]? Slopes = null, double Constant = 0)
{
    /// <summary>The squared tracking error of portfolios whose weights add up to some figure.</summary>
    /// <param name="benchmark">What they track.</param>
    /// <param name="net">That figure.</param>
    /// <param name="shrinkage">How far the matrix is drawn to the single-index one.</param>
    public static SquaredRisk Tracking(Benchmark benchmark, double net, double shrinkage = 0)
    {
        if (net == 1)
        {
            return new SquaredRisk(benchmark.ShrunkMoments(shrinkage));
        }

        // The rest of the wealth is a holding of cash that earns nothing, at a fixed weight.
        var moments = benchmark.WithCash(0).ShrunkMoments(shrinkage);
        var cash = moments.Count - 1;
        var idle = 1 - net;
        var assets = History.Sequence(0, cash);
        var slopes = Array.ConvertAll(assets, asset => 2 * idle * moments[cash, asset]);
        return new SquaredRisk(moments.Subset(assets), slopes, idle * idle * moments[cash, cash]);
    }

    public double Of(ReadOnlySpan<int> assets, ReadOnlySpan<double> weights)
    {
        var variance = Matrix.VarianceOf(assets, weights);
        var linear = Slopes is null ? 0 : Vectors.SparseDot(Slopes, assets, weights);
        return Math.Max(variance + linear + Constant, 0);
    }
}

/// <summary>A cap on a standard deviation or a tracking error.</summary>
/// <param name="Name">Its option.</param>
/// <param name="Risk">The square of what it caps.</param>
/// <param name="Most">The cap, as the user gave it.</param>
internal sealed record RiskCap(string Name, SquaredRisk Risk, double Most)
{
    public double MostSquared => Most * Most;

    public bool IsReachedBy(Portfolio portfolio) => Excess(portfolio.Assets, portfolio.Weights) > -1e-8;

    /// <summary>The share by which a portfolio's squared risk passes the cap's square; negative within it.</summary>
    public double Excess(ReadOnlySpan<int> assets, ReadOnlySpan<double> weights) =>
        (Risk.Of(assets, weights) / MostSquared) - 1;
}
