using System.Text.Json;
using ActorPortfolio.Experiments;
using ActorPortfolio.Markets;
using ActorPortfolio.Reports.Charts;
using ActorPortfolio.Reports.Html;
using ActorPortfolio.Reports.Text;
using ActorPortfolio.Runs.Results;
using ActorPortfolio.Text;

namespace ActorPortfolio.Reports.Portfolios;

/// <summary>The result of <c>frontier</c>.</summary>
internal sealed class FrontierView : IResultView
{
    private const int MostReportRows = 100;

    private readonly List<OptimizeResult> points;
    private readonly Func<Market> market;

    /// <param name="outcomes">In order of λ, with at least one result.</param>
    /// <param name="planned">The points asked for.</param>
    /// <param name="market">Only the report needs it.</param>
    public FrontierView(IReadOnlyList<RunOutcome> outcomes, int planned, Func<Market> market)
    {
        this.market = market;
        points = [.. outcomes.Select(outcome => outcome.Result).OfType<OptimizeResult>()];
        var warnings = points.SelectMany(point => point.Warnings).Distinct().ToList();
        if (outcomes.FirstOrDefault(outcome => outcome.Result is null) is { } failed)
        {
            warnings.Add($"{Phrases.Counted(outcomes.Count - points.Count, "point")} failed. The first, at lambda {Cell.Number(FrontierCells.LambdaOf(failed.Run, planned))}: {failed.Error}");
        }

        if (outcomes.Count < planned)
        {
            warnings.Add($"The frontier was interrupted after {Cell.Whole(outcomes.Count)} of {Phrases.Counted(planned, "point")}.");
        }

        Warnings = warnings;
    }

    public IReadOnlyList<string> Warnings { get; }

    public void WriteTable(TextWriter output)
    {
        Points(points).WriteText(output);
        output.WriteLine();
        output.WriteLine(Wording.Describe(points[0].Market));
        output.WriteLine("Each point's weights are in --format csv and --format json.");
    }

    public void WriteCsv(TextWriter output)
    {
        var assets = AssetsByWeight(points);
        Table.WriteCsvRow(output, ["lambda", "expectedReturn", "risk", "sharpe", "value", "holdings", "status", "gap", .. assets.Select(asset => (Cell)$"weight:{asset}")]);
        foreach (var point in points)
        {
            var weights = point.Holdings.ToDictionary(held => held.Asset, held => held.Weight);
            Table.WriteCsvRow(output, [.. Row(point), .. assets.Select(asset => Cell.Percent(weights.GetValueOrDefault(asset)))]);
        }
    }

    public void WriteJson(Utf8JsonWriter json)
    {
        json.WriteStartObject();
        json.WriteStartArray("points");
        foreach (var point in points)
        {
            json.WriteStartObject();
            json.WriteResultFields(point);
            json.WriteEndObject();
            json.FlushIfLarge();
        }

        json.WriteEndArray();
        json.WriteStrings("warnings", Warnings);
        json.WriteEndObject();
    }

    public void AddTo(ReportPage page)
    {
        var best = points.MaxBy(point => point.Sharpe) ?? points[0];
        var shown = points.Count <= MostReportRows ? points : [.. Enumerable.Range(0, MostReportRows).Select(row => points[row * (points.Count - 1) / (MostReportRows - 1)])];
        page.Title(
            "Efficient frontier",
            Wording.Describe(best.Market),
            ("Points", Cell.Whole(points.Count)),
            ("Proved optimal", Cell.Whole(points.Count(point => point.IsOptimal))),
            ("Least risk", Cell.Percent(points.Min(point => point.Risk), 1)),
            ("Highest return", Cell.Percent(points.Max(point => point.ExpectedReturn), 1)),
            ("Best Sharpe ratio", Cell.Number(best.Sharpe, 2)));
        page.Section("Among the assets", "Each point minimises λ × variance − (1 − λ) × expected return under the limits.")
            .Chart(PortfolioSections.AmongAssets(market(), [])
                .Dots("Points", shown.Select(point => (point.Risk, point.ExpectedReturn)), Palette.Orange, 3.5)
                .Dots("Highest Sharpe ratio", [(best.Risk, best.ExpectedReturn)], Palette.Red, 6));
        page.Section("Weights along the frontier").Chart(Composition(shown));
        page.Section("The point with the highest Sharpe ratio", $"At λ = {Cell.Number(best.Lambda)}: expected return {Cell.Percent(best.ExpectedReturn)}, risk {Cell.Percent(best.Risk)}.");
        PortfolioSections.AddHoldings(page, best);
        PortfolioSections.AddConvergence(page, best);
        page.Section("Points", shown.Count < points.Count ? $"{Cell.Whole(shown.Count)} of them, evenly spaced." : null).Table(Points(shown));
    }

    private static Cell[] Row(OptimizeResult point) =>
    [
        Cell.Number(point.Lambda), Cell.Percent(point.ExpectedReturn), Cell.Percent(point.Risk), Cell.Number(point.Sharpe),
        Cell.Number(point.Value, 6), Cell.Whole(point.Holdings.Count), point.Status, Cell.Significant(point.Gap, 2),
    ];

    private static Table Points(List<OptimizeResult> rows) =>
        rows.Aggregate(new Table("Lambda", "Return", "Risk", "Sharpe", "Value", "Held", "Status", "Gap"), (table, point) => table.Add(Row(point)));

    private static List<string> AssetsByWeight(List<OptimizeResult> points) =>
        [.. points.SelectMany(point => point.Holdings).GroupBy(held => held.Asset).OrderByDescending(asset => asset.Max(held => held.Weight)).Select(asset => asset.Key)];

    private static XyChart Composition(List<OptimizeResult> points)
    {
        var (byRisk, assets) = (points.OrderBy(point => point.Risk).ToList(), AssetsByWeight(points));
        var risk = byRisk[^1].Risk > 1.001 * byRisk[0].Risk ? new Scale("Risk", ScaleKind.Percent, byRisk[0].Risk, byRisk[^1].Risk) : null;
        var chart = new XyChart("The weights of each point", risk ?? new Scale("λ", ScaleKind.Number, 0, 1), new Scale("Weight", ScaleKind.Percent, 0, 1));
        void Add(string name, Func<string, bool> isIn, string? colour) => chart.Stacked(
            name,
            (risk is null ? points : byRisk).ConvertAll(point => (risk is null ? point.Lambda ?? 0 : point.Risk, point.Holdings.Where(held => isIn(held.Asset)).Sum(held => held.Weight))),
            colour);

        var named = assets.Take(Palette.Count).ToList();
        named.ForEach(asset => Add(asset, other => other == asset, null));
        if (assets.Count > named.Count)
        {
            Add(Phrases.Counted(assets.Count - named.Count, "other"), asset => !named.Contains(asset), Palette.Grey);
        }

        return chart;
    }
}
