using ActorPortfolio.Data.Layouts;
using ActorPortfolio.Data.Spellings;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Data.Series;

/// <summary>Turns values that a heading marks as written in some convention into plain prices and returns.</summary>
internal static class Conventions
{
    public static void Apply(Layout layout, List<Column> columns, Records records, Notes notes)
    {
        var source = layout.Table.Source;
        var titleSaysLog = layout.WantsReturns && layout.Body.Above.Exists(
            row => row != layout.Header.Row && Vocabulary.SaysLogReturns(row[0]));
        for (var index = 0; index < columns.Count; index++)
        {
            var column = columns[index];
            var isField = column.Owner != column.Heading;
            if (!layout.WantsReturns)
            {
                if (isField && IsCrspPrice(column) && Change(records, index, value => value <= 0, FromCrspPrice))
                {
                    notes.Add(
                        "Negative prices in ",
                        source,
                        " were taken as CRSP's midpoints of bid and ask, without their sign, and zeros as missing.");
                }

                if (IsLogarithm(column.Heading))
                {
                    notes.Add(
                        "A heading calls the values of ",
                        source,
                        " logarithms, but they are read as prices. Give the prices themselves.");
                }

                continue;
            }

            if (isField && HasReturnCodes(layout, column) && Change(records, index, IsCode, _ => double.NaN))
            {
                notes.Add("Codes in place of returns, such as C or -99, count as missing in ", source);
            }

            if (column.Heading.Length > 3 && Words.Says(column.Heading, "cum cumulative cumret ytd acumulado"))
            {
                notes.Add(
                    "A heading calls the returns of ",
                    source,
                    " cumulative, but each row is read as one period's. Add 1 to each and drop --returns.");
            }

            var headingSaysLog = column.Heading.Length > 3 && Vocabulary.SaysLogReturns(column.Heading);
            if (titleSaysLog || headingSaysLog || IsLogarithm(column.Heading))
            {
                Change(records, index, double.IsFinite, value => PortableMath.Exp(value) - 1);
                notes.Add("The log returns of ", source, " were turned into simple returns.");
            }
        }
    }

    /// <summary>Whether a cell is a lone capital, with which CRSP and SAS say why a return is missing.</summary>
    public static bool IsLetterCode(ReadOnlySpan<char> cell) => cell.TrimStart('.') is [>= 'A' and <= 'Z'];

    public static bool HasReturnCodes(Layout layout, Column column) =>
        layout.Header.HasFields && column.Role == Role.Return
        && Vocabulary.Key(column.Heading) is "ret" or "retx" or "dlyret" or "dlyretx" or "mthret" or "mthretx";

    // LOG and LN alone are tickers, and so is LOG_MC in capitals.
    private static bool IsLogarithm(string heading)
    {
        var end = heading.AsSpan().IndexOfAny('(', '_');
        return end > 0 && heading.AsSpan(0, end) is "ln" or "log" or "Ln" or "Log" or "dln" or "dlog";
    }

    private static bool IsCrspPrice(Column column) =>
        Vocabulary.Key(column.Heading) is "prc" or "altprc" or "dlyprc" or "mthprc";

    private static double FromCrspPrice(double value) => value == 0 ? double.NaN : -value;

    private static bool IsCode(double value) =>
        value == Records.LetterCode || value is -44 or -55 or -66 or -77 or -88 or -99;

    private static bool Change(Records records, int column, Func<double, bool> applies, Func<double, double> change)
    {
        var changed = false;
        for (var row = 0; row < records.Rows; row++)
        {
            ref var value = ref records.Row(row)[column];
            if (applies(value))
            {
                value = change(value);
                changed = true;
            }
        }

        return changed;
    }
}
