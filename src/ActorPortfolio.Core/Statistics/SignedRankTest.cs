using MathNet.Numerics;

namespace ActorPortfolio.Statistics;

/// <summary>
/// Wilcoxon's two-sided signed-rank test of paired values. Unlike a test on Friedman's rank sums, its verdict on a pair
/// does not depend on which other treatments happen to be in the experiment.
/// </summary>
internal static class SignedRankTest
{
    private const int MostExact = 50;

    /// <summary>
    /// Tied pairs are dropped. Exact for up to 50 others, else by the normal approximation with tie correction.
    /// </summary>
    public static double PValue(double[] first, double[] second)
    {
        var differences = first.Zip(second)
            .Where(pair => !Ranks.AreTied(pair.First, pair.Second))
            .Select(pair => pair.First - pair.Second)
            .ToArray();
        var ranks = new double[differences.Length];
        var ties = Ranks.Assign(Array.ConvertAll(differences, Math.Abs), ranks);
        double count = ranks.Length;
        var total = count * (count + 1) / 2;
        var positive = ranks.Where((_, pair) => differences[pair] > 0).Sum();
        var smaller = Math.Min(positive, total - positive);
        if (ranks.Length <= MostExact)
        {
            return Math.Min(1, 2 * ChanceOfAtMost(smaller, ranks));
        }

        var variance = (total * ((2 * count) + 1) / 12) - (ties / 48);
        return SpecialFunctions.Erfc(((total / 2) - smaller) / Math.Sqrt(2 * variance));
    }

    // Counts the subsets of ranks by their sum. Doubling makes the half ranks of ties whole.
    private static double ChanceOfAtMost(double sum, double[] ranks)
    {
        var subsets = new double[(int)(2 * sum) + 1];
        subsets[0] = 1;
        foreach (var rank in ranks)
        {
            var step = (int)(2 * rank);
            for (var doubled = subsets.Length - 1; doubled >= step; doubled--)
            {
                subsets[doubled] += subsets[doubled - step];
            }
        }

        return Math.ScaleB(subsets.Sum(), -ranks.Length);
    }
}
