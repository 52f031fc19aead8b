using System.Runtime.Intrinsics;
using ActorPortfolio.Text;

namespace ActorPortfolio.Markets;

/// <summary>
/// Prices or returns on their way to a market. Never changed in place: it may share its values with the data.
/// </summary>
/// <param name="Source">The files' names, for messages.</param>
/// <param name="HoldsPrices">False for returns.</param>
/// <param name="Names">The assets.</param>
/// <param name="Dates">One per row, or null.</param>
/// <param name="Values">One column per asset, one after the other. NaN is a missing value.</param>
internal sealed record History(string Source, bool HoldsPrices, string[] Names, DateOnly[]? Dates, double[] Values)
{
    public int Count => Names.Length;

    public int Rows => Values.Length / Names.Length;

    /// <summary>A variance needs two returns.</summary>
    public int FewestRows => HoldsPrices ? 3 : 2;

    public string Noun => HoldsPrices ? "price" : "return";

    public ReadOnlySpan<double> Column(int asset) => Values.AsSpan(asset * Rows, Rows);

    public string RowName(int row) => Dates is null ? $"row {Phrases.Whole(row + 1)}" : Phrases.Iso(Dates[row]);

    public static int Present(ReadOnlySpan<double> values)
    {
        // The checks of a market count every column several times. Vector128 is compiled ahead of time, as Vector is
        // not. Only NaN differs from itself, and a match is -1.
        var paired = values.Length - (values.Length % 2);
        var matches = Vector128<long>.Zero;
        for (var at = 0; at < paired; at += 2)
        {
            var pair = Vector128.Create(values[at], values[at + 1]);
            matches -= Vector128.Equals(pair, pair).AsInt64();
        }

        var present = (int)(matches.GetElement(0) + matches.GetElement(1));
        foreach (var value in values[paired..])
        {
            present += double.IsNaN(value) ? 0 : 1;
        }

        return present;
    }

    /// <summary>The numbers from <paramref name="start"/> on.</summary>
    public static int[] Sequence(int start, int count)
    {
        var numbers = new int[count];
        for (var i = 0; i < count; i++)
        {
            numbers[i] = start + i;
        }

        return numbers;
    }

    public bool HasGaps() => Present(Values) < Values.Length;

    /// <summary>How many assets have a value in each row.</summary>
    public int[] PresentByRow()
    {
        var present = new int[Rows];
        for (var asset = 0; asset < Count; asset++)
        {
            var column = Column(asset);
            for (var row = 0; row < column.Length; row++)
            {
                present[row] += double.IsNaN(column[row]) ? 0 : 1;
            }
        }

        return present;
    }

    public History WithAssets(int[] assets) => Part(assets, Sequence(0, Rows));

    /// <summary>The rows in which at least so many assets have a value.</summary>
    public History WithRowsHolding(int leastAssets)
    {
        var present = PresentByRow();
        var rows = new List<int>(present.Length);
        for (var row = 0; row < present.Length; row++)
        {
            if (present[row] >= leastAssets)
            {
                rows.Add(row);
            }
        }

        return Part(Sequence(0, Count), rows.ToArray());
    }

    /// <summary>Both lists ascend.</summary>
    public History Part(int[] assets, int[] rows)
    {
        if (assets.Length == Count && rows.Length == Rows)
        {
            return this;
        }

        var names = new string[assets.Length];
        var values = new double[assets.Length * rows.Length];
        for (var i = 0; i < assets.Length; i++)
        {
            names[i] = Names[assets[i]];
            var column = Column(assets[i]);
            for (var row = 0; row < rows.Length; row++)
            {
                values[(i * rows.Length) + row] = column[rows[row]];
            }
        }

        var dates = Dates is null ? null : new DateOnly[rows.Length];
        for (var row = 0; dates is not null && row < rows.Length; row++)
        {
            dates[row] = Dates![rows[row]];
        }

        return this with { Names = names, Dates = dates, Values = values };
    }

    /// <summary>Simple returns, dated by the day they end. A return that touches a gap is missing.</summary>
    public History ToReturns()
    {
        if (!HoldsPrices)
        {
            return this;
        }

        var periods = Rows - 1;
        var returns = new double[Count * periods];
        for (var asset = 0; asset < Count; asset++)
        {
            var prices = Column(asset);
            var column = returns.AsSpan(asset * periods, periods);
            for (var period = 0; period < column.Length; period++)
            {
                column[period] = (prices[period + 1] / prices[period]) - 1;
            }
        }

        DateOnly[]? dates = null;
        if (Dates is not null)
        {
            Array.Copy(Dates, 1, dates = new DateOnly[periods], 0, periods);
        }

        return this with { HoldsPrices = false, Dates = dates, Values = returns };
    }

    /// <summary>The first row in which the asset has a value; the number of rows where it has none.</summary>
    public int FirstRow(int asset)
    {
        var column = Column(asset);
        var row = 0;
        while (row < column.Length && double.IsNaN(column[row]))
        {
            row++;
        }

        return row;
    }

    /// <summary>The last row in which the asset has a value; −1 where it has none.</summary>
    public int LastRow(int asset)
    {
        var column = Column(asset);
        var row = column.Length - 1;
        while (row >= 0 && double.IsNaN(column[row]))
        {
            row--;
        }

        return row;
    }

    public double[] FirstValues() => ValuesAt(FirstRow);

    public double[] LastValues() => ValuesAt(LastRow);

    private double[] ValuesAt(Func<int, int> rowOf)
    {
        var values = new double[Count];
        for (var asset = 0; asset < Count; asset++)
        {
            values[asset] = Column(asset)[rowOf(asset)];
        }

        return values;
    }
}
