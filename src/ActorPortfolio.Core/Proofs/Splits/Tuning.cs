using ActorPortfolio.Numerics;

namespace ActorPortfolio.Proofs.Splits;

/// <summary>All that a <see cref="SplitTuner"/> carries from one stage to the next. Nothing in it is changed.</summary>
/// <param name="Assets">The assets that it covers, ascending. The other arrays go by their places.</param>
/// <param name="Loadings">For each asset its loadings, then its linear term and its slope in the first row.</param>
/// <param name="Prices">The dual of each row, then the root of the count's price.</param>
/// <param name="Sizes">The relaxation's portfolio so far.</param>
/// <param name="Squares">What stands for each size's square.</param>
/// <param name="Products">What stands for the product of two sizes, where that is not zero.</param>
/// <param name="Totals">What stands for each row's total.</param>
/// <param name="Penalty">The weight of a breach in the augmented Lagrangian.</param>
/// <param name="StepScale">The last step's length per unit of gradient.</param>
/// <param name="Stages">The stages with this many loadings.</param>
internal sealed record Tuning(
    int[] Assets,
    float[] Loadings,
    float[] Prices,
    double[] Sizes,
    double[] Squares,
    PairValue[] Products,
    double[] Totals,
    double Penalty,
    double StepScale,
    int Stages)
{
    /// <summary>The numbers in <see cref="Loadings"/> for each asset.</summary>
    public int Rank => Loadings.Length / Assets.Length;

    public bool IsOfFullRank => Rank >= Assets.Length;

    /// <summary>The same tuning without the assets that have been barred since.</summary>
    /// <param name="kept">Some of its assets, ascending.</param>
    public Tuning Of(int[] kept)
    {
        var places = Array.ConvertAll(kept, asset => Array.BinarySearch(Assets, asset));
        var newPlaces = Array.ConvertAll(Assets, asset => Array.BinarySearch(kept, asset));
        var loadings = new float[kept.Length * Rank];
        for (var place = 0; place < kept.Length; place++)
        {
            Loadings.AsSpan(places[place] * Rank, Rank).CopyTo(loadings.AsSpan(place * Rank));
        }

        var products = Products
            .Select(pair => pair with { First = newPlaces[pair.First], Second = newPlaces[pair.Second] })
            .Where(pair => pair is { First: >= 0, Second: >= 0 });
        return this with
        {
            Assets = kept,
            Loadings = loadings,
            Sizes = Vectors.Gathered(Sizes, places),
            Squares = Vectors.Gathered(Squares, places),
            Products = [.. products],
        };
    }
}
