using ActorPortfolio.Markets;
using ActorPortfolio.Numerics;
using ActorPortfolio.Reports.Charts;
using ActorPortfolio.Reports.Html;
using ActorPortfolio.Reports.Text;

namespace ActorPortfolio.Reports.Portfolios;

/// <summary>Draws a portfolio against its benchmark, over the history that chose it.</summary>
internal static class BenchmarkSection
{
    public static void Add(ReportPage page, OptimizeResult result, Market market, double? cashRate = null)
    {
        if (market.Benchmark is not { } benchmark)
        {
            return;
        }

        page.Section(
            "Against the benchmark",
            $"Measured against {benchmark.Name}, the tracking error is {Cell.Percent(result.TrackingError)} "
            + $"a {Wording.Period(result.Market)}, beta {Cell.Number(result.Beta, 2)} "
            + $"and the information ratio {Cell.Number(result.InformationRatio, 2)}.");
        if (market.Returns is null || benchmark.Returns is null)
        {
            page.Paragraph("The data holds no complete history, so there is none to draw.");
            return;
        }

        var points = Grow(market, ReturnsOf(result, market, market.Returns, cashRate), benchmark.Returns);
        var time = market.Dates is null
            ? new Scale("Period", ScaleKind.Number, points[0].Time, points[^1].Time)
            : new Scale("", ScaleKind.Date, points[0].Time, points[^1].Time);
        page.Chart(new XyChart("The wealth of the portfolio and of the benchmark over time", time, new Scale("Wealth"))
            .Line("Benchmark", points.Select(point => (point.Time, point.Benchmark)), Palette.Orange)
            .Line("This portfolio", points.Select(point => (point.Time, point.Portfolio)), Palette.Blue));

        var scale = new Scale("Lead", ScaleKind.Percent);
        var lead = points.Select(point => (point.Time, (point.Portfolio / point.Benchmark) - 1));
        page.Chart(new XyChart("The portfolio's lead over the benchmark over time", time, scale) { Height = 200 }
            .Area("The portfolio's lead over the benchmark", lead, Palette.Blue));
        page.Paragraph(
            "This is what 1 would have become at constant weights and without costs. The weights were chosen on these "
            + "same dates, which flatters them: backtest shows how they do on later ones.");
        if (points[^1].Portfolio == 0)
        {
            page.Paragraph("At these weights, one period's loss would have taken all the wealth.");
        }
    }

    private static double[] ReturnsOf(OptimizeResult result, Market market, double[] ofAssets, double? cashRate)
    {
        var names = new AssetNames(market);
        var byKind = result.Holdings.ToLookup(held => cashRate is not null && held.Asset == CashAsset.Name);
        int[] assets = [.. byKind[false].Select(held => names.IndexOf(held.Asset, "The result"))];
        double[] weights = [.. byKind[false].Select(held => held.Weight)];
        var yearlyInterest = byKind[true].Sum(held => held.Weight) * cashRate.GetValueOrDefault();
        var returns = new double[market.Summary.Periods];
        Array.Fill(returns, yearlyInterest / market.Summary.PeriodsPerYear);
        Vectors.AddRows(returns, ofAssets, assets, weights);
        return returns;
    }

    /// <summary>Both wealths, over the periods that the benchmark has.</summary>
    private static List<Point> Grow(Market market, double[] portfolio, double[] benchmark)
    {
        var point = new Point(TimeAfter(market, periods: 0), 1, 1);
        List<Point> points = [point];
        for (var period = 0; period < portfolio.Length; period++)
        {
            if (!double.IsNaN(benchmark[period]))
            {
                point = new Point(
                    TimeAfter(market, period + 1),
                    point.Portfolio * Math.Max(0, 1 + portfolio[period]),
                    point.Benchmark * (1 + benchmark[period]));
                points.Add(point);
            }
        }

        return points;
    }

    private static double TimeAfter(Market market, int periods)
    {
        if (market.Dates is not { } dates)
        {
            return periods;
        }

        // A file of returns has no date for the start of its first period.
        var row = periods + dates.Length - market.Summary.Periods - 1;
        return Scale.Of(dates[Math.Max(row, 0)]);
    }

    private readonly record struct Point(double Time, double Portfolio, double Benchmark);
}
