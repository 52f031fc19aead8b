using ActorPortfolio.Numerics;

namespace ActorPortfolio.Proofs.Splits;

/// <summary>
/// A form's quadratic term taken apart: for every feasible x, Unit·x'Σx ≥ x'Px + Σ dᵢxᵢ² + Σ slopeᵢ·xᵢ, with P
/// semidefinite. The larger the diagonal d, the more a relaxation pays for spreading over too many assets.
/// </summary>
/// <param name="Diagonal">d, by asset. A negative entry needs a cap on its asset.</param>
/// <param name="Slopes">By asset.</param>
internal abstract record Split(double[] Diagonal, double[] Slopes)
{
    /// <summary>A ratio has no cap that could make up for a negative diagonal.</summary>
    public bool Suits(QuadraticForm form) => form.Shares is null || Diagonal.Min() >= 0;

    /// <summary>Writes P's entries of one asset against some others.</summary>
    public abstract void Gather(int asset, ReadOnlySpan<int> others, Span<double> target);
}

/// <summary>The split that an estimate gives for nothing, at any size and with shorts too.</summary>
internal sealed record FreeSplit(QuadraticForm Form, double[] Diagonal, double[] Slopes, double[] Shared)
    : Split(Diagonal, Slopes)
{
    // The estimate's own rounding must not make P indefinite.
    private const double SafeShare = 1 - 1e-9;

    /// <returns>Null where the matrix has nothing to spare.</returns>
    public static FreeSplit? Of(QuadraticForm form)
    {
        var spare = form.Covariance.Spare?.Times(SafeShare * form.Unit);
        var isOnBudget = form.Shares is null;
        if (spare is null || Vectors.LargestSize(spare.Diagonal) == 0 || (spare.Shared is not null && !isOnBudget))
        {
            return null;
        }

        var shared = spare.Shared ?? new double[spare.Diagonal.Length];
        var budget = form.Rows[QuadraticForm.NormalRow].Most;
        return new FreeSplit(form, spare.Diagonal, Array.ConvertAll(shared, own => 2 * budget * own), shared);
    }

    public override void Gather(int asset, ReadOnlySpan<int> others, Span<double> target)
    {
        Form.Covariance.Gather(asset, others, target);
        for (var i = 0; i < others.Length; i++)
        {
            var own = others[i] == asset ? Diagonal[asset] : 0;
            target[i] = (Form.Unit * target[i]) - own - (Shared[asset] + Shared[others[i]]);
        }
    }
}

/// <summary>
/// The split that <see cref="SplitTuner"/> found for the assets that were still open. P is a product of loadings, so it
/// is semidefinite whatever they are.
/// </summary>
/// <param name="Assets">Those assets, ascending. The split says nothing of a portfolio that holds another.</param>
/// <param name="Loadings">The same number for each of them, one asset after the other.</param>
/// <param name="Scales">What each one's loadings are to be multiplied by.</param>
/// <param name="Diagonal">As for any split.</param>
/// <param name="Slopes">As for any split.</param>
internal sealed record TunedSplit(int[] Assets, float[] Loadings, double[] Scales, double[] Diagonal, double[] Slopes)
    : Split(Diagonal, Slopes)
{
    public int Rank => Loadings.Length / Assets.Length;

    public override void Gather(int asset, ReadOnlySpan<int> others, Span<double> target)
    {
        var own = Array.BinarySearch(Assets, asset);
        var place = 0;
        for (var i = 0; i < others.Length; i++)
        {
            // The others ascend, as the assets do.
            while (Assets[place] < others[i])
            {
                place++;
            }

            target[i] = Scales[own] * Scales[place] * FloatVectors.PreciseDot(RowOf(own), RowOf(place));
        }
    }

    private ReadOnlySpan<float> RowOf(int place) => Loadings.AsSpan(place * Rank, Rank);
}
