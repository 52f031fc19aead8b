using ActorPortfolio.Numerics;

namespace ActorPortfolio.Modeling;

/// <summary>A portfolio inside a search or a solver. Its arrays are never changed, so anything may share it.</summary>
/// <param name="Assets">The held assets, ascending.</param>
/// <param name="Weights">Their weights.</param>
/// <param name="Cost">The objective, turned so that lower is better.</param>
internal sealed record Portfolio(int[] Assets, double[] Weights, double Cost)
{
    /// <summary>From a solver's weights in any order, leaving out those that are only rounding.</summary>
    public static Portfolio WithoutDust(ReadOnlySpan<int> assets, ReadOnlySpan<double> weights, double cost)
    {
        var count = 0;
        foreach (var weight in weights)
        {
            count += Math.Abs(weight) > Tolerances.Dust ? 1 : 0;
        }

        var held = new Portfolio(new int[count], new double[count], cost);
        var place = 0;
        for (var i = 0; i < assets.Length; i++)
        {
            if (Math.Abs(weights[i]) > Tolerances.Dust)
            {
                held.Assets[place] = assets[i];
                held.Weights[place] = weights[i];
                place++;
            }
        }

        Array.Sort(held.Assets, held.Weights);
        return held;
    }

    public double WeightOf(int asset)
    {
        var place = Array.BinarySearch(Assets, asset);
        return place >= 0 ? Weights[place] : 0;
    }

    public bool HasAssets(ReadOnlySpan<int> assets) => Assets.AsSpan().SequenceEqual(assets);

    public bool SameAs(Portfolio other) => HasAssets(other.Assets) && Weights.AsSpan().SequenceEqual(other.Weights);

    /// <summary>Whether it costs less than another by more than some share of that one's cost.</summary>
    public bool Beats(Portfolio other, double share = Tolerances.CostRounding) =>
        Cost < other.Cost - (share * Math.Abs(other.Cost));
}
