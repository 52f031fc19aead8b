using System.Globalization;
using System.Text;
using ActorPortfolio.Markets;
using ActorPortfolio.Numerics;
using ActorPortfolio.Text;

namespace ActorPortfolio.Testing;

/// <summary>Made-up daily prices from a market factor, sector factors and noise. One seed gives the same bits anywhere.</summary>
internal static class SyntheticMarket
{
    private const double Day = 1.0 / 252;

    public static IReadOnlyList<string> Sectors { get; } = ["Banks", "Energy", "Food", "Health", "Industry", "Mining", "Retail", "Telecom"];

    /// <summary>The market of examples/prices.csv.</summary>
    public static MarketData Example() => Prices(assets: 47, periods: 374, seed: 2);

    /// <summary>The index of examples/index.csv: a fixed number of shares of every stock, starting at 1,000.</summary>
    public static MarketData ExampleIndex()
    {
        var market = Example();
        var sizes = Rng.For(2, 1000);
        var worth = new double[market.Rows];
        for (var asset = 0; asset < market.Assets.Length; asset++)
        {
            // A few large companies and many small ones, as in a real index.
            var capitalisation = 1 / (0.08 + sizes.NextDouble());
            var prices = market.Column(asset);
            for (var row = 0; row < worth.Length; row++)
            {
                worth[row] += capitalisation * prices[row] / prices[0];
            }
        }

        var levels = Array.ConvertAll(worth, total => Math.Round(1e5 * total / worth[0]) / 100);
        return market with { Assets = ["INDEX"], Values = levels };
    }

    /// <summary>Prices on <paramref name="periods"/> + 1 weekdays from 2023-01-02, to four decimals. Asset i is in sector i mod 8.</summary>
    public static MarketData Prices(int assets, int periods, long seed = 1)
    {
        var factors = new double[Sectors.Count + 1][];
        for (var factor = 0; factor < factors.Length; factor++)
        {
            var shocks = Rng.For(seed, -1 - factor);
            factors[factor] = [.. Enumerable.Range(0, periods).Select(_ => shocks.NextGaussian())];
        }

        var values = new double[assets * (periods + 1)];
        for (var asset = 0; asset < assets; asset++)
        {
            Walk(values.AsSpan(asset * (periods + 1), periods + 1), Rng.For(seed, asset), factors[^1], factors[asset % Sectors.Count]);
        }

        var names = Enumerable.Range(0, assets).Select(asset =>
            string.Create(CultureInfo.InvariantCulture, $"{Sectors[asset % Sectors.Count][..3].ToUpperInvariant()}{(asset / Sectors.Count) + 1}"));
        return new MarketData("synthetic", SeriesKind.Prices, [.. names], Weekdays(periods + 1), values, []);
    }

    public static Market Estimated(int assets, int periods, long seed = 1) =>
        MarketEstimator.Estimate(Prices(assets, periods, seed), new MarketOptions(), Environment.ProcessorCount);

    /// <summary>A wide table that reads back to the same bits.</summary>
    public static string ToCsv(MarketData data)
    {
        var text = new StringBuilder("Date,").AppendJoin(',', data.Assets).Append('\n');
        for (var row = 0; row < data.Rows; row++)
        {
            text.Append(data.Dates is null ? string.Create(CultureInfo.InvariantCulture, $"T{row + 1}") : Phrases.Iso(data.Dates[row]));
            for (var asset = 0; asset < data.Assets.Length; asset++)
            {
                var value = data.Column(asset)[row];
                text.Append(',').Append(double.IsNaN(value) ? "" : value.ToString(CultureInfo.InvariantCulture));
            }

            text.Append('\n');
        }

        return text.ToString();
    }

    private static DateOnly[] Weekdays(int count) =>
        [.. Enumerable.Range(0, count).Select(day => new DateOnly(2023, 1, 2).AddDays((day / 5 * 7) + (day % 5)))];

    private static void Walk(Span<double> prices, Rng rng, double[] market, double[] sector)
    {
        double Between(double low, double high) => low + ((high - low) * rng.NextDouble());

        double marketRisk = Between(0.06, 0.18), sectorRisk = Between(0.04, 0.14), ownRisk = Between(0.12, 0.30);
        double drift = Between(0, 0.14), price = Between(15, 250);
        for (var day = 0; day < prices.Length; day++)
        {
            prices[day] = Math.Max(Math.Round(price * 1e4), 1) / 1e4;
            if (day < market.Length)
            {
                var shock = (marketRisk * market[day]) + (sectorRisk * sector[day]) + (ownRisk * rng.NextGaussian());
                price *= 1 + (drift * Day) + (shock * Math.Sqrt(Day));
            }
        }
    }
}
