using ActorPortfolio.Markets;
using ActorPortfolio.Options;
using ActorPortfolio.Runs;

namespace ActorPortfolio.Core.Tests.Markets;

public sealed class OwnInputTests
{
    private static readonly MarketData Prices = SyntheticMarket.Prices(assets: 3, periods: 60);
    private static readonly string[] Names = Prices.Assets;

    // Both list the assets backwards, and the means spell them in lower case.
    private static readonly KeyValuePair<string, double>[] Means =
        [.. Names.Select((name, asset) => KeyValuePair.Create(name.ToLowerInvariant(), (asset + 1) / 8.0)).Reverse()];

    private static readonly CovarianceTable Table =
        new([Names[2], Names[1], Names[0]], [[0.16, 0.03, 0.02], [0.03, 0.09, 0.01], [0.02, 0.01, 0.04]]);

    private static readonly MarketOptions Both = new() { OwnMeans = Means, OwnCovariance = Table };

    [Fact]
    public void Each_input_replaces_its_own_estimate_only()
    {
        var estimated = Estimate(new MarketOptions());
        var withMeans = Estimate(new MarketOptions { OwnMeans = Means });
        var withCovariance = Estimate(new MarketOptions { OwnCovariance = Table });

        Assert.Equal([0.125, 0.25, 0.375], withMeans.Means);
        Assert.Equal(estimated.Covariance.ToArray(), withMeans.Covariance.ToArray());
        Assert.Equal(estimated.Means, withCovariance.Means);
        Assert.Equal([0.04, 0.01, 0.02, 0.01, 0.09, 0.03, 0.02, 0.03, 0.16], withCovariance.Covariance.ToArray());
        Assert.Equal(estimated.Returns, withCovariance.Returns);
    }

    [Fact]
    public void An_asset_that_is_left_out_may_be_listed_or_not()
    {
        var options = Both with { Exclude = [Names[2]] };

        var listed = Estimate(options);

        Assert.Equal([0.04, 0.01, 0.01, 0.09], listed.Covariance.ToArray());
        Assert.Empty(listed.Warnings);
        Assert.Equal(listed.Means, Estimate(options with { OwnMeans = Means[1..] }).Means);
        Refused(() => Estimate(Both with { OwnMeans = Means[1..] }), "--means lacks", $"--exclude {Names[2]}");
    }

    [Fact]
    public void A_name_that_the_data_lacks_is_warned_of() =>
        Says(Assert.Single(Estimate(Both with { OwnMeans = [.. Means, new("OTHER", 0.1)] }).Warnings), "OTHER");

    [Fact]
    public void A_benchmark_of_weights_is_measured_with_the_own_inputs()
    {
        var benchmark = Alone(Both with { BenchmarkWeights = [new(Names[0], 1)], Exclude = [Names[0]] }).Benchmark!;

        Assert.Equal((0.125, 0.2), (benchmark.ExpectedReturn, benchmark.Risk));
    }

    [Fact]
    public void Without_data_the_names_must_be_the_same() => Refused(
        () => Alone(Both with { OwnMeans = [.. Means[1..], new("OTHER", 0.1)] }),
        "only the means have OTHER",
        $"only the covariance has {Names[2]}");

    [Theory]
    [InlineData("mean", "geometric")]
    [InlineData("mean", "arithmetic")]
    [InlineData("covariance", "ledoit-wolf")]
    [InlineData("covariance", "sample")]
    [InlineData("from", "2020-01-01")]
    [InlineData("missing", "pairwise")]
    [InlineData("benchmark", "INDEX")]
    [InlineData("periods-per-year", "12")]
    [InlineData("percent", "true")]
    [InlineData("sheet", "2")]
    public void An_option_that_would_do_nothing_is_refused_by_name(string option, string value)
    {
        var tables = new MandateTables { Means = { ["m"] = Means }, Covariances = { ["c"] = Table } };
        var settings = Settings.Parse([new("means", "m"), new("covariance-file", "c"), new(option, value)]);

        Refused(() => Alone(tables.Apply(settings).Market), $"--{option} ");
    }

    [Fact]
    public void The_library_refuses_an_estimator_beside_its_replacement() =>
        Refused(() => Estimate(Both with { Covariance = CovarianceKind.LedoitWolf }), "--covariance-file replaces");

    // Rebonato and Jäckel's example, with the result that they print for their spectral method.
    [Fact]
    public void A_slightly_indefinite_matrix_is_repaired_and_keeps_its_variances()
    {
        var market = WithCorrelations(0.9, 0.7, 0.3);

        Says(Assert.Single(market.Warnings), "not positive semidefinite", "repaired");
        Assert.Equal([0.04, 0.04, 0.04], market.Covariance.Variances);
        Assert.Equal(0.89402, market.Covariance[0, 1] / 0.04, 1e-5);
        Assert.Equal(0.69632, market.Covariance[0, 2] / 0.04, 1e-5);
        Assert.Equal(0.30100, market.Covariance[1, 2] / 0.04, 1e-4);
    }

    [Fact]
    public void A_matrix_far_from_a_covariance_is_refused()
    {
        Refused(() => WithCorrelations(0.9, 0.9, -0.9), "far more than rounding");
        Refused(() => WithCorrelations(0, 3, 0), $"{Names[0]} and {Names[2]} a correlation of 3");
    }

    [Fact]
    public void A_matrix_too_large_to_clip_is_shrunk()
    {
        const int Size = CovarianceRepair.MostAssetsToClip + 1;
        string[] names = [.. Enumerable.Range(0, Size).Select(asset => $"A{asset}")];
        var cells = new double[Size * Size];
        for (var asset = 0; asset < Size; asset++)
        {
            cells[asset * (Size + 1)] = 0.04;
        }

        cells[1] = cells[Size] = 0.04 * 1.00005;
        KeyValuePair<string, double>[] means = [.. names.Select(name => KeyValuePair.Create(name, 0.1))];

        var market = Alone(new MarketOptions { OwnMeans = means, OwnCovariance = new("c", names, cells) });

        Says(Assert.Single(market.Warnings), "repaired", "0.0001");
        Assert.InRange(market.Covariance[0, 1] / market.Covariance[0, 0], 0.9999, 1);
    }

    [Fact]
    public void An_asset_without_variance_is_left_out_for_cash()
    {
        var options = Both with { OwnCovariance = new(Names, [[0.04, 0, 0], [0, 0, 0], [0, 0, 0.09]]) };

        Assert.All([Estimate(options), Alone(options)], market =>
        {
            Assert.Equal(Names[1], Assert.Single(market.LeftOut), ignoreCase: true);
            Assert.Equal([0.125, 0.375], market.Means.Order());
            Says(Assert.Single(market.Warnings), market.LeftOut[0], "--cash");
        });
    }

    [Theory]
    [InlineData(400, "10,000")]
    [InlineData(1, "no correlations")]
    [InlineData(0.0002, "daily")]
    public void A_covariance_in_other_units_is_warned_of(double variance, string phrase)
    {
        CovarianceTable table = new(Names, [[variance, 0, 0], [0, variance, 0], [0, 0, variance]]);

        Says(Assert.Single(Alone(Both with { OwnCovariance = table }).Warnings), phrase);
    }

    [Theory]
    [InlineData("sharpe", 0)]
    [InlineData("sortino", 1)]
    [InlineData("omega", 2)]
    [InlineData("cvar", 2)]
    [InlineData("tracking", 2)]
    public void An_objective_that_reads_the_periods_names_the_inputs_that_it_passes_by(string name, int count)
    {
        var market = Estimate(Both with { Benchmark = Names[0] });
        var model = SearchPlan.Create(market, new OptimizeOptions { Objective = name, Marr = -0.9 }).Problem.Model;

        var warnings = OwnInputUse.WarnOfUnused(model.Market, model.Objective, name).ToList();

        Assert.Equal(count, warnings.Count);
        Assert.All(warnings.TakeLast(1), warning => Says(warning, name, "--covariance-file"));
    }

    private static Market Estimate(MarketOptions options) => MarketEstimator.Estimate(Prices, options, threads: 1);

    private static Market Alone(MarketOptions options)
    {
        var data = OwnInputs.ToData("own", options.OwnMeans!, options.OwnCovariance!, options);
        data.Validate();
        return MarketEstimator.Estimate(data, options, threads: 1);
    }

    private static Market WithCorrelations(double first, double second, double third)
    {
        double[] correlations = [1, first, second, first, 1, third, second, third, 1];
        var cells = Array.ConvertAll(correlations, correlation => 0.04 * correlation);
        return Estimate(Both with { OwnCovariance = new("c", Names, cells) });
    }

    private static void Refused(Func<Market> build, params string[] phrases) =>
        Says(Assert.Throws<InputException>(build).Message, phrases);

    private static void Says(string message, params string[] phrases) =>
        Assert.All(phrases, phrase => Assert.Contains(phrase, message, StringComparison.Ordinal));
}
