using ActorPortfolio.Data.Spellings;
using ActorPortfolio.Data.Tables;
using ActorPortfolio.Text;
using static ActorPortfolio.Text.Phrases;

namespace ActorPortfolio.Data.Mandates;

/// <summary>A file with one row of figures for each asset: bounds, exposures, risk budgets or means.</summary>
internal sealed class AssetTable
{
    private readonly MandateContext context;

    private AssetTable(MandateRow? header, List<MandateRow> body, MandateContext context)
    {
        this.context = context;
        Header = header;
        Source = body[0].Table.Source;
        var width = header?.Cells.Length ?? body.Find(row => row.HasAmount)?.Cells.Length ?? 0;
        Asset = context.AssetColumn(header, body, LikelyAssetColumn(header, body));
        Rows = body.FindAll(row => !IsNote(row));
        Notes = body.FindAll(IsNote);

        Rows.ForEach(row => row.RefuseCellsBeyond(width));
        Columns = [.. Enumerable.Range(0, Rows.Select(row => row.Cells.Length).Append(width).Max())];
        Columns.Remove(Asset);
    }

    public string Source { get; }

    /// <summary>Null for a file without one.</summary>
    public MandateRow? Header { get; }

    /// <summary>The column that names the assets.</summary>
    public int Asset { get; }

    /// <summary>Every other column.</summary>
    public List<int> Columns { get; }

    /// <summary>The rows below the header, without notes.</summary>
    public List<MandateRow> Rows { get; }

    /// <summary>The rows that have no figure and name no asset.</summary>
    public List<MandateRow> Notes { get; }

    /// <param name="file">The file.</param>
    /// <param name="context">The data's names.</param>
    /// <param name="shape">The sentence that says what the file should look like.</param>
    public static AssetTable Read(InputFile file, MandateContext context, string shape)
    {
        var sheets = MandateRow.ReadAll(file, context).GroupBy(row => row.Table)
            .Select(sheet => HoldingsReader.Upright([.. sheet], context))
            .Where(rows => rows.Exists(row => row.HasAmount))
            .ToList();
        var rows = sheets.MaxBy(sheet => sheet.Count(row => row.HasAmount && row.Cells.Any(context.IsKnown)))
            ?? throw NoFigures(file.Source, shape);
        if (sheets.Count > 1)
        {
            var others = sheets.Where(sheet => sheet != rows).Select(sheet => sheet[0].Table.Source).ToList();
            context.Warnings.Add(
                $"Read {rows[0].Table.Source}, and not {Listed(others)}. To read another, save it as a file.");
        }

        var at = HeaderIndex(rows, context);
        var header = at < 0 ? null : rows[at];
        var body = rows[(at + 1)..];
        if (body.Count == 0)
        {
            throw NoFigures(file.Source, shape);
        }

        if (header is not null && LiesOnItsSide(header, body, context))
        {
            var turned = Transposed([header, .. body.Where(row => row.Filled > 1)]);
            return new AssetTable(turned[0], turned[1..], context);
        }

        return new AssetTable(header, body, context);
    }

    public static InputException NoFigures(string source, string shape) => new($"{source} has no figures. {shape}");

    public string HeadingOf(int column) => Header?[column] ?? "";

    public string NameOf(MandateRow row) => row[Asset];

    /// <summary>A column as messages name it.</summary>
    public string Describe(int column) =>
        HeadingOf(column).Length > 0 ? Words.Quote(HeadingOf(column)) : $"column {Whole(column + 1)}";

    public bool HasNumbers(int column) => Rows.Exists(row => row.IsNumber(column));

    /// <summary>The cells of a column that are filled in.</summary>
    public List<NumberCell> CellsOf(IEnumerable<MandateRow> rows, int column) =>
        [.. rows.Where(row => !row.IsMissing(column)).Select(row => new NumberCell(row, column, HeadingOf(column)))];

    /// <summary>The rows of single assets, without totals and averages.</summary>
    /// <exception cref="InputException">A row has no name, or an asset has two rows.</exception>
    public List<MandateRow> AssetRows(IEnumerable<MandateRow> rows)
    {
        var seen = new Dictionary<string, MandateRow>(StringComparer.Ordinal);
        var kept = new List<MandateRow>();
        foreach (var row in rows.Where(row => !IsSummary(row)))
        {
            if (NameOf(row).Length == 0)
            {
                throw new InputException($"{row.Place} has figures but no asset. Name it, or delete the row.");
            }

            var key = context.KeyOf(NameOf(row));
            if (!seen.TryAdd(key, row))
            {
                throw new InputException(
                    $"{row.Place}: {NameOf(row)} is already in {row.Table.RowName(seen[key].Line)}. "
                    + "Keep one row for each asset.");
            }

            kept.Add(row);
        }

        return kept;
    }

    /// <summary>Without the assets that the data lacks, as a list may cover a whole index.</summary>
    /// <exception cref="InputException">The data has none of them, or they look like slips of typing.</exception>
    public List<MandateRow> InData(List<MandateRow> rows)
    {
        var unknown = rows.FindAll(row => context.Lacks(NameOf(row)));
        if (unknown.Count == 0)
        {
            return rows;
        }

        List<string> unlisted = [.. context.Assets.Except(rows.Select(NameOf), StringComparer.OrdinalIgnoreCase)];
        var areSlips = unknown.TrueForAll(row => Spelling.Nearest(NameOf(row), unlisted) is not null);
        if (areSlips || unknown.Count == rows.Count)
        {
            throw NotInData(unknown[0], Spelling.Suggest(NameOf(unknown[0]), unlisted));
        }

        context.Warnings.Add(
            $"Passed over {Counted(unknown.Count, "name")} in {Source} that the data lacks: "
            + $"{Listed(unknown.ConvertAll(NameOf))}.");
        return [.. rows.Except(unknown)];
    }

    public InputException NotInData(MandateRow row, string hint)
    {
        var cure = MandateContext.IsCashName(NameOf(row))
            ? "Allow it with --cash RATE, or delete the row."
            : "Correct the name, delete the row, or add its prices.";
        return new InputException($"{row.Place}: {Words.Quote(NameOf(row))} is not in the data.{hint} {cure}");
    }

    /// <summary>Warns of the columns of numbers that were not read.</summary>
    /// <param name="read">Those that were.</param>
    /// <param name="advice">The sentence that says which are.</param>
    public void ReportUnread(IEnumerable<int> read, string advice)
    {
        var unread = Columns.Except(read).Where(column => HasNumbers(column) && !HoldsCodes(column)).ToList();
        if (unread.Count > 0)
        {
            context.Warnings.Add(
                $"The numbers under {Listed(unread.ConvertAll(Describe))} in {Source} are not used. {advice}");
        }
    }

    /// <summary>Whether a column is one such as name or ISIN. Fractions under "stocks" are no names.</summary>
    public bool HoldsCodes(int column) =>
        HeadsNames(HeadingOf(column))
        && !Rows.Exists(row => row.IsNumber(column) && !row[column].All(char.IsAsciiDigit));

    private static bool HeadsNames(string heading) => MandateWords.Of(heading) is Heading.Asset or Heading.Name;

    /// <summary>−1 for a table without a header. Titles may stand above one.</summary>
    private static int HeaderIndex(List<MandateRow> rows, MandateContext context)
    {
        var first = rows.FindIndex(row => row.HasAmount || (row.Cells.Length > 1 && row.IsNumber(1)));

        // Factors may be numbered, as are the columns of a data frame that nobody named.
        var corner = rows[first][0];
        var isNumbered = corner.Length == 0
            ? first == 0 && rows.Count > 1 && rows[1][0].Length > 0
            : Vocabulary.Key(corner) is "asset" or "ticker" or "symbol" && !context.IsKnown(corner);
        if (isNumbered || rows[first].Cells is ["0", "index"])
        {
            return first;
        }

        bool MayHead(MandateRow row) => row.Cells.Length > 1 && !context.IsKnown(row[0])
            && !Enumerable.Range(1, row.Cells.Length - 1).All(row.IsMissing);

        var above = rows[..first];
        var named = above.FindLastIndex(row => MayHead(row) && (row[0].Length == 0 || row.Cells.Any(HeadsNames)));
        return named >= 0 ? named : above.FindLastIndex(MayHead);
    }

    private static bool LiesOnItsSide(MandateRow header, List<MandateRow> body, MandateContext context)
    {
        bool NamesAsset(MandateRow row) =>
            row.Cells.Where((_, column) => column == 0 || !row.IsNumber(column)).Any(context.IsKnown);

        return header.Cells.Skip(1).Count(context.IsKnown) > Math.Max(1, body.Count(NamesAsset));
    }

    private static List<MandateRow> Transposed(List<MandateRow> rows)
    {
        rows.ForEach(row => row.RefuseCellsBeyond(rows[0].Cells.Length));
        return
        [
            .. Enumerable.Range(0, rows[0].Cells.Length)
                .Select(column => rows[0] with { Cells = [.. rows.Select(row => row[column])], StartsPart = false }),
        ];
    }

    private static int LikelyAssetColumn(MandateRow? header, List<MandateRow> body)
    {
        // A score may be called "stocks", so a heading counts for less than a column that holds no figures.
        var columns = Enumerable.Range(0, (header ?? body[0]).Cells.Length).ToList();
        bool HoldsText(int column) => body.Count(row => row.Traits(column) == NumberTraits.None) * 2 > body.Count;

        var texts = columns.FindAll(HoldsText);
        int Headed(Heading heading) =>
            texts.Prepend(0).FirstOrDefault(column => MandateWords.Of(header?[column] ?? "") == heading, -1);

        int[] guesses = [Headed(Heading.Asset), Headed(Heading.Name), texts.FirstOrDefault()];
        return guesses.First(column => column >= 0);
    }

    private bool IsNote(MandateRow row)
    {
        if (Header is not null && row.Cells.SequenceEqual(Header.Cells))
        {
            return true;
        }

        var hasFigures = Enumerable.Range(0, row.Cells.Length).Any(column => column != Asset && row.IsNumber(column));
        var isSentence = row.StartsPart && row[0].Contains(' ', StringComparison.Ordinal);
        return !hasFigures && !context.IsKnown(NameOf(row)) && (row.Filled == 1 || isSentence);
    }

    // MAX and SUM are tickers too, so without the data only a lower-case letter makes a summary.
    private bool IsSummary(MandateRow row)
    {
        var label = NameOf(row).Length > 0 ? NameOf(row) : row[0];
        var isNoTicker = context.IsUnknown(label) || (!context.IsKnown(label) && label.Any(char.IsLower));
        return isNoTicker && Vocabulary.IsSummary(label);
    }
}
