using ActorPortfolio.Markets;
using ActorPortfolio.Numerics;
using ActorPortfolio.Options;
using ActorPortfolio.Runs.Teams;

namespace ActorPortfolio.Runs;

/// <summary>
/// <c>--shrinkage auto</c>: solves the problem on folds of the market's own history with each of some shares, and leans
/// to the shares whose portfolios track best on the periods held out.
/// </summary>
internal static class ShrinkageChoice
{
    // A share whose error is higher than the best by this fraction counts 1 / e as much.
    private const double Noise = 0.05;

    // Evenly spaced in their roots, since a small share already changes much.
    private static readonly double[] Shares = [.. Enumerable.Range(0, 9).Select(step => step * step / 64.0)];

    /// <exception cref="InputException">
    /// There is no history or too little, or no portfolio meets the limits.
    /// </exception>
    public static double For(Market market, OptimizeOptions options, int threads)
    {
        MomentObjectives.BenchmarkFor("--objective tracking", market);
        var sample = market.Sample ?? throw new InputException(
            "--shrinkage auto chooses from a history of returns, and this data holds only means and covariances. "
            + "Give a share, such as --shrinkage 10%.");
        var folds = new Folds(sample, Folds.DefaultCount, "--shrinkage auto", "a share such as --shrinkage 10%");
        var trial = TrialOf(options);
        var errors = new double[Shares.Length];
        for (var fold = 0; fold < folds.Count; fold++)
        {
            AddErrors(errors, folds, fold, trial, threads);
        }

        // The odds of shrinkage fall in proportion to the periods, and the folds had fewer than the whole.
        var share = MeanOfBest(errors);
        var scaled = share * (folds.Count - 1) / folds.Count;
        return Math.Round(scaled / (scaled + 1 - share), 2);
    }

    /// <summary>
    /// One quick search, whatever the user's, so that the choice is the same for every seed and algorithm. Limits on
    /// estimated figures are left out, since a fold might not meet them.
    /// </summary>
    private static OptimizeOptions TrialOf(OptimizeOptions options) => options with
    {
        AutoShrinkage = false,
        Algorithm = AlgorithmTable.DefaultName,
        Parameters = new() { ProofNodes = 0 },
        Chains = 1,
        Islands = 0,
        Team = [],
        Trace = false,
        Epochs = 2,
        TimeLimit = null,
        MarrScreen = false,
        MinReturn = null,
        MaxRisk = null,
        MaxTrackingError = null,
    };

    private static void AddErrors(double[] errors, Folds folds, int fold, OptimizeOptions trial, int threads)
    {
        var market = folds.MarketOf(fold, threads);
        var benchmark = folds.BenchmarkReturns(fold) ?? [];
        ComputeThreads.For(Shares.Length, threads, share =>
        {
            var plan = SearchPlan.Create(market, trial with { Shrinkage = Shares[share] });
            var best = plan.Seeded(seed: 1).Solve(new RunControl()).Best;
            var names = best.Assets.Select(asset => plan.Problem.Model.Market.Assets[asset]);
            var differences = folds.Earned(fold, names.Zip(best.Weights), trial.Cash)
                .Zip(benchmark, (earned, wanted) => earned - wanted);
            errors[share] += differences.Where(double.IsFinite).Sum(difference => difference * difference);
        });
    }

    /// <summary>Which assets a fold happens to pick makes each error noisy, so near misses count too.</summary>
    private static double MeanOfBest(double[] squaredErrors)
    {
        var least = squaredErrors.Min();
        var weights = Array.ConvertAll(
            squaredErrors, squared => squared == least ? 1 : PortableMath.Pow(least / squared, 1 / (2 * Noise)));
        var root = Vectors.Dot(weights, Array.ConvertAll(Shares, Math.Sqrt)) / weights.Sum();
        return root * root;
    }
}
