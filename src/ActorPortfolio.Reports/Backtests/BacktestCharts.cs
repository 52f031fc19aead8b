using ActorPortfolio.Backtests;
using ActorPortfolio.Reports.Charts;

namespace ActorPortfolio.Reports.Backtests;

/// <summary>A backtest's plots, all over the same stretch of dates or period numbers.</summary>
internal sealed class BacktestCharts(BacktestResult result)
{
    private const string Strategy = "Strategy";
    private const string EqualWeights = "Equal weights";
    private const string Benchmark = "Benchmark";

    private Scale Time => new(result.Dates is null ? "Period" : "", result.Dates is null ? ScaleKind.Number : ScaleKind.Date, At(0), At(result.OutOfSample.Wealth.Count - 1));

    public Chart Wealth() =>
        new XyChart("The wealth of the strategy and of equal weights over time", Time, new Scale("Wealth"))
            .Line(EqualWeights, OverTime(result.EqualWeight.Wealth), Palette.Grey)
            .Line(Benchmark, OverTime(result.Benchmark?.Wealth ?? []), Palette.Orange)
            .Line(Strategy, OverTime(result.OutOfSample.Wealth), Palette.Blue);

    public Chart Lead(Performance benchmark)
    {
        IEnumerable<(double X, double Y)> LeadOf(Performance own) =>
            OverTime(own.Wealth.Zip(benchmark.Wealth, (wealth, target) => (wealth / target) - 1));

        var scale = new Scale("Lead over the benchmark", ScaleKind.Percent);
        return new XyChart("The lead of the strategy and of equal weights over time", Time, scale) { Height = 240 }
            .Line(EqualWeights, LeadOf(result.EqualWeight), Palette.Grey)
            .Area(Strategy, LeadOf(result.OutOfSample), Palette.Blue);
    }

    public Chart Drawdown() =>
        new XyChart("The drawdown of the strategy and of equal weights over time", Time, new Scale("Below the peak", ScaleKind.Percent, Most: 0)) { Height = 220 }
            .Line(EqualWeights, OverTime(result.EqualWeight.Drawdown.Select(fall => -fall)), Palette.Grey)
            .Line(Benchmark, OverTime(result.Benchmark?.Drawdown.Select(fall => -fall) ?? []), Palette.Orange)
            .Area(Strategy, OverTime(result.OutOfSample.Drawdown.Select(fall => -fall)), Palette.Blue);

    public Chart Weights()
    {
        var assets = result.Windows
            .SelectMany(window => window.Weights, (window, held) => (held.Key, Size: held.Value * window.Periods))
            .GroupBy(held => held.Key)
            .OrderByDescending(asset => asset.Sum(held => Math.Abs(held.Size)))
            .Select(asset => asset.Key);
        var end = result.WipeOut is { } wipeOut
            ? At(wipeOut.Period + 1 - result.Windows[0].FirstPeriod)
            : End(result.Windows[^1]);
        var places = result.Windows.SelectMany(
            window => new[] { Start(window), End(window) },
            (window, time) => (Math.Min(time, end), window.Weights));
        return CompositionChart.Of("The weight of each asset over time", Time, [.. assets], [.. places]);
    }

    public Chart SharpeRatios() => InAndOut(
        new XyChart("Each window's Sharpe ratio in sample and out of sample", Time, new Scale("Sharpe ratio"))
        {
            Height = 280,
        },
        window => window.Result?.Sharpe,
        window => window.OutOfSampleSharpe,
        result.OutOfSample.Sharpe);

    public Chart TrackingErrors()
    {
        var scale = new Scale("Tracking error", ScaleKind.Percent, Least: 0);
        return InAndOut(
            new XyChart("Each window's tracking error in sample and out of sample", Time, scale) { Height = 280 },
            window => window.Result?.TrackingError,
            window => window.TrackingError,
            result.OutOfSample.Relative?.TrackingError);
    }

    private XyChart InAndOut(
        XyChart chart, Func<BacktestWindow, double?> promised, Func<BacktestWindow, double?> realised, double? whole)
    {
        var level = whole ?? double.NaN;
        return chart
            .Dots("In sample", EachWindow(promised), Palette.Orange)
            .Dots("Out of sample", EachWindow(realised), Palette.Blue)
            .Line("", [(At(0), level), (End(result.Windows[^1]), level)], Palette.Blue, dashed: true);
    }

    private double At(int point) => result.Dates is { } dates ? Scale.Of(dates[point]) : result.Windows[0].FirstPeriod - 1 + point;

    private double Start(BacktestWindow window) => At(window.FirstPeriod - result.Windows[0].FirstPeriod);

    private double End(BacktestWindow window) => At(window.FirstPeriod - result.Windows[0].FirstPeriod + window.Periods);

    private IEnumerable<(double X, double Y)> OverTime(IEnumerable<double> values) => values.Select((value, point) => (At(point), value));

    private IEnumerable<(double X, double Y)> EachWindow(Func<BacktestWindow, double?> figure) =>
        result.Windows.Select(window => ((Start(window) + End(window)) / 2, figure(window) ?? double.NaN));
}
