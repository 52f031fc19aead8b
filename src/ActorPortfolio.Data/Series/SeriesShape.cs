namespace ActorPortfolio.Data.Series;

/// <summary>What one pass over a column of prices or returns shows of what it may be.</summary>
internal sealed class SeriesShape
{
    private readonly double sum, squares, sizes, squaredChanges;

    public SeriesShape(string name, ReadOnlySpan<double> values, bool arePrices)
    {
        Name = name;
        double previous = double.NaN, previousReturn = double.NaN, highest = 0;
        double total = 0, totalSquares = 0, totalSizes = 0, totalChanges = 0;
        int count = 0, rises = 0, falls = 0, jumps = 0;
        bool areWhole = true, areHundredths = !arePrices;
        foreach (var value in values)
        {
            if (double.IsNaN(value))
            {
                continue;
            }

            highest = value > highest ? value : highest;
            areWhole = areWhole && double.IsInteger(value);
            areHundredths = areHundredths && Math.Abs((100 * value) - Math.Round(100 * value)) < 1e-9;
            var own = arePrices ? (value / previous) - 1 : value;
            previous = value;
            if (double.IsNaN(own))
            {
                continue;
            }

            total += own;
            totalSquares += own * own;
            totalSizes += Math.Abs(own);
            totalChanges += count > 0 ? (own - previousReturn) * (own - previousReturn) : 0;
            previousReturn = own;
            count++;
            rises += own > 0 ? 1 : 0;
            falls += own < 0 ? 1 : 0;
            jumps += Math.Abs(own) > 0.15 ? 1 : 0;
        }

        sum = total;
        squares = totalSquares;
        sizes = totalSizes;
        squaredChanges = totalChanges;
        Returns = count;
        Rises = rises;
        Falls = falls;
        Jumps = jumps;
        Highest = highest;
        IsWhole = areWhole;
        IsInHundredths = areHundredths;
    }

    public string Name { get; }

    public int Returns { get; }

    public int Rises { get; }

    public int Falls { get; }

    /// <summary>The returns beyond 15% either way.</summary>
    public int Jumps { get; }

    /// <summary>The highest value, price or return.</summary>
    public double Highest { get; }

    public bool IsWhole { get; }

    /// <summary>Whether no return has more than two decimals, as is usual in percent and useless otherwise.</summary>
    public bool IsInHundredths { get; }

    public double Mean => sum / Returns;

    public double Deviation => Math.Sqrt(Math.Max(0, (squares / Returns) - (Mean * Mean)));

    /// <summary>A standard deviation from the mean size of a return, which one jump moves far less.</summary>
    public double TypicalDeviation => 1.25 * sizes / Returns;

    /// <summary>The Durbin-Watson statistic: near 2 for returns, and near 0 for their running total.</summary>
    public double DurbinWatson => squaredChanges / (Returns * Deviation * Deviation);
}
