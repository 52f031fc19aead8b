using ActorPortfolio.Markets;

namespace ActorPortfolio.Backtests;

/// <summary>
/// The rows and assets that a backtest walks through, with their gaps as they are. Whatever is asked about a row
/// is answered from that row and earlier ones.
/// </summary>
internal sealed class PriceHistory
{
    private readonly MarketData data;
    private readonly int[] chosen;
    private readonly int[] rows;

    public PriceHistory(MarketData data, MarketOptions options)
    {
        if (data.Kind == SeriesKind.Moments)
        {
            throw new InputException($"A backtest needs a history of prices or returns, and {data.Source} holds only means and covariances.");
        }

        this.data = data;
        Names = new AssetNames(data.Assets, data.Source);
        chosen = MarketSelection.Assets(data, options);
        var (start, count) = MarketSelection.Rows(data, options);
        rows = [.. Enumerable.Range(start, count).Where(row => Array.Exists(chosen, asset => !double.IsNaN(data.Column(asset)[row])))];
    }

    public AssetNames Names { get; }

    public int Rows => rows.Length;

    /// <summary>The first row that ends a period: a return needs a price before it.</summary>
    public int FirstPeriodRow => data.Kind == SeriesKind.Prices ? 1 : 0;

    public int Periods => Math.Max(0, Rows - FirstPeriodRow);

    public IReadOnlyList<string> Assets => data.Assets;

    public DateOnly[]? Dates => data.Dates is { } dates ? Array.ConvertAll(rows, row => dates[row]) : null;

    public DateOnly? DateOf(int row) => data.Dates?[rows[row]];

    public int ColumnOf(string name) => Names.IndexOf(name, "--holdings");

    public Positions PositionsOf(IEnumerable<KeyValuePair<string, double>> weights) =>
        Positions.Of(data.Assets, weights.Select(held => (ColumnOf(held.Key), held.Value)));

    /// <summary>The chosen assets that can be bought at a row.</summary>
    public int[] Tradable(int row) => Array.FindAll(chosen, asset => IsQuoted(asset, row));

    /// <summary>A price is carried over a few periods, as for a holiday on one exchange. After that it has ended.</summary>
    public bool IsQuoted(int asset, int row) => LastQuoted(asset, row) is >= 0 and var last && row - last <= Gaps.LongestCarry;

    /// <summary>The latest row, up to this one, in which the asset has a value; −1 if there is none.</summary>
    private int LastQuoted(int asset, int row)
    {
        while (row >= 0 && double.IsNaN(At(asset, row)))
        {
            row--;
        }

        return row;
    }

    /// <summary>Null for a file of returns, and before the asset's first price.</summary>
    public double? PriceAt(int asset, int row) => data.Kind == SeriesKind.Prices && LastQuoted(asset, row) is >= 0 and var last ? At(asset, last) : null;

    /// <summary>What one unit becomes in the period that ends at a row. A gap earns nothing, and is made up when prices resume.</summary>
    public double Growth(int asset, int row) =>
        double.IsNaN(At(asset, row)) ? 1
        : data.Kind == SeriesKind.Returns ? 1 + At(asset, row)
        : At(asset, row) / (PriceAt(asset, row - 1) ?? At(asset, row));

    /// <summary>A copy of some rows. An estimate made from it cannot see any other.</summary>
    public MarketData Slice(Range range)
    {
        var kept = rows[range];
        var values = new double[data.Assets.Length * kept.Length];
        for (var asset = 0; asset < data.Assets.Length; asset++)
        {
            var column = data.Column(asset);
            for (var row = 0; row < kept.Length; row++)
            {
                values[(asset * kept.Length) + row] = column[kept[row]];
            }
        }

        return data with { Dates = data.Dates is { } dates ? Array.ConvertAll(kept, row => dates[row]) : null, Values = values, Warnings = [] };
    }

    private double At(int asset, int row) => data.Column(asset)[rows[row]];
}
