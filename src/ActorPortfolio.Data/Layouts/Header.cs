using ActorPortfolio.Data.Spellings;

namespace ActorPortfolio.Data.Layouts;

/// <summary>
/// Gives each column its heading from the rows above the data. A wide table's headings are assets. A quote table's are
/// fields such as Open and Close, and another row may say whose they are.
/// </summary>
internal sealed class Header
{
    private const int MostRows = 12;

    private readonly List<Column> columns;
    private readonly List<Column> numeric;
    private readonly List<SampleRow> rows;

    // R writes no heading above its row names.
    private readonly int shift;

    public Header(Body body, List<Column> columns, bool cellsCanShift)
    {
        this.columns = columns;
        numeric = columns.FindAll(column => column.Kind is CellKind.Number or CellKind.Blank);
        rows = body.Above.GetRange(Math.Max(body.Above.Count - MostRows, 0), Math.Min(body.Above.Count, MostRows));
        shift = cellsCanShift && LacksFirstHeading(body) ? 1 : 0;
        var fields = Best(rows, FieldScore);
        var names = Best(rows.FindAll(row => row != fields), NameScore);
        fields = fields is not null && names is not null && IsTitleAbove(fields, names) ? null : fields;
        HasFields = fields is not null;
        Row = fields ?? names;
        foreach (var column in columns)
        {
            // Stacked headers name the date and ticker columns in a row of their own.
            var heading = Row is null ? "" : Cell(Row, column);
            var below = heading.Length > 0 || column.Kind is not (CellKind.Date or CellKind.Text) ? null : rows.FindLast(row => row.Line > Row?.Line && Cell(row, column).Length > 0);
            column.SetHeading(below is null ? heading : Cell(below, column));
        }

        if (fields is not null && names is not null)
        {
            AssignOwners(names);
        }
    }

    /// <summary>The row that the headings come from; null for a table without one.</summary>
    public SampleRow? Row { get; }

    /// <summary>Whether the headings are fields rather than assets.</summary>
    public bool HasFields { get; }

    /// <summary>Whether a word such as LOW, OPEN or NAV is written like the tickers beside it, and so is one.</summary>
    public static bool IsWrittenLikeTicker(string word, List<string> otherHeadings)
    {
        var style = LetterCase(word);
        return word.Length <= 5 && word.All(char.IsAsciiLetter) && otherHeadings.Count > 0
            && otherHeadings.Count(other => LetterCase(other) == style) * 2 >= otherHeadings.Count;
    }

    // Capitals, Title Case or lower case.
    private static int LetterCase(string word) => !word.Any(char.IsLower) ? 0 : word.Any(char.IsUpper) ? 1 : 2;

    // Of equally good rows, the one nearest the data.
    private static SampleRow? Best(List<SampleRow> rows, Func<SampleRow, int> score)
    {
        var (best, highest) = ((SampleRow?)null, 1);
        foreach (var row in rows)
        {
            if (score(row) is var own && own >= highest)
            {
                (best, highest) = (row, own);
            }
        }

        return best;
    }

    private string Cell(SampleRow row, Column column) =>
        row[column.Index - shift] is var cell && cell.StartsWith("Unnamed: ", StringComparison.OrdinalIgnoreCase) ? "" : cell;

    private bool LacksFirstHeading(Body body)
    {
        // pandas prints the name of its index on a line of its own.
        var last = rows is [.., var names, { Width: 1 } index] && Vocabulary.RoleOf(index[0]) == Role.Date ? names : rows.LastOrDefault();
        if (last is null || !body.Rows.TrueForAll(row => row.Width == last.Width + 1) || body.Rows.TrueForAll(row => row.Kind(last.Width) == CellKind.Blank))
        {
            return false;
        }

        var dateHeading = Enumerable.Range(0, last.Width).FirstOrDefault(at => Vocabulary.RoleOf(last[at]) == Role.Date, -1);
        return dateHeading >= 0 ? columns[dateHeading + 1].Kind == CellKind.Date : columns[0].Kind is CellKind.Date or CellKind.Text || columns[0].CountingStep() != 0;
    }

    // "Daily prices, close, volume" above a row that names a different asset in every column.
    private bool IsTitleAbove(SampleRow fields, SampleRow names)
    {
        var filled = numeric.FindAll(column => column.Kind == CellKind.Number);
        return fields.Line < names.Line && HasLabel(names, Role.Date) && !HasLabel(fields, Role.Date) && filled.Count > 1
            && filled.Select(column => Cell(names, column)).Where(name => name.Length > 0).Distinct().Count() == filled.Count
            && filled.Exists(column => Cell(fields, column) is { Length: > 0 } field && !Vocabulary.RoleOf(field).IsPrice());
    }

    private bool HasLabel(SampleRow row, Role role) =>
        columns.Exists(column => column.Kind is CellKind.Date or CellKind.Text && Vocabulary.RoleOf(Cell(row, column)) == role);

    // The number of different fields that a row names, if they are fields and not tickers that happen to be words.
    private int FieldScore(SampleRow row)
    {
        var (fields, prices, others) = (new List<string>(), new List<string>(), new List<string>());
        var roles = 0;
        foreach (var column in numeric)
        {
            var heading = Cell(row, column);
            var role = Vocabulary.RoleOf(heading);
            roles |= role.IsField() ? 1 << (int)role : 0;
            (role is Role.Price or Role.Return ? prices : role.IsField() ? fields : heading.Length > 0 && (role == Role.Unknown || !column.IsWhole) ? others : null)?.Add(heading);
        }

        var namesClose = (roles & ((1 << (int)Role.Adjusted) | (1 << (int)Role.Close))) != 0;
        var isQuoteTable = namesClose || (prices.Count > 0 && (others.Count == 0 || (fields.Count > 1 && fields.Count >= others.Count) || HasLabel(row, Role.Ticker)
            || (others.Count < 20 && prices.Exists(price => Vocabulary.Key(price) is "price" or "precio" && !IsWrittenLikeTicker(price, others)))));

        // A fund's NAV beside its size, whatever else the table holds.
        isQuoteTable |= prices.Exists(price => Words.Says(price, "nav"))
            && fields.Exists(field => !IsWrittenLikeTicker(field, others) && field.Length > 5);
        return isQuoteTable ? int.PopCount(roles) : 0;
    }

    // Mostly the number of different names above the data, so that units, group names and wordy titles lose to tickers.
    private int NameScore(SampleRow row)
    {
        var names = new HashSet<string>(StringComparer.Ordinal);
        var currencies = 0;
        foreach (var column in columns)
        {
            var cell = Cell(row, column);
            var isName = column.Kind == CellKind.Date ? column.Index > 0 && Vocabulary.RoleOf(cell) == Role.Unknown
                : column.Kind != CellKind.Blank && cell.AsSpan().Trim(":-").Length > 0;
            currencies += isName && cell.Length > 0 && names.Add(cell) && (Words.IsCurrency(cell.AsSpan().Trim("()[]")) || cell is "%" or "$" or "€") ? 1 : 0;
        }

        return names.Count == 0 ? HasLabel(row, Role.Date) && row.Count(CellKind.Text) > 1 ? 1 : 0
            : (4 * names.Count) + (HasLabel(row, Role.Ticker) ? 3 : HasLabel(row, Role.Date) ? 2 : 0) - (currencies == names.Count ? 3 : 0);
    }

    private void AssignOwners(SampleRow names)
    {
        // A merged cell has its text in its first column only, whether it is the field or the asset.
        var (field, owner) = ("", "");
        foreach (var column in columns)
        {
            var name = Cell(names, column);
            if (column.Kind is CellKind.Number or CellKind.Blank && column.Heading.Length == 0 && name.Length > 0 && Row!.Line < names.Line)
            {
                column.SetHeading(field);
            }

            field = column.Kind == CellKind.Date ? "" : column.Heading;
            owner = name.Length > 0 && !(column.Kind == CellKind.Date && Vocabulary.RoleOf(name) != Role.Unknown) ? name : owner;
            column.Owner = owner.Length > 0 ? owner : null;
        }

        // Above a single asset's fields, a row is more often a title or group names than a ticker.
        var priced = numeric.FindAll(column => column.Role.IsPrice() || column.Role == Role.Return);
        var isStacked = priced.DistinctBy(column => column.Heading, StringComparer.OrdinalIgnoreCase).Count() < priced.Count;
        var spelledOut = numeric.FindAll(column => column.Heading.Length > 0).ConvertAll(column => Cell(names, column));
        var namesOneAsset = HasLabel(names, Role.Ticker) || (names.Line > Row!.Line ? !HasLabel(Row, Role.Date) && HasLabel(names, Role.Date)
            : spelledOut.Count > 1 && spelledOut.TrueForAll(name => name == spelledOut[0]));
        if (!isStacked && !namesOneAsset)
        {
            columns.ForEach(column => column.Owner = null);
        }
    }
}
