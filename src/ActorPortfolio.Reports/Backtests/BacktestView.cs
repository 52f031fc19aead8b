using System.Text.Json;
using ActorPortfolio.Backtests;
using ActorPortfolio.Reports.Html;
using ActorPortfolio.Reports.Text;
using ActorPortfolio.Reports.Traces;
using ActorPortfolio.Text;

namespace ActorPortfolio.Reports.Backtests;

/// <summary>The result of <c>backtest</c>.</summary>
internal sealed class BacktestView(BacktestResult result) : IResultView
{
    private const int LargestShown = 3;

    public IReadOnlyList<string> Warnings => result.Warnings;

    private bool HasDates => result.Dates is not null;

    public void WriteTable(TextWriter output)
    {
        Windows().WriteText(output);
        output.WriteLine();
        output.WriteLine(Summary());
        output.WriteLine();
        Comparison().WriteText(output);
        output.WriteLine();
        foreach (var verdict in LuckTests.Verdicts(result))
        {
            output.WriteLine(verdict);
        }
    }

    public void WriteCsv(TextWriter output) => BacktestCsv.Write(output, result);

    public void WriteJson(Utf8JsonWriter json)
    {
        json.WriteStartObject();
        json.WriteBacktestFields(result);
        json.WriteEndObject();
    }

    public void AddTo(ReportPage page)
    {
        var charts = new BacktestCharts(result);
        page.Title("Backtest", Summary(), Headline());
        page.Section(
            "Wealth",
            "What 1 would have become after costs, with each portfolio chosen from the past alone. "
            + "Equal weights rebalance on the same dates.");
        page.Chart(charts.Wealth()).Table(Comparison()).Paragraph(string.Join(' ', LuckTests.Verdicts(result)));
        if (result.Benchmark is { } benchmark)
        {
            page.Section("Against the benchmark", "How far the wealth stands above or below the benchmark's.");
            page.Chart(charts.Lead(benchmark));
        }

        page.Section("Drawdown", "The fall from the highest wealth so far.").Chart(charts.Drawdown());
        var sides = result.HasShorts ? " Short positions hang below zero." : "";
        page.Section("Weights over time", $"The weights after each rebalance, before they drift with prices.{sides}");
        page.Chart(charts.Weights());

        var figure = result.Tracks ? "tracking error" : "Sharpe ratio";
        page.Section(
            "Promise and outcome",
            $"Each portfolio's {figure} on the history that chose it, and while it was held. "
            + "A short window's is mostly noise; the dashed line is that of the whole backtest.");
        page.Chart(result.Tracks ? charts.TrackingErrors() : charts.SharpeRatios());
        page.Section("Windows").Table(Windows());
        var lastTraced = result.Windows.LastOrDefault(window => window.Result?.Trace is not null);
        TraceSection.Of(lastTraced?.Result)?.AddTo(page, "The team of the last search");
    }

    /// <summary>In percent, as in 130/30.</summary>
    private static Cell Sides(BacktestWindow window) =>
        Cell.Empty with { Shown = $"{Cell.Number(100 * window.Longs, 0)}/{Cell.Number(100 * window.Shorts, 0)}" };

    private List<(string Label, Cell Value)> Headline()
    {
        var strategy = result.OutOfSample;
        var trackingError = Cell.Percent(strategy.Relative?.TrackingError);
        List<(string Label, Cell Value)> figures = [];
        if (result.WipeOut is { } wipeOut)
        {
            // Ratios of returns say little about a strategy that has nothing left.
            figures.Add(HasDates
                ? ("Wiped out on", Cell.Date(wipeOut.Date))
                : ("Wiped out in period", Cell.Whole(wipeOut.Period)));
        }
        else if (result.Tracks)
        {
            figures.Add(("Tracking error out of sample", trackingError));
            figures.Add(("With equal weights", Cell.Percent(result.EqualWeight.Relative?.TrackingError)));
            figures.Add(("Promised in sample", Cell.Percent(result.InSampleTrackingError)));
        }
        else
        {
            figures.Add(("Sharpe ratio out of sample", Cell.Number(strategy.Sharpe, 2)));
            figures.Add(("With equal weights", Cell.Number(result.EqualWeight.Sharpe, 2)));
            figures.Add(("Promised in sample", Cell.Number(result.InSampleSharpe, 2)));
        }

        figures.Add(("Total return", Cell.Percent(strategy.TotalReturn, 1)));
        figures.Add(result.Benchmark is { } benchmark
            ? ("The benchmark's", Cell.Percent(benchmark.TotalReturn, 1))
            : ("Largest drawdown", Cell.Percent(strategy.MaxDrawdown, 1)));
        return figures;
    }

    private string Summary()
    {
        var (first, last) = (result.Windows[0], result.Windows[^1]);
        var dates = HasDates ? $" from {Cell.Date(first.From)} to {Cell.Date(last.To)}" : "";
        var failed = result.FailedWindows > 0 ? $" ({Cell.Whole(result.FailedWindows)} without a portfolio)" : "";
        var periods = Phrases.Counted(result.OutOfSample.Wealth.Count - 1, "period");
        var against = result.BenchmarkName is { } name ? $", against {UserText.Printable(name)}" : "";
        var end = result.WipeOut is { } wipeOut ? $". The strategy was wiped out {wipeOut.When}." : "";
        return $"{Phrases.Counted(result.Windows.Count, "window")}{failed}, held for {periods}{dates}{against}{end}";
    }

    private Table Comparison()
    {
        List<string> headers = ["Out of sample", "Strategy", "Equal weights"];
        List<Performance> columns = [result.OutOfSample, result.EqualWeight];
        if (result.Benchmark is not null)
        {
            headers.Add("Benchmark");
            columns.Add(result.Benchmark);
        }

        var table = new Table([.. headers]);
        if (result.Benchmark is not null)
        {
            Add("Tracking error", performance => Cell.Percent(performance.Relative?.TrackingError));
            Add("Beta", performance => Cell.Number(performance.Relative?.Beta));
            Add("Information ratio", performance => Cell.Number(performance.Relative?.InformationRatio));
        }

        Add("Sharpe ratio", performance => Cell.Number(performance.Sharpe));
        Add("Mean return a year", performance => Cell.Percent(performance.ExpectedReturn));
        Add("Growth a year", performance => Cell.Percent(performance.Growth));
        Add("Risk", performance => Cell.Percent(performance.Risk));
        Add("Largest drawdown", performance => Cell.Percent(performance.MaxDrawdown));
        Add("Total return", performance => Cell.Percent(performance.TotalReturn));
        Add("Turnover a rebalance", performance => Cell.Percent(performance.Turnover));
        Add("Costs, of the starting wealth", performance => Cell.Percent(performance.Costs));
        if (result.OutOfSample.BorrowCosts > 0)
        {
            Add("Of those, for borrowing shares", performance => Cell.Percent(performance.BorrowCosts));
        }

        AddInSample("Sharpe ratio in sample, mean", Cell.Number(result.InSampleSharpe));
        if (result.Benchmark is not null)
        {
            AddInSample("Tracking error in sample, mean", Cell.Percent(result.InSampleTrackingError));
        }

        return table;

        void Add(string label, Func<Performance, Cell> figure) => table.Add([label, .. columns.Select(figure)]);

        void AddInSample(string label, Cell figure) =>
            table.Add([label, figure, .. Enumerable.Repeat(Cell.Empty, columns.Count - 1)]);
    }

    /// <summary>What a window promised and what it gave, by the figure that the strategy is judged on.</summary>
    private Cell[] InAndOut(BacktestWindow window) => result.Tracks
        ? [Cell.Percent(window.Result?.TrackingError), Cell.Percent(window.TrackingError)]
        : [Cell.Number(window.Result?.Sharpe, 2), Cell.Number(window.OutOfSampleSharpe, 2)];

    private Table Windows()
    {
        var from = HasDates ? "From" : "From period";
        var figure = result.Tracks ? "Error" : "Sharpe";
        string[] returns = result.Benchmark is null ? ["Return"] : ["Return", "Benchmark"];
        string[] sizes = result.HasShorts ? ["Held", "Long/short"] : ["Held"];
        var table = new Table(
            [from, "To", $"{figure} in", $"{figure} out", .. returns, "Turnover", .. sizes, "Largest holdings"]);
        foreach (var window in result.Windows)
        {
            Cell[] held = [Cell.Whole(window.Held), Sides(window)];
            Cell[] earned = [Cell.Percent(window.Return), Cell.Percent(window.BenchmarkReturn)];
            table.Add(
            [
                HasDates ? Cell.Date(window.From) : Cell.Digits(window.FirstPeriod),
                HasDates ? Cell.Date(window.To) : Cell.Digits(window.FirstPeriod + window.Periods - 1),
                .. InAndOut(window),
                .. earned.Take(returns.Length),
                window.FromCash ? Cell.Missing : Cell.Percent(window.Turnover, 1),
                .. held.Take(sizes.Length),
                Holdings(window),
            ]);
        }

        return table;
    }

    private string Holdings(BacktestWindow window)
    {
        var wealthBefore = result.OutOfSample.Wealth[window.FirstPeriod - result.Windows[0].FirstPeriod];
        if (wealthBefore == 0)
        {
            return "nothing is left";
        }

        var bySize = window.Weights.OrderByDescending(held => Math.Abs(held.Value));
        var largest = bySize.Take(LargestShown).Select(Describe).DefaultIfEmpty("cash");
        var failure = window.Result is null ? "no portfolio; kept " : "";
        var verb = result.HasShorts ? "closed" : "sold";
        var sale = window.Ended.Count > 0 ? $"; {verb} {Phrases.Listed(window.Ended)} (prices ended)" : "";
        var end = window.IsWipedOut ? "; wiped out" : "";
        return failure + string.Join(", ", largest) + sale + end;

        string Describe(KeyValuePair<string, double> held) =>
            $"{held.Key} {Cell.Percent(held.Value, 0)}{(window.Halted.Contains(held.Key) ? " (no price)" : "")}";
    }
}
