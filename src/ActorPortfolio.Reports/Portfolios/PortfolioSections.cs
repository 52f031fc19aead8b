using ActorPortfolio.Options;
using ActorPortfolio.Reports.Charts;
using ActorPortfolio.Reports.Html;
using ActorPortfolio.Statistics;

namespace ActorPortfolio.Reports.Portfolios;

/// <summary>The chart of a search's convergence, which every kind of report shows.</summary>
internal static class PortfolioSections
{
    public static void AddConvergence(ReportPage page, OptimizeResult result)
    {
        var trace = Trace(result);
        if (trace.Count < 2 || Ranks.AreTied(trace[0].Y, trace[^1].Y))
        {
            page.Paragraph(result.Epochs == 0 && result.IsOptimal
                ? "The problem was solved directly, so there is no convergence to show."
                : "The search had this value from its start, so there is no convergence to show.");
            return;
        }

        var work = new Scale("Portfolios evaluated");
        var valueName = ObjectiveTable.Find(result.Objective).ValueName;
        var kind = ObjectiveTable.Tracks(result.Objective) ? ScaleKind.Percent : ScaleKind.Number;
        var value = new Scale(valueName, kind);
        var chart = new XyChart("The best value so far against evaluations", work, value) { Height = 260 }
            .Steps("Best so far", trace, Palette.Blue);
        if (result.Bound is { } bound)
        {
            chart.Line(result.IsOptimal ? "Optimum" : "Proven bound", [(trace[0].X, bound), (trace[^1].X, bound)], Palette.Orange, dashed: true);
        }

        page.Paragraph("Convergence: the best value that the search had found, against the work done.").Chart(chart);
    }

    /// <summary>The best value against evaluations, up to the run's end; empty for a run without a search.</summary>
    public static List<(double X, double Y)> Trace(OptimizeResult result) =>
        result.Convergence.Count == 0 ? [] :
        [
            .. result.Convergence.Append(new ConvergencePoint(Math.Max(result.Evaluations, result.Convergence[^1].Evaluations), result.Value))
                .Where(point => double.IsFinite(point.Value)).Distinct().Select(point => ((double)point.Evaluations, point.Value)),
        ];
}
