using ActorPortfolio.Data.Spellings;
using static ActorPortfolio.Text.Phrases;

namespace ActorPortfolio.Data.Layouts;

/// <summary>The columns that hold prices or returns. Each one's owner is its asset, or null where the file or a ticker column names it.</summary>
/// <param name="Values">In the table's order.</param>
/// <param name="Ticker">The column that names each row's asset in a long table.</param>
/// <param name="Fields">The headings, such as Adj Close, that were picked from among others; none for a wide table.</param>
/// <param name="Ignored">Columns that a user might have expected to be read.</param>
internal sealed record ColumnChoice(List<Column> Values, Column? Ticker, List<string> Fields, List<Column> Ignored)
{
    public static ColumnChoice Make(Layout layout)
    {
        MomentsTable.Refuse(layout);
        var columns = layout.Columns.FindAll(column => column.Kind != CellKind.Date && !layout.DateParts.Contains(column) && !layout.RowNumbers.Contains(column));
        var numeric = columns.FindAll(column => column.MayHoldValues && (column.Heading.Length > 0 || column.Index < layout.Width));
        var ticker = NamedTicker(layout, columns, numeric);
        numeric.Remove(ticker!);
        if (ticker is not null && !layout.IsDated)
        {
            throw new InputException($"{layout.Table.Source} has a column of tickers, {Layout.Describe(ticker)}, but none of dates. A history needs a date in each row.");
        }

        var choice = layout.Header.HasFields ? FromFields(layout, numeric)
            : JoinedHeadings.Choose(layout, numeric)
                ?? UnnamedQuotes.Choose(layout, numeric)
                ?? FromAssets(layout, columns, numeric, ticker);
        choice.Ignored.AddRange(columns.FindAll(column => column.Numbers > 0 && column.Heading.Length == 0 && column.Index >= layout.Width));
        if (choice.Values.Count > 1)
        {
            return ticker is { Role: Role.Ticker } ? throw NoPriceColumn(layout, choice.Values) : choice;
        }

        // Whether other text names assets shows only once the dates repeat.
        var texts = columns.FindAll(column => layout.IsDated && column is { Kind: CellKind.Text, Role: Role.Unknown or Role.RowNumber } && !IsTime(layout, column));
        ticker ??= texts.Find(column => layout.Body.Rows.Exists(row => row[column.Index] != layout.Body.Rows[0][column.Index])) ?? texts.FirstOrDefault();
        choice.Ignored.Remove(ticker!);
        return choice with { Ticker = ticker };
    }

    // A ticker column may hold numbers, as in Tokyo; but SYM and CODE are also tickers, whose prices have fractions.
    private static Column? NamedTicker(Layout layout, List<Column> columns, List<Column> numeric)
    {
        var isNarrow = layout.Header.HasFields || numeric.Count <= 2;
        bool Fits(Column column) => column.Kind == CellKind.Text || (isNarrow && column is { Kind: CellKind.Number, IsWhole: true });

        // Beside a day's open, a series is a class of shares, such as EQ, and not the asset.
        var hasOpen = layout.Header.HasFields && numeric.Exists(column => column.Role == Role.Open);
        columns = columns.FindAll(column => !(hasOpen && Vocabulary.Key(column.Heading) is "series" or "serie"));
        return columns.Find(column => column.Role == Role.Ticker && Fits(column) && (layout.IsDated || layout.Header.HasFields))
            ?? columns.Find(column => column.Role == Role.Name && Fits(column) && isNarrow && layout.IsDated && (column.Kind == CellKind.Text || layout.Header.HasFields));
    }

    private static bool IsTime(Layout layout, Column column) => layout.Body.Rows[0][column.Index] is [_, ':', _, ..] or [_, _, ':', _, ..] and [>= '0' and <= '9', ..];

    public static ColumnChoice FromFields(Layout layout, List<Column> numeric)
    {
        var (best, order) = (new Dictionary<string, Column>(StringComparer.Ordinal), new List<string>());
        var values = new List<Column>();
        foreach (var column in numeric)
        {
            if (Rank(column, layout.WantsReturns) == 0)
            {
                continue;
            }

            if (!best.TryGetValue(column.Owner ?? "", out var rival))
            {
                order.Add(column.Owner ?? "");
            }
            else if (rival.Heading.Equals(column.Heading, StringComparison.OrdinalIgnoreCase))
            {
                // The same field twice for one asset: both are read, so that a conflict is found.
                values.Add(column.Owner is not null ? column : throw new InputException(
                    $"{layout.Table.Source} has several columns named {Layout.Describe(column)} and no row that says whose they are. Name each after its asset."));
            }

            best[column.Owner ?? ""] = rival is null || Rank(column, layout.WantsReturns) > Rank(rival, layout.WantsReturns) ? column : rival;
        }

        values.RemoveAll(repeated => repeated.Role != best[repeated.Owner!].Role);
        values.AddRange(order.Select(owner => best[owner]));
        values.Sort((one, other) => one.Index - other.Index);
        if (values.Count == 0)
        {
            throw NoPriceColumn(layout, numeric);
        }

        if (values.Find(column => column.Role == Role.Return && !layout.WantsReturns) is { } returns)
        {
            throw new InputException($"{layout.Table.Source} holds returns, in {Layout.Describe(returns)}, and no prices. Add --returns, and --percent if they are in percent.");
        }

        var unadjusted = numeric
            .Where(column => column is { Role: Role.Close or Role.Price, Numbers: > 0 })
            .ToLookup(column => column.Owner);
        foreach (var adjusted in values.Where(column => column.Role == Role.Adjusted && !layout.WantsReturns))
        {
            foreach (var close in unadjusted[adjusted.Owner].Where(IsPricePerShare))
            {
                var isBetter = adjusted.TradedClose is not { } known
                    || Rank(close, wantsReturns: false) > Rank(known, wantsReturns: false);
                adjusted.TradedClose = isBetter ? close : adjusted.TradedClose;
            }
        }

        return new(values, null, [.. values.Select(column => column.Heading).Distinct()], numeric.FindAll(column => column is { Role: Role.Unknown, Numbers: > 0 }));
    }

    // Beside an adjusted price, Value is the day's turnover.
    private static bool IsPricePerShare(Column column) =>
        Vocabulary.Key(column.Heading) is not ("value" or "valor" or "valeur" or "wert" or "valore" or "rate");

    // An adjusted close that is empty where the close is not has not been filled in.
    private static int Rank(Column column, bool wantsReturns)
    {
        var rank = column.Role switch
        {
            Role.Return => wantsReturns ? 20 : 1,
            _ when column.Role.IsPrice() => (column.Numbers > 0 ? 15 : 10) - (int)column.Role,
            _ => 0,
        };

        // The official close comes before the last trade, and a total or simple return before the others.
        var isSecondBest = rank > 0 && (Vocabulary.SaysLogReturns(column.Heading)
            || Words.Says(column.Heading, "last ltp ultimo retx value valor"));
        return (2 * rank) - (isSecondBest ? 1 : 0);
    }

    private static ColumnChoice FromAssets(Layout layout, List<Column> columns, List<Column> numeric, Column? ticker)
    {
        var source = layout.Table.Source;
        var plain = numeric.FindAll(column => !column.Role.IsField()).ConvertAll(column => column.Heading);
        var names = new HashSet<string>(plain, StringComparer.OrdinalIgnoreCase);
        var tickersAreCapitals = layout.DateColumns is [var date, ..] && date.Heading.Any(char.IsLower);
        bool IsOtherField(Column column) => column.Role > Role.Return && column.Role.IsField()
            ? !Header.IsWrittenLikeTicker(column.Heading, plain) && !(tickersAreCapitals && column.Heading is "LOW" or "OPEN")
            : Vocabulary.Split(column.Heading, out var owner) is var role && role >= Role.Return && !(role == Role.Return && layout.WantsReturns)
                && (names.Contains(owner) || (role == Role.Volume && column.Heading.Contains("volume", StringComparison.OrdinalIgnoreCase)));

        var ignored = columns.FindAll(column => column.Kind == CellKind.Text && column != ticker && column.Heading.Length > 0 && (layout.IsDated || column.Index > 0));
        var values = new List<Column>();
        foreach (var column in numeric)
        {
            (IsOtherField(column) || SumsUp(column, numeric) ? ignored : values).Add(column);
            column.Owner = column.Heading.Length > 0 ? column.Heading : null;
        }

        if (values.Count == 0)
        {
            throw ignored.Find(column => column.Kind == CellKind.Text) is { } text && layout.Body.Rows[0] is var first
                ? new InputException($"{layout.Table.Place(first.Line)}: {Words.Quote(first[text.Index])} in {Layout.Describe(text)} is not a number, and no other column holds prices.")
                : NoPriceColumn(layout, numeric);
        }

        if (values.Count > 1 && values.Find(column => column.Owner is null) is { } nameless)
        {
            if (layout.Header.Row is not null || !layout.WantsReturns)
            {
                throw new InputException(layout.Header.Row is null
                    ? $"{source} has no header, so its {Whole(values.Count)} columns of numbers could be assets, or one asset's open, high and low. Add a first row that names them."
                    : $"{layout.Table.Place(layout.Header.Row.Line)}: {Layout.Describe(nameless)} holds numbers but has no name. Name its asset, or delete it.");
            }

            for (var index = 0; index < values.Count; index++)
            {
                values[index].Owner = (index + 1).ToString(System.Globalization.CultureInfo.InvariantCulture);
            }
        }

        return new(values, null, [], ignored);
    }

    // TOTAL is also a company, so the values must be the others' sum or mean, up to rounding.
    private static bool SumsUp(Column column, List<Column> numeric)
    {
        static bool IsSummary(Column column) => Vocabulary.IsSummary(column.Heading) || Vocabulary.Key(column.Heading) is "portfolio" or "cartera" or "portafolio" or "totalvalue" or "portfoliovalue";

        if (!IsSummary(column) || column.Numbers < 2)
        {
            return false;
        }

        var others = numeric.FindAll(other => !IsSummary(other));
        bool Fits(int row, bool isMean)
        {
            var parts = others.Select(other => other.Values[row]).Where(double.IsFinite).ToList();
            return double.IsNaN(column.Values[row]) || Math.Abs((column.Values[row] * (isMean ? parts.Count : 1)) - parts.Sum()) <= 0.002 * parts.Sum(Math.Abs);
        }

        var rows = Enumerable.Range(0, column.Values.Length).ToList();
        return others.Count > 1 && (rows.TrueForAll(row => Fits(row, isMean: false)) || rows.TrueForAll(row => Fits(row, isMean: true)));
    }

    public static InputException NoPriceColumn(Layout layout, List<Column> numeric) => new(numeric.Count == 0
        ? $"{layout.Table.Source} has no column of prices. It needs a column of dates, and one of numbers for each asset."
        : $"{layout.Table.Source} has no column that is known as the closing price, only {Listed(numeric.ConvertAll(Layout.Describe))}. Give the right one the heading Close.");
}
