using ActorPortfolio.Markets;

namespace ActorPortfolio.Backtests;

/// <summary>
/// The rows and assets that a backtest walks through, with their gaps as they are. Whatever is asked about a row
/// is answered from that row and earlier ones, except whether prices that have stopped ever resume.
/// </summary>
internal sealed class PriceHistory
{
    private readonly MarketData data;
    private readonly int[] chosen;

    // The data's own row for each row of the walk.
    private readonly int[] rows;

    // For each asset, the data's row in which it fell by 100%; negative if it never did.
    private readonly int[] wipeOuts;

    public PriceHistory(MarketData data, MarketOptions options, bool hasCash)
    {
        if (data.Kind == SeriesKind.Moments)
        {
            throw new InputException(
                "A backtest needs a history of prices or returns, "
                + $"and {data.Source} holds only means and covariances.");
        }

        this.data = data;
        Assets = hasCash ? [.. data.Assets, CashAsset.Name] : data.Assets;
        Names = new AssetNames(Assets, data.Source);
        chosen = MarketSelection.Assets(data, options);
        var (start, count) = MarketSelection.Rows(data, options);
        rows = [.. Enumerable.Range(start, count).Where(HasAnyValue)];
        wipeOuts = [.. Enumerable.Range(0, data.Assets.Length).Select(asset => data.Column(asset).IndexOf(-1.0))];

        bool HasAnyValue(int row) => Array.Exists(chosen, asset => !double.IsNaN(data.Column(asset)[row]));
    }

    public AssetNames Names { get; }

    public int Rows => rows.Length;

    /// <summary>The first row that ends a period: a return needs a price before it.</summary>
    public int FirstPeriodRow => data.Kind == SeriesKind.Prices ? 1 : 0;

    public int Periods => Math.Max(0, Rows - FirstPeriodRow);

    /// <summary>What positions can be in: the data's columns, and then CASH if the strategy has it.</summary>
    public IReadOnlyList<string> Assets { get; }

    /// <summary>The number that CASH has in positions. It has no prices, so nothing else may be asked of it.</summary>
    public int CashColumn => data.Assets.Length;

    public DateOnly[]? Dates => data.Dates is { } dates ? Array.ConvertAll(rows, row => dates[row]) : null;

    public DateOnly? DateOf(int row) => data.Dates?[rows[row]];

    public bool IsCash(int asset) => asset == CashColumn;

    public int ColumnOf(string name) => Names.IndexOf(name, "--holdings");

    public Positions PositionsOf(IEnumerable<KeyValuePair<string, double>> weights) =>
        Positions.Of(Assets, weights.Select(held => (ColumnOf(held.Key), held.Value)));

    public Positions PositionsOf(IEnumerable<Holding> holdings) =>
        PositionsOf(holdings.Select(held => KeyValuePair.Create(held.Asset, held.Weight)));

    /// <summary>The chosen assets that can be bought at a row.</summary>
    public int[] Tradable(int row) => Array.FindAll(chosen, asset => CanTrade(asset, row));

    /// <summary>The chosen assets that have fallen by 100% by a row.</summary>
    public int[] WipedOut(int row) => Array.FindAll(chosen, asset => IsWipedOut(asset, row));

    /// <summary>Whether the asset has a price on that very day.</summary>
    public bool CanTrade(int asset, int row) => !double.IsNaN(At(asset, row)) && !IsWipedOut(asset, row);

    /// <summary>Whatever the file lists after a fall of 100%, nothing is left to earn it.</summary>
    public bool IsWipedOut(int asset, int row) => wipeOuts[asset] >= 0 && wipeOuts[asset] <= rows[row];

    /// <summary>Whether the asset has been without a price for longer than a holiday on one exchange.</summary>
    public bool IsStale(int asset, int row)
    {
        var last = LastQuoted(asset, row);
        return last < 0 || row - last > Gaps.LongestCarry;
    }

    /// <summary>
    /// Whether the asset's prices have stopped for good. An investor is told of a delisting, but a file shows one only
    /// by its empty cells, so this looks at whether any later cell is filled, and never at its value.
    /// </summary>
    public bool HasEnded(int asset, int row) =>
        IsStale(asset, row) && History.Present(data.Column(asset)[rows[row]..]) == 0;

    /// <summary>The latest traded price. Null for a file of returns, and before the asset's first price.</summary>
    public double? SharePriceAt(int asset, int row)
    {
        var last = LastQuoted(asset, row);
        return data.Kind == SeriesKind.Prices && last >= 0 ? data.TradedColumn(asset)[rows[last]] : null;
    }

    /// <summary>
    /// What one unit becomes in the period that ends at a row. A gap earns nothing, and is made up when prices resume.
    /// </summary>
    public double Growth(int asset, int row)
    {
        var value = At(asset, row);
        if (double.IsNaN(value))
        {
            return 1;
        }

        if (data.Kind == SeriesKind.Returns)
        {
            return 1 + value;
        }

        var last = LastQuoted(asset, row - 1);
        return last >= 0 ? value / At(asset, last) : 1;
    }

    /// <summary>The periods that <see cref="Growth"/> covers: several after a gap, and 0 where it is unknown.</summary>
    public int PeriodsSpanned(int asset, int row)
    {
        if (double.IsNaN(At(asset, row)))
        {
            return 0;
        }

        if (data.Kind == SeriesKind.Returns)
        {
            return 1;
        }

        var last = LastQuoted(asset, row - 1);
        return last >= 0 ? row - last : 0;
    }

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

        var keptDates = data.Dates is { } dates ? Array.ConvertAll(kept, row => dates[row]) : null;

        // A window decides weights and counts no shares.
        return data with { Dates = keptDates, Values = values, TradedCloses = null, Warnings = [] };
    }

    /// <summary>The latest row, up to this one, in which the asset has a value; −1 if there is none.</summary>
    private int LastQuoted(int asset, int row)
    {
        while (row >= 0 && double.IsNaN(At(asset, row)))
        {
            row--;
        }

        return row;
    }

    private double At(int asset, int row) => data.Column(asset)[rows[row]];
}
