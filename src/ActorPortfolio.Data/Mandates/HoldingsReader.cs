using System.Globalization;
using ActorPortfolio.Data.Spellings;
using ActorPortfolio.Data.Tables;
using ActorPortfolio.Limits;
using ActorPortfolio.Markets;
using ActorPortfolio.Text;

namespace ActorPortfolio.Data.Mandates;

/// <summary>Reads a row for each asset, with its weight, its number of shares or its value.</summary>
internal static class HoldingsReader
{
    private const string Shape = "It needs a row for each asset under a header such as asset,shares or asset,value or asset,weight.";

    public static CurrentHoldings Read(InputFile file, MandateContext context)
    {
        var tables = StatementTables.OfPositions(Upright(MandateRow.ReadAll(file, context), context), context);
        var positions = tables.Count > 0 ? ReadTable(file.Source, tables[0], context) : null;
        if (positions is null || positions.Cells.Count == 0)
        {
            throw new InputException($"{file.Source} has no holdings. {Shape}");
        }

        foreach (var table in tables.Skip(1))
        {
            if (Continues(tables[0], table, positions, context))
            {
                positions.Cells.AddRange(ReadTable(file.Source, table, context, positions.Unit).Cells);
            }
            else
            {
                context.Warnings.Add(
                    $"Read the holdings under {tables[0].Header!.Place}, and not the table under "
                    + $"{table.Header!.Place}. To count it too, put its rows in the first.");
            }
        }

        var sign = context.Sign;
        var unit = positions.Unit;
        var cells = positions.Cells.ConvertAll(position => position.Amount);

        // Pesos are weights or money.
        var isPesos = unit == HoldingUnit.Weight && MandateWords.Says(cells[0].Heading, "pesos") && !MandateWords.SaysPercent(cells[0].Heading) && !cells.Exists(cell => cell.IsPercent);
        var amounts = NumberColumn.Read(cells, sign, areShares: (unit == HoldingUnit.Weight && !isPesos) || cells.Exists(cell => cell.IsPercent));
        amounts = [.. amounts.Zip(positions.Cells, (amount, own) => own.IsShort ? -Math.Abs(amount) : amount)];
        unit = isPesos && amounts.Sum() > 110 ? HoldingUnit.Value : unit == HoldingUnit.Shares ? SharesOrWeights(file.Source, cells, amounts) : unit ?? EvidentUnit(file.Source, cells, amounts);
        if (unit != HoldingUnit.Weight && cells.Find(cell => cell.IsPercent) is { } percent)
        {
            throw new InputException($"{percent.Row.Place}: {percent.Quoted} is a percentage, in a column headed {Words.Quote(percent.Heading)}. Head it weight, or correct the cell.");
        }

        bool IsCashRow(string name) => IsCash(name) && !context.IsKnown(name);

        // A book with shorts tells its wealth by its cash.
        if (amounts.Exists(amount => amount < 0) || (context.AlwaysHasCash && unit != HoldingUnit.Shares))
        {
            Position Named(Position own) => IsCashRow(own.Asset) ? own with { Asset = CashAsset.Name } : own;

            positions = positions with { Cells = positions.Cells.ConvertAll(Named) };
        }

        if (unit != HoldingUnit.Weight && positions.Cells.Find(own => IsCashRow(own.Asset)) is { } cash)
        {
            throw new InputException(
                $"{cash.Amount.Row.Place}: cash is not an asset of the market. Delete the row and count it in "
                + "--budget, give the holdings as weights, or give them as values with --cash RATE.");
        }

        var currencies = positions.Cells.Select(own => (own.Asset, CurrencyOf(own.Amount, own.Currency)));
        if (unit == HoldingUnit.Value && MixedCurrencies.Describe(currencies) is { } mixture)
        {
            throw new InputException(
                $"The values in {file.Source} are in several currencies: {mixture}. "
                + "Convert them to one and name it in the heading, as in 'value (USD)', or give weights.");
        }

        var labels = positions.Cells.Select(own => (own.Asset, CurrencyText.OfLabel(own.Currency)));
        if (unit == HoldingUnit.Shares && MixedCurrencies.Describe(labels) is { } listed)
        {
            context.Warnings.Add(
                $"The positions in {file.Source} are in several currencies: {listed}. "
                + "Their shares are valued at the data's prices, so those must all be converted to one.");
        }

        if (unit == HoldingUnit.Weight)
        {
            amounts = WrittenWeights.AsFractions(file.Source, cells, amounts, context.MostNet);
        }

        var held = ByAsset(positions.Cells, amounts, unit.Value);

        // A position that has been closed needs no price.
        held.RemoveAll(holding => IsCashRow(holding.Key) || (holding.Value == 0 && context.IsUnknown(holding.Key)));
        return new CurrentHoldings(unit.Value, held);
    }

    /// <summary>In capitals, CASH is a ticker.</summary>
    public static bool IsCash(string name) => name != "CASH"
        && Vocabulary.Key(name) is "cash" or "efectivo" or "liquidez" or "caixa" or "liquidites" or "bargeld";

    private static Positions ReadTable(
        string source, StatementTable table, MandateContext context, HoldingUnit? wanted = null)
    {
        var header = table.Header;
        var (asset, amount, unit) = ChooseColumns(source, header, table.Rows, context, wanted);
        var rows = new PositionRows(table, asset, amount, context).Pick(countsMoney: unit is null or HoldingUnit.Value);
        var currency = Array.FindIndex(header?.Cells ?? [], CurrencyText.IsHeading);
        var cells = new List<Position>();
        foreach (var row in rows)
        {
            row.RefuseCellsBeyond((header ?? table.Rows[0]).Cells.Length);
            if (row[asset].Length == 0 || row.IsMissing(amount))
            {
                var fault = row[asset].Length == 0 ? "an amount but no asset" : $"no amount for {row[asset]}";
                throw new InputException($"{row.Place} has {fault}. Fill it in, or delete the row.");
            }

            cells.Add(new Position(row[asset], new NumberCell(row, amount, header?[amount] ?? ""), row[currency]));
        }

        var shorts = rows.Count > 0 ? HoldingRows.Shorts(header, rows, asset) : [];
        return new Positions(unit, cells.ConvertAll(own => own with { IsShort = shorts.Contains(own.Amount.Row) }));
    }

    // Another account repeats the header, and another class of assets has a table of its own. The same assets under
    // another header or title are their lots, or another view of them.
    private static bool Continues(StatementTable first, StatementTable later, Positions read, MandateContext context)
    {
        if (later.Header!.Table != first.Header!.Table || Words.Says(later.Title, "lot lots"))
        {
            return false;
        }

        if (later.Header.Cells.SequenceEqual(first.Header.Cells))
        {
            return true;
        }

        var held = read.Cells.Select(position => position.Asset).ToHashSet(StringComparer.OrdinalIgnoreCase);
        var names = later.Rows.SelectMany(row => row.Cells).Where(context.IsKnown).ToList();
        var heading = MandateWords.Of(read.Cells[0].Amount.Heading);
        return names.Count > 0 && !names.Exists(held.Contains) && later.IsDated == first.IsDated
            && later.Header.Cells.Any(cell => MandateWords.Of(cell) == heading);
    }

    /// <summary>A heading such as "Value in EUR" or "Base value" overrides the row's label of a currency.</summary>
    public static string CurrencyOf(NumberCell cell, string label)
    {
        var written = CurrencyText.OfAmount(cell.Row[cell.Column]);
        var isConverted = Words.Split(cell.Heading).Exists(word => word == "base" || Words.IsCurrency(word))
            || cell.Heading.AsSpan().ContainsAny('$', '€', '£');
        return written.Length > 0 || isConverted ? written : CurrencyText.OfLabel(label);
    }

    /// <summary>Turns a row of tickers above a single row of numbers into a row for each.</summary>
    public static List<MandateRow> Upright(List<MandateRow> rows, MandateContext context)
    {
        var liesFlat = rows is [var names, var amounts] && names.Cells.Length == amounts.Cells.Length
            && !names.HasAmount
            && names.Cells.All(name => context.IsKnown(name) || MandateWords.Of(name) == Heading.Other)
            && Enumerable.Range(0, amounts.Cells.Length).All(amounts.IsNumber);
        return liesFlat
            ? [.. rows[0].Cells.Zip(rows[1].Cells, (name, amount) => rows[1] with { Cells = [name, amount] })]
            : rows;
    }

    // Shares come first: unlike a statement's values and weights, they are not out of date.
    private static (int Asset, int Amount, HoldingUnit? Unit) ChooseColumns(
        string source, MandateRow? header, List<MandateRow> body, MandateContext context, HoldingUnit? wanted)
    {
        var headings = header?.Cells.Select(MandateWords.Of).ToList() ?? [];
        var filled = body.FindAll(row => row.HasAmount);
        var columns = Enumerable.Range(0, header?.Cells.Length ?? filled[0].Cells.Length).ToList();
        var numeric = columns.FindAll(column => filled.Count(row => row.IsNumber(column)) * 2 > filled.Count);
        var asset = headings.IndexOf(Heading.Asset) is >= 0 and var ticker ? ticker : headings.IndexOf(Heading.Name) is >= 0 and var name ? name
            : Math.Max(columns.FindIndex(column => !numeric.Contains(column)), 0);
        asset = context.AssetColumn(header, filled.Count > 0 ? filled : body, asset);
        numeric.RemoveAll(column => column == asset || headings.ElementAtOrDefault(column) == Heading.Aside);
        foreach (var (heading, unit) in new (Heading, HoldingUnit?)[]
            { (Heading.Shares, HoldingUnit.Shares), (Heading.Value, HoldingUnit.Value), (Heading.Weight, HoldingUnit.Weight), (Heading.Amount, null) })
        {
            var named = columns.FindAll(column => column != asset && column < headings.Count && headings[column] == heading && !body.TrueForAll(row => row.IsMissing(column)));
            if (wanted is not null && unit != wanted)
            {
                continue;
            }

            if (named.Count > 1)
            {
                throw new InputException($"{header!.Place}: {Phrases.Listed(named.ConvertAll(column => Words.Quote(header[column])))} could each be what is held. Keep one of them.");
            }

            if (named.Count == 1)
            {
                return (asset, named[0], unit);
            }
        }

        return numeric is [var only] ? (asset, only, null)
            : throw new InputException($"{source} has {(numeric.Count == 0 ? "no holdings" : "several columns of numbers, and no header that says which is held")}. {Shape}");
    }

    // A share is also a part of the whole.
    private static HoldingUnit SharesOrWeights(string source, List<NumberCell> cells, List<decimal> amounts)
    {
        var (heading, sum) = (Words.Fold(cells[0].Heading), amounts.Sum());
        var isSingular = MandateWords.Says(heading, "share") && !MandateWords.Says(heading, "count quantity qty number no balance");
        var areFractions = WrittenWeights.AreFractions(amounts);
        if (isSingular && (areFractions || cells.Exists(cell => cell.IsPercent)))
        {
            return HoldingUnit.Weight;
        }

        return cells.Count > 1 && (isSingular ? Math.Abs(sum - 100) <= 1 : heading == "shares" && areFractions && sum >= 0.995m)
            ? throw new InputException(
                $"The amounts under {Words.Quote(cells[0].Heading)} in {source} add up to {(isSingular ? "100" : "1")}, so they could be parts of the portfolio or numbers of shares. Head them weight or quantity.")
            : HoldingUnit.Shares;
    }

    private static HoldingUnit EvidentUnit(string source, List<NumberCell> cells, List<decimal> amounts) =>
        cells.Exists(cell => cell.IsPercent) || WrittenWeights.AreFractions(amounts) ? HoldingUnit.Weight
        : cells.TrueForAll(cell => cell.Row[cell.Column].Any(letter => char.GetUnicodeCategory(letter) == UnicodeCategory.CurrencySymbol)) ? HoldingUnit.Value
        : throw new InputException($"{source} does not say whether its amounts are shares, money or percentages. Give it the header asset,shares or asset,value or asset,weight.");

    // A statement lists each purchase of an asset on its own; a weight given twice is a slip.
    private static List<KeyValuePair<string, decimal>> ByAsset(
        List<Position> positions, List<decimal> amounts, HoldingUnit unit)
    {
        var held = new List<KeyValuePair<string, decimal>>();
        foreach (var own in positions.Zip(amounts).GroupBy(pair => pair.First.Asset, StringComparer.OrdinalIgnoreCase))
        {
            var rows = own.Select(pair => pair.First.Amount.Row).ToList();
            if (unit == HoldingUnit.Weight && rows is [var one, var two, ..])
            {
                throw new InputException(
                    $"{two.Place}: {own.Key} already has a weight in {one.Table.RowName(one.Line)}. "
                    + "Keep one row for each asset.");
            }

            held.Add(KeyValuePair.Create(own.Key, own.Sum(pair => pair.Second)));
        }

        return held;
    }

    private sealed record Position(string Asset, NumberCell Amount, string Currency, bool IsShort = false);

    private sealed record Positions(HoldingUnit? Unit, List<Position> Cells);
}
