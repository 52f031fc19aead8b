using ActorPortfolio.Markets;
using ActorPortfolio.Options;
using ActorPortfolio.Reports.Charts;
using ActorPortfolio.Reports.Html;
using ActorPortfolio.Reports.Text;
using ActorPortfolio.Reports.Traces;

namespace ActorPortfolio.Reports.Portfolios;

/// <summary>The page of a frontier.</summary>
internal sealed class FrontierReport(IReadOnlyList<OptimizeResult> points, Spacing spacing, FrontierTable table)
{
    private const int MostRows = 100;

    private readonly OptimizeResult best = points.MaxBy(point => point.Sharpe) ?? points[0];
    private readonly List<OptimizeResult> shown = Thinned(points);

    private string Method => spacing switch
    {
        Spacing.Return => "Returns are evenly spaced, and each point has the least risk that earns its return.",
        Spacing.Risk => "Risks are evenly spaced, and each point has the highest return within its risk.",
        _ => "Each point minimises λ × variance − (1 − λ) × expected return under the limits.",
    };

    public void AddTo(ReportPage page, Func<Market> market, OptimizeOptions mandate)
    {
        page.Title(
            "Efficient frontier",
            Wording.Describe(best.Market),
            ("Points", Cell.Whole(points.Count)),
            ("Proved optimal", Cell.Whole(points.Count(point => point.IsOptimal))),
            LeastRisk(),
            ("Highest return", Cell.Percent(points.Max(point => point.ExpectedReturn), 1)),
            ("Best Sharpe ratio", Cell.Number(best.Sharpe, 2)));
        if (Wording.InSample(best.Market, "optimize --validate") is { } label)
        {
            page.Paragraph(label);
        }

        AddFrontier(page, market(), mandate);
        var sides = shown.Exists(HoldingsSection.HasShorts) ? "Short positions hang below zero." : null;
        page.Section("Weights along the frontier", sides).Chart(Composition());

        var lead = best.Lambda is null ? "Expected" : $"At λ = {Cell.Number(best.Lambda)}: expected";
        page.Section(
            "The point with the highest Sharpe ratio",
            $"{lead} return {Cell.Percent(best.ExpectedReturn)}, risk {Cell.Percent(best.Risk)}.");
        HoldingsSection.Add(page, best);
        if (spacing != Spacing.Risk)
        {
            // A point within a risk comes from several searches, so it has no one course to show.
            PortfolioSections.AddConvergence(page, best);
        }

        TraceSection.Of(best)?.AddTo(page, "The team of that point");
        var note = shown.Count < points.Count ? $"{Cell.Whole(shown.Count)} of them, evenly spaced." : null;
        page.Section("Points", note).Table(table.Of(shown));
    }

    private static List<OptimizeResult> Thinned(IReadOnlyList<OptimizeResult> points) =>
        points.Count <= MostRows
            ? [.. points]
            : [.. Enumerable.Range(0, MostRows).Select(row => points[row * (points.Count - 1) / (MostRows - 1)])];

    private (string Label, Cell Value) LeastRisk()
    {
        var least = points.Min(table.RiskOf);
        return table.HasOwnRisk
            ? ($"{table.RiskName}, at least", Cell.Percent(least))
            : ("Least risk", Cell.Percent(least, 1));
    }

    private void AddFrontier(ReportPage page, Market market, OptimizeOptions mandate)
    {
        var note = Method;
        if (table.HasOwnRisk)
        {
            var chart = new XyChart(
                $"{table.RiskName} and expected return of each point",
                new Scale(table.RiskName, ScaleKind.Percent),
                new Scale("Expected return", ScaleKind.Percent));
            page.Section($"{table.RiskName} and return", Method).Chart(WithPoints(chart, table.RiskOf));
            note = "The same points, with risk as the standard deviation.";
        }

        var amongAssets = AssetMap.Of(market, mandate, [], shown.Max(point => point.Risk));
        page.Section("Among the assets", $"{note} {FreeFrontier.Describe(mandate)}");
        page.Chart(WithPoints(amongAssets, point => point.Risk));
    }

    private XyChart WithPoints(XyChart chart, Func<OptimizeResult, double> riskOf) =>
        chart.Dots("Points", shown.Select(point => (riskOf(point), point.ExpectedReturn)), Palette.Orange, 3.5)
            .Dots("Highest Sharpe ratio", [(riskOf(best), best.ExpectedReturn)], Palette.Red, 6);

    private XyChart Composition()
    {
        var (scale, places) = CompositionAxis();
        var weights = places.ConvertAll(place => (place.X, WeightsOf(place.Point)));
        return CompositionChart.Of("The weights of each point", scale, FrontierTable.AssetsByWeight(shown), weights);

        static IReadOnlyList<KeyValuePair<string, double>> WeightsOf(OptimizeResult point) =>
            [.. point.Holdings.Select(held => KeyValuePair.Create(held.Asset, held.Weight))];
    }

    /// <summary>The points along their risk, or in their order where all have the same risk.</summary>
    private (Scale Scale, List<(double X, OptimizeResult Point)> Places) CompositionAxis()
    {
        var least = shown.Min(table.RiskOf);
        var most = shown.Max(table.RiskOf);
        if (most - least > 0.001 * Math.Abs(least))
        {
            var byRisk = shown.OrderBy(table.RiskOf).Select(point => (table.RiskOf(point), point));
            return (new Scale(table.RiskName, ScaleKind.Percent, least, most), [.. byRisk]);
        }

        var inOrder = shown.Select((point, index) => (index + 1.0, point));
        return (new Scale("Point", ScaleKind.Number, 1, Math.Max(shown.Count, 2)), [.. inOrder]);
    }
}
