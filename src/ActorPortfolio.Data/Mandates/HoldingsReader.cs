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

    public static CurrentHoldings Read(InputFile file, DecimalSign? sign)
    {
        var rows = Upright(MandateRow.ReadAll(file, sign));
        var header = rows.Find(IsHeader) ?? rows.TakeWhile(row => !HasAmount(row)).LastOrDefault(row => row.Filled > 1);
        var first = header ?? rows.Find(HasAmount) ?? throw new InputException($"{file.Source} has no holdings. {Shape}");
        var body = rows.FindAll(row => row.Table == first.Table && (header is null ? row.Line >= first.Line : row.Line > first.Line));
        var (assetColumn, amountColumn, unit) = ChooseColumns(file.Source, header, body);
        var cells = new List<NumberCell>();
        foreach (var row in body.Where(row => !IsTotal(row, assetColumn, body) && !IsNote(row, assetColumn, amountColumn) && !IsBalance(row, assetColumn, amountColumn)))
        {
            row.RefuseCellsBeyond(first.Cells.Length);
            cells.Add(row[assetColumn].Length > 0 && !row.IsMissing(amountColumn) ? new NumberCell(row, amountColumn, header?[amountColumn] ?? "")
                : throw new InputException($"{row.Place} has {(row[assetColumn].Length == 0 ? "an amount but no asset" : $"no amount for {row[assetColumn]}")}. Fill it in, or delete the row."));
        }

        if (cells.Count == 0)
        {
            throw new InputException($"{file.Source} has no holdings. {Shape}");
        }

        HoldingRows.Check(header, cells.ConvertAll(cell => cell.Row), assetColumn);

        // Pesos are weights or money.
        var isPesos = unit == HoldingUnit.Weight && MandateWords.Says(cells[0].Heading, "pesos") && !MandateWords.SaysPercent(cells[0].Heading) && !cells.Exists(cell => cell.IsPercent);
        var amounts = NumberColumn.Read(cells, sign, areShares: (unit == HoldingUnit.Weight && !isPesos) || cells.Exists(cell => cell.IsPercent));
        unit = isPesos && amounts.Sum() > 110 ? HoldingUnit.Value : unit == HoldingUnit.Shares ? SharesOrWeights(file.Source, cells, amounts) : unit ?? EvidentUnit(file.Source, cells, amounts);
        if (unit != HoldingUnit.Weight && cells.Find(cell => cell.IsPercent) is { } percent)
        {
            throw new InputException($"{percent.Row.Place}: {percent.Quoted} is a percentage, in a column headed {Words.Quote(percent.Heading)}. Head it weight, or correct the cell.");
        }

        if (unit != HoldingUnit.Weight && cells.Find(cell => IsCash(cell.Row[assetColumn])) is { } cash)
        {
            throw new InputException($"{cash.Row.Place}: cash is not an asset of the market. Delete the row and count it in --budget, or give the holdings as weights.");
        }

        var held = ByAsset(cells, unit == HoldingUnit.Weight ? AsFractions(file.Source, cells, amounts) : amounts, assetColumn, unit.Value);
        return new CurrentHoldings(unit.Value, held.FindAll(holding => !IsCash(holding.Key)));
    }

    // In capitals, CASH is a ticker.
    private static bool IsCash(string name) => name != "CASH" && Words.Fold(name) is "cash" or "efectivo" or "liquidez" or "caixa" or "liquidites" or "bargeld";

    // A row of tickers above a single row of numbers.
    private static List<MandateRow> Upright(List<MandateRow> rows) =>
        rows is [var names, var amounts] && names.Cells.Length == amounts.Cells.Length && !HasAmount(names) && names.Cells.All(name => MandateWords.Of(name) == Heading.Other)
            && Enumerable.Range(0, amounts.Cells.Length).All(amounts.IsNumber)
            ? [.. names.Cells.Zip(amounts.Cells, (name, amount) => amounts with { Cells = [name, amount] })]
            : rows;

    private static bool IsHeader(MandateRow row) =>
        row.Filled > 1 && !HasAmount(row) && row.Cells.Any(cell => MandateWords.Of(cell) is Heading.Shares or Heading.Value or Heading.Weight or Heading.Amount)
        && (row[0].Length == 0 || row.Cells.Any(cell => MandateWords.Of(cell) is Heading.Asset or Heading.Name));

    private static bool HasAmount(MandateRow row) => row.Filled > 1 && Enumerable.Range(0, row.Cells.Length).Any(row.IsNumber);

    // TOTAL is also a company, so only a last row is a total.
    private static bool IsTotal(MandateRow row, int assetColumn, List<MandateRow> body) =>
        (row[assetColumn].Length == 0 ? row.Cells.Any(cell => Vocabulary.IsSummary(cell)) : Vocabulary.IsSummary(row[assetColumn]) && Vocabulary.Key(row[assetColumn]) is not ("max" or "min" or "sum"))
        && row == body.FindLast(HasAmount) && body.Count(HasAmount) > 1;

    private static bool IsNote(MandateRow row, int assetColumn, int amountColumn) =>
        !row.IsNumber(amountColumn) && (IsHeader(row) || row[0].StartsWith("```", StringComparison.Ordinal) || row[assetColumn].Length == 0
            || (row.StartsPart && row[amountColumn].Length == 0) || row[assetColumn].Contains(' ', StringComparison.Ordinal) && (row.Filled == 1 || row.StartsPart));

    // A statement's cash and totals have a value but no number of shares.
    private static bool IsBalance(MandateRow row, int assetColumn, int amountColumn) =>
        row.IsMissing(amountColumn) && row[assetColumn] is not ("CASH" or "TOTAL") && MandateWords.Says(row[assetColumn], "cash efectivo liquidez caixa liquidites bargeld total subtotal");

    // Shares come first: unlike a statement's values and weights, they are not out of date.
    private static (int Asset, int Amount, HoldingUnit? Unit) ChooseColumns(string source, MandateRow? header, List<MandateRow> body)
    {
        var headings = header?.Cells.Select(MandateWords.Of).ToList() ?? [];
        var filled = body.FindAll(HasAmount);
        var columns = Enumerable.Range(0, header?.Cells.Length ?? filled[0].Cells.Length).ToList();
        var numeric = columns.FindAll(column => filled.Count(row => row.IsNumber(column)) * 2 > filled.Count);
        var asset = headings.IndexOf(Heading.Asset) is >= 0 and var ticker ? ticker : headings.IndexOf(Heading.Name) is >= 0 and var name ? name
            : Math.Max(columns.FindIndex(column => !numeric.Contains(column)), 0);
        numeric.RemoveAll(column => column == asset || headings.ElementAtOrDefault(column) == Heading.Aside);
        foreach (var (heading, unit) in new (Heading, HoldingUnit?)[]
            { (Heading.Shares, HoldingUnit.Shares), (Heading.Value, HoldingUnit.Value), (Heading.Weight, HoldingUnit.Weight), (Heading.Amount, null) })
        {
            var named = columns.FindAll(column => column != asset && column < headings.Count && headings[column] == heading && !body.TrueForAll(row => row.IsMissing(column)));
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
        var areFractions = sum <= 1.005m && amounts.Exists(amount => amount is > 0 and < 1);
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
        cells.Exists(cell => cell.IsPercent) || (amounts.Sum() <= 1.005m && amounts.Exists(amount => amount is > 0 and < 1)) ? HoldingUnit.Weight
        : cells.TrueForAll(cell => cell.Row[cell.Column].Any(letter => char.GetUnicodeCategory(letter) == UnicodeCategory.CurrencySymbol)) ? HoldingUnit.Value
        : throw new InputException($"{source} does not say whether its amounts are shares, money or percentages. Give it the header asset,shares or asset,value or asset,weight.");

    private static List<decimal> AsFractions(string source, List<NumberCell> cells, List<decimal> amounts)
    {
        // Bare numbers are percentages if the heading says so, or if they add up to nearly 100.
        var inPercent = MandateWords.SaysPercent(cells[0].Heading) ? Math.Abs(amounts.Sum() - 1) > 0.005m : amounts.Sum() is >= 90 and <= 110;
        var weights = amounts.Select((amount, at) => inPercent && !cells[at].IsPercent ? amount / 100 : amount).ToList();
        var sum = weights.Sum();
        if (sum > 1.005m)
        {
            var cure = cells.Exists(cell => cell.IsPercent) || inPercent || sum < 2 ? "Correct them." : "Write them as fractions or with a percent sign, such as 0.25 or 25%.";
            throw new InputException(string.Create(CultureInfo.InvariantCulture, $"The weights in {source} add up to {sum * 100:0.##}%, more than 100%. {cure}"));
        }

        if (sum > 1)
        {
            // Rounded weights overshoot a little. The largest takes the last digit, so that the sum is exact.
            weights = weights.ConvertAll(weight => Math.Round(weight / sum, 12));
            weights[weights.IndexOf(weights.Max())] += 1 - weights.Sum();
        }

        return weights;
    }

    // A statement lists each purchase of an asset on its own; a weight given twice is a slip.
    private static List<KeyValuePair<string, decimal>> ByAsset(List<NumberCell> cells, List<decimal> amounts, int assetColumn, HoldingUnit unit) =>
    [
        .. cells.Zip(amounts).GroupBy(pair => pair.First.Row[assetColumn], StringComparer.OrdinalIgnoreCase).Select(rows =>
            unit == HoldingUnit.Weight && rows.Skip(1).FirstOrDefault().First is { } repeat
                ? throw new InputException($"{repeat.Row.Place}: {rows.Key} already has a weight in {repeat.Row.Table.RowName(rows.First().First.Row.Line)}. Keep one row for each asset.")
                : KeyValuePair.Create(rows.Key, rows.Sum(pair => pair.Second))),
    ];
}
