using ActorPortfolio.Markets;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Core.Tests.Allocators;

internal static class RandomCovariance
{
    /// <summary>LL' for random loadings L, which is singular where there are fewer factors than assets.</summary>
    /// <param name="rng">The generator.</param>
    /// <param name="count">The number of assets.</param>
    /// <param name="factors">The number of factors.</param>
    /// <param name="leastMarketLoading">A floor on the first factor's loadings, which rules out a long hedge.</param>
    /// <param name="decades">The powers of ten that the assets' risks are spread over.</param>
    public static CovarianceMatrix Of(Rng rng, int count, int factors, double? leastMarketLoading, double decades)
    {
        var loadings = new double[count][];
        for (var asset = 0; asset < count; asset++)
        {
            var own = new double[factors];
            for (var factor = 0; factor < factors; factor++)
            {
                own[factor] = rng.NextGaussian();
            }

            own[0] = leastMarketLoading + Math.Abs(own[0]) ?? own[0];
            var scale = Math.Pow(10, -decades * rng.NextDouble());
            loadings[asset] = Array.ConvertAll(own, loading => scale * loading);
        }

        var cells = loadings.SelectMany(_ => loadings, (row, column) => Vectors.Dot(row, column));
        return new CovarianceMatrix([.. cells], count);
    }
}
