using System.Text.Json;
using ActorPortfolio.Backtests;
using ActorPortfolio.Reports.Html;
using ActorPortfolio.Reports.Portfolios;
using ActorPortfolio.Reports.Text;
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
    }

    /// <summary>One record for each holding of each window, which is the shape that pivot tables take.</summary>
    public void WriteCsv(TextWriter output)
    {
        Table.WriteCsvRow(output, "window", "from", "to", "status", "inSampleSharpe", "return", "turnover", "cost", "asset", "weight");
        foreach (var (index, window) in result.Windows.Index())
        {
            Cell[] facts =
            [
                Cell.Digits(index + 1), HasDates ? Cell.Date(window.From) : Cell.Empty, HasDates ? Cell.Date(window.To) : Cell.Empty, window.Status,
                Cell.Number(window.Result?.Sharpe), Cell.Number(window.Return), Cell.Number(window.Turnover), Cell.Number(window.Cost),
            ];
            foreach (var holding in window.Weights.Select(held => new Cell[] { held.Key, Cell.Number(held.Value) }).DefaultIfEmpty([Cell.Empty, Cell.Empty]))
            {
                Table.WriteCsvRow(output, [.. facts, .. holding]);
            }
        }
    }

    public void WriteJson(Utf8JsonWriter json)
    {
        json.WriteStartObject();
        json.WriteBacktestFields(result);
        json.WriteEndObject();
    }

    public void AddTo(ReportPage page)
    {
        var charts = new BacktestCharts(result);
        page.Title(
                "Backtest",
                Summary(),
                ("Sharpe ratio out of sample", Cell.Number(result.OutOfSample.Sharpe, 2)),
                ("With equal weights", Cell.Number(result.EqualWeight.Sharpe, 2)),
                ("Promised in sample", Cell.Number(result.InSampleSharpe, 2)),
                ("Total return", Cell.Percent(result.OutOfSample.TotalReturn, 1)),
                ("Largest drawdown", Cell.Percent(result.OutOfSample.MaxDrawdown, 1)))
            .Section("Wealth", "What 1 would have become after costs, with each portfolio chosen from the past alone. Equal weights rebalance on the same dates.")
            .Chart(charts.Wealth())
            .Table(Comparison())
            .Section("Drawdown", "The fall from the highest wealth so far.")
            .Chart(charts.Drawdown())
            .Section("Weights over time", "The weights after each rebalance, before they drift with prices.")
            .Chart(charts.Weights())
            .Section("Promise and outcome", "Each portfolio's Sharpe ratio on the history that chose it, and while it was held. A short window's ratio is mostly noise; the dashed line is that of the whole backtest.")
            .Chart(charts.SharpeRatios())
            .Section("Windows")
            .Table(Windows());
    }

    private string Summary()
    {
        var (first, last) = (result.Windows[0], result.Windows[^1]);
        var dates = HasDates ? $" from {Cell.Date(first.From)} to {Cell.Date(last.To)}" : "";
        var failed = result.FailedWindows > 0 ? $" ({Cell.Whole(result.FailedWindows)} without a portfolio)" : "";
        var periods = Phrases.Counted(result.OutOfSample.Wealth.Count - 1, "period");
        return $"{Phrases.Counted(result.Windows.Count, "window")}{failed}, held for {periods}{dates}";
    }

    private Table Comparison()
    {
        var table = new Table("Out of sample", "Strategy", "Equal weights");
        Add("Sharpe ratio", performance => Cell.Number(performance.Sharpe));
        Add("Mean return a year", performance => Cell.Percent(performance.ExpectedReturn));
        Add("Growth a year", performance => Cell.Percent(performance.Growth));
        Add("Risk", performance => Cell.Percent(performance.Risk));
        Add("Largest drawdown", performance => Cell.Percent(performance.MaxDrawdown));
        Add("Total return", performance => Cell.Percent(performance.TotalReturn));
        Add("Turnover a rebalance", performance => Cell.Percent(performance.Turnover));
        Add("Costs, of the starting wealth", performance => Cell.Percent(performance.Costs));
        return table.Add("Sharpe ratio in sample, mean", Cell.Number(result.InSampleSharpe), Cell.Empty);

        void Add(string label, Func<Performance, Cell> figure) => table.Add(label, figure(result.OutOfSample), figure(result.EqualWeight));
    }

    private Table Windows()
    {
        var table = new Table(HasDates ? "From" : "From period", "To", "Sharpe in", "Sharpe out", "Return", "Turnover", "Held", "Largest holdings");
        foreach (var window in result.Windows)
        {
            table.Add(
                HasDates ? Cell.Date(window.From) : Cell.Digits(window.FirstPeriod),
                HasDates ? Cell.Date(window.To) : Cell.Digits(window.FirstPeriod + window.Periods - 1),
                Cell.Number(window.Result?.Sharpe, 2),
                Cell.Number(window.OutOfSampleSharpe, 2),
                Cell.Percent(window.Return),
                window.FromCash ? Cell.Missing : Cell.Percent(window.Turnover, 1),
                Cell.Whole(window.Weights.Count),
                Holdings(window));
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

        var largest = window.Weights.Take(LargestShown).Select(Describe).DefaultIfEmpty("cash");
        var failure = window.Result is null ? "no portfolio; kept " : "";
        var sale = window.Ended.Count > 0 ? $"; sold {Phrases.Listed(window.Ended)} (prices ended)" : "";
        return failure + string.Join(", ", largest) + sale;

        string Describe(KeyValuePair<string, double> held) =>
            $"{held.Key} {Cell.Percent(held.Value, 0)}{(window.Halted.Contains(held.Key) ? " (no price)" : "")}";
    }
}
