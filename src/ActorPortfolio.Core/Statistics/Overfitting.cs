using System.Numerics;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Statistics;

/// <summary>
/// The probability of backtest overfitting (Bailey, Borwein, López de Prado and Zhu 2017). The periods are cut into
/// blocks, and the trial that is best on each half of the blocks is ranked on the other half.
/// </summary>
internal static class Overfitting
{
    private const int MostBlocks = 16;
    private const int FewestPeriodsOfBlock = 4;

    // 16 blocks have 12,870 halves and 10 have 252, which keeps a huge grid's summary to seconds.
    private const int BlocksOfManyTrials = 10;
    private const int ManyTrials = 2000;

    /// <summary>The share of halves whose winner is below the median on the other; null with too little.</summary>
    /// <param name="trials">Each one's returns, in the same periods.</param>
    /// <param name="merit">Of a mean and a mean square; the larger, the better.</param>
    public static double? Probability(IReadOnlyList<double[]> trials, Func<double, double, double> merit)
    {
        var periods = trials[0].Length;
        var mostBlocks = trials.Count > ManyTrials ? BlocksOfManyTrials : MostBlocks;
        var blocks = Math.Min(mostBlocks, periods / FewestPeriodsOfBlock / 2 * 2);
        if (trials.Count < 2 || blocks < 4)
        {
            return null;
        }

        // The earliest periods that do not fill a block are left out.
        var length = periods / blocks;
        var sums = new double[blocks * 2 * trials.Count];
        for (var cell = 0; cell < blocks * trials.Count; cell++)
        {
            var (block, trial) = Math.DivRem(cell, trials.Count);
            var returns = trials[trial].AsSpan((periods % blocks) + (block * length), length).ToArray();
            sums[2 * cell] = returns.Sum();
            sums[(2 * cell) + 1] = Vectors.Dot(returns, returns);
        }

        var everyBlock = (1u << blocks) - 1;
        var halves = Enumerable.Range(0, 1 << blocks).Select(half => (uint)half)
            .Where(half => BitOperations.PopCount(half) == blocks / 2);
        return halves.Average(half => BelowMedian(MeritsOn(half), MeritsOn(everyBlock ^ half)));

        double[] MeritsOn(uint half)
        {
            int[] chosen = [.. Enumerable.Range(0, blocks).Where(block => (half & (1u << block)) != 0)];
            var means = new double[2 * trials.Count];
            Vectors.AddRows(means, sums, chosen, Array.ConvertAll(chosen, _ => 1.0 / (chosen.Length * length)));
            return [.. Enumerable.Range(0, trials.Count).Select(at => merit(means[2 * at], means[(2 * at) + 1]))];
        }
    }

    /// <summary>The median itself counts a half, so that chance gives 50% for an odd number of trials too.</summary>
    private static double BelowMedian(double[] chosenOn, double[] judgedOn)
    {
        var ofWinner = judgedOn[Array.IndexOf(chosenOn, chosenOn.Max())];
        var better = judgedOn.Count(other => other > ofWinner);
        var worse = judgedOn.Count(other => other < ofWinner);
        return (Math.Sign(better - worse) + 1) / 2.0;
    }
}
