using ActorPortfolio.Backtests;
using ActorPortfolio.Modeling.Measures;
using ActorPortfolio.Reports.Charts;
using ActorPortfolio.Reports.Portfolios;
using ActorPortfolio.Text;

namespace ActorPortfolio.Reports.Backtests;

/// <summary>A backtest's plots, all over the same stretch of dates or period numbers.</summary>
internal sealed class BacktestCharts(BacktestResult result)
{
    private const string Strategy = "Strategy";
    private const string EqualWeights = "Equal weights";

    private Scale Time => new(result.Dates is null ? "Period" : "", result.Dates is null ? ScaleKind.Number : ScaleKind.Date, At(0), At(result.OutOfSample.Wealth.Count - 1));

    public Chart Wealth() =>
        new XyChart("The wealth of the strategy and of equal weights over time", Time, new Scale("Wealth"))
            .Line(EqualWeights, OverTime(result.EqualWeight.Wealth), Palette.Grey)
            .Line(Strategy, OverTime(result.OutOfSample.Wealth), Palette.Blue);

    public Chart Drawdown() =>
        new XyChart("The drawdown of the strategy and of equal weights over time", Time, new Scale("Below the peak", ScaleKind.Percent, Most: 0)) { Height = 220 }
            .Line(EqualWeights, OverTime(result.EqualWeight.Drawdown.Select(fall => -fall)), Palette.Grey)
            .Area(Strategy, OverTime(result.OutOfSample.Drawdown.Select(fall => -fall)), Palette.Blue);

    public Chart Weights()
    {
        var assets = result.Windows.SelectMany(window => window.Weights, (window, held) => (Asset: held.Key, Exposure: held.Value * window.Periods))
            .GroupBy(held => held.Asset).OrderByDescending(asset => asset.Sum(held => held.Exposure)).Select(asset => asset.Key).ToList();
        var named = assets[..Math.Min(assets.Count, Palette.Count)];
        var chart = new XyChart("The weight of each asset over time", Time, new Scale("Weight", ScaleKind.Percent, 0, 1));
        named.ForEach(asset => chart.Stacked(asset, Band(name => name == asset)));
        if (assets.Count > named.Count)
        {
            var others = Phrases.Counted(assets.Count - named.Count, "other");
            chart.Stacked(others, Band(name => !named.Contains(name)), Palette.Grey);
        }

        return chart;
    }

    public Chart SharpeRatios()
    {
        var whole = result.OutOfSample.Sharpe ?? double.NaN;
        return new XyChart("Each window's Sharpe ratio in sample and out of sample", Time, new Scale("Sharpe ratio")) { Height = 280 }
            .Dots("In sample", EachWindow(window => window.Result?.Sharpe), Palette.Orange)
            .Dots("Out of sample", EachWindow(window => window.OutOfSampleSharpe), Palette.Blue)
            .Line("", [(At(0), whole), (End(result.Windows[^1]), whole)], Palette.Blue, dashed: true);
    }

    private double At(int point) => result.Dates is { } dates ? Scale.Of(dates[point]) : result.Windows[0].FirstPeriod - 1 + point;

    private double Start(BacktestWindow window) => At(window.FirstPeriod - result.Windows[0].FirstPeriod);

    private double End(BacktestWindow window) => At(window.FirstPeriod - result.Windows[0].FirstPeriod + window.Periods);

    private IEnumerable<(double X, double Y)> OverTime(IEnumerable<double> values) => values.Select((value, point) => (At(point), value));

    private IEnumerable<(double X, double Y)> EachWindow(Func<BacktestWindow, double?> figure) =>
        result.Windows.Select(window => ((Start(window) + End(window)) / 2, figure(window) ?? double.NaN));

    private List<(double X, double Y)> Band(Func<string, bool> includes) =>
    [
        .. result.Windows.SelectMany(window =>
        {
            var weight = window.Weights.Where(held => includes(held.Key)).Sum(held => held.Value);
            return new[] { (Start(window), weight), (End(window), weight) };
        }),
    ];
}
