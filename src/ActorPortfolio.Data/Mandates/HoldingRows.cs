using ActorPortfolio.Data.Spellings;

namespace ActorPortfolio.Data.Mandates;

/// <summary>Finds short positions, and refuses rows that are not what is held now: sales, and several dates.</summary>
internal static class HoldingRows
{
    private const string NoSides = "rating recommendation recomendacion consensus analyst signal outlook term period "
        + "plazo duration maturity horizon note notes comment comments";

    private const string Trades = "action activity transaction trade operation operacion movimiento sell buy";

    /// <summary>The rows that a column such as side calls short, whatever the sign of their amounts.</summary>
    /// <exception cref="InputException">A row is a sale, or an asset is listed on several dates.</exception>
    public static HashSet<MandateRow> Shorts(MandateRow? header, List<MandateRow> rows, int assetColumn)
    {
        // A list of orders from optimize has sales too, but its shares are the positions after them.
        if (header is not null && header.Cells.Contains("held") && header.Cells.Contains("trade") && header.Cells.Contains("shares"))
        {
            return [];
        }

        var shorts = new HashSet<MandateRow>();
        foreach (var column in Enumerable.Range(0, rows.Max(row => row.Cells.Length)).Where(column => column != assetColumn))
        {
            var heading = header?[column] ?? "";

            // An analyst's Sell and a tax lot's Short say nothing of the position.
            if (!MandateWords.Says(heading, NoSides))
            {
                var own = SaysLongOrShort(heading, column, rows) ? rows.FindAll(row => IsShort(row[column])) : [];
                RefuseSales(heading, column, [.. rows.Except(own)]);
                shorts.UnionWith(own);
            }

            RefuseSnapshots(heading, column, rows, assetColumn);
        }

        return shorts;
    }

    private static bool IsShort(string cell) => Words.Fold(cell) is "short" or "s" or "corto" or "corta";

    // Under any other heading, Short could be a bond's maturity or a strategy's name, and S a sale.
    private static bool SaysLongOrShort(string heading, int column, List<MandateRow> rows)
    {
        var namesBoth = Words.Fold(heading) is "l/s" or "ls" || MandateWords.Says(heading, "long");
        var namesSide = MandateWords.Says(heading, "side direction position posicion lado");
        var hasOnlySides = rows.TrueForAll(row => row.IsMissing(column) || IsShort(row[column])
            || Words.Fold(row[column]) is "long" or "l" or "largo" or "larga");
        var isPlain = rows.Exists(row => row[column].Length > 1 || Words.Fold(row[column]) == "l");
        return hasOnlySides && !MandateWords.Says(heading, Trades) && (namesBoth || (namesSide && isPlain));
    }

    private static void RefuseSales(string heading, int column, List<MandateRow> rows)
    {
        var namesSides = MandateWords.Says(heading, "side direction action activity transaction trade operation operacion movimiento sell short") || Words.Fold(heading) is "b/s" or "l/s" or "c/v";
        bool IsSale(string cell) => Words.Fold(cell) is "sell" or "sold" or "sale" or "sld" or "short" or "sell short" or "short sale" or "venta" or "corto" or "corta" or "venda" or "vente" or "verkauf" or "vendita" or "verkoop"
            || (namesSides && (Words.Fold(cell) is "s" or "v" or "ss" || MandateWords.Says(cell, "sell sold sale short venta venda vente verkauf")));

        if (rows.Find(row => IsSale(row[column])) is { } sale)
        {
            throw new InputException(
                $"{sale.Place}: {Words.Quote(sale[column])} may mark a trade, but holdings are what is held now. Give "
                + "each asset's net position, negative if it is short, and delete that column or head it long/short.");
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
