using MathNet.Numerics;

namespace ActorPortfolio.Statistics;

/// <summary>Friedman's test of whether any treatment tends to rank above the others, corrected for ties.</summary>
/// <param name="RankSums">One for each treatment; larger values get larger ranks.</param>
/// <param name="Blocks">The number of observations of each treatment.</param>
/// <param name="Statistic">χ², which is 0 where every block is tied throughout.</param>
/// <param name="PValue">From the χ² distribution.</param>
internal sealed record FriedmanTest(IReadOnlyList<double> RankSums, int Blocks, double Statistic, double PValue)
{
    public int DegreesOfFreedom => RankSums.Count - 1;

    /// <param name="treatments">Two or more, each with one value for every block.</param>
    public static FriedmanTest Of(IReadOnlyList<double[]> treatments)
    {
        var count = treatments.Count;
        var blocks = treatments[0].Length;
        var sums = new double[count];
        var values = new double[count];
        var ranks = new double[count];
        var ties = 0.0;
        for (var block = 0; block < blocks; block++)
        {
            for (var treatment = 0; treatment < count; treatment++)
            {
                values[treatment] = treatments[treatment][block];
            }

            ties += Ranks.Assign(values, ranks);
            for (var treatment = 0; treatment < count; treatment++)
            {
                sums[treatment] += ranks[treatment];
            }
        }

        return FromRankSums(sums, blocks, ties);
    }

    /// <param name="rankSums">One for each treatment.</param>
    /// <param name="blocks">The number of blocks.</param>
    /// <param name="ties">Σ(t³ − t) over all groups of ties.</param>
    public static FriedmanTest FromRankSums(IReadOnlyList<double> rankSums, int blocks, double ties = 0)
    {
        double count = rankSums.Count;
        var expected = blocks * (count + 1) / 2;
        var squares = rankSums.Sum(sum => (sum - expected) * (sum - expected));
        if (squares == 0)
        {
            return new FriedmanTest(rankSums, blocks, 0, 1);
        }

        var statistic = 12 * squares / ((blocks * count * (count + 1)) - (ties / (count - 1)));

        // The upper tail of χ² itself, since 1 − CDF would lose a small p-value's digits.
        var pValue = SpecialFunctions.GammaUpperRegularized((count - 1) / 2, statistic / 2);
        return new FriedmanTest(rankSums, blocks, statistic, pValue);
    }
}
