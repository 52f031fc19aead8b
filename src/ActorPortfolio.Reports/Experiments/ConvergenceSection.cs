using ActorPortfolio.Experiments;
using ActorPortfolio.Options;
using ActorPortfolio.Reports.Charts;
using ActorPortfolio.Reports.Html;
using ActorPortfolio.Reports.Portfolios;
using ActorPortfolio.Statistics;

namespace ActorPortfolio.Reports.Experiments;

/// <summary>How fast and how near the searches of each problem came to its optimum.</summary>
internal static class ConvergenceSection
{
    public static void Add(ReportPage page, Grid grid, IEnumerable<CellSummary> cells)
    {
        // Only cells that differ in their search alone have values that belong on one chart.
        var ofSearch = grid.Axes.Where(Grid.IsOfSearch).ToList();
        var ofProblem = grid.Axes.Except(ofSearch).ToList();
        var problems = cells.Where(cell => PortfolioSections.Trace(cell.Results[0]).Count > 1).GroupBy(cell => ofProblem.Count > 0 ? grid.Label(cell.Index, ofProblem) : "").ToList();
        if (problems.Count == 0)
        {
            return;
        }

        page.Section(
            "Convergence",
            ExperimentReport.Part(ExperimentReport.MostCharts, problems.Count, "problems")
            + "Each line is the run with a cell's median value, and the boxes show where all its runs ended. The gap is the relative distance from a proven bound; one below 1e-9 is drawn as 1e-9.");
        foreach (var problem in problems.Take(ExperimentReport.MostCharts))
        {
            if (problem.Key.Length > 0)
            {
                page.Subheading(problem.Key);
            }

            AddCharts(page, [.. problem.Take(Palette.Count).Select(cell => (ofSearch.Count > 0 ? grid.Label(cell.Index, ofSearch) : cell.Results[0].Algorithm, cell.Results))]);
        }
    }

    private static void AddCharts(ReportPage page, List<(string Name, IReadOnlyList<OptimizeResult> Runs)> searches)
    {
        var bounded = searches.TrueForAll(search => search.Runs.All(run => run.Bound is { } bound && double.IsNormal(bound)));
        var valueName = ObjectiveTable.Find(searches[0].Runs[0].Objective).ValueName;
        var scale = bounded ? new Scale("Gap", ScaleKind.Logarithmic) : new Scale(valueName);
        double Height(OptimizeResult run, double value) => bounded ? Gaps.Of(value, run.Bound ?? 0) : value;

        var traces = searches.ConvertAll(search =>
        {
            var median = search.Runs.OrderBy(run => run.Value).ElementAt(search.Runs.Count / 2);
            return PortfolioSections.Trace(median).ConvertAll(point => (X: Math.Max(1, point.X), Y: Height(median, point.Y)));
        });

        // A trace has no point inside the first epoch, which would fill most of a logarithmic axis with a flat line.
        var start = traces.Min(trace => trace.Count > 1 ? trace[1].X / 2 : (double?)null);
        var lines = new XyChart("The best value so far against evaluations", new Scale("Portfolios evaluated", ScaleKind.Logarithmic, start), scale) { Height = 220 };
        page.Chart(searches.Zip(traces).Aggregate(lines, (chart, search) => chart.Steps(search.First.Name, search.Second)));

        List<(string, Sample)> ends = [];
        foreach (var (name, runs) in searches)
        {
            if (Sample.Of(runs.Where(run => double.IsFinite(run.Value)).Select(run => (double?)Height(run, run.Value))) is { Count: > 1 } sample)
            {
                ends.Add((name, sample));
            }
        }

        if (ends.Count > 0)
        {
            page.Chart(new BoxChart("Box plots of where each search ended", ends, scale with { Title = scale.Title + " at the end" }));
        }
    }
}
