using ActorPortfolio.Experiments;
using ActorPortfolio.Reports.Portfolios;
using ActorPortfolio.Reports.Text;
using ActorPortfolio.Text;

namespace ActorPortfolio.Reports.Experiments;

/// <summary>The aggregates for people: a table for each statistic, with a row for each cell.</summary>
internal static class ExperimentTables
{
    public static string Describe(ExperimentSummary summary) =>
        $"{Phrases.Counted(summary.Cells.Count, "cell")}, {Phrases.Counted(summary.Plan.Repetitions, "repetition")}, "
        + $"{Cell.Whole(summary.RunsDone)} of {Phrases.Counted(summary.Plan.RunCount, "run")} done"
        + (summary.RunsFailed > 0 ? $", {Cell.Whole(summary.RunsFailed)} failed" : "");

    /// <summary>Null where some cell is judged out of sample, so that the tables' titles say which are not.</summary>
    public static string? InSample(ExperimentSummary summary) =>
        summary.Cells.All(cell => cell.HeldOut is null)
        && summary.Cells.SelectMany(cell => cell.Results).FirstOrDefault() is { } example
            ? Wording.InSample(example.Market, "the option validate")
            : null;

    /// <summary>The means come first. With one repetition they say everything, and stand alone.</summary>
    public static IEnumerable<(string Title, Table Table)> All(ExperimentSummary summary, IReadOnlyList<CellSummary> cells)
    {
        var walks = cells.ToLookup(cell => cell.HeldOut is not null);
        var repeated = summary.Plan.Repetitions > 1;
        foreach (var statistic in repeated ? Statistic.All : [Statistic.Mean])
        {
            if (walks.Contains(true))
            {
                yield return (repeated ? $"{statistic.Title}, out of sample" : "Out of sample", OutOfSample(summary, walks[true], statistic));
            }

            if (walks.Contains(false) || statistic == Statistic.Mean)
            {
                var title = walks.Contains(true) ? $"{statistic.Title} of all runs, in sample" : repeated ? statistic.Title : "Results";
                yield return (title, InSample(summary, statistic == Statistic.Mean ? cells : walks[false], statistic));
            }
        }
    }

    private static Table InSample(ExperimentSummary summary, IEnumerable<CellSummary> cells, Statistic statistic)
    {
        var (isMean, failures) = (statistic == Statistic.Mean, summary.RunsFailed > 0);
        string[] extras = !isMean ? [] : failures ? ["Sharpe/s", "Failed"] : ["Sharpe/s"];
        var measures = Measures.OfRuns(summary.HasBenchmark);
        var table = new Table([.. summary.Grid.Axes, .. measures.Select(measure => HeaderOf(measure.Name)), .. extras]);
        foreach (var cell in cells)
        {
            Cell[] more = isMean ? [Cell.Number(cell.SharpePerSecond, 1), Cell.Whole(cell.Failed)] : [];
            var figures = measures.Select(measure => Show(cell.Of(measure), statistic));
            table.Add([.. Names(summary, cell), .. figures, .. more.Take(extras.Length)]);
        }

        return table;
    }

    private static Table OutOfSample(ExperimentSummary summary, IEnumerable<CellSummary> cells, Statistic statistic)
    {
        var allTrack = summary.AllTrack;
        var judged = allTrack ? "error" : "Sharpe";
        string[] extras = statistic == Statistic.Mean ? [$"In-sample {judged}", $"Equal-weight {judged}"] : [];
        string[] ends = summary.Cells.Any(cell => cell.IsWipedOut) ? ["End"] : [];
        var measures = Measures.OfBacktests(summary.HasBenchmark);
        var headers = measures.Select(measure => HeaderOf(measure.Name));
        var table = new Table([.. summary.Grid.Axes, .. headers, .. extras, .. ends]);
        foreach (var cell in cells)
        {
            var equal = cell.FirstHeldOut?.EqualWeight;
            var promised = cell.Of(allTrack ? Measures.TrackingError : Measures.Sharpe).Sample?.Mean;
            Cell[] more = allTrack
                ? [Cell.Percent(promised), Cell.Percent(equal?.Relative?.TrackingError)]
                : [Cell.Number(promised), Cell.Number(equal?.Sharpe)];
            var figures = measures.Select(measure => Show(cell.Of(measure), statistic));
            var end = ends.Select(_ => (Cell)(cell.IsWipedOut ? "wiped out" : ""));
            table.Add([.. Names(summary, cell), .. figures, .. more.Take(extras.Length), .. end]);
        }

        return table;
    }

    public static IEnumerable<Cell> Names(ExperimentSummary summary, CellSummary cell) =>
        summary.Grid.Axes.Select(option => (Cell)(summary.Grid.ValueOf(cell.Index, option) ?? "default"));

    private static string HeaderOf(string measure) => measure switch
    {
        "expectedReturn" => "Return",
        "averageCorrelation" => "Corr.",
        "holdings" => "Held",
        "maxDrawdown" => "Drawdown",
        "trackingError" => "Tracking error",
        "informationRatio" => "Info. ratio",
        _ => char.ToUpperInvariant(measure[0]) + measure[1..],
    };

    private static Cell Show(Aggregate aggregate, Statistic statistic)
    {
        var value = statistic.Of(aggregate);
        return aggregate.Name switch
        {
            "holdings" => Cell.Number(value, 1),
            "gap" => Cell.Significant(value, 2),
            "risk" or "expectedReturn" or "maxDrawdown" or "turnover" or "trackingError" =>
                Cell.Percent(value, statistic == Statistic.Spread ? 3 : 2),
            "value" => Cell.Significant(value, statistic == Statistic.Spread ? 2 : 5),
            _ => Cell.Number(value),
        };
    }
}
