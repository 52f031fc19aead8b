using ActorPortfolio.Markets;

namespace ActorPortfolio.Data.Series;

/// <summary>Puts the tables' traded closes and currencies beside the values that have been joined.</summary>
/// <param name="data">The joined values.</param>
/// <param name="notes">Takes the warnings.</param>
internal sealed class TermsJoin(MarketData data, Notes notes)
{
    private double[]? closes;
    private string[]? currencies;
    private int[]? currencyRows;

    /// <summary>Takes the terms of one cell of a table, which belongs to an asset and a row of the data.</summary>
    public void Add(int asset, int row, double close, string currency)
    {
        if (!double.IsNaN(close))
        {
            closes ??= Filled(data.Values.Length, double.NaN);
            closes[(asset * data.Rows) + row] = close;
        }

        if (currency.Length > 0)
        {
            AddCurrency(asset, row, currency);
        }
    }

    public MarketData ToData()
    {
        for (var asset = 0; closes is not null && asset < data.Assets.Length; asset++)
        {
            FillGaps(closes.AsSpan(asset * data.Rows, data.Rows), data.Column(asset));
        }

        var differ = false;
        for (var cell = 0; closes is not null && cell < closes.Length && !differ; cell++)
        {
            differ = !closes[cell].Equals(data.Values[cell]);
        }

        return data with { TradedCloses = differ ? closes : null, Currencies = currencies };
    }

    private static T[] Filled<T>(int length, T value)
    {
        var filled = new T[length];
        for (var at = 0; at < length; at++)
        {
            filled[at] = value;
        }

        return filled;
    }

    // The adjustment changes only on the day of a dividend or split, so a missing close takes the last one known.
    private static void FillGaps(Span<double> closes, ReadOnlySpan<double> adjusted)
    {
        var factor = 1.0;
        for (var row = closes.Length - 1; row >= 0; row--)
        {
            factor = double.IsNaN(closes[row]) ? factor : closes[row] / adjusted[row];
        }

        for (var row = 0; row < closes.Length; row++)
        {
            if (!double.IsNaN(closes[row]))
            {
                factor = closes[row] / adjusted[row];
            }
            else if (!double.IsNaN(adjusted[row]))
            {
                closes[row] = adjusted[row] * factor;
            }
        }
    }

    private void AddCurrency(int asset, int row, string currency)
    {
        currencies ??= Filled(data.Assets.Length, "");
        currencyRows ??= new int[data.Assets.Length];
        if (currencies[asset].Length > 0 && !MixedCurrencies.MayBeSame(currencies[asset], currency))
        {
            notes.Add(
                "The currency changes within the history of ",
                data.Assets[asset],
                ", so a return across the change is false. Convert each history to one currency.");
        }

        if (row >= currencyRows[asset])
        {
            currencies[asset] = currency;
            currencyRows[asset] = row;
        }
    }
}
