using static ActorPortfolio.Text.Phrases;

namespace ActorPortfolio.Markets;

/// <summary>
/// A history cut into stretches that are held out in turn. Each fold is estimated on the other periods, less a purge
/// on either side, so that it shares no price with what it is judged on.
/// </summary>
internal sealed class Folds
{
    public const int DefaultCount = 5;

    private const int FewestHeldOut = 5;
    private const int FewestToEstimate = 3;

    private readonly Dictionary<string, int> columns;

    /// <param name="sample">The whole history.</param>
    /// <param name="count">At least 2.</param>
    /// <param name="option">What asks for the folds, for messages.</param>
    /// <param name="otherCure">What to do instead of giving a longer history.</param>
    /// <exception cref="InputException">There are too few periods.</exception>
    public Folds(ReturnSample sample, int count, string option, string otherCure)
    {
        Sample = sample;
        Count = count;

        // A price that was carried over a gap turns up in a return some periods later.
        Purge = Math.Max(sample.HadGaps ? Gaps.LongestCarry + 1 : 1, Periods / 100);
        var needed = count * FewestHeldOut;
        if (Periods < needed || Enumerable.Range(0, count).Any(fold => Training(fold).Length < FewestToEstimate))
        {
            throw new InputException(
                $"{option} needs at least {Whole(Math.Max(needed, Periods + 1))} periods for {count} folds, and "
                + $"{sample.Returns.Source} has {Whole(Periods)}. Give a longer history, or {otherCure}.");
        }

        columns = sample.Returns.Names.Index().ToDictionary(name => name.Item, name => name.Index);
    }

    public ReturnSample Sample { get; }

    public int Count { get; }

    /// <summary>The periods on either side of a held-out stretch that its fold does not use.</summary>
    public int Purge { get; }

    public int Periods => Sample.Returns.Rows;

    public Range HeldOut(int fold) => StartOf(fold)..StartOf(fold + 1);

    public int[] Training(int fold)
    {
        var before = StartOf(fold) - Purge;
        var after = StartOf(fold + 1) + Purge;
        return [.. Enumerable.Range(0, Periods).Where(period => period < before || period >= after)];
    }

    /// <exception cref="InputException">The options do not suit the fold's periods.</exception>
    public Market MarketOf(int fold, int threads) => MarketEstimator.Estimate(Sample.Part(Training(fold)), threads);

    /// <summary>What constant weights earn in a fold's held-out periods. A gap earns nothing.</summary>
    /// <param name="fold">The fold.</param>
    /// <param name="weights">By name.</param>
    /// <param name="cashRate">What <c>CASH</c> earns in a year; null where that is no holding.</param>
    public double[] Earned(int fold, IEnumerable<(string Asset, double Weight)> weights, double? cashRate = null)
    {
        var earned = new double[StartOf(fold + 1) - StartOf(fold)];
        foreach (var (asset, weight) in weights)
        {
            var returns = cashRate is { } rate && asset == CashAsset.Name
                ? [.. Enumerable.Repeat(rate / Sample.PeriodsPerYear, earned.Length)]
                : Sample.Returns.Column(columns[asset])[HeldOut(fold)];
            for (var period = 0; period < earned.Length; period++)
            {
                earned[period] += double.IsNaN(returns[period]) ? 0 : weight * returns[period];
            }
        }

        return earned;
    }

    /// <summary>The size of the weights that have no return, summed over a fold's held-out periods.</summary>
    public double WeightInGaps(int fold, IEnumerable<(string Asset, double Weight)> weights)
    {
        var sum = 0.0;
        foreach (var (asset, weight) in weights.Where(held => columns.ContainsKey(held.Asset)))
        {
            var returns = Sample.Returns.Column(columns[asset])[HeldOut(fold)].ToArray();
            sum += Math.Abs(weight) * returns.Count(double.IsNaN);
        }

        return sum;
    }

    /// <summary>The mean return of the chosen assets that have one, in each of a fold's held-out periods.</summary>
    public double[] EarnedEqually(int fold)
    {
        var all = Sample.Returns;
        int[] periods = [.. History.Sequence(0, Periods)[HeldOut(fold)]];
        var chosen = all.Part(Sample.Scope.ChosenAmong(all.Names), periods);
        var sums = Earned(fold, chosen.Names.Select(name => (name, 1.0)));
        return [.. sums.Zip(chosen.PresentByRow(), (sum, present) => sum / Math.Max(present, 1))];
    }

    /// <summary>The benchmark's returns in a fold's held-out periods, NaN in a gap; null without a benchmark.</summary>
    public double[]? BenchmarkReturns(int fold)
    {
        var names = Sample.Returns.Names;
        return Sample.Scope.BenchmarkWeightsOf(names) is { } weights
            ? Earned(fold, names.Zip(weights))
            : Sample.Benchmark?.Returns[HeldOut(fold)];
    }

    private int StartOf(int fold) => (int)((long)Periods * fold / Count);
}
