using ActorPortfolio.Data.Spellings;

namespace ActorPortfolio.Data.Layouts;

/// <summary>Finds where a table says the currency of a column of prices.</summary>
internal sealed class ColumnCurrency
{
    private readonly Layout layout;
    private readonly List<Column> labels;
    private readonly SampleRow? units;
    private readonly string inTitle = "";

    public ColumnCurrency(Layout layout, List<Column> values)
    {
        this.layout = layout;
        labels = layout.Columns.FindAll(
            column => column.Kind == CellKind.Text && CurrencyText.IsHeading(column.Heading));
        foreach (var row in layout.Body.Above)
        {
            if (row == layout.Header.Row)
            {
                continue;
            }

            if (TitleCurrency(row) is { Length: > 0 } currency)
            {
                inTitle = currency;
            }
            else if (IsRowOfUnits(row, values))
            {
                units = row;
            }
        }
    }

    /// <summary>The column that gives the currency of each row of a column of prices, if there is one.</summary>
    public Column? LabelsOf(Column prices)
    {
        // Of downloads pasted side by side, each has its own.
        var own = labels.FindAll(column => column.Owner == prices.Owner || column.Owner is null);
        return own.Count > 1 ? own.Find(column => column.Index > prices.Index) : own.FirstOrDefault();
    }

    /// <summary>What the header and the first rows say; "" if nothing.</summary>
    public string Of(Column prices)
    {
        var row = layout.Body.Rows.Find(row => row.Kind(prices.Index) == CellKind.Number) ?? layout.Body.Rows[0];
        string[] sources =
        [
            LabelsOf(prices) is { } column ? CurrencyText.OfLabel(row[column.Index]) : "",
            units is null ? "" : CurrencyText.Of(units[prices.Index]),
            CurrencyText.OfHeading(prices.Heading, isField: layout.Header.HasFields),
            CurrencyText.OfHeading(prices.Owner ?? "", isField: false),
            CurrencyText.OfAmount(row[prices.Index]),
        ];
        return Array.Find(sources, currency => currency.Length > 0) ?? inTitle;
    }

    // "Currency,USD", or "Currency in USD" in one cell.
    private static string TitleCurrency(SampleRow row)
    {
        if (row.Width - row.Count(CellKind.Blank) > 2)
        {
            return "";
        }

        var words = $"{row[0]} {row[1]}".Split([' ', ':', '=', '#'], StringSplitOptions.RemoveEmptyEntries);
        return words.Length is 2 or 3 && CurrencyText.IsHeading(words[0]) ? CurrencyText.Of(words[^1]) : "";
    }

    private static bool IsRowOfUnits(SampleRow row, List<Column> values) =>
        values.TrueForAll(column => row[column.Index] != column.Owner)
        && values.Count(column => CurrencyText.Of(row[column.Index]).Length > 0) * 2 > values.Count;
}
