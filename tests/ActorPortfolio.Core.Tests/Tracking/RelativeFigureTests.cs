using ActorPortfolio.Markets;

namespace ActorPortfolio.Core.Tests.Tracking;

/// <summary>Tracking error, beta and information ratio in sample, against the plain formulas.</summary>
public sealed class RelativeFigureTests
{
    private const int Periods = 80;
    private const int Index = 7;

    private static readonly MarketData Data = SyntheticMarket.Prices(assets: 8, Periods, seed: 5);

    [Theory]
    [InlineData("tracking", false, false)]
    [InlineData("tracking", true, false)]
    [InlineData("tracking", true, true)]
    [InlineData("variance", true, true)]
    public void Both_kinds_of_benchmark_give_the_plain_formulas(string objective, bool excludes, bool screens)
    {
        var options = new MarketOptions { Exclude = excludes ? [Data.Assets[1]] : [] };
        var optimize = new OptimizeOptions { Objective = objective, MaxAssets = 3, MarrScreen = screens };
        var rows = History.Sequence(0, Periods + 1);

        var series = Optimize(Data, options with { Benchmark = Data.Assets[Index] }, optimize);
        AssertFigures(series, Returns(Data, series, rows), Returns(Data, Index, rows), isCentred: false);
        Assert.DoesNotContain(series.Holdings, held => held.Asset == Data.Assets[Index]);

        // The excluded asset is still a member.
        KeyValuePair<string, double>[] caps = [.. Data.Assets.Select((name, i) => KeyValuePair.Create(name, i + 1.0))];
        var weighted = Optimize(Data, options with { BenchmarkWeights = caps }, optimize);
        var index = Mix(Data, caps.Select(member => (member.Key, member.Value / 36)), rows);
        AssertFigures(weighted, Returns(Data, weighted, rows), index, isCentred: true);
        Assert.Equal(excludes ? 7 : 8, weighted.Market.Assets);
    }

    [Theory]
    [InlineData(MissingPolicy.Auto)]
    [InlineData(MissingPolicy.DropDates)]
    [InlineData(MissingPolicy.Pairwise)]
    public void A_gap_in_the_benchmark_follows_the_policy(MissingPolicy policy)
    {
        const int Gap = 30;
        var gapped = WithIndexAt(Gap, double.NaN);
        var options = new MarketOptions { Benchmark = Data.Assets[Index], Missing = policy };

        var result = Optimize(gapped, options, new OptimizeOptions { Objective = "tracking", MaxAssets = 3 });

        var dropsGap = policy != MissingPolicy.Pairwise;
        int[] rows = [.. Enumerable.Range(0, Periods + 1).Where(row => !dropsGap || row != Gap)];
        var pairs = Returns(gapped, result, rows).Zip(Returns(gapped, Index, rows))
            .Where(pair => !double.IsNaN(pair.Second))
            .ToList();
        AssertFigures(result, [.. pairs.Select(pair => pair.First)], [.. pairs.Select(pair => pair.Second)], false);
        Assert.Contains(result.Warnings, warning => warning.Contains(Data.Assets[Index], StringComparison.Ordinal));
    }

    [Fact]
    public void Of_a_benchmark_with_a_long_gap_the_longer_side_is_kept()
    {
        double[] values = [.. Data.Values];
        values.AsSpan((Index * Data.Rows) + 20, 6).Fill(double.NaN);
        var options = new MarketOptions { Benchmark = Data.Assets[Index] };

        var result = Optimize(Data with { Values = values }, options, new OptimizeOptions { Objective = "tracking" });

        var rows = History.Sequence(26, Periods + 1 - 26);
        AssertFigures(result, Returns(Data, result, rows), Returns(Data, Index, rows), isCentred: false);
    }

    [Fact]
    public void A_benchmark_with_a_gap_cannot_be_dropped_like_an_asset()
    {
        var options = new MarketOptions { Benchmark = Data.Assets[Index], Missing = MissingPolicy.DropAssets };

        var error = Assert.Throws<InputException>(() => Optimize(WithIndexAt(30, double.NaN), options, new()));

        Assert.Contains("would leave out the benchmark", error.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(MissingPolicy.Auto)]
    [InlineData(MissingPolicy.DropDates)]
    [InlineData(MissingPolicy.Pairwise)]
    public void Weights_with_a_gap_in_a_member_give_the_covariance_formula(MissingPolicy policy)
    {
        KeyValuePair<string, double>[] equal = [.. Data.Assets.Select(name => KeyValuePair.Create(name, 1.0))];
        var options = new MarketOptions { BenchmarkWeights = equal, Missing = policy };
        var market = MarketEstimator.Estimate(WithIndexAt(30, double.NaN), options, 1);

        var result = Optimizer.Optimize(market, new OptimizeOptions { Objective = "tracking", MaxAssets = 3 });

        double[] active =
        [
            .. market.Assets.Select(name => result.Holdings.FirstOrDefault(held => held.Asset == name).Weight - 0.125),
        ];
        var assets = History.Sequence(0, 8);
        var variance = assets.Sum(i => assets.Sum(j => active[i] * active[j] * market.Covariance[i, j]));
        Assert.Equal(Math.Sqrt(variance), result.TrackingError!.Value, 10);
    }

    private static MarketData WithIndexAt(int row, double price)
    {
        double[] values = [.. Data.Values];
        values[(Index * Data.Rows) + row] = price;
        return Data with { Values = values };
    }

    private static OptimizeResult Optimize(MarketData data, MarketOptions market, OptimizeOptions options) =>
        Optimizer.Optimize(MarketEstimator.Estimate(data, market with { PeriodsPerYear = 252 }, 1), options);

    private static double[] Returns(MarketData data, int column, int[] rows) =>
        [.. rows.Zip(rows.Skip(1), (before, row) => (data.Column(column)[row] / data.Column(column)[before]) - 1)];

    private static double[] Returns(MarketData data, OptimizeResult result, int[] rows) =>
        Mix(data, result.Holdings.Select(held => (held.Asset, held.Weight)), rows);

    private static double[] Mix(MarketData data, IEnumerable<(string Asset, double Weight)> weights, int[] rows)
    {
        var mix = new double[rows.Length - 1];
        foreach (var (asset, weight) in weights)
        {
            mix = [.. mix.Zip(Returns(data, Array.IndexOf(data.Assets, asset), rows), (sum, r) => sum + (weight * r))];
        }

        return mix;
    }

    private static double Covariance(double[] x, double[] y) =>
        x.Zip(y, (one, other) => (one - x.Average()) * (other - y.Average())).Sum() / (x.Length - 1);

    private static void AssertFigures(OptimizeResult result, double[] own, double[] index, bool isCentred)
    {
        double[] active = [.. own.Zip(index, (r, b) => r - b)];
        var error = Math.Sqrt(252 * (isCentred ? Covariance(active, active) : active.Average(gap => gap * gap)));
        Assert.Equal(error, result.TrackingError!.Value, 1e-10);
        Assert.Equal(Covariance(own, index) / Covariance(index, index), result.Beta!.Value, 1e-10);
        Assert.Equal(252 * active.Average() / error, result.InformationRatio!.Value, 1e-9);
    }
}
