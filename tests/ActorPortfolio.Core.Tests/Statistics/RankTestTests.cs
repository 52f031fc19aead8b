using ActorPortfolio.Numerics;
using ActorPortfolio.Statistics;

namespace ActorPortfolio.Core.Tests.Statistics;

/// <summary>The expected figures are SciPy 1.10's, from <c>friedmanchisquare</c> and <c>wilcoxon</c> on the same numbers.</summary>
public class RankTestTests
{
    [Fact]
    public void Friedman_gives_the_papers_figures_from_its_rank_sums()
    {
        var table11 = FriedmanTest.FromRankSums([77, 76, 75, 72], 30);
        Assert.Equal(0.28, table11.Statistic, 1e-12);
        Assert.Equal(0.964, table11.PValue, 5e-4);
        Assert.Equal(54.16, FriedmanTest.FromRankSums([92, 90, 88, 30], 30).Statistic, 1e-12);
    }

    [Theory]
    [InlineData(3, 5, 3, 0.8235294117647093, 0.6624801353939251)]
    [InlineData(4, 30, 4, 24.94800000000002, 1.5831909718549272e-05)]
    [InlineData(12, 30, 7, 41.05782480314954, 2.3554421508209784e-05)]
    [InlineData(5, 200, 11, 114.1453214845795, 9.497954764384717e-24)]
    public void Friedman_agrees_with_SciPy_on_tied_data(int treatments, int blocks, int levels, double statistic, double pValue)
    {
        var test = FriedmanTest.Of(Tied(treatments, blocks, levels));

        Assert.Equal(statistic, test.Statistic, 1e-10);
        Assert.Equal(1, test.PValue / pValue, 1e-9);
        Assert.Equal(blocks * treatments * (treatments + 1) / 2.0, test.RankSums.Sum());
    }

    [Fact]
    public void Differences_of_rounding_are_ties_and_all_tied_data_shows_no_difference()
    {
        double[][] values = [[1.8984, 0, double.PositiveInfinity], [Math.BitIncrement(1.8984), 1e-17, double.PositiveInfinity], [1.8984 + 1e-12, -1e-17, double.PositiveInfinity]];

        var test = FriedmanTest.Of(values);

        Assert.Equal([6, 6, 6], test.RankSums);
        Assert.Equal((0, 1), (test.Statistic, test.PValue));
        Assert.Equal(1, SignedRankTest.PValue(values[0], values[2]));
    }

    [Fact]
    public void A_ladder_of_small_steps_is_not_one_tie()
    {
        var ranks = new double[5];
        Ranks.Assign([1, 1 + 0.6e-9, 1 + 1.2e-9, double.MaxValue, double.PositiveInfinity], ranks);
        Assert.Equal([1.5, 1.5, 3, 4, 5], ranks);
    }

    [Fact]
    public void The_signed_rank_test_agrees_with_SciPy()
    {
        var tied = Tied(5, 200, 11);
        Assert.Equal(1, SignedRankTest.PValue(tied[0], tied[1]) / 0.0013079279531078342, 1e-9);
        Assert.Equal(1, SignedRankTest.PValue(tied[2], tied[3]) / 1.3308799007754737e-16, 1e-9);

        double[] untied = [.. Enumerable.Range(0, 30).Select(block => (block + 1.0) * (block % 3 == 0 ? -1 : 1))];
        Assert.Equal(0.07324407435953617, SignedRankTest.PValue(untied, new double[30]), 1e-12);
    }

    [Fact]
    public void The_exact_signed_rank_test_equals_trying_every_sign_on_tied_data()
    {
        var rng = Rng.For(1, 0);
        for (var trial = 0; trial < 100; trial++)
        {
            var differences = Enumerable.Range(0, 1 + rng.Next(10)).Select(_ => rng.Next(7) - 2.0).ToArray();
            var kept = differences.Where(difference => difference != 0).ToArray();
            var ranks = Array.ConvertAll(kept, own => kept.Count(other => Math.Abs(other) < Math.Abs(own)) + ((kept.Count(other => Math.Abs(other) == Math.Abs(own)) + 1) / 2.0));
            var observed = Math.Abs(ranks.Select((rank, i) => rank * Math.Sign(kept[i])).Sum());
            var asExtreme = Enumerable.Range(0, 1 << kept.Length).Count(signs => Math.Abs(ranks.Select((rank, i) => (signs >> i & 1) == 1 ? rank : -rank).Sum()) >= observed);

            Assert.Equal((double)asExtreme / (1 << kept.Length), SignedRankTest.PValue(differences, new double[differences.Length]), 1e-15);
        }
    }

    [Fact]
    public void Holm_steps_down_and_never_falls()
    {
        Assert.Equal([0.03, 0.06, 0.06, 0.02], Holm.Adjust([0.01, 0.04, 0.03, 0.005], 4), (a, b) => Math.Abs(a - b) < 1e-15);
        Assert.Equal([0.1, 1], Holm.Adjust([0.01, 0.2], 10));
    }

    [Fact]
    public void A_sample_skips_missing_values_and_survives_unbounded_ones()
    {
        var sample = Sample.Of([4, null, 1, 2, double.NaN, 9]);
        Assert.Equal((4, 4, 3, 1.75), (sample?.Count, sample?.Mean, sample?.Median, sample?.Quantile(0.25)));
        Assert.Equal(Math.Sqrt(38.0 / 3), sample?.StandardDeviation);

        var unbounded = Sample.Of([1, double.PositiveInfinity, double.PositiveInfinity]);
        Assert.Equal((double.PositiveInfinity, double.PositiveInfinity, null), (unbounded?.Mean, unbounded?.Median, unbounded?.StandardDeviation));
        Assert.Equal(0, Sample.Of([0.1, 0.1, 0.1])?.StandardDeviation);
        Assert.Null(Sample.Of([null]));
    }

    private static double[][] Tied(int treatments, int blocks, int levels) =>
        [.. Enumerable.Range(0, treatments).Select(t => Enumerable.Range(0, blocks).Select(b => (double)(((7 * b * b) + (3 * t * b) + (t * t) + b) % levels) + (b % 3 == 0 ? t : 0)).ToArray())];
}
