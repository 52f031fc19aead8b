using System.Globalization;
using ActorPortfolio.Data.Series;
using ActorPortfolio.Data.Spellings;
using ActorPortfolio.Markets;

namespace ActorPortfolio.Data.Mandates;

/// <summary>A number in a file of groups or holdings.</summary>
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
    /// <summary>Each cell's value, with a percent sign applied.</summary>
    /// <param name="cells">None of them missing.</param>
    /// <param name="option">The value of <c>--decimal</c>. It is given for the prices too, so here it only settles doubts.</param>
    /// <param name="areShares">Whether they are parts of a portfolio, which never reach the thousands.</param>
    public static List<decimal> Read(List<NumberCell> cells, DecimalSign? option, bool areShares)
    {
        var evidence = new DecimalEvidence();
        foreach (var cell in cells)
        {
            evidence.Add(
                cell.Row.IsNumber(cell.Column) ? cell.Row.Traits(cell.Column) : throw new InputException($"{cell.Row.Place}: {cell.Quoted} is not a number. Correct it."),
                cell.Row[cell.Column],
                cell.Row.Line);
        }

        if (cells.Count == 0)
        {
            return [];
        }

        var (table, seen) = (cells[0].Row.Table, evidence.Seen);
        var elsewhere = cells.Select(cell => cell.Row).Distinct().SelectMany(row => Enumerable.Range(0, row.Cells.Length).Select(row.Traits)).Aggregate((one, other) => one | other);
        var onlyMark = (seen & NumberTraits.OpenComma) == 0 ? DecimalSign.Point : (seen & NumberTraits.OpenPoint) == 0 ? DecimalSign.Comma : (DecimalSign?)null;
        var likely = areShares ? onlyMark : DecimalEvidence.Agreed(elsewhere) ?? option ?? (table.Separator == ',' && onlyMark is not null ? DecimalSign.Point : null);
        var sign = evidence.Decide(table, cells[0].Heading.Length > 0 ? Words.Quote(cells[0].Heading) : "its column", null, likely);
        return cells.ConvertAll(cell =>
        {
            NumberText.Read(cell.Row[cell.Column], sign, inPercent: false, out var value);

            // The shortest text that gives this double is the one that was typed, so the decimal is exact.
            return value is >= 0 and <= 1e15 ? decimal.Parse(value.ToString(CultureInfo.InvariantCulture), NumberStyles.Float, CultureInfo.InvariantCulture)
                : throw new InputException($"{cell.Row.Place}: {cell.Quoted} is {(value < 0 ? "negative, and portfolios are long only" : "above the limit of 1e15")}. Correct it.");
        });
    }
}
