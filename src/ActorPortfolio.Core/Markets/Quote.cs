namespace ActorPortfolio.Markets;

/// <summary>An asset's latest traded price, which may be later than the market's last date.</summary>
/// <param name="Price">The price.</param>
/// <param name="Date">Its date; null for data without dates.</param>
/// <param name="Age">How many rows before the end of the chosen dates it stands.</param>
internal sealed record Quote(double Price, DateOnly? Date = null, int Age = 0)
{
    /// <summary>Empty where the data does not say.</summary>
    public string Currency { get; init; } = "";

    /// <summary>For every asset with a price from <c>--from</c> to <c>--to</c>, also those left out.</summary>
    public static Dictionary<string, Quote> Latest(MarketData data, MarketOptions options)
    {
        var (start, count) = MarketSelection.Rows(data, options);
        var quotes = new Dictionary<string, Quote>(StringComparer.Ordinal);
        for (var asset = 0; asset < data.Assets.Length; asset++)
        {
            var prices = data.TradedColumn(asset).Slice(start, count);
            var row = count - 1;
            while (row >= 0 && !(prices[row] > 0))
            {
                row--;
            }

            if (row >= 0)
            {
                quotes[data.Assets[asset]] = new Quote(prices[row], data.Dates?[start + row], count - 1 - row)
                {
                    Currency = data.Currencies?[asset] ?? "",
                };
            }
        }

        return quotes;
    }
}
