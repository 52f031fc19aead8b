using ActorPortfolio.Reports.Charts;
using ActorPortfolio.Reports.Html;
using ActorPortfolio.Reports.Text;
using ActorPortfolio.Text;

namespace ActorPortfolio.Reports.Portfolios;

/// <summary>One portfolio's weights and shares of risk, as a table and as bars.</summary>
internal static class HoldingsSection
{
    private const int MostBars = 15;

    /// <summary>A record for each holding, and no totals.</summary>
    public static void WriteCsv(TextWriter output, OptimizeResult result, ValidationSection? validation = null) =>
        RowsOf(result, validation, ["asset", "weight", "riskShare", "chosenAgain"]).WriteCsv(output);

    /// <summary>The weights as shown add up to the totals below them.</summary>
    public static Table TableOf(OptimizeResult result, ValidationSection? validation = null)
    {
        var table = RowsOf(result, validation, ["Asset", "Weight", "Share of risk", "Chosen again"]);
        if (HasShorts(result))
        {
            table.Add("Long", Cell.Percent(Longs(result)), Cell.Empty);
            table.Add("Short", Cell.Percent(-Shorts(result)), Cell.Empty);
        }

        return table.Add("Total", Cell.Percent(result.Holdings.Sum(held => held.Weight)), Cell.Empty);
    }

    public static void Add(ReportPage page, OptimizeResult result, ValidationSection? validation = null)
    {
        var largest = result.Holdings
            .OrderByDescending(held => Math.Abs(held.Weight))
            .Take(MostBars)
            .OrderByDescending(held => held.Weight)
            .ToList();
        if (largest.Count < result.Holdings.Count)
        {
            var all = Phrases.Counted(result.Holdings.Count, "holding");
            var sides = HasShorts(result) ? ", long or short" : "";
            page.Paragraph($"The chart shows the {Cell.Whole(MostBars)} largest of {all}{sides}.");
        }

        if (largest.Count == 0)
        {
            page.Paragraph("The best portfolio holds nothing.");
            return;
        }

        var names = largest.ConvertAll(held => held.Asset);
        page.Chart(new BarChart("Each holding's weight and share of risk", names, new Scale("", ScaleKind.Percent))
            .Bars("Weight", largest.Select(held => held.Weight))
            .Bars("Share of risk", largest.Select(held => held.RiskShare)));
        page.Table(TableOf(result, validation));
    }

    /// <summary>Whether an asset is sold short. A negative weight of CASH is a loan.</summary>
    public static bool HasShorts(OptimizeResult result) => Shorts(result) > 0;

    public static double Longs(OptimizeResult result) => result.Invested.Sum(held => Math.Max(0, held.Weight));

    public static double Shorts(OptimizeResult result) => result.Invested.Sum(held => Math.Max(0, -held.Weight));

    private static Table RowsOf(OptimizeResult result, ValidationSection? validation, string[] headers)
    {
        var table = new Table(validation is null ? headers[..^1] : headers);
        var shown = Percentages.OfWhole([.. result.Holdings.Select(held => held.Weight)]);
        foreach (var (held, weight) in result.Holdings.Zip(shown))
        {
            var exact = Cell.Percent(held.Weight);
            Cell[] row = [held.Asset, exact with { Shown = weight.Shown }, Cell.Percent(held.RiskShare)];
            table.Add(validation is null ? row : [.. row, validation.TimesChosen(held)]);
        }

        return table;
    }
}
