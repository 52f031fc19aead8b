using ActorPortfolio.Data.Spellings;
using ActorPortfolio.Data.Tables;
using ActorPortfolio.Limits;
using static ActorPortfolio.Text.Phrases;

namespace ActorPortfolio.Data.Mandates;

/// <summary>Reads a column of scores for each exposure, and the rows min and max that limit it.</summary>
internal sealed class ExposuresReader
{
    private const string Shape =
        "It needs a header such as asset,beta,esg, a row for each asset, and the rows min and max.";

    private readonly AssetTable table;
    private readonly MandateContext context;
    private readonly MandateRow? mins;
    private readonly MandateRow? maxes;
    private readonly List<MandateRow> assets;

    private ExposuresReader(AssetTable table, MandateContext context)
    {
        this.table = table;
        this.context = context;
        mins = LimitRow(Heading.Min);
        maxes = LimitRow(Heading.Max);
        assets = table.InData(table.AssetRows(table.Rows.Where(row => row != mins && row != maxes)));
    }

    public static Exposure[] Read(InputFile file, MandateContext context)
    {
        var table = AssetTable.Read(file, context, Shape);
        return table.Header is null
            ? throw new InputException($"{table.Source} has no header that names its scores. {Shape}")
            : new ExposuresReader(table, context).ReadColumns();
    }

    private static void RefuseMixedUnits(List<NumberCell> cells, List<double> values)
    {
        var signed = cells.Find(cell => cell.IsPercent);
        var isHeadedPercent = MandateWords.SaysPercent(cells[0].Heading);
        var largestPlain = isHeadedPercent ? 0 : 1;
        var bare = cells.Where((cell, at) => !cell.IsPercent && Math.Abs(values[at]) > largestPlain).FirstOrDefault();
        if (signed is not null && bare is not null)
        {
            throw new InputException(
                $"{bare.Row.Place}: {bare.Quoted} has no percent sign, but {signed.Quoted} in the same column has. "
                + "Write the scores and their limits alike.");
        }
    }

    private Exposure[] ReadColumns()
    {
        var limited = table.Columns.FindAll(column => HasLimit(mins, column) || HasLimit(maxes, column));
        if (limited.Count == 0)
        {
            throw new InputException($"{table.Source} gives no score a minimum or a maximum. {Shape}");
        }

        bool IsScore(int column) => !table.HoldsCodes(column) && assets.Exists(row => !row.IsMissing(column));

        var free = table.Columns.Except(limited).Where(IsScore).Select(table.Describe).ToList();
        if (free.Count > 0)
        {
            context.Warnings.Add(
                $"{table.Source} gives {Listed(free)} neither a min nor a max, so the portfolio is not limited by "
                + $"{(free.Count == 1 ? "it" : "them")}. Fill in one of those rows, or delete the column.");
        }

        RefuseUnclearNames(limited);
        return [.. limited.Select(ReadColumn)];
    }

    private bool HasLimit(MandateRow? row, int column) =>
        row is not null && !row.IsMissing(column) && table.HasNumbers(column);

    private void RefuseUnclearNames(List<int> columns)
    {
        var seen = new HashSet<string>(StringComparer.OrdinalIgnoreCase) { "" };
        foreach (var column in columns.Where(column => !seen.Add(table.HeadingOf(column))))
        {
            var fault = table.HeadingOf(column).Length == 0 ? "has no heading" : "heads two columns";
            throw new InputException(
                $"{table.Header!.Place}: {table.Describe(column)} {fault}. Give each score a name of its own.");
        }
    }

    private Exposure ReadColumn(int column)
    {
        var scores = table.CellsOf(assets.Where(row => !row.MarksGap(column)), column);
        if (scores.Count == 0)
        {
            throw new InputException(
                $"{table.Source} limits {table.Describe(column)}, but gives no asset a score there. "
                + "Fill in the column, or delete it.");
        }

        List<NumberCell> cells = [.. scores, .. table.CellsOf(new[] { mins, maxes }.OfType<MandateRow>(), column)];
        var values = NumberColumn.ReadDoubles(cells, context.Sign, areShares: false);
        RefuseMixedUnits(cells, values);
        double? ValueIn(MandateRow? row) =>
            cells.FindIndex(cell => cell.Row == row) is >= 0 and var at ? values[at] : null;

        var named = scores.Zip(values, (cell, value) => KeyValuePair.Create(table.NameOf(cell.Row), value));
        var exposure = new Exposure(table.HeadingOf(column), [.. named]) { Min = ValueIn(mins), Max = ValueIn(maxes) };
        if (exposure is { Min: { } min, Max: { } max } && min > max)
        {
            throw new InputException(
                $"{mins!.Place}: the minimum of {table.Describe(column)}, {Figure(min)}, is above its maximum, "
                + $"{Figure(max)}. Correct one of them.");
        }

        return exposure;
    }

    /// <summary>MIN and MAX are tickers too. The first row that spells one as the data does is that asset's.</summary>
    private MandateRow? LimitRow(Heading side)
    {
        var rows = table.Rows.FindAll(row => SideOf(row) == side);
        foreach (var name in rows.Select(table.NameOf).Intersect(context.Assets, StringComparer.Ordinal).ToList())
        {
            rows.RemoveAt(rows.FindIndex(row => table.NameOf(row) == name));
        }

        // Without the data, capitals beside another spelling show the ticker.
        if (context.Assets.Count == 0 && rows.FindAll(row => LabelOf(row).Any(char.IsLower)) is [var only])
        {
            return only;
        }

        return rows is [var first, var second, ..]
            ? throw new InputException(
                $"{second.Place}: {Words.Quote(LabelOf(second))} repeats the limits of "
                + $"{first.Table.RowName(first.Line)}. Keep one row of min and one of max.")
            : rows.FirstOrDefault();
    }

    private string LabelOf(MandateRow row) => table.NameOf(row).Length > 0 ? table.NameOf(row) : row[0];

    // Only the plain words count, since "Small Cap" and "Top 50" name assets.
    private Heading SideOf(MandateRow row)
    {
        var words = Words.Split(LabelOf(row));
        words.RemoveAll(word => word is "bound" or "limit" or "exposure" or "portfolio");
        return words switch
        {
            ["min" or "minimum" or "minimo" or "lower" or "floor"] or ["at", "least"] => Heading.Min,
            ["max" or "maximum" or "maximo" or "upper" or "ceiling"] or ["at", "most"] => Heading.Max,
            _ => Heading.Other,
        };
    }
}
