using System.Globalization;
using System.Net;
using System.Text.Json;
using System.Text.RegularExpressions;
using ActorPortfolio.Markets;
using ActorPortfolio.Reports.Portfolios;
using ActorPortfolio.Runs.Results;

namespace ActorPortfolio.Reports.Tests.Views;

public class ViewTests
{
    [Fact]
    public void A_portfolio_in_JSON_has_the_promised_fields_at_full_precision()
    {
        var json = Json(Samples.Portfolio());

        Assert.Equal(
            "algorithm objective seed value sharpe expectedReturn risk averageCorrelation turnover weights "
            + "bindingLimits status bound gap evaluations epochs seconds stoppedBy parameters market warnings",
            Names(json));
        Assert.Equal("assets periods from to periodsPerYear", Names(json.GetProperty("market")));
        Assert.Equal(Samples.Result.Holdings.Select(held => (held.Asset, held.Weight)), json.GetProperty("weights").EnumerateObject().Select(weight => (weight.Name, weight.Value.GetDouble())));
    }

    [Fact]
    public void An_unbounded_ratio_is_null_with_a_flag()
    {
        var view = new PortfolioView(Samples.Result with { Objective = "omega", Value = double.PositiveInfinity, Sharpe = null, Bound = null, Gap = null }, Samples.Market);

        Assert.Equal((JsonValueKind.Null, true), (Json(view).GetProperty("value").ValueKind, Json(view).GetProperty("unbounded").GetBoolean()));
        Assert.Matches("Omega ratio +unbounded", ResultWriter.ToText(view, OutputFormat.Table));
        AssertSound(view);
    }

    [Fact]
    public void Tickers_reach_the_terminal_unchanged_and_a_spreadsheet_as_text()
    {
        Assert.All(Samples.Tickers, ticker => Assert.Contains("\n" + ticker + " ", ResultWriter.ToText(Samples.Portfolio(), OutputFormat.Table), StringComparison.Ordinal));
        Assert.All<IResultView>([Samples.Portfolio(), new MarketView(Samples.Market), Samples.Frontier()], view =>
            Assert.DoesNotMatch("(^|,|\n)=", ResultWriter.ToText(view, OutputFormat.Csv)));
    }

    [Fact]
    public void The_culture_changes_no_output()
    {
        IResultView[] views = [Samples.Portfolio(), new MarketView(Samples.Market), Samples.Frontier(), Samples.Study()];
        var expected = Array.ConvertAll(views, AllForms);
        var (before, foreign) = (CultureInfo.CurrentCulture, (CultureInfo)CultureInfo.InvariantCulture.Clone());
        (foreign.NumberFormat.NumberDecimalSeparator, foreign.NumberFormat.NumberGroupSeparator, foreign.NumberFormat.NegativeSign) = (",", ".", "~");
        CultureInfo.CurrentCulture = foreign;
        try
        {
            Assert.Equal(expected, Array.ConvertAll(views, AllForms));
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Fact]
    public void An_experiment_in_JSON_has_typed_options_means_runs_and_tests()
    {
        var json = Json(Samples.Study(outcome => outcome.Run == 7 ? outcome with { Result = null, Error = "broken" } : outcome));

        Assert.Equal(
            "id name status runsDone runsTotal runsFailed seed repetitions dataHash version cells unfinished friedman "
            + "overTime warnings",
            Names(json));
        var cell = json.GetProperty("cells")[1];
        Assert.Equal("""{"marr":"-50%","epochs":3,"exclude":"=1+1","algorithm":"saipo","objective":"sharpe","max-assets":3}""", Regex.Replace(cell.GetProperty("options").GetRawText(), @"\s", ""));
        var sharpes = cell.GetProperty("runs").EnumerateArray().Select(run => run.GetProperty("sharpe").GetDouble()).Order().ToList();
        double Sharpe(string statistic) => cell.GetProperty(statistic).GetProperty("sharpe").GetDouble();
        Assert.Equal(sharpes.Average(), Sharpe("mean"), 1e-12);
        Assert.Equal((5, sharpes[2], sharpes[4]), (sharpes.Count, Sharpe("median"), Sharpe("best")));
        Assert.Equal("broken", cell.GetProperty("failures")[0].GetProperty("error").GetString());
        Assert.Equal(
            "metric varied fixed blocks statistic degreesOfFreedom pValue identical cells pairwise",
            Names(json.GetProperty("friedman")[0]));
    }

    [Fact]
    public void The_file_in_an_experiments_report_repeats_it()
    {
        var file = WebUtility.HtmlDecode(Regex.Match(Samples.Html(Samples.Study()), "<pre>(.*?)</pre>", RegexOptions.Singleline).Groups[1].Value);

        static IEnumerable<string> Weights(IResultView view) => Json(view).GetProperty("cells").EnumerateArray()
            .SelectMany(cell => cell.GetProperty("runs").EnumerateArray()).Select(run => run.GetProperty("weights").GetRawText());
        Assert.Equal(Weights(Samples.Study()), Weights(Samples.Experiment(file)));
    }

    [Theory]
    [InlineData(""" "repetitions": 1 """)]
    [InlineData(""" "repetitions": 3, "grid": { "algorithm": ["exact", "auto"] } """)]
    [InlineData(""" "repetitions": 2, "options": { "window": 60, "step": 30 }, "grid": { "objective": ["variance", "yu"] } """)]
    [InlineData(""" "repetitions": 2, "options": { "assets": "[red]", "objective": "variance" }, "grid": { "algorithm": ["exact", "ta"] } """)]
    [InlineData(""" "repetitions": 2, "options": { "objective": "cvar", "epochs": 1 }, "grid": { "algorithm": ["ta", "genpo"] } """)]
    public void Every_shape_of_experiment_prints_whole_partial_failed_or_empty(string fields)
    {
        var file = $$"""{ "data": "a", {{fields}} }""";
        AssertSound(Samples.Experiment(file));
        AssertSound(Samples.Experiment(file, outcome => outcome.Run % 3 == 1 ? null : outcome));
        AssertSound(Samples.Experiment(file, outcome => outcome with { Result = null, Error = "broken" }));
        AssertSound(Samples.Experiment(file, _ => null));
    }

    [Fact]
    public void A_market_of_one_asset_has_a_portfolio_and_a_frontier()
    {
        var market = MarketEstimator.Estimate(Samples.Data, new MarketOptions { Assets = ["[red]"] }, 1);
        var result = Optimizer.Optimize(market, new OptimizeOptions { Objective = "mean-variance" });

        AssertSound(new PortfolioView(result, market));
        AssertSound(new FrontierView([new RunOutcome(0, result, null, []), new RunOutcome(1, null, "broken", [])], 3, () => market));
    }

    private static void AssertSound(IResultView view)
    {
        Assert.Equal(JsonValueKind.Object, Json(view).ValueKind);
        Assert.DoesNotMatch("NaN|Infinity|∞", AllForms(view));
        Assert.Single(ResultWriter.ToText(view, OutputFormat.Csv).TrimEnd().Split('\n').Select(line => line.Count(letter => letter == ',')).Distinct());
    }

    private static string AllForms(IResultView view) => string.Concat(Enum.GetValues<OutputFormat>().Select(format => ResultWriter.ToText(view, format))) + Samples.Html(view);

    private static JsonElement Json(IResultView view) => JsonElement.Parse(ResultWriter.ToText(view, OutputFormat.Json));

    private static string Names(JsonElement json) => string.Join(' ', json.EnumerateObject().Select(field => field.Name));
}
