namespace ActorPortfolio.Data.Layouts;

/// <summary>Knows a day's open, high, low and close by their values, whatever their headings.</summary>
internal static class QuoteShape
{
    private const int FewestRows = 12;

    /// <summary>Whether a column lies from <paramref name="low"/> to <paramref name="high"/> in all but the odd faulty row.</summary>
    public static bool Between(Column low, Column middle, Column high) =>
        Count(middle, low, (own, other) => own < other) + Count(middle, high, (own, other) => own > other) <= middle.Numbers / 20;

    /// <summary>
    /// Two columns that keep crossing each other, always inside a narrow band between two more. Separate assets drift
    /// apart instead.
    /// </summary>
    public static bool IsAmong(List<Column> columns)
    {
        var filled = columns.FindAll(column => column.Numbers >= FewestRows);
        foreach (var low in filled.Count >= 4 ? filled : [])
        {
            foreach (var high in filled.FindAll(high => high != low && Count(high, low, (own, other) => own > other && own < 1.25 * other) * 3 > high.Numbers * 2))
            {
                var inside = filled.FindAll(column => column != low && column != high && Between(low, column, high));
                if (inside.Count >= 2 && Crossings(inside[0], inside[1]) >= 3 && Overlaps(low, high) * 2 > low.Numbers && Touches(inside, low, high))
                {
                    return true;
                }
            }
        }

        return false;
    }

    /// <summary>Whether four columns are a day's open, high, low and close, in that order.</summary>
    public static bool AreBars(Column open, Column high, Column low, Column close)
    {
        var isNarrow = Count(high, low, (own, other) => own > other && own < 1.5 * other) * 2 > high.Numbers;
        return close.Numbers >= 3 && isNarrow && Between(low, open, high) && Between(low, close, high)
            && Overlaps(low, high) * 2 >= low.Numbers
            && (Crossings(open, close) > 0 || Touches([open, close], low, high));
    }

    /// <summary>Whether a column is the close times a factor of at most 1, which only dividends change.</summary>
    public static bool IsAdjusted(Column column, Column close)
    {
        var factors = column.Values.Zip(close.Values, (own, other) => own / other).Where(double.IsFinite).ToList();
        var steady = factors.Zip(factors.Skip(1)).Count(pair => Math.Abs((pair.Second / pair.First) - 1) < 5e-4);
        return factors.Count > 1 && factors.Max() <= 1.0001 && steady * 5 >= (factors.Count - 1) * 3;
    }

    // Some day opens or closes at its extreme, or else the band moves by more than its own width.
    private static bool Touches(List<Column> inside, Column low, Column high) =>
        inside.Sum(column => Count(column, low, (own, other) => own == other) + Count(column, high, (own, other) => own == other)) > 2 * inside.Count
        || low.Values.Where(double.IsFinite).Max() > high.Values.Where(double.IsFinite).Min() && Crossings(inside[0], inside[1]) * 4 >= low.Numbers;

    private static int Overlaps(Column low, Column high) =>
        Enumerable.Range(1, low.Values.Length - 1).Count(row => low.Values[row] <= high.Values[row - 1] && high.Values[row] >= low.Values[row - 1]);

    private static int Crossings(Column one, Column other) =>
        Enumerable.Range(1, one.Values.Length - 1).Count(row => (one.Values[row] - other.Values[row]) * (one.Values[row - 1] - other.Values[row - 1]) < 0);

    private static int Count(Column one, Column other, Func<double, double, bool> holds)
    {
        var count = 0;
        for (var row = 0; row < one.Values.Length; row++)
        {
            count += holds(one.Values[row], other.Values[row]) ? 1 : 0;
        }

        return count;
    }
}
