using ActorPortfolio.Experiments;
using ActorPortfolio.Options;
using ActorPortfolio.Reports.Text;
using ActorPortfolio.Text;

namespace ActorPortfolio.Reports.Experiments;

/// <summary>Says what a Friedman test compared, and what it found.</summary>
internal static class ComparisonWording
{
    public static string FieldOf(ComparedBy metric) => metric switch
    {
        ComparedBy.Value => "value",
        ComparedBy.OutOfSampleSharpe => "outOfSampleSharpe",
        ComparedBy.OutOfSampleTrackingError => "outOfSampleTrackingError",
        _ => "sharpe",
    };

    public static string Metric(ExperimentSummary summary, Comparison comparison) => comparison.Metric switch
    {
        ComparedBy.Value =>
            ObjectiveTable.Find(summary.Cells[comparison.Ranking[0].Cell].Results[0].Objective).ValueName,
        ComparedBy.OutOfSampleSharpe => "Out-of-sample Sharpe ratio",
        ComparedBy.OutOfSampleTrackingError => "Out-of-sample tracking error",
        _ => "Sharpe ratio",
    };

    /// <summary>Such as "Sharpe ratio by algorithm, with objective=sharpe".</summary>
    public static string Subject(ExperimentSummary summary, Comparison comparison) =>
        $"{Metric(summary, comparison)} by {string.Join(" and ", comparison.Slice.Varied)}"
        + (comparison.Slice is { IsWhole: false, Varied.Count: > 1 } ? ", annealing chains only" : "")
        + (comparison.Slice.Fixed.Count > 0 ? $", with {Setting(comparison.Slice)}" : "");

    public static string Setting(GridSlice slice) => string.Join(", ", slice.Fixed.Select(option => $"{option.Key}={option.Value ?? "default"}"));

    public static string Verdict(Comparison comparison)
    {
        var test = comparison.Test;
        if (comparison.IsRepeated)
        {
            return $"{Phrases.Counted(comparison.Ranking.Count, "cell")}, whose {Cell.Whole(test.Blocks)} repetitions "
                + "are identical: one observation each, so no test";
        }

        // Seeds say nothing on whether a lead out of sample would hold on other prices.
        var isOverTime = comparison.Metric is ComparedBy.OutOfSampleSharpe or ComparedBy.OutOfSampleTrackingError;
        var difference = isOverTime ? "the order holds across seeds, on these prices" : "the cells differ";
        var finding = test.PValue < Comparison.Significance ? difference : "no difference shown";
        return $"{Phrases.Counted(comparison.Ranking.Count, "cell")}, {Phrases.Counted(test.Blocks, "block")}, "
            + $"chi-square {Cell.Number(test.Statistic, 2)}, p = {Cell.Significant(test.PValue, 3)}: {finding}";
    }

    /// <summary>Such as "ta 92", "~ saipo 90", "> genpo 30".</summary>
    public static IEnumerable<string> Ranking(ExperimentSummary summary, Comparison comparison)
    {
        var different = comparison.Pairs.Where(pair => pair.HolmPValue < Comparison.Significance).Select(pair => (pair.First, pair.Second)).ToHashSet();
        return comparison.Ranking.Select((ranked, place) =>
            (place == 0 ? "" : different.Contains((comparison.Ranking[place - 1].Cell, ranked.Cell)) ? "> " : "~ ")
            + $"{summary.Grid.Label(ranked.Cell, comparison.Slice.Varied)} ({Cell.Number(ranked.RankSum).Exact})");
    }
}
