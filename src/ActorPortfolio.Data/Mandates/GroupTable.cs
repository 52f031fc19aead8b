using ActorPortfolio.Data.Spellings;
using ActorPortfolio.Markets;
using ActorPortfolio.Text;

namespace ActorPortfolio.Data.Mandates;

/// <summary>What only the rows under a header of groups show: directions of limits, merged cells, and limits under unknown headings.</summary>
internal static class GroupTable
{
    /// <summary>The columns as the rows show them to be. Merged cells are filled in, in place.</summary>
    public static GroupColumns Settle(GroupColumns columns, List<MandateRow> rows, MandateContext context)
    {
        columns = WithAssetColumn(WithDirection(columns, rows), rows, context);
        columns.Classifications.ForEach(classification => FillMergedCells(columns.Asset, classification, rows));
        ReportUnreadNumbers(columns, rows, context);
        RefuseUnknownLimits(columns, rows);

        // Whole numbers may be the codes of groups, but fractions are not their names.
        bool HoldsFigures(Classification own) => own != columns.Classifications[0] && own.Limits is []
            && rows.Exists(row => IsShare(row[own.Column]));
        return columns with { Classifications = columns.Classifications.FindAll(own => !HoldsFigures(own)) };
    }

    /// <summary>Whether the limit in a cell is a maximum; both answers for an exact weight.</summary>
    public static bool[] Sides(GroupColumns columns, MandateRow row, int column, bool isMax)
    {
        if (columns.Direction < 0)
        {
            return [isMax];
        }

        var (heading, cell) = (columns.Header![column], row[columns.Direction]);
        var sides = SidesOf(cell);
        return MandateWords.IsBareLimit(heading)
            ? sides ?? throw new InputException($"{row.Place}: {Words.Quote(cell)} does not say whether the limit is a minimum or a maximum. Write >= or <=.")
            : sides is null || sides.Contains(isMax) ? [isMax]
            : throw new InputException($"{row.Place}: {Words.Quote(cell)} contradicts the heading {Words.Quote(heading)}. Head that column limit, or give columns of min and max.");
    }

    private static bool[]? SidesOf(string cell) => Words.Fold(cell).Replace(" ", "", StringComparison.Ordinal).TrimEnd('.') switch
    {
        "<" or "<=" or "=<" or "≤" or "le" or "lte" or "max" or "maximum" or "maximo" or "upper" or "cap" or "ceiling" or "atmost" or "upto" or "below" or "lessthan" => [true],
        ">" or ">=" or "=>" or "≥" or "ge" or "gte" or "min" or "minimum" or "minimo" or "lower" or "floor" or "atleast" or "above" or "morethan" or "greaterthan" => [false],
        "=" or "==" or "eq" or "equal" or "exactly" => [false, true],
        _ => null,
    };

    private static GroupColumns WithDirection(GroupColumns columns, List<MandateRow> rows)
    {
        var header = columns.Header!;
        var limits = columns.Classifications.SelectMany(group => group.Limits).ToList();
        var limited = rows.FindAll(row => limits.Exists(row.IsNumber));
        bool IsDirection(int column) => column != columns.Asset && !limits.Contains(column)
            && (MandateWords.Says(header[column], "sign signo direction operator operador sense inequality") || limited.Count(row => SidesOf(row[column]) is not null) * 2 >= limited.Count);

        var direction = limited.Count == 0 ? -1 : Enumerable.Range(0, header.Cells.Length).FirstOrDefault(IsDirection, -1);
        return direction >= 0 && GroupColumns.FromHeader(With(header, direction, "")) is { } others ? others with { Direction = direction } : columns;
    }

    private static GroupColumns WithAssetColumn(GroupColumns columns, List<MandateRow> rows, MandateContext context)
    {
        var asset = columns.Asset < 0 ? -1 : context.AssetColumn(columns.Header, rows, columns.Asset);
        var others = columns.Classifications.FindAll(own => own.Column != asset);
        var isTaken = columns.Classifications.Exists(own => own.Column == asset && own.Limits.Length > 0);
        if (asset == columns.Asset || others.Count == 0 || isTaken)
        {
            return columns;
        }

        // Limits on single assets follow them to their new column.
        others = others.ConvertAll(own => own.Column == columns.Asset ? own with { Column = asset } : own);
        return columns with { Asset = asset, Classifications = others };
    }

    // An asset counts wholly towards each of its groups, so figures beside it are never read.
    private static void ReportUnreadNumbers(GroupColumns columns, List<MandateRow> rows, MandateContext context)
    {
        var header = columns.Header!;
        var unread = new List<string>();
        for (var column = 0; column < header.Cells.Length; column++)
        {
            var isRead = column == columns.Asset || column == columns.Direction
                || column == columns.Classifications[0].Column
                || columns.Classifications.Exists(own => own.Limits.Contains(column));
            var numbered = rows.FindAll(row => row.IsNumber(column));
            if (isRead || numbered.Count == 0)
            {
                continue;
            }

            var parts = numbered.Where(row => columns.Asset >= 0 && IsShare(row[column]));
            var split = parts.GroupBy(row => row[columns.Asset]).FirstOrDefault(own => own.Count() > 1);
            if (split is not null && !MandateWords.Says(header[column], "price yield return"))
            {
                throw new InputException(
                    $"{split.First().Place}: {Words.Quote(header[column])} seems to split {split.Key} between groups, "
                    + "but an asset counts wholly towards each of its groups. Give it one, or use --exposures.");
            }

            // Codes name assets or groups, as in "sector code".
            if (MandateWords.Of(header[column]) is not (Heading.Name or Heading.Asset or Heading.Group))
            {
                unread.Add(header[column].Length > 0 ? Words.Quote(header[column]) : $"column {column + 1}");
            }
        }

        if (unread.Count > 0)
        {
            context.Warnings.Add(
                $"The numbers under {Phrases.Listed(unread)} in {header.Table.Source} are not used as weights or "
                + "limits. An asset counts wholly towards each of its groups, and limits are headed min or max. "
                + "For shares of an asset, use --exposures.");
        }
    }

    // A merged cell is saved as its text above empty cells. A column that repeats its names has none, so its empty cells mean no group.
    private static void FillMergedCells(int asset, Classification classification, List<MandateRow> rows)
    {
        var column = classification.Column;
        bool IsMember(MandateRow row) => row[asset].Length > 0 && !Vocabulary.IsSummary(row[asset]) && !(asset == 0 && row.StartsPart && row.Filled == 1);

        var table = Enumerable.Range(0, rows.FindLastIndex(IsMember) + 1).ToList();
        var named = table.FindAll(at => rows[at][column].Length > 0);
        var below = table.FindAll(at => named.Count > 0 && at > named[0] && rows[at][column].Length == 0 && IsMember(rows[at]));
        if (below.Count == 0 || named.Exists(at => at > 0 && rows[at][column].Equals(rows[at - 1][column], StringComparison.OrdinalIgnoreCase)))
        {
            return;
        }

        // To the right of the assets an empty cell is usual, unless there is one under every name.
        if (column > asset && (named.Count < 2 || !named.TrueForAll(at => at + 1 < table.Count && rows[at + 1][column].Length == 0)))
        {
            return;
        }

        var hasTitleRows = named.TrueForAll(at => rows[at][asset].Length == 0);
        if (column > asset || !(hasTitleRows || below[0] < named[^1]))
        {
            var (row, above) = (rows[below[0]], rows[named.FindLast(at => at < below[0])][column]);
            throw new InputException(
                $"{row.Place}: {row[asset]} has an empty cell under {Words.Quote(above)}, which could be a merged cell or mean no group. Write the group in every row, and - for none.");
        }

        var name = "";
        foreach (var at in table)
        {
            name = rows[at][column].Length > 0 ? rows[at][column] : name;
            rows[at] = IsMember(rows[at]) ? With(rows[at], column, name) : rows[at];
        }
    }

    // Percentages that never differ within a group, in a table that lacks a minimum or a maximum, are probably that limit.
    private static void RefuseUnknownLimits(GroupColumns columns, List<MandateRow> rows)
    {
        var (header, group) = (columns.Header!, columns.Classifications[0].Column);
        if (columns.Classifications.Exists(own => own.Min >= 0 && own.Max >= 0))
        {
            return;
        }

        for (var column = 0; column < header.Cells.Length; column++)
        {
            var isTaken = column == columns.Asset || column == group
                || columns.Classifications.Exists(own => own.Limits.Contains(column));
            if (isTaken || MandateWords.Of(header[column]) != Heading.Other)
            {
                continue;
            }

            var filled = rows.FindAll(row => !row.IsMissing(column));
            if (filled.TrueForAll(row => row.IsNumber(column)) && filled.Find(row => IsShare(row[column])) is { } first
                && filled.GroupBy(row => row[group], row => row[column]).All(cells => cells.Distinct().Count() == 1))
            {
                throw new InputException(
                    $"{first.Place}: {Words.Quote(first[column])} looks like a limit, but its heading {Words.Quote(header[column])} does not say which. Head it min or max, or delete the column.");
            }
        }
    }

    private static bool IsShare(string cell) => (NumberText.Read(cell, DecimalSign.Point, inPercent: false, out var value) & NumberTraits.Percent) != 0 || value is > 0 and < 1;

    private static MandateRow With(MandateRow row, int column, string text) =>
        row with { Cells = [.. Enumerable.Range(0, row.Cells.Length).Select(at => at == column ? text : row[at])] };
}
