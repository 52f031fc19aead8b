using ActorPortfolio.Data.Spellings;
using static ActorPortfolio.Text.Phrases;

namespace ActorPortfolio.Data.Layouts;

/// <summary>A table of one asset's quotes whose close has no heading, or one in words that are not known.</summary>
internal static class UnnamedQuotes
{
    private const int MostColumns = 12;

    /// <summary>Null unless the values show it to be one.</summary>
    public static ColumnChoice? Choose(Layout layout, List<Column> numeric)
    {
        if (numeric.Count > MostColumns || layout.WantsReturns)
        {
            return null;
        }

        var choice = layout.Header.Row is null ? FromBars(layout, numeric) : FromInitials(numeric);
        choice ??= FromRange(layout, numeric);
        if (choice is null && layout.Header.Row is not null && QuoteShape.IsAmong(numeric))
        {
            throw new InputException(
                $"{layout.Table.Source} seems to hold the open, high, low and close of one asset, but none of "
                + $"{Listed(numeric.ConvertAll(Layout.Describe))} is known as the close. "
                + "Give that column the heading Close.");
        }

        return choice;
    }

    // Trading platforms write no header, and keep to the order open, high, low, close.
    private static ColumnChoice? FromBars(Layout layout, List<Column> numeric)
    {
        for (var first = 0; layout.IsDated && first + 4 <= numeric.Count; first++)
        {
            var close = numeric[first + 3];
            if (!QuoteShape.AreBars(numeric[first], numeric[first + 1], numeric[first + 2], close))
            {
                continue;
            }

            var price = close;
            if (numeric.Skip(first + 4).FirstOrDefault(later => QuoteShape.IsAdjusted(later, close)) is { } adjusted)
            {
                adjusted.TradedClose = close;
                price = adjusted;
            }

            return new([price], null, [Whole(price.Index + 1)], []);
        }

        return null;
    }

    // O, H, L and C are all tickers too, so their values must agree.
    private static ColumnChoice? FromInitials(List<Column> numeric)
    {
        Column? Headed(string letter) =>
            numeric.Find(column => column.Heading.Equals(letter, StringComparison.OrdinalIgnoreCase));

        return Headed("o") is not null && Headed("h") is { } high && Headed("l") is { } low && Headed("c") is { } close
            && QuoteShape.Between(low, close, high)
            ? new([close], null, [close.Heading], [])
            : null;
    }

    private static ColumnChoice? FromRange(Layout layout, List<Column> numeric)
    {
        var high = numeric.Find(column => column.Role == Role.High);
        var low = numeric.Find(column => column.Role == Role.Low);
        if (high is null || low is null || !QuoteShape.Between(low, high, high))
        {
            return null;
        }

        var unknown = numeric.FindAll(column => column.Role == Role.Unknown);
        return unknown.FindAll(column => column.Numbers > 0 && QuoteShape.Between(low, column, high)) is [var close]
            ? new([close], null, [close.Heading], unknown.FindAll(column => column != close))
            : throw ColumnChoice.NoPriceColumn(layout, numeric);
    }
}
