using ActorPortfolio.Data.Spellings;

namespace ActorPortfolio.Data.Mandates;

/// <summary>Refuses rows that do not add up to what is held now: sales, short positions and statements of several dates.</summary>
internal static class HoldingRows
{
    public static void Check(MandateRow? header, List<MandateRow> rows, int assetColumn)
    {
        // A list of orders from optimize has sales too, but its shares are the positions after them.
        if (header is not null && header.Cells.Contains("held") && header.Cells.Contains("trade") && header.Cells.Contains("shares"))
        {
            return;
        }

        foreach (var column in Enumerable.Range(0, rows.Max(row => row.Cells.Length)).Where(column => column != assetColumn))
        {
            RefuseSales(header?[column] ?? "", column, rows);
            RefuseSnapshots(header?[column] ?? "", column, rows, assetColumn);
        }
    }

    private static void RefuseSales(string heading, int column, List<MandateRow> rows)
    {
        // An analyst's Sell and a tax lot's Short say nothing of the position.
        if (MandateWords.Says(heading, "rating recommendation recomendacion consensus analyst signal outlook term period plazo duration maturity horizon note notes comment comments"))
        {
            return;
        }

        var namesSides = MandateWords.Says(heading, "side direction action activity transaction trade operation operacion movimiento sell short") || Words.Fold(heading) is "b/s" or "l/s" or "c/v";
        bool IsSale(string cell) => Words.Fold(cell) is "sell" or "sold" or "sale" or "sld" or "short" or "sell short" or "short sale" or "venta" or "corto" or "corta" or "venda" or "vente" or "verkauf" or "vendita" or "verkoop"
            || (namesSides && (Words.Fold(cell) is "s" or "v" or "ss" || MandateWords.Says(cell, "sell sold sale short venta venda vente verkauf")));

        if (rows.Find(row => IsSale(row[column])) is { } sale)
        {
            throw new InputException(
                $"{sale.Place}: {Words.Quote(sale[column])} marks a sale or a short position, but holdings are what is owned now, and long only. " +
                "Give each asset's net position, or delete that column if it means something else.");
        }
    }

    private static void RefuseSnapshots(string heading, int column, List<MandateRow> rows, int assetColumn)
    {
        if (MandateWords.Says(heading, "purchase purchased acquired acquisition bought buy trade open opened entry lot settlement compra adquisicion achat kaufdatum"))
        {
            return;
        }

        var isDated = Vocabulary.RoleOf(heading) is Role.Date or Role.Month or Role.Year || rows.TrueForAll(row => !row.IsNumber(column) && DateText.Read(row[column], DateStyle.None).IsDate);
        foreach (var own in rows.Where(row => isDated && row[column].Length > 0).GroupBy(row => row[assetColumn], StringComparer.OrdinalIgnoreCase))
        {
            if (own.FirstOrDefault(row => row[column] != own.First()[column]) is { } other)
            {
                throw new InputException(
                    $"{other.Place}: {own.Key} is listed on both {Words.Quote(own.First()[column])} and {Words.Quote(other[column])}, which could be two statements or two purchases. " +
                    "Keep only the latest statement, or head the dates 'purchase date' to add the rows up.");
            }
        }
    }
}
