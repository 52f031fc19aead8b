using ActorPortfolio.Modeling;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Proofs.Splits;

/// <summary>What one stage of tuning came to.</summary>
/// <param name="Tuning">To go on from.</param>
/// <param name="Split">A true split of it; null if the tuning has failed.</param>
/// <param name="Work">The arithmetic that it took.</param>
internal sealed record TunedStage(Tuning Tuning, TunedSplit? Split, long Work);

/// <summary>
/// Searches for the split with the best bound at the root, a stage at a time. That is the dual of a doubly nonnegative
/// programme. With its semidefinite part as a product of few loadings it needs no eigenvalues, only products.
/// </summary>
internal static class SplitTuner
{
    private const int MostRank = 512;
    private const int ExtraSlots = 2;

    /// <summary>A stage's work grows with the cube of the assets.</summary>
    public const int MostAssets = 4096;

    // With shorts every pair takes part in every step.
    private const int MostAssetsWithShorts = 512;

    // With fewer, a scan is over before another thread has woken.
    private const int FewestForThreads = 768;

    private const int UpdatesPerStage = 5;
    private const int StepsPerUpdate = 10;
    private const double FirstPenalty = 2;
    private const double PenaltyGrowth = 1.1;
    private const double LargestPenalty = 20;

    // With shorts every pair is off by a little, and the certificate must cover many of them for each asset.
    private const double LargestPenaltyWithShorts = 500;

    /// <summary>About the arithmetic of the next stage; null where there are too many assets to tune.</summary>
    public static long? WorkOfStage(QuadraticForm form, int assets, Tuning? earlier)
    {
        if (assets > (form.IsLongOnly ? MostAssets : MostAssetsWithShorts))
        {
            return null;
        }

        var rank = earlier?.Rank ?? FirstRank(form, assets);
        var ofPairs = form.IsLongOnly ? 0 : (long)assets * assets * (60 + rank) / 2;
        return UpdatesPerStage * (StepsPerUpdate + 2) * (SplitLagrangian.WorkOf(assets, rank) + ofPairs);
    }

    /// <summary>The same tuning with twice the loadings; null if more would not help, or not fit.</summary>
    public static Tuning? Widened(Tuning tuning)
    {
        var rank = Math.Min(Math.Min(2 * tuning.Rank, MostRank), FullRank(tuning.Assets.Length));
        if (rank <= tuning.Rank)
        {
            return null;
        }

        var loadings = Shaken(tuning.Assets.Length, rank);
        for (var place = 0; place < tuning.Assets.Length; place++)
        {
            // They go last, as the two extra slots must.
            var own = tuning.Loadings.AsSpan(place * tuning.Rank, tuning.Rank);
            own.CopyTo(loadings.AsSpan(((place + 1) * rank) - own.Length));
        }

        return tuning with { Loadings = loadings, Penalty = FirstPenalty, Stages = 0 };
    }

    /// <param name="whole">The problem.</param>
    /// <param name="open">The stances open to each asset: no more than at any earlier stage.</param>
    /// <param name="earlier">Null to begin.</param>
    /// <param name="threads">They never change a bit.</param>
    public static TunedStage Advance(QuadraticForm whole, Stance[] open, Tuning? earlier, int threads)
    {
        var form = new ScaledForm(whole, open);
        var tuning = earlier?.Of(form.Assets) ?? Begin(whole, form, FirstRank(whole, form.Count));
        using var helpers = new ComputeThreads(form.Count >= FewestForThreads ? threads : 1);
        var lagrangian = new SplitLagrangian(form, tuning, whole.MostHeld, MarginOf(whole, form), helpers);
        var point = new float[FloatVectors.Padded(lagrangian.PricesAt + tuning.Prices.Length)];
        tuning.Loadings.CopyTo(point, 0);
        tuning.Prices.CopyTo(point, lagrangian.PricesAt);

        var largestPenalty = form.IsLongOnly ? LargestPenalty : LargestPenaltyWithShorts;
        var descent = new QuasiNewton(point.Length, tuning.StepScale);
        for (var update = 0; update < UpdatesPerStage; update++)
        {
            descent.Descend(lagrangian, point, StepsPerUpdate);
            lagrangian.UpdateMultipliers(Math.Min(PenaltyGrowth * lagrangian.Tuning.Penalty, largestPenalty));
        }

        tuning = lagrangian.Tuning with
        {
            Loadings = point[..tuning.Loadings.Length],
            Prices = point.AsSpan(lagrangian.PricesAt, tuning.Prices.Length).ToArray(),
            StepScale = descent.StepScale,
            Stages = tuning.Stages + 1,
        };
        var split = SplitCertificate.Of(whole, form, tuning, lagrangian.DoubtfulPairs(point));
        return new TunedStage(tuning, split, lagrangian.Work + (8L * form.Count * form.Count));
    }

    private static int FullRank(int assets) => FloatVectors.Padded(assets + ExtraSlots);

    /// <summary>
    /// With shorts the loadings must match every pair. Else more assets or holdings need more of them.
    /// </summary>
    private static int FirstRank(QuadraticForm form, int assets)
    {
        const int LeastRank = 32;
        const int AssetsPerLoading = 18;
        var likely = Math.Max(assets / AssetsPerLoading, LeastRank + form.Guide.Assets.Length);
        var rank = form.IsLongOnly ? FloatVectors.Padded(Math.Min(likely, MostRank)) : int.MaxValue;
        return Math.Min(rank, FullRank(assets));
    }

    /// <summary>Small random loadings, since one that is zero for every asset would stay so.</summary>
    private static float[] Shaken(int assets, int rank)
    {
        var random = Rng.For(0, rank);
        var size = 0.3 / Math.Sqrt(rank);
        var loadings = new float[assets * rank];
        foreach (ref var loading in loadings.AsSpan())
        {
            loading = (float)(size * (random.NextDouble() - 0.5));
        }

        return loadings;
    }

    /// <summary>
    /// Room on the diagonal for the certificate's repairs. With shorts a matrix may have none to give.
    /// </summary>
    private static double MarginOf(QuadraticForm whole, ScaledForm form)
    {
        var varianceOfHolding = 1 / (form.LevelUnit * whole.Guide.Assets.Length);
        return form.IsLongOnly ? Math.Min(0.02, 0.2 * varianceOfHolding) : 1e-4;
    }

    private static Tuning Begin(QuadraticForm whole, ScaledForm form, int rank)
    {
        var sizes = form.GuideSizes();
        var prices = new float[form.Rows.Length + 1];
        prices[^1] =
            (float)(Math.Sqrt(0.5 / (form.LevelUnit * whole.Guide.Assets.Length)) / SplitLagrangian.PriceScale);
        var totals = Array.ConvertAll(form.Rows, row => Math.Clamp(0, row.Least, row.Most));
        return new Tuning(
            form.Assets,
            FirstLoadings(form, sizes, rank),
            prices,
            new double[form.Count],
            new double[form.Count],
            Products: [],
            totals,
            FirstPenalty,
            StepScale: 0.1 / FirstPenalty,
            Stages: 0);
    }

    /// <summary>
    /// The first columns of a Cholesky factor, with the guide's assets as the first pivots. They are shortened to leave
    /// a diagonal.
    /// </summary>
    private static float[] FirstLoadings(ScaledForm form, double[] guide, int rank)
    {
        const double KeptShare = 0.8;
        const double SmallestPivot = 1e-4;
        var factor = new double[form.Count * rank];
        var column = new double[form.Count];
        double[] unexplained = [.. Enumerable.Range(0, form.Count).Select(place => form.Correlation(place, place))];
        for (var index = 0; index < rank - ExtraSlots; index++)
        {
            Turns.Offer();
            var pivot = Enumerable.Range(0, form.Count)
                .MaxBy(place => unexplained[place] * (guide[place] != 0 ? 1000 : 1));
            if (unexplained[pivot] < SmallestPivot)
            {
                break;
            }

            form.Gather(pivot, column);
            var root = Math.Sqrt(unexplained[pivot]);
            for (var place = 0; place < form.Count; place++)
            {
                var known = Vectors.Dot(factor.AsSpan(place * rank, index), factor.AsSpan(pivot * rank));
                var loading = (column[place] - known) / root;
                factor[(place * rank) + index] = loading;
                unexplained[place] -= loading * loading;
            }
        }

        float[] loadings = [.. Shaken(form.Count, rank).Zip(factor, (shake, own) => shake + (float)(KeptShare * own))];
        for (var place = 0; place < form.Count; place++)
        {
            loadings[((place + 1) * rank) - 2] = 0;
            loadings[((place + 1) * rank) - 1] = (float)form.Normal[place];
        }

        return loadings;
    }
}
