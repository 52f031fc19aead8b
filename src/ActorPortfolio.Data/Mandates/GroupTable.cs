using ActorPortfolio.Data.Spellings;
using ActorPortfolio.Markets;

namespace ActorPortfolio.Data.Mandates;

/// <summary>What only the rows under a header of groups show: directions of limits, merged cells, and limits under unknown headings.</summary>
internal static class GroupTable
{
    /// <summary>The columns as the rows show them to be. Merged cells are filled in, in place.</summary>
    public static GroupColumns Settle(GroupColumns columns, List<MandateRow> rows)
    {
        columns = WithDirection(columns, rows);
        columns.Classifications.ForEach(classification => FillMergedCells(columns.Asset, classification, rows));
        RefuseUnknownLimits(columns, rows);
        return columns;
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
        var limits = columns.Classifications.SelectMany(group => new[] { group.Min, group.Max }).Where(column => column >= 0).ToList();
        var limited = rows.FindAll(row => limits.Exists(row.IsNumber));
        bool IsDirection(int column) => column != columns.Asset && !limits.Contains(column)
            && (MandateWords.Says(header[column], "sign signo direction operator operador sense inequality") || limited.Count(row => SidesOf(row[column]) is not null) * 2 >= limited.Count);

        var direction = limited.Count == 0 ? -1 : Enumerable.Range(0, header.Cells.Length).FirstOrDefault(IsDirection, -1);
        return direction >= 0 && GroupColumns.FromHeader(With(header, direction, "")) is { } others ? others with { Direction = direction } : columns;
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
            var isTaken = column == columns.Asset || column == group || columns.Classifications.Exists(own => own.Min == column || own.Max == column);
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
