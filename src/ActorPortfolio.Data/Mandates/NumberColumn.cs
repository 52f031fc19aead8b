using System.Globalization;
using ActorPortfolio.Data.Series;
using ActorPortfolio.Data.Spellings;
using ActorPortfolio.Markets;

namespace ActorPortfolio.Data.Mandates;

/// <summary>A number in a mandate's file.</summary>
/// <param name="Row">Its row.</param>
/// <param name="Column">Its column.</param>
/// <param name="Heading">The heading above it, or nothing.</param>
internal sealed record NumberCell(MandateRow Row, int Column, string Heading)
{
    public string Quoted => Words.Quote(Row[Column]);

    public bool IsPercent => (Row.Traits(Column) & NumberTraits.Percent) != 0;
}

/// <summary>Reads cells that share a decimal sign.</summary>
internal static class NumberColumn
{
    private const double Largest = 1e15;

    private static CultureInfo Invariant => CultureInfo.InvariantCulture;

    /// <summary><see cref="ReadDoubles"/>, for amounts that must add up exactly.</summary>
    public static List<decimal> Read(List<NumberCell> cells, DecimalSign? option, bool areShares) =>
        ReadDoubles(cells, option, areShares).ConvertAll(ToDecimal);

    /// <summary>Each cell's value, with a percent sign applied.</summary>
    /// <param name="cells">None of them missing.</param>
    /// <param name="option">The value of <c>--decimal</c>. It is for the prices too, so it only settles doubts.</param>
    /// <param name="areShares">Whether they are parts of a portfolio, which never reach the thousands.</param>
    /// <param name="inPercent">Whether they are percentages even without the sign.</param>
    public static List<double> ReadDoubles(
        List<NumberCell> cells, DecimalSign? option, bool areShares, bool inPercent = false)
    {
        if (cells.Count == 0)
        {
            return [];
        }

        var sign = SignOf(cells, option, areShares);
        return cells.ConvertAll(cell =>
        {
            NumberText.Read(cell.Row[cell.Column], sign, inPercent, out var value, hasGapCodes: false);
            return Math.Abs(value) <= Largest
                ? value
                : throw new InputException($"{cell.Row.Place}: {cell.Quoted} is above the limit of 1e15. Correct it.");
        });
    }

    /// <summary>A cast can be a bit off; by way of text, 7% is the same double as 0.07.</summary>
    public static double ToDouble(decimal value) => double.Parse(value.ToString(Invariant), Invariant);

    // The shortest text that gives this double is the one that was typed, so the decimal is exact.
    private static decimal ToDecimal(double value) =>
        decimal.Parse(value.ToString(Invariant), NumberStyles.Float, Invariant);

    private static DecimalSign SignOf(List<NumberCell> cells, DecimalSign? option, bool areShares)
    {
        var evidence = new DecimalEvidence();
        foreach (var cell in cells)
        {
            if (!cell.Row.IsNumber(cell.Column))
            {
                throw new InputException($"{cell.Row.Place}: {cell.Quoted} is not a number. Correct it.");
            }

            evidence.Add(cell.Row.Traits(cell.Column), cell.Row[cell.Column], cell.Row.Line);
        }

        var table = cells[0].Row.Table;
        var likely = OnlyMark(evidence.Seen);
        if (!areShares && evidence.HasOpenCells)
        {
            var elsewhere = cells.Select(cell => cell.Row).Distinct()
                .SelectMany(row => Enumerable.Range(0, row.Cells.Length).Select(row.Traits))
                .Aggregate((one, other) => one | other);
            DecimalSign? bySeparator = table.Separator == ',' && likely is not null ? DecimalSign.Point : null;
            likely = DecimalEvidence.Agreed(elsewhere) ?? option ?? bySeparator;
        }

        var column = cells[0].Heading.Length > 0 ? Words.Quote(cells[0].Heading) : "its column";
        return evidence.Decide(table, column, null, likely);
    }

    /// <summary>The mark in cells such as 1.234, unless some have a point and some a comma.</summary>
    private static DecimalSign? OnlyMark(NumberTraits seen)
    {
        if ((seen & NumberTraits.OpenComma) == 0)
        {
            return DecimalSign.Point;
        }

        return (seen & NumberTraits.OpenPoint) == 0 ? DecimalSign.Comma : null;
    }
}
