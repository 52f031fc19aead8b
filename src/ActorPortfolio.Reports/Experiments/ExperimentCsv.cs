using ActorPortfolio.Experiments;
using ActorPortfolio.Reports.Text;

namespace ActorPortfolio.Reports.Experiments;

/// <summary>A record for each cell: its options, every aggregate, and its place among the cells of its problem.</summary>
internal static class ExperimentCsv
{
    public static void Write(TextWriter output, ExperimentSummary summary)
    {
        var ofRuns = Measures.OfRuns(summary.HasBenchmark);
        var hasBacktests = summary.Cells.Any(cell => cell.HeldOut is not null);
        var ofBacktests = hasBacktests ? Measures.OfBacktests(summary.HasBenchmark) : [];
        var places = summary.Comparisons.Where(comparison => comparison.Slice.IsWhole)
            .SelectMany((comparison, test) => comparison.Ranking.Select(ranked => (ranked.Cell, Place: Place(test, comparison, ranked))))
            .ToDictionary();
        var measures = ofRuns.Select(measure => Capital(measure.Name))
            .Concat(ofBacktests.Select(measure => "OutOfSample" + Capital(measure.Name)));
        Table.WriteCsvRow(output,
        [
            .. summary.Grid.Axes.Select(option => (Cell)option), "runs", "failed",
            .. measures.SelectMany(measure => Statistic.All.Select(statistic => (Cell)(statistic.Name + measure))),
            "sharpePerSecond", "friedmanGroup", "friedmanMetric", "friedmanPValue", "rankSum", "releases",
            .. hasBacktests ? ["deflatedSharpe", "probabilityOfOverfitting"] : Array.Empty<string>(),
        ]);
        foreach (var cell in summary.Cells)
        {
            var aggregates = ofRuns.Select(cell.Of).Concat(ofBacktests.Select(cell.Of));
            Table.WriteCsvRow(output,
            [
                .. summary.Grid.Axes.Select(option => (Cell)(summary.Grid.ValueOf(cell.Index, option) ?? "")), Cell.Whole(cell.Results.Count), Cell.Whole(cell.Failed),
                .. aggregates.SelectMany(aggregate => Statistic.All.Select(statistic => Cell.Number(statistic.Of(aggregate)))),
                Cell.Number(cell.SharpePerSecond), .. places.GetValueOrDefault(cell.Index) ?? [Cell.Empty, Cell.Empty, Cell.Empty, Cell.Empty],
                ReleaseOutput.AsField(cell.Releases),
                .. hasBacktests ? OfBest(summary, cell) : [],
            ]);
        }
    }

    /// <summary>The figures of a comparison over time stand beside the cell that won it.</summary>
    private static Cell[] OfBest(ExperimentSummary summary, CellSummary cell)
    {
        var won = summary.OverTime.FirstOrDefault(comparison => comparison.Ranking[0].Cell == cell.Index);
        return [Cell.Number(won?.Deflated?.Probability), Cell.Number(won?.Overfitting)];
    }

    private static Cell[] Place(int test, Comparison comparison, RankedCell ranked) =>
        [Cell.Whole(test + 1), ComparisonWording.FieldOf(comparison.Metric), Cell.Number(comparison.Test.PValue), Cell.Number(ranked.RankSum)];

    private static string Capital(string name) => char.ToUpperInvariant(name[0]) + name[1..];
}
