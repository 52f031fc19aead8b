using ActorPortfolio.Markets;
using ActorPortfolio.Numerics;
using ActorPortfolio.Options;
using ActorPortfolio.Runs.Teams;

namespace ActorPortfolio.Runs;

/// <summary>
/// <c>--shrinkage auto</c>: solves the problem on folds of the market's own history with each of some shares, and takes
/// the share whose portfolios track best on the periods held out.
/// </summary>
internal static class ShrinkageChoice
{
    private static readonly double[] Shares = [0, 0.05, 0.1, 0.2, 0.35, 0.5, 0.75, 1];

    /// <exception cref="InputException">There is no history or too little, or no portfolio meets the limits.</exception>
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

        return Shares[BestOf(errors)];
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
        Epochs = null,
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

    /// <summary>Which assets a fold happens to pick makes each error noisy, so each is judged with its neighbours.</summary>
    private static int BestOf(double[] errors)
    {
        double At(int share) => errors[Math.Clamp(share, 0, errors.Length - 1)];

        return Enumerable.Range(0, errors.Length).MinBy(share => At(share - 1) + (2 * At(share)) + At(share + 1));
    }
}
