using ActorPortfolio.Core.Tests.Backtests;
using ActorPortfolio.Experiments;
using ActorPortfolio.Markets;
using ActorPortfolio.Numerics;
using ActorPortfolio.Options;
using ActorPortfolio.Validation;

namespace ActorPortfolio.Core.Tests.Validation;

public sealed class CrossValidationTests
{
    private const string Daily = "periods-per-year=252";

    [Fact]
    public void On_noise_the_validated_ratio_averages_zero_and_its_interval_holds_it()
    {
        var fitted = new List<double>();
        var validated = new List<ValidationResult>();
        foreach (var data in Enumerable.Range(1, 200).Select(seed => Noise(seed, drift: 0)))
        {
            var market = MarketEstimator.Estimate(data, new MarketOptions { PeriodsPerYear = 252 }, threads: 1);
            fitted.Add(Optimizer.Optimize(market, new OptimizeOptions(), threads: 1).Value);
            validated.Add(Validate(data, Daily));
        }

        // Each ratio has a standard deviation of about 1.3, so their mean has one of 0.09.
        var intervals = validated.ConvertAll(result => result.Intervals.Sharpe(result.OutOfSample.Returns)!);
        Assert.InRange(fitted.Average(), 3, 5);
        Assert.InRange(validated.Average(result => result.OutOfSample.Sharpe!.Value), -0.25, 0.25);
        Assert.InRange(intervals.Count(interval => interval.Low > 0 || interval.High < 0), 1, 16);
    }

    [Fact]
    public void A_planted_signal_is_found_and_chosen_again()
    {
        var result = Validate(Noise(seed: 1, drift: 0.004), $"{Daily} max-assets=3");

        Assert.InRange(result.Intervals.Sharpe(result.OutOfSample.Returns)!.Low!.Value, 3, 11);
        Assert.InRange(result.VersusEqualWeight()!.PValue!.Value, 0, 0.05);
        Assert.Equal([5, 5, 5, 0], Enumerable.Range(0, 4).Select(at => result.TimesChosen(new($"A{at}", 0.1, 0))));
    }

    [Fact]
    public void A_fold_is_the_optimum_of_its_other_periods_and_earns_its_weights_times_the_rest()
    {
        var data = Noise(seed: 2, drift: 0.001);
        const string Problem = "objective=return cash=2% max-risk=2%";
        var result = Validate(data, $"{Daily} folds=4 covariance=nonlinear mean=james-stein {Problem}");

        // 250 periods have a purge of 2, and the second of four folds holds out 62 to 124.
        double[] kept = [.. data.Values.Where((_, cell) => cell % 250 is < 60 or >= 127)];
        var options = new MarketOptions
        {
            PeriodsPerYear = 252,
            Covariance = CovarianceKind.Nonlinear,
            Mean = MeanKind.JamesStein,
        };
        var market = MarketEstimator.Estimate(data with { Values = kept }, options, threads: 1);
        var expected = Optimizer.Optimize(market, Settings.Parse(Walk.Options(Problem)).Optimize, threads: 1);
        Assert.Equal(expected.Holdings, result.Folds[1].Result!.Holdings);
        Assert.All(Enumerable.Range(62, 63), period =>
        {
            var earned = expected.Holdings.Sum(held => held.Weight * ReturnOf(held.Asset, period));
            Assert.Equal(earned, result.OutOfSample.Returns[period], 1e-15);
            Assert.Equal(
                data.Assets.Average(name => ReturnOf(name, period)), result.EqualWeight.Returns[period], 1e-15);
        });

        double ReturnOf(string asset, int period) =>
            asset == "CASH" ? 0.02 / 252 : data.Column(Array.IndexOf(data.Assets, asset))[period];
    }

    [Theory]
    [InlineData("max-assets=4 marr=-90%", false)]
    [InlineData("objective=variance covariance=factor", true)]
    [InlineData("objective=tracking benchmark=TEL2 shrinkage=auto max-assets=3", false)]
    [InlineData("objective=cvar", true)]
    public void Held_out_prices_change_no_decision(string options, bool hasGap)
    {
        var data = SyntheticMarket.Prices(assets: 16, periods: 100);
        if (hasGap)
        {
            // The last held-out price is carried into the periods after it.
            data.Values.AsSpan(61, 3).Fill(double.NaN);
        }

        // The third fold's returns run from the price of row 40 to that of row 60.
        var random = Rng.For(8, 0);
        var factors =
            data.Values.Select((_, cell) => cell % 101 is >= 40 and <= 60 ? 1 + (random.NextDouble() / 9) : 1);
        var changed = data with { Values = [.. data.Values.Zip(factors, (price, factor) => price * factor)] };

        var before = Validate(data, options).Folds;
        var after = Validate(changed, options).Folds;

        Assert.Equal(before[2].Result!.Holdings, after[2].Result!.Holdings);
        Assert.NotEqual(before[2].Earned!.Risk, after[2].Earned!.Risk);
        Assert.NotEqual(before[0].Result!.Holdings, after[0].Result!.Holdings);
    }

    [Fact]
    public void A_fold_without_a_portfolio_is_left_out_and_named()
    {
        // Only the first fifth of the periods lets any asset earn the floor.
        var data = Noise(seed: 3, drift: 0);
        Vectors.Add(data.Values.AsSpan(0, 50), 0.05);

        var result = Validate(data, $"{Daily} objective=variance min-return=99%");

        Assert.Equal([false, true, true, true, true], result.Folds.Select(fold => fold.Result is not null));
        Assert.Equal(200, result.OutOfSample.Returns.Length);
        Assert.Contains("1 of 5 folds had no portfolio", Assert.Single(result.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void Weight_on_an_asset_without_prices_is_warned_of()
    {
        // The best asset has no returns in the first fold, which holds nothing else.
        var data = Noise(seed: 3, drift: 0);
        Vectors.Add(data.Values.AsSpan(0, 250), 0.01);
        data.Values.AsSpan(0, 50).Fill(double.NaN);

        var result = Validate(data, $"{Daily} missing=pairwise max-assets=1");

        Assert.Contains("20% of the folds' weight", Assert.Single(result.Warnings), StringComparison.Ordinal);
    }

    /// <summary>250 independent returns of 30 assets, of which the first three have some drift.</summary>
    private static MarketData Noise(int seed, double drift)
    {
        var random = Rng.For(seed, 0);
        var values =
            Enumerable.Range(0, 30 * 250).Select(cell => (0.01 * random.NextGaussian()) + (cell < 750 ? drift : 0));
        return new MarketData(
            "noise", SeriesKind.Returns, [.. Enumerable.Range(0, 30).Select(at => $"A{at}")], null, [.. values], []);
    }

    private static ValidationResult Validate(MarketData data, string options)
    {
        var given = Walk.Options($"{options} validate=true");
        var settings = Settings.Parse(given);
        var cell = BacktestCells.WithWindows(new ExperimentCell([]), settings, data);
        var plan = new ExperimentPlan { Name = "folds", DataHash = "", Options = given, Cells = [cell] };
        var outcomes = Studies.Run(plan, data, threads: 1);
        return new CrossValidation(CrossValidation.FoldsOf(data, settings), settings).Evaluate(outcomes)!;
    }
}
