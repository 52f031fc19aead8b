using ActorPortfolio.Data.Spellings;

namespace ActorPortfolio.Data.Mandates;

/// <summary>One table of a broker's statement.</summary>
/// <param name="Title">The line above its header, or "".</param>
/// <param name="Header">Null for a file without one.</param>
/// <param name="Rows">Down to the next header.</param>
internal sealed record StatementTable(string Title, MandateRow? Header, List<MandateRow> Rows)
{
    public bool IsDated => Header?.Cells.Any(cell => Vocabulary.RoleOf(cell) == Role.Date) ?? false;
}

/// <summary>Cuts a statement into its tables, and tells those of positions from those of trades or fees.</summary>
internal static class StatementTables
{
    private const string Trades = "transaction transactions trade trades proceeds commission comm activity orders "
        + "dividends transfers realized performance watchlist movimientos operaciones";

    /// <summary>The tables that may hold positions, the likeliest first. None for a file without numbers.</summary>
    public static List<StatementTable> OfPositions(List<MandateRow> rows, MandateContext context)
    {
        var tables = Split(rows, context).FindAll(table => table.Rows.Exists(row => row.HasAmount));
        var positions = tables.FindAll(table => IsHeader(table.Header!, table.Rows[0], context));
        if (positions.Count > 0)
        {
            // A list of trades alone is read too, so that its sales are refused for what they are.
            var others = positions.FindAll(table => !ListsTrades(table));
            var likeliest = (others.Count > 0 ? others : positions)
                .OrderByDescending(table => table.Rows.Exists(row => row.Cells.Any(context.IsKnown)))
                .ThenByDescending(table => Says(table, "positions holdings posiciones"));
            return [.. likeliest];
        }

        var header = rows.Find(row => IsHeader(row, null, context))
            ?? rows.TakeWhile(row => !row.HasAmount).LastOrDefault(row => row.Filled > 1);
        if ((header ?? rows.Find(row => row.HasAmount)) is not { } first)
        {
            return [];
        }

        var firstLine = header is null ? first.Line : first.Line + 1;
        return [new("", header, rows.FindAll(row => row.Table == first.Table && row.Line >= firstLine))];
    }

    /// <summary>Whether a row names a column of amounts and one of assets, which the next row may show.</summary>
    public static bool IsHeader(MandateRow row, MandateRow? next, MandateContext context)
    {
        if (row.Filled < 2 || row.HasAmount || row.Cells.Any(context.IsKnown))
        {
            return false;
        }

        var headings = Array.ConvertAll(row.Cells, MandateWords.Of);
        var namesAssets = row[0].Length == 0 || HeadsAssets(row) || (next?.Cells.Any(context.IsKnown) ?? false);
        return namesAssets
            && headings.Any(heading => heading is Heading.Shares or Heading.Value or Heading.Weight or Heading.Amount);
    }

    private static List<StatementTable> Split(List<MandateRow> rows, MandateContext context)
    {
        var tables = new List<StatementTable>();
        for (var at = 0; at < rows.Count; at++)
        {
            var row = rows[at];
            var above = at > 0 && rows[at - 1].Filled == 1 ? rows[at - 1] : null;
            var followsBreak = row.StartsPart || above is { StartsPart: true };

            // Inside a table, a row of words that heads no assets gives units or the name of a section.
            var isInside = !followsBreak && tables.Count > 0;
            if (StartsTable(row, followsBreak, rows.ElementAtOrDefault(at + 1), context)
                && (!isInside || HeadsAssets(row) || IsMarked(row)))
            {
                tables.Add(new StatementTable(above?[0] ?? "", row, []));
            }
            else if (tables is [.., var table] && table.Header!.Table == row.Table)
            {
                table.Rows.Add(row);
            }
        }

        return tables;
    }

    private static bool StartsTable(MandateRow row, bool followsBreak, MandateRow? next, MandateContext context)
    {
        if (row.Filled < 2 || row.HasAmount)
        {
            return false;
        }

        var known = row.Cells.Count(
            cell => MandateWords.Of(cell) != Heading.Other || Vocabulary.RoleOf(cell) != Role.Unknown);
        return IsMarked(row) || IsHeader(row, next, context)
            || (followsBreak && known >= 2 && next is { HasAmount: true } && !row.Cells.Any(context.IsKnown));
    }

    // Some statements start every row with its section and its kind: "Trades,Header", "Trades,Data".
    private static bool IsMarked(MandateRow row) => row[1].Equals("header", StringComparison.OrdinalIgnoreCase);

    private static bool HeadsAssets(MandateRow row) =>
        row.Cells.Any(cell => MandateWords.Of(cell) is Heading.Asset or Heading.Name);

    // Lots have a trade date too, so a header must speak of more than that.
    private static bool ListsTrades(StatementTable table) =>
        Says(table, Trades)
        || table.Header!.Cells.Any(cell => Words.Says(cell, "transaction proceeds commission action side settlement"))
        || (table.IsDated && table.Rows.Exists(
            row => row.Cells.Any(cell => Words.Fold(cell) is "buy" or "sell" or "bought" or "sold")));

    private static bool Says(StatementTable table, string words) =>
        Words.Says(table.Title, words) || (IsMarked(table.Header!) && Words.Says(table.Header![0], words));
}
