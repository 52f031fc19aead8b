using ActorPortfolio.Data.Spellings;
using ActorPortfolio.Data.Tables;
using ActorPortfolio.Markets;
using ActorPortfolio.Text;

namespace ActorPortfolio.Data.Mandates;

/// <summary>
/// Reads the members of a benchmark, with their weights, values or capitalisations, from a plain list or from the
/// holdings that a fund publishes. Only the proportions count.
/// </summary>
internal sealed class BenchmarkWeightsReader
{
    private const string CashAdvice = "The other members make up the whole benchmark.";

    private readonly string source;
    private readonly MandateContext context;
    private readonly MandateRow? header;
    private readonly MemberColumns columns;

    private BenchmarkWeightsReader(string source, StatementTable first, MandateContext context)
    {
        this.source = source;
        this.context = context;
        header = first.Header;
        columns = MemberColumns.Of(source, first, context);
    }

    private string AmountHeading => header?[columns.Amount] ?? "";

    public static KeyValuePair<string, double>[] Read(InputFile file, MandateContext context)
    {
        var rows = HoldingsReader.Upright(MandateRow.ReadAll(file, context), context);
        var tables = StatementTables.OfPositions(MemberColumns.WithCapsAsValues(rows, context), context);
        if (tables.Count == 0)
        {
            throw NoMembers(file.Source);
        }

        var reader = new BenchmarkWeightsReader(file.Source, tables[0], context);
        return reader.Weigh(reader.WithoutCash([.. tables.SelectMany(reader.RowsOf)]));
    }

    private static InputException NoMembers(string source) =>
        new($"{source} has no members of a benchmark. {MemberColumns.Shape}");

    private List<MandateRow> RowsOf(StatementTable table)
    {
        // A long list repeats its header on each page.
        var continues = table.Header is not { } own
            || (own.Table == header?.Table && own.Cells.SequenceEqual(header.Cells));
        if (continues)
        {
            var picker = new PositionRows(table, columns.Asset, columns.Amount, context) { CashAdvice = CashAdvice };
            return picker.Pick(countsMoney: true);
        }

        context.Warnings.Add(
            $"Read the benchmark under {header?.Place}, and not the table under {table.Header?.Place}. "
            + "To count it too, put its rows in the first.");
        return [];
    }

    private List<MandateRow> WithoutCash(List<MandateRow> rows)
    {
        var cash = rows.FindAll(IsCash);
        if (cash.Count > 0)
        {
            var names = cash.ConvertAll(row => Words.Quote(LabelOf(row)));
            context.Warnings.Add($"Passed over {Phrases.Listed(names)} in {source}, as cash. {CashAdvice}");
        }

        return [.. rows.Except(cash)];
    }

    // A fund keeps some cash, money-market shares and futures beside its index. Their tickers are not in the data.
    private bool IsCash(MandateRow row)
    {
        var name = NameOf(row);
        if (context.IsKnown(name))
        {
            return false;
        }

        if (IsNameless(row))
        {
            return row.Cells.Any(cell => Words.Says(cell, "cash currency dollar euro sterling yen future futures"));
        }

        var saysCash = HoldingsReader.IsCash(name) || (context.IsUnknown(name) && Words.Says(name, "cash"));
        return saysCash || Words.IsCurrency(name) || row.Cells.Any(cell => cell != name && IsCashLabel(cell));

        static bool IsCashLabel(string cell) => Words.Split(cell)
            is ["cash"] or ["cash", "and" or "equivalent" or "equivalents" or "collateral" or "derivatives", ..]
            or ["money", "market", ..] or ["future" or "futures" or "fx"];
    }

    private bool IsNameless(MandateRow row) => NameOf(row).Trim('-').Length == 0;

    private string LabelOf(MandateRow row) =>
        IsNameless(row) ? row.Cells.First(cell => cell.Any(char.IsLetter)) : NameOf(row);

    private string NameOf(MandateRow row) => row[columns.Asset];

    private KeyValuePair<string, double>[] Weigh(List<MandateRow> rows)
    {
        if (rows.Count == 0)
        {
            throw NoMembers(source);
        }

        var width = (header ?? rows[0]).Cells.Length;
        rows.ForEach(row => RefuseIncomplete(row, width));
        if (HoldingRows.Shorts(header, rows, columns.Asset).FirstOrDefault() is { } sold)
        {
            throw new InputException($"{sold.Place} is short, and a benchmark is long only. Delete the row.");
        }

        var cells = rows.ConvertAll(row => new NumberCell(row, columns.Amount, AmountHeading));
        var areWeights = columns.AreWeights || cells.Exists(cell => cell.IsPercent);
        var amounts = NumberColumn.Read(cells, context.Sign, areShares: areWeights);
        if (amounts.FindIndex(amount => amount < 0) is >= 0 and var at)
        {
            throw new InputException(
                $"{cells[at].Row.Place}: {cells[at].Quoted} is negative, and a benchmark is long only. Correct it.");
        }

        if (areWeights)
        {
            CheckWeights(cells, amounts);
        }
        else
        {
            RefuseMixedCurrencies(cells);
        }

        return [.. rows.Zip(amounts, (row, amount) => KeyValuePair.Create(NameOf(row), (double)amount))];
    }

    private void RefuseIncomplete(MandateRow row, int width)
    {
        row.RefuseCellsBeyond(width);
        if (IsNameless(row) || row.IsMissing(columns.Amount))
        {
            var fault = IsNameless(row) ? "a weight but no asset" : $"no weight for {NameOf(row)}";
            throw new InputException($"{row.Place} has {fault}. Fill it in, or delete the row.");
        }
    }

    private void CheckWeights(List<NumberCell> cells, List<decimal> amounts)
    {
        var hasSigns = cells.Exists(cell => cell.IsPercent);
        var bare = cells.Where((cell, at) => !cell.IsPercent && amounts[at] > 0).FirstOrDefault();
        if (hasSigns && bare is not null)
        {
            throw new InputException(
                $"{bare.Row.Place}: {bare.Quoted} has no percent sign, but other weights do. Write them all alike.");
        }

        // Cash and rounding explain a few percent. More is a list of the largest members only, or a slip.
        var sum = (double)amounts.Sum();
        var isWhole = Math.Abs(sum - 1) <= 0.05 || (!hasSigns && Math.Abs(sum - 100) <= 5);
        if (!isWhole && sum > 0)
        {
            var total = hasSigns ? Percent.Of(sum) : Phrases.Figure(sum);
            context.Warnings.Add(
                $"The weights in {source} add up to {total}, and are scaled to 100%. "
                + "Check that it lists each member once.");
        }
    }

    private void RefuseMixedCurrencies(List<NumberCell> cells)
    {
        var label = Array.FindIndex(header?.Cells ?? [], CurrencyText.IsHeading);
        var currencies = cells.Select(cell => (NameOf(cell.Row), HoldingsReader.CurrencyOf(cell, cell.Row[label])));
        if (MixedCurrencies.Describe(currencies) is { } mixture)
        {
            throw new InputException(
                $"The values in {source} are in several currencies: {mixture}. "
                + "Convert them to one and name it in the heading, as in 'value (USD)', or give weights.");
        }
    }
}
