using System.Text.Json;
using ActorPortfolio.Reports.Html;
using ActorPortfolio.Reports.Text;

namespace ActorPortfolio.Reports.Portfolios;

/// <summary>The result of <c>optimize</c>.</summary>
/// <param name="result">The portfolio.</param>
/// <param name="orders">What to trade, where a budget was given.</param>
internal sealed class PortfolioView(OptimizeResult result, IResultView? orders = null) : IResultView
{
    public IReadOnlyList<string> Warnings => orders is null ? result.Warnings : [.. result.Warnings, .. orders.Warnings];

    public void WriteTable(TextWriter output)
    {
        Holdings("Asset", "Weight", "Share of risk").Add("Total", Cell.Percent(1)).WriteText(output);
        output.WriteLine();
        Facts().WriteText(output);
        if (orders is not null)
        {
            output.WriteLine();
            orders.WriteTable(output);
        }
    }

    public void WriteCsv(TextWriter output)
    {
        if (orders is null)
        {
            Holdings("asset", "weight", "riskShare").WriteCsv(output);
        }
        else
        {
            orders.WriteCsv(output);
        }
    }

    public void WriteJson(Utf8JsonWriter json)
    {
        json.WriteStartObject();
        json.WriteResultFields(result with { Warnings = Warnings });
        if (orders is not null)
        {
            json.WritePropertyName("orders");
            orders.WriteJson(json);
        }

        json.WriteEndObject();
    }

    public void AddTo(ReportPage page)
    {
        page.Title("Portfolio", Wording.Describe(result.Market)).Table(Facts());
        orders?.AddTo(page);
    }

    private Table Holdings(params string[] headers)
    {
        var (weights, risks) = (new double[result.Holdings.Count], new double[result.Holdings.Count]);
        for (var i = 0; i < weights.Length; i++)
        {
            (weights[i], risks[i]) = (result.Holdings[i].Weight, result.Holdings[i].RiskShare);
        }

        var (table, shownWeights) = (new Table(headers), Percentages.OfWhole(weights));
        for (var i = 0; i < weights.Length; i++)
        {
            table.Add(result.Holdings[i].Asset, shownWeights[i], Cell.Percent(risks[i]));
        }

        return table;
    }

    private Table Facts() => new Table().Add("Sharpe ratio", Cell.Number(result.Sharpe));
}
