using ActorPortfolio.Data.Spellings;
using ActorPortfolio.Markets;
using ActorPortfolio.Text;

namespace ActorPortfolio.Data.Mandates;

/// <summary>Picks the rows of a table that are positions, from among totals, lots, balances and notes.</summary>
/// <param name="table">The table.</param>
/// <param name="asset">The column of assets.</param>
/// <param name="amount">The column of what is held.</param>
/// <param name="context">The data's names.</param>
internal sealed class PositionRows(StatementTable table, int asset, int amount, MandateContext context)
{
    private const string CashWords = "cash efectivo liquidez caixa liquidites bargeld";

    /// <summary>Ends the warning on the rows that are passed over.</summary>
    public string CashAdvice { get; init; } = "Count any cash in --budget.";

    /// <param name="countsMoney">Whether the amounts may be money, of which cash is a part.</param>
    public List<MandateRow> Pick(bool countsMoney)
    {
        var rows = table.Rows.FindAll(row => !IsNote(row));
        var last = rows.FindLast(row => row.HasAmount || row.IsNumber(amount));
        var totals = rows.Where((row, at) => IsTotal(rows, at, row == last)).ToHashSet();
        rows.RemoveAll(totals.Contains);
        var cashLabels = countsMoney ? [] : CashLabels(rows);
        if (rows.Exists(row => AmountOf(row, DecimalSign.Point) < 0))
        {
            // A book with shorts tells its wealth by its cash.
            cashLabels.Remove(CashAsset.Name);
        }

        var passed = rows.FindAll(row => IsBalance(row) || IsCashFund(row, cashLabels));
        if (passed.Count > 0)
        {
            context.Warnings.Add(
                $"Passed over {Phrases.Listed(passed.ConvertAll(row => Words.Quote(row[asset])))} in "
                + $"{passed[0].Table.Source}, as cash or a row without an amount. {CashAdvice}");
        }

        return WithoutRepeatedLots(WithoutUnnamedLots([.. rows.Except(passed)]));
    }

    // Any one decimal sign serves to compare sums, as long as every cell is read with the same.
    private double AmountOf(MandateRow row, DecimalSign sign)
    {
        NumberText.Read(row[amount], sign, inPercent: false, out var value, hasGapCodes: false);
        return value;
    }

    private bool IsSumOf(MandateRow total, IEnumerable<MandateRow> parts) => Enum.GetValues<DecimalSign>().Any(sign =>
        Math.Abs(parts.Sum(part => AmountOf(part, sign)) - AmountOf(total, sign))
        <= 1e-6 * Math.Abs(AmountOf(total, sign)));

    private bool IsNote(MandateRow row)
    {
        var name = row[asset];
        if (row.IsNumber(amount) || context.IsKnown(name))
        {
            return false;
        }

        var isSentence = name.Contains(' ', StringComparison.Ordinal) && (row.Filled == 1 || row.StartsPart);
        return name.Length == 0 || isSentence || (row.StartsPart && row[amount].Length == 0)
            || row[0].StartsWith("```", StringComparison.Ordinal) || StatementTables.IsHeader(row, null, context);
    }

    // TOTAL is also a company and Total Bond Market a fund, so a total must be last, or the sum of the rows above.
    private bool IsTotal(List<MandateRow> rows, int at, bool isLast)
    {
        var row = rows[at];
        var name = row[asset];
        if (context.IsKnown(name))
        {
            return false;
        }

        var saysTotal = row.Cells.Any(cell => Words.Says(cell, "total totals subtotal totales"));
        if (name.Length == 0)
        {
            return saysTotal || row.Cells.Any(cell => Vocabulary.IsSummary(cell))
                || (isLast && at > 1 && IsSumOf(row, rows.Take(at)));
        }

        if (row.IsMissing(amount))
        {
            return name != "TOTAL" && saysTotal;
        }

        if (isLast && at > 0 && Vocabulary.IsSummary(name) && Vocabulary.Key(name) is not ("max" or "min" or "sum"))
        {
            return true;
        }

        return name != "TOTAL" && Words.Says(name, "total subtotal") && SumsRowsAbove(rows, at);
    }

    private bool SumsRowsAbove(List<MandateRow> rows, int at)
    {
        var above = rows.Take(at).Where(row => !Words.Says(row[asset], "total subtotal")).ToList();
        return Enumerable.Range(1, above.Count).Any(count => IsSumOf(rows[at], above.TakeLast(count)));
    }

    // A statement's cash, its pending trades and the names of its sections have no number of shares.
    private bool IsBalance(MandateRow row)
    {
        var name = row[asset];
        if (!row.IsMissing(amount) || context.IsKnown(name))
        {
            return false;
        }

        var saysCash = (name != "CASH" && Words.Says(name, $"{CashWords} pending sweep"))
            || name.EndsWith("**", StringComparison.Ordinal);
        return saysCash || context.IsUnknown(name);
    }

    // The cells that call a row cash, unless assets have them too, as in an account whose type is Cash.
    private HashSet<string> CashLabels(List<MandateRow> rows)
    {
        static bool SaysCash(string cell) =>
            Words.Says(cell, CashWords) || cell.Contains("money market", StringComparison.OrdinalIgnoreCase);

        var labels = rows.Where(row => context.IsUnknown(row[asset])).SelectMany(row => row.Cells).Where(SaysCash);
        var ofAssets = rows.Where(row => context.IsKnown(row[asset])).SelectMany(row => row.Cells).ToList();
        return ofAssets.Count == 0 ? [] : [.. labels.Except(ofAssets)];
    }

    private bool IsCashFund(MandateRow row, HashSet<string> cashLabels) =>
        context.IsUnknown(row[asset]) && !HoldingsReader.IsCash(row[asset]) && row.Cells.Any(cashLabels.Contains);

    // Under a position may stand its lots, with nothing or their dates in place of its name.
    private List<MandateRow> WithoutUnnamedLots(List<MandateRow> rows)
    {
        bool IsUnnamed(MandateRow row) =>
            row[asset].Length == 0 || (!context.IsKnown(row[asset]) && DateText.Read(row[asset], default).IsDate);

        var kept = new List<MandateRow>();
        for (var at = 0; at < rows.Count; at++)
        {
            kept.Add(rows[at]);
            var lots = IsUnnamed(rows[at]) ? [] : rows.Skip(at + 1).TakeWhile(IsUnnamed).ToList();
            at += lots.Count > 0 && IsSumOf(rows[at], lots) ? lots.Count : 0;
        }

        return kept;
    }

    // A statement may give a position once as a whole, and again lot by lot.
    private List<MandateRow> WithoutRepeatedLots(List<MandateRow> rows)
    {
        var repeated = rows.GroupBy(row => row[asset], StringComparer.OrdinalIgnoreCase)
            .Select(own => own.ToList())
            .Where(own => own.Count > 1)
            .ToList();
        var lots = repeated.SelectMany(LotsOf).ToHashSet();
        var doubtful = repeated.FindAll(own => !own.Exists(lots.Contains) && !AreSeparate(own));
        bool HasSum(List<MandateRow> own) => IsSumOf(own[0], own.Skip(1)) || IsSumOf(own[^1], own.SkipLast(1));

        if (doubtful.TrueForAll(HasSum) && doubtful.Find(own => own.Count > 2) is [var first, ..])
        {
            throw new InputException(
                $"{first.Place}: one row of {first[asset]} is the sum of its others, so it could be a summary of its "
                + "lots or one more purchase. Keep either the summaries or the lots, or give one row for each asset.");
        }

        return rows.FindAll(row => !lots.Contains(row));
    }

    // A summary would have no account or purchase date of its own.
    private bool AreSeparate(List<MandateRow> own) => Enumerable.Range(0, own[0].Cells.Length).Any(column =>
    {
        var cells = own.ConvertAll(row => row[column]);
        var areAccounts = Words.Says(table.Header?[column] ?? "", "account acct broker cuenta conta compte konto depot")
            && !own.Exists(row => row.IsMissing(column) || Words.Says(row[column], "all total combined consolidated"));
        var areDates = own.TrueForAll(row => !row.IsNumber(column) && DateText.Read(row[column], default).IsDate);
        return (areAccounts || areDates) && cells.Distinct().Count() == cells.Count;
    });

    // The rows of one asset that another row of it sums up: by their labels, or by a cell that only lots fill.
    private List<MandateRow> LotsOf(List<MandateRow> own)
    {
        for (var column = 0; column < own.Max(row => row.Cells.Length); column++)
        {
            if (column == asset || column == amount)
            {
                continue;
            }

            var summaries = own.FindAll(row => Vocabulary.Key(row[column]) is "summary" or "total" or "subtotal"
                or "position" or "aggregate" or "multiple" or "various");
            var others = own.FindAll(row => !summaries.Contains(row));
            var areLabelled = others.TrueForAll(row => Words.Says(row[column], "lot lots taxlot detail"));
            if (summaries.Count > 0 && (areLabelled || (summaries is [var only] && IsSumOf(only, others))))
            {
                return others;
            }

            // Two equal rows are as likely two accounts, unless the one that is filled in has a date.
            var filled = own.FindAll(row => !row.IsMissing(column));
            var areLots = filled.Count > 1 || filled.Exists(row => DateText.Read(row[column], default).IsDate);
            if (areLots && own.Except(filled).ToList() is [var blank] && IsSumOf(blank, filled))
            {
                return filled;
            }
        }

        return [];
    }
}
