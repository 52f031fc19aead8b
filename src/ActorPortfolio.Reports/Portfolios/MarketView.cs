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
        if (market.Benchmark is { } benchmark)
        {
            output.WriteLine(UserText.Printable(Describe(benchmark)));
        }

        output.WriteLine();
        string[] headers = ["Asset", "Expected return", "Risk", "First price", "Last price"];
        Series(market.LastPrices is null ? headers[..3] : headers, "Beta").WriteText(output);
    }

    public void WriteCsv(TextWriter output) =>
        Series(["name", "expectedReturn", "risk", "first", "last"], "beta").WriteCsv(output);

    public void WriteJson(Utf8JsonWriter json)
    {
        json.WriteStartObject();
        json.WriteMarketFields(market.Summary);
        if (market.Benchmark is { } benchmark)
        {
            json.WriteStartObject("benchmark");
            json.WriteString("name", benchmark.Name);
            json.WriteFinite("expectedReturn", benchmark.ExpectedReturn);
            json.WriteFinite("risk", benchmark.Risk);
            json.WriteEndObject();
        }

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
            if (market.Benchmark is not null)
            {
                json.WriteFinite("beta", market.Benchmark.Betas[asset]);
            }

            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.WriteEndObject();
    }

    private static Cell Price(double? price) => price < 1 ? Cell.Significant(price) : Cell.Number(price, 2);

    private static string Describe(Benchmark benchmark) =>
        $"Benchmark: {benchmark.Name}, with an expected return of {Cell.Percent(benchmark.ExpectedReturn)} "
        + $"and a risk of {Cell.Percent(benchmark.Risk)}";

    private Table Series(string[] headers, string betaHeader)
    {
        var betas = market.Benchmark?.Betas;
        var table = new Table(betas is null ? headers : [.. headers, betaHeader]);
        for (var asset = 0; asset < market.Count; asset++)
        {
            Cell[] figures =
            [
                market.Assets[asset],
                Cell.Percent(market.Means[asset]),
                Cell.Percent(RiskOf(market, asset)),
                Price(market.FirstPrices?[asset]),
                Price(market.LastPrices?[asset]),
            ];
            var row = figures[..headers.Length];
            table.Add(betas is null ? row : [.. row, Cell.Number(betas[asset], 2)]);
        }

        return table;
    }
}
