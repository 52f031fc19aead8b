using ActorPortfolio.Data.Layouts;
using ActorPortfolio.Data.Spellings;
using ActorPortfolio.Data.Tables;
using ActorPortfolio.Markets;

namespace ActorPortfolio.Data.Series;

/// <summary>Collects what counting shares needs beside a block's values: traded closes and currencies.</summary>
internal sealed class TradingTerms
{
    private readonly Table table;
    private readonly List<Column> values;
    private readonly List<double[]>? closes;
    private readonly string[] columnCurrencies;
    private readonly List<string>? rowCurrencies;
    private readonly Column? labels;
    private string lastLabel = "", lastCurrency = "";

    public TradingTerms(Layout layout, List<Column> values)
    {
        table = layout.Table;
        this.values = values;
        closes = values.Exists(column => column.TradedClose is not null) ? [] : null;
        var currency = new ColumnCurrency(layout, values);
        columnCurrencies = [.. values.ConvertAll(currency.Of)];

        // The rows of a single column may be those of different assets.
        if (values is [var only])
        {
            labels = currency.LabelsOf(only);
            rowCurrencies = labels is not null || columnCurrencies[0].Length > 0 ? [] : null;
        }
    }

    public bool HasCloses => closes is not null;

    public bool HasCurrencies => rowCurrencies is not null || Array.Exists(columnCurrencies, code => code.Length > 0);

    /// <summary>Whether some close, such as 1.234, depends on the decimal sign that was assumed.</summary>
    public bool HasOpenCloses { get; private set; }

    /// <summary>NaN where the table gives none.</summary>
    public double CloseAt(int row, int column) => closes?[row][column] ?? double.NaN;

    public string CurrencyAt(int row, int column) => rowCurrencies?[row] ?? columnCurrencies[column];

    /// <summary>Reads the table's current row.</summary>
    public void ReadRow(DecimalSign[] signs)
    {
        closes?.Add(ClosesOfRow(signs));
        rowCurrencies?.Add(CurrencyOfRow());
    }

    private double[] ClosesOfRow(DecimalSign[] signs)
    {
        var row = new double[values.Count];
        for (var column = 0; column < row.Length; column++)
        {
            var cell = values[column].TradedClose is { } traded ? table[traded.Index] : [];
            var traits = NumberText.Read(cell, signs[column], inPercent: false, out var close);
            HasOpenCloses |= (traits & (NumberTraits.OpenPoint | NumberTraits.OpenComma)) != 0;
            row[column] = close > 0 ? close : double.NaN;
        }

        return row;
    }

    private string CurrencyOfRow()
    {
        if (labels is null)
        {
            var own = CurrencyText.OfAmount(table[values[0].Index]);
            return own.Length > 0 && !MixedCurrencies.MayBeSame(own, columnCurrencies[0]) ? own : columnCurrencies[0];
        }

        if (!table[labels.Index].SequenceEqual(lastLabel))
        {
            lastLabel = table[labels.Index].ToString();
            lastCurrency = CurrencyText.OfLabel(lastLabel);
        }

        return lastCurrency;
    }
}
