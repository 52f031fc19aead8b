using ActorPortfolio.Markets;
using ActorPortfolio.Options;
using ActorPortfolio.Reports.Charts;
using ActorPortfolio.Reports.Html;
using ActorPortfolio.Reports.Text;
using ActorPortfolio.Statistics;
using ActorPortfolio.Text;

namespace ActorPortfolio.Reports.Portfolios;

/// <summary>The tables and charts of one portfolio, which every kind of report shows.</summary>
internal static class PortfolioSections
{
    private const int MostBars = 15;

    public static Table Holdings(OptimizeResult result, params string[] headers)
    {
        var weights = new double[result.Holdings.Count];
        for (var i = 0; i < weights.Length; i++)
        {
            weights[i] = result.Holdings[i].Weight;
        }

        var (table, shown) = (new Table(headers), Percentages.OfWhole(weights));
        for (var i = 0; i < weights.Length; i++)
        {
            table.Add(result.Holdings[i].Asset, shown[i], Cell.Percent(result.Holdings[i].RiskShare));
        }

        return table;
    }

    public static void AddHoldings(ReportPage page, OptimizeResult result)
    {
        var largest = result.Holdings.Take(MostBars).ToList();
        if (largest.Count < result.Holdings.Count)
        {
            var all = Phrases.Counted(result.Holdings.Count, "holding");
            page.Paragraph($"The chart shows the {Cell.Whole(MostBars)} largest of {all}.");
        }

        page.Chart(new BarChart("Each holding's weight and share of risk", largest.ConvertAll(held => held.Asset), new Scale("", ScaleKind.Percent))
            .Bars("Weight", largest.Select(held => held.Weight))
            .Bars("Share of risk", largest.Select(held => held.RiskShare)));
        page.Table(Holdings(result, "Asset", "Weight", "Share of risk").Add("Total", Cell.Percent(1), Cell.Empty));
    }

    public static XyChart RiskAndReturn(string description, double? mostRisk = null) =>
        new(description, new Scale("Risk", ScaleKind.Percent, 0, mostRisk), new Scale("Expected return", ScaleKind.Percent)) { Height = 380 };

    /// <summary>The assets and their frontier without limits, for the caller to add portfolios to.</summary>
    public static XyChart AmongAssets(Market market, IReadOnlyList<Holding> holdings)
    {
        var assets = Enumerable.Range(0, market.Count).Select(asset => (Name: market.Assets[asset], Risk: MarketView.RiskOf(market, asset), Return: market.Means[asset])).ToList();
        var held = holdings.Join(assets, holding => holding.Asset, asset => asset.Name, (holding, asset) => (holding.Weight, Asset: asset)).ToList();

        // In a large market a few wild assets would squeeze all the others into a corner. The portfolio and its main holdings always show.
        var usual = assets.Select(asset => asset.Risk).Order().ElementAt(assets.Count * 9 / 10);
        var edge = 1.1 * held.Where(holding => holding.Weight >= 0.05).Select(holding => holding.Asset.Risk).Append(2 * usual).Append(held.Sum(holding => holding.Weight * holding.Asset.Risk)).Max();
        var hidden = assets.RemoveAll(asset => asset.Risk > edge);
        var shownHeld = held.Select(holding => holding.Asset).Where(asset => asset.Risk <= edge).ToList();
        var name = (held.Count > 0 ? "Other assets" : "Assets") + (hidden > 0 ? $" ({Cell.Whole(hidden)} with more risk not shown)" : "");
        return RiskAndReturn("Risk and expected return of the assets, and their efficient frontier", hidden > 0 ? edge : null)
            .Dots(name, assets.Except(shownHeld).Select(asset => (asset.Risk, asset.Return)), Palette.Grey, market.Count > 200 ? 1.8 : 3)
            .Dots("Held assets", shownHeld.Select(asset => (asset.Risk, asset.Return)), Palette.Orange, 4)
            .Labels(shownHeld.Take(MostBars))
            .Line("Frontier without limits", FreeFrontier.Of(market, edge), Palette.Blue);
    }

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
