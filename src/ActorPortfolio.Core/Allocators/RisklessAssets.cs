using ActorPortfolio.Markets;
using ActorPortfolio.Numerics;
using ActorPortfolio.Text;

namespace ActorPortfolio.Allocators;

/// <summary>An allocator divides by risk, so it has no answer where an asset has none.</summary>
internal static class RisklessAssets
{
    /// <param name="covariance">The assets' covariance.</param>
    /// <param name="names">Their names, for the message.</param>
    /// <param name="consequence">What the lack of risk makes impossible.</param>
    /// <exception cref="InputException">An asset's risk is zero, or only rounding.</exception>
    public static void Refuse(CovarianceMatrix covariance, IReadOnlyList<string> names, string consequence)
    {
        string[] riskless = [.. names.Where((_, asset) => Math.Sqrt(covariance.Variances[asset]) < Tolerances.Dust)];
        if (riskless.Length > 0)
        {
            throw new InputException(
                $"{Phrases.Listed(riskless)} {(riskless.Length == 1 ? "has" : "have")} no risk, so {consequence}. "
                + $"Use {Phrases.Exclude(riskless)}, or another --objective.");
        }
    }

    /// <summary>What messages call assets that have no names.</summary>
    public static string[] Numbered(int count) =>
        [.. Enumerable.Range(1, count).Select(number => $"asset {Phrases.Whole(number)}")];
}
