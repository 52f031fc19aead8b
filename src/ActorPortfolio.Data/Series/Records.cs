using ActorPortfolio.Data.Tables;

namespace ActorPortfolio.Data.Series;

/// <summary>The rows of one block of a table, in the file's order.</summary>
internal sealed class Records(Table table, int columns, long expectedRows, TradingTerms terms)
{
    /// <summary>Stands in for a cell that is not a number, until it is known whether the cell is wanted.</summary>
    public const double Unreadable = double.PositiveInfinity;

    /// <summary>Stands in for a letter that says why a return is missing.</summary>
    public const double LetterCode = double.NegativeInfinity;

    private double[] values = new double[Math.Max(expectedRows, 1) * columns];

    public Table Table { get; } = table;

    public int Columns { get; } = columns;

    public TradingTerms Terms { get; } = terms;

    public int Rows => Lines.Count;

    public List<int> Lines { get; } = [];

    /// <summary>One for each column; in a long table, one for each ticker.</summary>
    public List<string> Assets { get; set; } = [];

    /// <summary>Each row's position in <see cref="Assets"/>; null unless the table is long.</summary>
    public List<int>? Tickers { get; set; }

    /// <summary>Each row's day number; null without dates.</summary>
    public List<int>? Days { get; set; }

    /// <summary>Whether rows without dates are numbered downwards.</summary>
    public bool IsNewestFirst { get; set; }

    public bool HasPercentSigns { get; set; }

    public Span<double> Row(int row) => values.AsSpan(row * Columns, Columns);

    public int AssetAt(int row, int column) => Tickers?[row] ?? column;

    public Span<double> AddRow(int line)
    {
        if ((long)(Rows + 1) * Columns > values.Length)
        {
            Markets.SizeLimits.CheckSize(Table.Source, Columns, Rows + 1);
            Array.Resize(ref values, (int)Math.Min(2L * values.Length, Markets.SizeLimits.MostCells));
        }

        Lines.Add(line);
        return Row(Rows - 1);
    }
}
