using ActorPortfolio.Numerics;

namespace ActorPortfolio.Proofs.Splits;

/// <summary>
/// Makes a true split of any tuning, converged or not, in double precision. Where a pair's N falls short by v, the
/// product v·|xᵢxⱼ| is at most v·(xᵢ² + xⱼ²)/2. A holding meets at most K − 1 others, so taking its K − 1 largest
/// shortfalls off its diagonal covers them all.
/// </summary>
internal static class SplitCertificate
{
    // Far more than the rounding of one entry in double precision.
    private const double Rounding = 1e-12;

    /// <param name="whole">The problem.</param>
    /// <param name="form">Its open assets, scaled.</param>
    /// <param name="tuning">Of those assets.</param>
    /// <param name="doubtful">At least every pair whose N falls short.</param>
    /// <returns>Null if the tuning has left the finite numbers.</returns>
    public static TunedSplit? Of(QuadraticForm whole, ScaledForm form, Tuning tuning, IEnumerable<PairValue> doubtful)
    {
        const float Largest = 1e4f;
        if (!Array.TrueForAll(tuning.Loadings, loading => Math.Abs(loading) < Largest))
        {
            return null;
        }

        var rank = tuning.Rank;
        float[] loadings = [.. tuning.Loadings];
        var linear = new double[form.Count];
        for (var place = 0; place < form.Count; place++)
        {
            var extras = loadings.AsSpan(((place + 1) * rank) - 2, 2);
            if (IsIdle(place))
            {
                loadings.AsSpan(place * rank, rank).Clear();
            }

            linear[place] = (double)SplitLagrangian.LinearScale * extras[0];
            extras.Clear();
        }

        var shortfalls = Array.ConvertAll(linear, _ => new List<double>());
        foreach (var (first, second, _) in doubtful)
        {
            var left = Left(first, second);
            var shortfall = form.IsLongOnly ? -left : Math.Abs(left);
            if (shortfall > 0)
            {
                shortfalls[first].Add(shortfall);
                shortfalls[second].Add(shortfall);
            }
        }

        var mostAssets = whole.MostAssets;
        var diagonal = new double[whole.Covariance.Count];
        var slopes = new double[diagonal.Length];
        for (var place = 0; place < form.Count; place++)
        {
            var own = IsIdle(place) ? 0 : 1;
            var size = own + FloatVectors.PreciseDot(RowOf(place), RowOf(place)) + Math.Abs(linear[place]);
            var cover = shortfalls[place].OrderDescending().Take(mostAssets - 1).Sum() + (mostAssets * Rounding * size);
            var scale = form.Scales[place];
            diagonal[form.Assets[place]] = form.LevelUnit * scale * scale * (Left(place, place) - cover);
            slopes[form.Assets[place]] = form.LevelUnit * scale * 2 * form.NormalTotal * linear[place];
        }

        var scales = Array.ConvertAll(form.Scales, scale => Math.Sqrt(form.LevelUnit) * scale);
        return new TunedSplit(form.Assets, loadings, scales, diagonal, slopes);

        ReadOnlySpan<float> RowOf(int place) => loadings.AsSpan(place * rank, rank);

        // Such as cash at the MARR in a ratio. It has nothing to pay from, so all its entries are kept at exactly 0.
        bool IsIdle(int place) => form.Normal[place] == 0 && whole.Covariance.Variances[form.Assets[place]] == 0;

        // What the loadings and the linear term leave of a correlation.
        double Left(int first, int second) =>
            form.Correlation(first, second)
            - FloatVectors.PreciseDot(RowOf(first), RowOf(second))
            - ((linear[first] * form.Normal[second]) + (form.Normal[first] * linear[second]));
    }
}
