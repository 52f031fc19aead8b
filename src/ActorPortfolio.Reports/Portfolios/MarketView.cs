using System.Text.Json;
using ActorPortfolio.Markets;
using ActorPortfolio.Reports.Text;

namespace ActorPortfolio.Reports.Portfolios;

/// <summary>The result of <c>inspect</c>: what was read from the files.</summary>
internal sealed class MarketView(Market market) : IResultView
{
    public IReadOnlyList<string> Warnings => market.Warnings;

    public static double RiskOf(Market market, int asset) => Math.Sqrt(Math.Max(0, market.Covariance.Variances[asset]));

    public void WriteTable(TextWriter output)
    {
        output.WriteLine(Wording.Describe(market.Summary));
        output.WriteLine();
        var headers = new[] { "Asset", "Expected return", "Risk", "First price", "Last price" };
        Series(market.LastPrices is null ? headers[..3] : headers).WriteText(output);
    }

    public void WriteCsv(TextWriter output) => Series(["name", "expectedReturn", "risk", "first", "last"]).WriteCsv(output);

    public void WriteJson(Utf8JsonWriter json)
    {
        json.WriteStartObject();
        json.WriteMarketFields(market.Summary);
        json.WriteStrings("warnings", market.Warnings);
        json.WriteStartArray("series");
        for (var asset = 0; asset < market.Count; asset++)
        {
            json.WriteStartObject();
            json.WriteString("name", market.Assets[asset]);
            json.WriteFinite("expectedReturn", market.Means[asset]);
            json.WriteFinite("risk", RiskOf(market, asset));
            json.WriteFinite("first", market.FirstPrices?[asset]);
            json.WriteFinite("last", market.LastPrices?[asset]);
            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.WriteEndObject();
    }

    private static Cell Price(double? price) => price < 1 ? Cell.Significant(price) : Cell.Number(price, 2);

    private Table Series(string[] headers)
    {
        var table = new Table(headers);
        for (var asset = 0; asset < market.Count; asset++)
        {
            Cell[] row = [market.Assets[asset], Cell.Percent(market.Means[asset]), Cell.Percent(RiskOf(market, asset)), Price(market.FirstPrices?[asset]), Price(market.LastPrices?[asset])];
            table.Add(row[..headers.Length]);
        }

        return table;
    }
}
